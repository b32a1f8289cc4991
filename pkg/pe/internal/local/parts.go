package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Change rewrites a formula that has the given exposure.
type Change func(program.Formula, safety.Exposure) program.Formula

// MapParts returns g with the formulas inside it changed, if it is a control construct.
func MapParts(p *program.Program, g *program.Goal, e safety.Exposure, change Change) *program.Goal {
	if p.Control(g) == builtin.None {
		return g
	}
	return &program.Goal{Term: parts{p, change}.construct(g.Term, e), Place: g.Place}
}

// MapCalls returns f with each goal replaced, also inside control constructs.
func MapCalls(p *program.Program, f program.Formula, replace func(*program.Goal) program.Formula) program.Formula {
	return program.MapGoals(f, func(g *program.Goal) program.Formula {
		return replace(MapParts(p, g, 0, func(part program.Formula, _ safety.Exposure) program.Formula { return MapCalls(p, part, replace) }))
	})
}

type parts struct {
	*program.Program
	change Change
}

func (p parts) construct(t ast.Term, e safety.Exposure) ast.Term {
	symbol, _ := ast.SymbolOf(t)
	info, _ := p.Builtin(symbol)
	args := slices.Clone(ast.Args(t))
	if info.Control == builtin.Call && len(args) > 1 {
		extended, callable := program.Extend(args[0], args[1:])
		if !callable {
			return t
		}
		args = []ast.Term{extended}
	}
	for _, i := range info.GoalArgs {
		leads := info.Control == builtin.Or && i == 0
		if leads && safety.IsConditional(args[0]) {
			args[0] = p.construct(args[0], e)
		} else if changed := p.part(args[i], p.exposure(info.Control, i, e)); !leads || !safety.IsConditional(changed) && !safety.IsVar(changed) {
			args[i] = changed
		}
	}
	return ast.New(symbol.Name, args...)
}

// exposure returns that of argument i of a construct. Where errors or abandoned
// derivations may show, everything is taken to.
func (p parts) exposure(construct builtin.Control, i int, outer safety.Exposure) safety.Exposure {
	inside := safety.Inside(p.Program, construct, i, outer)
	if (outer | inside).Has(safety.Counted | safety.Caught) {
		return safety.Exact
	}
	return inside
}

func (p parts) part(t ast.Term, e safety.Exposure) ast.Term {
	f, err := p.Formula(t, ast.Place{})
	if err != nil || len(safety.Terms(f)) == 0 {
		return t
	}
	changed := p.change(f, e)
	return partTerm(p.Program, changed)
}

// partTerm returns f as it is written inside a construct. Prolog spells top "true".
func partTerm(p *program.Program, f program.Formula) ast.Term {
	if spellsTrue(p, f) {
		return ast.Atom("true")
	}
	return p.Term(f)
}

func spellsTrue(p *program.Program, f program.Formula) bool {
	if f != program.Const(p.Lattice.Top) || !p.LikeProlog() {
		return false
	}
	_, isDegree := p.Lattice.Member(ast.Atom("true"))
	return !isDegree
}
