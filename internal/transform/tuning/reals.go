package tuning

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// digits is how many decimals a continuous degree has, and at most how many significant digits.
const digits = 6

// resolution is the least difference of two continuous degrees.
const resolution = 1e-6

// reals are the degrees of a lattice that are a range of real numbers. The range
// is endless at a bound that is no number, such as pos_inf. [degree.Degree.Float]
// gives the value of any of them.
type reals struct {
	lattice   *degree.Lattice
	low, high float64
}

// realsOf returns nil unless l has numbers of many digits between its samples.
func realsOf(l *degree.Lattice) *reals {
	r := &reals{l, math.Inf(-1), math.Inf(1)}
	samples := r.among(l.Samples)
	if l.Listed() != nil || len(samples) < 2 {
		return nil
	}
	least, most := samples[0].Float(), samples[len(samples)-1].Float()
	if _, ok := l.Member(ast.Float(least + (most-least)/math.Pi)); !ok {
		return nil
	}
	for _, bound := range r.among([]degree.Degree{l.Bottom, l.Top}) {
		if x := bound.Float(); x == least {
			r.low = x
		} else if x == most {
			r.high = x
		}
	}
	return r
}

// has reports whether d is a finite number.
func (r *reals) has(d degree.Degree) bool {
	if d == undecided || math.IsInf(d.Float(), 0) {
		return false
	}
	if r.lattice.Numeric {
		return true
	}
	_, isNumber := arith.FromTerm(r.lattice.Term(d))
	return isNumber
}

// among returns those of the degrees that r has, in ascending order.
func (r *reals) among(degrees []degree.Degree) []degree.Degree {
	numbers := slices.DeleteFunc(slices.Clone(degrees), func(d degree.Degree) bool { return !r.has(d) })
	slices.SortStableFunc(numbers, func(a, b degree.Degree) int { return cmp.Compare(a.Float(), b.Float()) })
	return slices.CompactFunc(numbers, func(a, b degree.Degree) bool { return a.Float() == b.Float() })
}

// grid returns the values of a continuous symbol that are tried one by one: its
// candidates, or the lattice's samples if too few of those are numbers.
func (r *reals) grid(candidates []degree.Degree) []degree.Degree {
	if numbers := r.among(candidates); len(numbers) > 1 {
		return numbers
	}
	return r.among(r.lattice.Samples)
}

// nearest returns the degree of x, or of the end of the range that x is past.
func (r *reals) nearest(x float64) (degree.Degree, bool) {
	x = min(max(x, r.low), r.high)
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return degree.Degree{}, false
	}
	return r.lattice.Member(ast.Float(x + 0)) // the sum makes -0.0 zero
}

// rounded is nearest, to [digits].
func (r *reals) rounded(x float64) (degree.Degree, bool) {
	return r.nearest(degree.RoundFloat(math.Round(x/resolution)*resolution, digits))
}

// around returns the degrees at a distance on each side of d. The distance is
// relative to d if that is above 1.
func (r *reals) around(d degree.Degree, distance float64) (degrees []degree.Degree) {
	x := d.Float()
	distance *= max(1, math.Abs(x))
	for _, y := range []float64{x - distance, x + distance} {
		if near, ok := r.rounded(y); ok {
			degrees = append(degrees, near)
		}
	}
	return degrees
}
