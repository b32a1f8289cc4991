package program

import "github.com/fuzzpe/fuzzpe/internal/lang/degree"

// A Bound is the greatest degree that a formula can still come to: its value
// with top for each goal, as far as the laws of its connectives tell.
type Bound struct {
	Degree degree.Degree
	// Exact says that nothing is left to run, and Degree is the value.
	Exact bool
}

// Bound returns the bound of f, in constant time.
func (p *Program) Bound(f Formula) Bound { return boundOf(f, p.Lattice) }

func boundOf(f Formula, l *degree.Lattice) Bound {
	switch f := f.(type) {
	case Const:
		return Bound{degree.Degree(f), true}
	case *Apply:
		return f.bound
	}
	return Bound{Degree: l.Top}
}

// Applications returns the number of interpretive steps that give an exact
// formula its value.
func Applications(f Formula) int {
	if a, ok := f.(*Apply); ok && a.bound.Exact {
		return a.applications
	}
	return 0
}

// interpret works out the bound of a from those of its arguments.
func (a *Apply) interpret() {
	l := a.connective.Lattice
	degrees := make([]degree.Degree, len(a.args))
	exact, doomed, cutShort := true, false, false
	a.applications = 1
	for i, arg := range a.args {
		bound := boundOf(arg, l)
		bottom := l.IsBottom(bound.Degree)
		degrees[i] = bound.Degree
		exact = exact && bound.Exact
		doomed = doomed || bottom
		cutShort = cutShort || a.shortCircuits && bottom && bound.Exact
		a.applications += Applications(arg)
	}
	a.bound = Bound{Degree: l.Top}
	switch {
	case cutShort:
		a.bound = Bound{l.Bottom, true}
	case exact:
		var value degree.Degree
		value, a.err = a.connective.Apply(degrees)
		if a.err == nil {
			a.bound = Bound{value, true}
		}
	case doomed && a.connective.Has(degree.BottomAbsorbs):
		a.bound.Degree = l.Bottom
	case a.connective.Has(degree.Monotone):
		if ceiling, err := a.connective.Apply(degrees); err == nil {
			a.bound.Degree = ceiling
		}
	}
}

// Normalize takes every interpretive step that f allows: each part with nothing
// left to run becomes its value.
func Normalize(f Formula) Formula {
	a, ok := f.(*Apply)
	if !ok {
		return f
	}
	if a.bound.Exact {
		return Const(a.bound.Degree)
	}
	args := make([]Formula, len(a.args))
	for i, arg := range a.args {
		args[i] = Normalize(arg)
	}
	return a.With(args...)
}
