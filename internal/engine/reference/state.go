// Package reference is the operational semantics, written to be read beside the
// papers. The reference evaluator, the unfolding rule, unfolding trees and the
// partial evaluator all take their steps here.
//
// The steps are those of Definition 3.1 of "A Declarative Semantics for a Fuzzy
// Logic Language Managing Similarities and Truth Degrees", the FASILL paper.
//
// A [State] is the papers' pair of a goal and a substitution.
// [Stepper.Successors] rewrites its leftmost atom in each way that the program
// allows, and a [Search] walks the tree of successors depth first. Connectives
// stay in the goal until the end, as in the papers, though each knows its value
// as soon as its arguments do; [Stepper.Interpretation] spells those steps out.
package reference

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A State is a goal and a substitution. It is a value: steps make new ones.
type State struct {
	// Store holds the bindings, which are not yet applied to the goal.
	Store subst.Store
	// Steps is the length of the derivation that led here.
	Steps int

	// The goal is focus, set in the connectives of around. The focus is the
	// selected atom, a connective that is undefined on its arguments, or the
	// whole goal once nothing is left to run.
	focus  program.Formula
	around *frame
	// depth counts the moves from the root. A cut at the focus discards the
	// alternatives of the ancestors whose depth is at least scope.
	depth, scope int
}

// A frame is a connective with a hole at one argument.
type frame struct {
	apply *program.Apply
	hole  int
	scope int
	up    *frame
	// absorbing: bottom in the hole makes the whole goal bottom.
	// lenient: anything else in the hole keeps the goal's bound above bottom.
	// staysPositive: the bound stays above bottom whatever is in the hole.
	absorbing, lenient, staysPositive bool
}

// Start returns the first state of a derivation.
func (m *Stepper) Start(goal program.Formula, store subst.Store) State {
	store.Meter = m.Meter
	return m.refocus(State{Store: store, focus: goal})
}

// Selected returns the leftmost atom, or nil if there is none to select.
func (s State) Selected() *program.Goal {
	g, _ := s.focus.(*program.Goal)
	return g
}

// Formula returns the whole goal, without the bindings applied.
func (s State) Formula() program.Formula {
	f := s.focus
	for fr := s.around; fr != nil; fr = fr.up {
		f = fr.apply.WithArg(fr.hole, f)
	}
	return f
}

// Resolved returns the whole goal with the bindings applied, and whether all
// its terms are finite.
func (s State) Resolved() (goal program.Formula, finite bool) {
	finite = true
	goal = program.MapTerms(s.Formula(), func(t ast.Term) ast.Term {
		resolved, ok := s.Store.Resolve(t)
		finite = finite && ok
		return resolved
	})
	return goal, finite
}

// Value returns the degree of a state that has nothing left to run.
func (m *Stepper) Value(s State) (degree degree.Degree, final bool) {
	bound := m.Program.Bound(s.focus)
	return bound.Degree, bound.Exact
}

// refocus moves the focus up out of finished parts, and down to the next atom.
func (m *Stepper) refocus(s State) State {
	unfinished := func(f program.Formula) bool { return !m.Program.Bound(f).Exact }
	for {
		apply, isApply := s.focus.(*program.Apply)
		switch {
		case !unfinished(s.focus) && s.around != nil:
			s.focus = s.around.apply.WithArg(s.around.hole, s.focus)
			s.scope = s.around.scope
			s.around = s.around.up
		case isApply && unfinished(apply) && apply.Err() == nil:
			s.around = m.enter(apply, slices.IndexFunc(apply.Args(), unfinished), s)
			s.focus = apply.Args()[s.around.hole]
		default:
			return s
		}
	}
}

func (m *Stepper) enter(apply *program.Apply, hole int, s State) *frame {
	outer := frame{absorbing: true, lenient: true}
	if s.around != nil {
		outer = *s.around
	}
	connective := apply.Connective()
	isBottom := func(f program.Formula) bool { return m.Program.Lattice.IsBottom(m.Program.Bound(f).Degree) }
	lifts := func() bool {
		return !connective.Has(degree.BottomAbsorbs) && connective.Has(degree.Monotone) &&
			!isBottom(apply.WithArg(hole, program.Const(m.Program.Lattice.Bottom)))
	}
	return &frame{
		apply: apply, hole: hole, scope: s.scope, up: s.around,
		absorbing:     outer.absorbing && connective.Has(degree.BottomAbsorbs),
		lenient:       outer.lenient && connective.Has(degree.Positive) && !slices.ContainsFunc(apply.Args(), isBottom),
		staysPositive: outer.staysPositive || outer.lenient && lifts(),
	}
}

// stuck returns the error of a state whose focus is an undefined connective.
func (s State) stuck() error {
	if apply, ok := s.focus.(*program.Apply); ok && apply.Err() != nil {
		return ConnectiveErrorAt(apply.Pos(), apply.Connective(), apply.Err())
	}
	return nil
}

// ConnectiveError is what a connective raises where it is undefined.
func ConnectiveError(c *degree.Connective, err error) error {
	return ConnectiveErrorAt(ast.Pos{}, c, err)
}

// ConnectiveErrorAt is [ConnectiveError] for a connective that was written at pos.
func ConnectiveErrorAt(pos ast.Pos, c *degree.Connective, err error) error {
	return &builtin.Thrown{Ball: ast.New("error", ast.New("evaluation_error", ast.Atom(err.Error())), ast.Atom(c.Name)), Pos: pos}
}

// Interpretation returns the goals that the interpretive steps of f go through,
// innermost and leftmost first: the FASILL paper's Definition 3.1, case 3.
func (m *Stepper) Interpretation(f program.Formula) []program.Formula {
	apply, ok := f.(*program.Apply)
	if !ok {
		return nil
	}
	var stages []program.Formula
	for i, arg := range apply.Args() {
		for _, stage := range m.Interpretation(arg) {
			apply = apply.WithArg(i, stage)
			stages = append(stages, apply)
		}
	}
	if bound := m.Program.Bound(apply); bound.Exact {
		stages = append(stages, program.Const(bound.Degree))
	}
	return stages
}
