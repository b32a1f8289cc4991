package program

import (
	"iter"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Formula is a body or a goal: a [Const], a *[Goal] or an *[Apply].
// Formulas are immutable.
type Formula interface{ isFormula() }

// A Const is a degree.
type Const degree.Degree

// A Goal is a leaf that takes a step to become a degree: an atom, or a call of
// a built-in. The arguments of a control construct stay terms until it runs.
type Goal struct {
	Term  ast.Term
	Place ast.Place
	// Late marks a variable, or a degree with variables in it. What it stands
	// for is read when it is reached. A cut in there is local to it.
	Late bool
}

// An Apply is a connective applied to formulas. Make one with [Program.Apply]
// or [Apply.With], which work out its [Bound].
type Apply struct {
	spelling   string
	connective *degree.Connective
	args       []Formula
	// shortCircuits marks an & under the flag simplification_steps.
	shortCircuits bool
	bound         Bound
	applications  int
	err           error
	pos           ast.Pos
}

func (Const) isFormula()  {}
func (*Goal) isFormula()  {}
func (*Apply) isFormula() {}

// Spelling returns the connective as it was written: "&prod", "&" or ",".
func (a *Apply) Spelling() string { return a.spelling }

// Connective returns the truth function.
func (a *Apply) Connective() *degree.Connective { return a.connective }

// Args returns the arguments, which the caller must not change.
func (a *Apply) Args() []Formula { return a.args }

// ShortCircuits reports whether a is bottom as soon as any argument is known to
// be, so that its other arguments never run.
func (a *Apply) ShortCircuits() bool { return a.shortCircuits }

// Err returns the error that the connective raises, if all arguments are known
// and it is undefined on them. The bound of such a formula is not exact.
func (a *Apply) Err() error { return a.err }

// Pos returns where the connective was written, for its errors. It may be nowhere.
func (a *Apply) Pos() ast.Pos { return a.pos }

// At returns a with another position.
func (a *Apply) At(pos ast.Pos) *Apply {
	placed := *a
	placed.pos = pos
	return &placed
}

// With returns the same connective applied to other arguments, which it keeps.
func (a *Apply) With(args ...Formula) *Apply {
	changed := &Apply{spelling: a.spelling, connective: a.connective, args: args, shortCircuits: a.shortCircuits, pos: a.pos}
	changed.interpret()
	return changed
}

// WithArg returns a with argument i replaced.
func (a *Apply) WithArg(i int, arg Formula) *Apply {
	args := slices.Clone(a.args)
	args[i] = arg
	return a.With(args...)
}

// Goals yields the leaves of f that are not degrees, left to right.
func Goals(f Formula) iter.Seq[*Goal] {
	return func(yield func(*Goal) bool) { eachGoal(f, yield) }
}

func eachGoal(f Formula, visit func(*Goal) bool) bool {
	switch f := f.(type) {
	case *Goal:
		return visit(f)
	case *Apply:
		for _, arg := range f.args {
			if !eachGoal(arg, visit) {
				return false
			}
		}
	}
	return true
}

// MapTerms returns f with the term of each goal changed, left to right.
// A late goal stays late, even if its term is now known: see [Program.Settle].
func MapTerms(f Formula, change func(ast.Term) ast.Term) Formula {
	switch f := f.(type) {
	case *Goal:
		changed := *f
		changed.Term = change(f.Term)
		return &changed
	case *Apply:
		changed := *f
		changed.args = make([]Formula, len(f.args))
		for i, arg := range f.args {
			changed.args[i] = MapTerms(arg, change)
		}
		return &changed
	}
	return f
}

// MapGoals returns f with each goal replaced by a formula, left to right.
func MapGoals(f Formula, replace func(*Goal) Formula) Formula {
	switch f := f.(type) {
	case *Goal:
		return replace(f)
	case *Apply:
		args := make([]Formula, len(f.args))
		for i, arg := range f.args {
			args[i] = MapGoals(arg, replace)
		}
		return f.With(args...)
	}
	return f
}
