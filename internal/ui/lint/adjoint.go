package lint

import (
	"fmt"
	"math"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// noAdjoint refutes that "x & y is at most z just where x is at most z <- y" for
// some implication. There is one exactly if & preserves every supremum of x:
// that of none, that of two, and that of a rising sequence.
func (t trial) noAdjoint() ([]degree.Degree, string) {
	l := t.Lattice
	for _, y := range t.degrees {
		if !l.IsBottom(t.of(l.Bottom, y)) {
			return []degree.Degree{l.Bottom, y}, t.is(l.Bottom, y) + ", so no weight keeps the result at bottom"
		}
	}
	for x := range degree.Tuples(t.degrees, 3, t.tuples) {
		joined, err := l.Sup(x[0], x[1])
		z, otherErr := l.Sup(t.of(x[0], x[2]), t.of(x[1], x[2]))
		if err == nil && otherErr == nil && !l.Equal(t.of(joined, x[2]), z) {
			return x, fmt.Sprintf("%s and %s, with the supremum %s, but %s", t.is(x[0], x[2]), t.is(x[1], x[2]), t.show(z), t.is(joined, x[2]))
		}
	}
	return t.jump()
}

// jump looks for a degree at which & leaps, instead of being its limit from below.
func (t trial) jump() ([]degree.Degree, string) {
	const nudge, leap = 1e-9, 1e-3
	if t.Exhaustive {
		return nil, ""
	}
	for x := range degree.Tuples(t.degrees, 2, t.tuples) {
		for _, step := range []float64{-nudge, nudge} {
			below, ok := t.Lattice.Member(shifted(t.Lattice.Term(x[0]), step))
			if ok && t.Lattice.Leq(below, x[0]) && distance(t.term(t.of(below, x[1])), t.term(t.of(x...))) > leap {
				return x, t.is(below, x[1]) + ", but it leaps, and " + t.is(x...)
			}
		}
	}
	return nil, ""
}

func asFloat(t ast.Term) (float64, bool) {
	n, ok := arith.FromTerm(t)
	return n.Float64(), ok
}

// shifted moves each number of t by step.
func shifted(t ast.Term, step float64) ast.Term {
	if x, ok := asFloat(t); ok {
		return ast.Float(x + step)
	}
	c, ok := t.(*ast.Compound)
	if !ok {
		return t
	}
	args := make([]ast.Term, len(c.Args))
	for i, arg := range c.Args {
		args[i] = shifted(arg, step)
	}
	return ast.New(c.Functor, args...)
}

// distance returns the greatest difference of two numbers at one place in a and b.
func distance(a, b ast.Term) float64 {
	x, isNumber := asFloat(a)
	if y, ok := asFloat(b); ok && isNumber {
		return math.Abs(x - y)
	}
	greatest := 0.0
	for i := range min(len(ast.Args(a)), len(ast.Args(b))) {
		greatest = max(greatest, distance(ast.Args(a)[i], ast.Args(b)[i]))
	}
	return greatest
}
