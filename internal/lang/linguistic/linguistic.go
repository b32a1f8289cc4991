// Package linguistic gives meaning to Bousi~Prolog's linguistic terms: the names of
// fuzzy sets over a range of integers, and the atoms that the parser makes of
// very#cold, temp#14 and about#temp#12#16.
package linguistic

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Set is a trapezoid, raised to a power. It rises from 0 at the first point to 1 at
// the second, and falls from the third to 0 at the fourth.
type Set struct {
	Points [4]float64
	Power  float64
}

// Membership returns the degree to which x is in s.
func (s Set) Membership(x float64) float64 {
	switch p := s.Points; {
	case x < p[0] || x > p[3]:
		return 0
	case x < p[1]:
		return math.Pow((x-p[0])/(p[1]-p[0]), s.Power)
	case x > p[2]:
		return math.Pow((p[3]-x)/(p[3]-p[2]), s.Power)
	}
	return 1
}

// A Domain is a range of integers, with the sets that are declared on it.
type Domain struct {
	Name      string
	Low, High float64
	Sets      map[string]Set
}

// aboutShare is how much of a domain's width "about" reaches to each side.
const aboutShare = 0.025

// Term returns the set that an atom names in d.
func (d *Domain) Term(atom string) (Set, bool) {
	if set, isDeclared := d.Sets[atom]; isDeclared {
		return set, true
	}
	for _, modifier := range [...]struct {
		prefix string
		power  float64
	}{{"very_", 2}, {"extremely_", 3}, {"more_or_less_", 1.0 / 2}, {"somewhat_", 1.0 / 3}} {
		name, isModified := strings.CutPrefix(atom, modifier.prefix)
		if set, isDeclared := d.Sets[name]; isModified && isDeclared {
			return Set{set.Points, modifier.power}, true
		}
	}
	if from, to, ok := d.interval(atom); ok {
		return Set{[4]float64{from, from, to, to}, 1}, true
	}
	if rest, isVague := strings.CutPrefix(atom, "about_"); isVague {
		from, to, ok := d.interval(rest)
		reach := aboutShare * (d.High - d.Low)
		return Set{[4]float64{min(from, max(from-reach, d.Low)), from, to, max(to, min(to+reach, d.High))}, 1}, ok
	}
	return Set{}, false
}

// interval reads temp_14 or temp_12_16, where a second "_" is a minus sign.
func (d *Domain) interval(atom string) (from, to float64, ok bool) {
	rest, ok := strings.CutPrefix(atom, d.Name)
	if !ok || !strings.HasPrefix(rest, "_") {
		return 0, 0, false
	}
	var ends []float64
	for text := range strings.SplitSeq(strings.ReplaceAll(rest, "__", "_-")[1:], "_") {
		n, err := strconv.ParseInt(text, 10, 64)
		if err != nil {
			return 0, 0, false
		}
		ends = append(ends, float64(n))
	}
	return ends[0], ends[len(ends)-1], len(ends) <= 2 && slices.IsSorted(ends)
}

// Similarity is the degree to which g may be what f describes, from the possibility P
// and the necessity N of f given g: P if N > 0.5, and else (N + 0.5)·P.
func (d *Domain) Similarity(f, g Set) float64 {
	breaks := []float64{d.Low, d.High}
	for _, x := range append(f.Points[:], g.Points[:]...) {
		// A side that is upright has its foot one integer further out.
		for _, near := range []float64{math.Ceil(x) - 1, math.Floor(x), math.Ceil(x), math.Floor(x) + 1} {
			breaks = append(breaks, min(max(near, d.Low), d.High))
		}
	}
	slices.Sort(breaks)
	breaks = slices.Compact(breaks)
	possibility := highestOverlap(f.Membership, g.Membership, breaks)
	if possibility == 0 {
		return 0
	}
	necessity := 1 - highestOverlap(func(x float64) float64 { return 1 - f.Membership(x) }, g.Membership, breaks)
	return min(necessity+0.5, 1) * possibility
}

// Similarities returns the function that compares two of the terms, by their positions.
// A name such as low may be a set of several domains. Then the greatest similarity counts,
// among the domains that have both terms.
func Similarities(domains []*Domain, terms []string) func(f, g int) float64 {
	type meaning struct {
		domain *Domain
		set    Set
	}
	meanings := make([][]meaning, len(terms))
	for i, term := range terms {
		for _, domain := range domains {
			if set, ok := domain.Term(term); ok {
				meanings[i] = append(meanings[i], meaning{domain, set})
			}
		}
	}
	return func(f, g int) (greatest float64) {
		for _, left := range meanings[f] {
			for _, right := range meanings[g] {
				if left.domain == right.domain {
					greatest = max(greatest, left.domain.Similarity(left.set, right.set))
				}
			}
		}
		return greatest
	}
}

// highestOverlap returns the greatest min(f(x), g(x)) over the integers from the first
// break to the last. Between two breaks both are monotone, so it is at a break, or
// beside the point where they cross.
func highestOverlap(f, g func(float64) float64, breaks []float64) (highest float64) {
	consider := func(x float64) { highest = max(highest, min(f(x), g(x))) }
	consider(breaks[0])
	for i, high := range breaks[1:] {
		consider(high)
		low := breaks[i]
		startsBelow := f(low) < g(low)
		if startsBelow == (f(high) < g(high)) {
			continue
		}
		for middle := math.Floor((low + high) / 2); low < middle && middle < high; middle = math.Floor((low + high) / 2) {
			if f(middle) < g(middle) == startsBelow {
				low = middle
			} else {
				high = middle
			}
		}
		consider(low)
		consider(high)
	}
	return highest
}
