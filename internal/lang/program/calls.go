package program

import (
	"iter"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Calls yields the goals of f, each followed by those written inside it if it
// is a control construct. A goal that is not known until run time is late.
func (p *Program) Calls(f Formula) iter.Seq[*Goal] {
	return func(yield func(*Goal) bool) { p.eachCall(f, yield) }
}

func (p *Program) eachCall(f Formula, visit func(*Goal) bool) bool {
	return eachGoal(f, func(g *Goal) bool {
		if !visit(g) {
			return false
		}
		// A part that is no formula raises an error when run, and calls nothing.
		inner, _ := p.Inner(g)
		return !slices.ContainsFunc(inner, func(f Formula) bool { return !p.eachCall(f, visit) })
	})
}

// Control returns the control construct that g is, or [builtin.None].
func (p *Program) Control(g *Goal) builtin.Control {
	symbol, _ := ast.SymbolOf(g.Term)
	if info, ok := p.Builtin(symbol); ok && !g.Late {
		return info.Control
	}
	return builtin.None
}

// Inner returns the formulas that a control construct runs, and an error about
// the first of its parts that should be a formula and is none.
func (p *Program) Inner(g *Goal) (inner []Formula, err error) {
	symbol, _ := ast.SymbolOf(g.Term)
	info, ok := p.Builtin(symbol)
	if !ok || g.Late {
		return nil, nil
	}
	args := ast.Args(g.Term)
	if info.Control == builtin.Call && len(args) > 1 {
		extended, callable := Extend(args[0], args[1:])
		if !callable {
			return []Formula{&Goal{Term: args[0], Place: g.Place.Arg(0), Late: true}}, nil
		}
		args, info.GoalArgs = []ast.Term{extended}, []int{0}
	}
	for _, i := range info.GoalArgs {
		if f, fault := p.Formula(args[i], g.Place.Arg(i)); fault == nil {
			inner = append(inner, f)
		} else if err == nil {
			err = fault
		}
	}
	return inner, err
}

// Extend adds arguments to an atom or a compound, as call/N does.
func Extend(goal ast.Term, extra []ast.Term) (extended ast.Term, callable bool) {
	symbol, callable := ast.SymbolOf(goal)
	return ast.New(symbol.Name, slices.Concat(ast.Args(goal), extra)...), callable
}

// HasCut reports whether a cut is written anywhere in f.
func (p *Program) HasCut(f Formula) bool {
	return !p.eachCall(f, func(g *Goal) bool { return g.Term != ast.Atom("!") })
}
