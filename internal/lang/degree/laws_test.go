package degree_test

import (
	"errors"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

func TestAnErrorInOneArgumentHidesNoFallInAnother(t *testing.T) {
	l := degree.Unit()
	l.Tolerated = degree.Monotone
	// Raising the first argument past the second has no result; raising the second lowers it.
	ratio := degree.NewConnective("@ratio", 2, func(args []degree.Degree) (degree.Degree, error) {
		x, ok := degree.UnitFloat(args[0].Float() / args[1].Float())
		if !ok {
			return degree.Degree{}, errors.New("undefined")
		}
		return degree.FromFloat(x), nil
	})
	l.Define(ratio)
	if ratio.Has(degree.Monotone) {
		t.Error("x / y counts as monotone")
	}
}
