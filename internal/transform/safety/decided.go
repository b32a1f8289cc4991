package safety

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Decided reports whether g is a call of a built-in that can be stepped now for
// all instances of the open variables: the others are still unbound when it
// runs. An instance then takes those of the steps whose [Pattern] it unifies
// with or, failing any, a failure step. The step may still raise an error or,
// in a control construct, not end.
func Decided(p *program.Program, g *program.Goal, open []ast.Var) bool {
	symbol, _ := ast.SymbolOf(g.Term)
	info, isBuiltin := p.Builtin(symbol)
	if !isBuiltin || g.Late || p.HasCut(g) || symbol.Name == builtin.String {
		return false
	}
	args := ast.Args(g.Term)
	switch info.Control {
	case builtin.None:
		return info.Decided(args) || !Mentions(g.Term, open)
	case builtin.Call:
		return spelledOut(p, g)
	case builtin.Or, builtin.IfThen:
		return spelledOut(p, g) && choiceDecided(p, g, open)
	case builtin.Not, builtin.Plus, builtin.Once:
		return searchDecided(p, args[0], open)
	}
	return !Mentions(g.Term, open) && Fixed(p, g)
}

// spelledOut reports whether all the goals inside a control construct are known.
// The construct reads a variable when it starts, and a body only on reaching it.
func spelledOut(p *program.Program, construct *program.Goal) bool {
	for g := range p.Calls(construct) {
		if _, err := p.Inner(g); g.Late || err != nil {
			return false
		}
	}
	return true
}

func choiceDecided(p *program.Program, g *program.Goal, open []ast.Var) bool {
	left := ast.Args(g.Term)[0]
	if p.Control(g) == builtin.IfThen {
		return searchDecided(p, left, open)
	}
	parts, conditional := ast.Match(left, "->", 2)
	return !conditional || searchDecided(p, parts[0], open)
}

// searchDecided reports whether an inner search is the same for all instances,
// and binds no open variable.
func searchDecided(p *program.Program, goal ast.Term, open []ast.Var) bool {
	f, err := p.Formula(goal, ast.Place{})
	if err != nil {
		return false
	}
	if !Mentions(goal, open) {
		return Fixed(p, f)
	}
	for g := range program.Goals(f) {
		symbol, _ := ast.SymbolOf(g.Term)
		if info, isBuiltin := p.Builtin(symbol); !isBuiltin || g.Late || info.Binds || !info.Decided(ast.Args(g.Term)) {
			return false
		}
	}
	return true
}

// Fixed reports whether running f can reach no [Changeable] predicate, and no string,
// whose value depends on the Prolog that runs it.
func Fixed(p *program.Program, f program.Formula) bool {
	return !p.ReadsString(f) && !reaches(p, f, func(pred *program.Predicate) bool { return Changeable(pred) || pred.Strings })
}

// SearchReaches reports whether the one step of a control construct may run the
// rules of a predicate of some kind. Those of call/N and of a choice run none.
func SearchReaches(p *program.Program, construct *program.Goal, kind func(*program.Predicate) bool) bool {
	switch p.Control(construct) {
	case builtin.None, builtin.Call:
		return false
	case builtin.Or, builtin.IfThen:
		inner, _ := p.Inner(construct)
		if len(inner) == 0 || p.Control(construct) == builtin.IfThen {
			return len(inner) > 0 && reaches(p, inner[0], kind)
		}
		left, isGoal := inner[0].(*program.Goal)
		return isGoal && p.Control(left) == builtin.IfThen && SearchReaches(p, left, kind)
	}
	return reaches(p, construct, kind)
}

// Searches reports whether the one step of a goal may run any rules.
func Searches(p *program.Program, g *program.Goal) bool {
	return SearchReaches(p, g, func(*program.Predicate) bool { return true })
}

func reaches(p *program.Program, f program.Formula, kind func(*program.Predicate) bool) bool {
	if !slices.ContainsFunc(p.Predicates, kind) {
		return false
	}
	seen := map[*program.Predicate]bool{}
	for pending := []program.Formula{f}; len(pending) > 0; pending = pending[1:] {
		for g := range p.Calls(pending[0]) {
			symbol, _ := ast.SymbolOf(g.Term)
			if g.Late || slices.ContainsFunc(p.Matching(symbol), kind) {
				return true
			}
			for _, pred := range p.Matching(symbol) {
				for i := 0; !seen[pred] && i < len(pred.Rules); i++ {
					pending = append(pending, pred.Rules[i].Body)
				}
				seen[pred] = true
			}
		}
	}
	return false
}
