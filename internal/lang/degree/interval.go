package degree

import (
	"errors"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Interval returns the lattice of the subintervals of [0,1], ordered and
// combined bound by bound.
func Interval() *Lattice {
	l := &Lattice{
		Order: intervals{}, Name: "interval", Members: "i(Low, High) with 0 =< Low =< High =< 1",
		Top: interval(FromFloat(1), FromFloat(1)), Bottom: interval(FromFloat(0), FromFloat(0)),
	}
	bounds := []float64{0, 0.1, 0.3, 0.5, 0.8, 1}
	for i, low := range bounds {
		for _, high := range bounds[i:] {
			l.Samples = append(l.Samples, interval(FromFloat(low), FromFloat(high)))
		}
	}
	l.DefineBounds(true)
	// Both bounds lie in a chain, so the infimum has the laws that it has there.
	l.Define(Folding("@inf", l.Inf).stating(tnorm | Idempotent | Positive | Distributes))
	l.DefineGodel()
	for _, c := range arithmeticConnectives() {
		l.Define(BoundByBound(c))
	}
	l.Tuning = l.BuiltinTuning(intervalsOfTenths, intervalDistance)
	return l
}

// IsInterval reports whether l has the degrees of [Interval].
func (l *Lattice) IsInterval() bool {
	_, ok := l.Order.(intervals)
	return ok
}

// BoundByBound lifts a connective of the unit lattice to intervals.
func BoundByBound(c *Connective) *Connective {
	lifted := &Connective{Name: c.Name, Arity: c.Arity, Stated: c.Stated}
	if c.Binary != nil {
		lifted.Binary = func(a, b Degree) (Degree, error) { return eachBound(c.Binary, a, b) }
	}
	lifted.Apply = func(args []Degree) (Degree, error) {
		lows, highs := make([]Degree, len(args)), make([]Degree, len(args))
		for i, d := range args {
			lows[i], highs[i] = lower(d), upper(d)
		}
		low, lowErr := c.Apply(lows)
		high, highErr := c.Apply(highs)
		if err := firstError(lowErr, highErr); err != nil {
			return Degree{}, err
		}
		if !LeqFloat(low.Float(), high.Float()) {
			return Degree{}, errors.New(c.Name + " gives an interval whose lower bound is above its upper bound")
		}
		return interval(low, high), nil
	}
	return lifted
}

func eachBound(f func(a, b Degree) (Degree, error), a, b Degree) (Degree, error) {
	low, lowErr := f(lower(a), lower(b))
	high, highErr := f(upper(a), upper(b))
	return interval(low, high), firstError(lowErr, highErr)
}

func firstError(first, second error) error {
	if first != nil {
		return first
	}
	return second
}

func interval(low, high Degree) Degree { return Degree{low.A, high.A} }
func lower(d Degree) Degree            { return Degree{A: d.A} }
func upper(d Degree) Degree            { return Degree{A: d.B} }

type intervals struct{}

func (intervals) Member(t ast.Term) (Degree, bool) {
	args, ok := ast.Match(t, "i", 2)
	if !ok {
		return Degree{}, false
	}
	low, lowOK := unitTerm(args[0])
	high, highOK := unitTerm(args[1])
	return interval(FromFloat(low), FromFloat(high)), lowOK && highOK && LeqFloat(low, high)
}

func (intervals) Term(d Degree) ast.Term {
	return ast.New("i", ast.Float(lower(d).Float()), ast.Float(upper(d).Float()))
}

func (intervals) Leq(a, b Degree) bool {
	return reals{}.Leq(lower(a), lower(b)) && reals{}.Leq(upper(a), upper(b))
}

func (intervals) Sup(a, b Degree) (Degree, error) { return eachBound(reals{}.Sup, a, b) }
func (intervals) Inf(a, b Degree) (Degree, error) { return eachBound(reals{}.Inf, a, b) }
