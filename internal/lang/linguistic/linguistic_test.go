package linguistic

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
)

func TestTerms(t *testing.T) {
	d := &Domain{Name: "t_c", Low: -20, High: 20, Sets: map[string]Set{"cold": {[4]float64{-20, -20, 0, 10}, 1}}}
	for atom, want := range map[string]Set{
		"somewhat_cold":    {[4]float64{-20, -20, 0, 10}, 1.0 / 3},
		"t_c_14":           {[4]float64{14, 14, 14, 14}, 1},
		"t_c__5__2":        {[4]float64{-5, -5, -2, -2}, 1},
		"about_t_c__20_19": {[4]float64{-20, -20, 19, 20}, 1},
	} {
		if got, ok := d.Term(atom); !ok || got != want {
			t.Errorf("%s: got %v, %v; want %v", atom, got, ok, want)
		}
	}
	for _, atom := range []string{"very_very_cold", "about_14", "t_c", "t_c_", "t_c_3_2", "t_c_1_2_3", "t_cold", "about_cold"} {
		if got, ok := d.Term(atom); ok {
			t.Errorf("%s: got %v, want no term", atom, got)
		}
	}
}

func TestSimilarityIsThatOfAllIntegers(t *testing.T) {
	d := &Domain{Low: -5, High: 60}
	property.Check(t, 2000, func(s *property.Source) error {
		set := func() Set {
			set := Set{Power: property.Pick(s, 1, 2, 0.5)}
			for i := range set.Points {
				set.Points[i] = float64(s.IntN(15)*5-8) + property.Pick(s, 0, 0, 0.25)
			}
			slices.Sort(set.Points[:])
			return set
		}
		f, g := set(), set()
		var p, doubt float64
		for x := d.Low; x <= d.High; x++ {
			p = max(p, min(f.Membership(x), g.Membership(x)))
			doubt = max(doubt, min(1-f.Membership(x), g.Membership(x)))
		}
		if got, want := d.Similarity(f, g), min(1.5-doubt, 1)*p; math.Abs(got-want) > 1e-12 {
			return fmt.Errorf("%v and %v: got %v, want %v", f, g, got, want)
		}
		return nil
	})
}
