package degree

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
)

// Tuning is what a lattice tells a tuner: the values that a symbolic constant
// may take, and how far one degree is from another.
type Tuning struct {
	// Distance is nil if the lattice has none.
	Distance func(a, b Degree) (float64, error)
	// Absolute says that the lattice is [Lattice.Reals], and Distance is |a - b|.
	Absolute bool
	// Degrees returns the candidates of the symbolic degree #name, in order.
	// An error says why there are none.
	Degrees func(name string) ([]Degree, error)
	// Withholds, if not nil, reports whether c is no candidate for a symbolic
	// connective with that many arguments, although it takes them.
	Withholds func(c *Connective, arity int) bool
}

// BuiltinTuning returns the tuning of a lattice with fixed candidates, whose
// connectives are all defined. Those that repeat another are withheld.
func (l *Lattice) BuiltinTuning(candidates func() []Degree, distance func(a, b Degree) float64) Tuning {
	repeats := map[*Connective]bool{}
	for _, c := range l.Connectives() {
		repeats[c] = c.Name == "@sup" || c.Name == "@inf" || c.Name == "&bool" || c.Name == "|bool"
	}
	tuning := Tuning{
		Degrees: func(string) ([]Degree, error) {
			if degrees := candidates(); degrees != nil {
				return degrees, nil
			}
			return nil, fmt.Errorf("the lattice %s has too many degrees to try", l.Name)
		},
		// On one argument, a connective of any arity is the identity.
		Withholds: func(c *Connective, arity int) bool { return repeats[c] || arity == 1 && c.Arity == AnyArity },
	}
	if distance != nil {
		tuning.Distance = func(a, b Degree) (float64, error) { return distance(a, b), nil }
	}
	return tuning
}

// tenths returns 0, 0.1, ... 1.
func tenths() []Degree {
	degrees := make([]Degree, 11)
	for i := range degrees {
		degrees[i] = FromFloat(float64(i) / 10)
	}
	return degrees
}

func absoluteDistance(a, b Degree) float64 { return math.Abs(a.Float() - b.Float()) }

// intervalsOfTenths returns the intervals whose bounds are [tenths].
func intervalsOfTenths() (degrees []Degree) {
	bounds := tenths()
	for i, low := range bounds {
		for _, high := range bounds[i:] {
			degrees = append(degrees, interval(low, high))
		}
	}
	return degrees
}

// intervalDistance is the mean of the distances of the two bounds.
func intervalDistance(a, b Degree) float64 {
	return (absoluteDistance(lower(a), lower(b)) + absoluteDistance(upper(a), upper(b))) / 2
}

// setDistance counts the elements that just one of two sets has.
func setDistance(a, b Degree) float64 {
	return float64(bits.OnesCount64(a.A^b.A) + bits.OnesCount64(a.B^b.B))
}

// distance counts the degrees that are at most just one of a and b. Along a
// single chain, that is the number of steps between them.
func (d *diagram) distance(a, b Degree) float64 {
	count := 0
	for _, word := range new(big.Int).Xor(&d.below[a.A], &d.below[b.A]).Bits() {
		count += bits.OnesCount(uint(word))
	}
	return float64(count)
}
