package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// MapCalls returns f with each goal replaced, also inside control constructs.
func MapCalls(p *program.Program, f program.Formula, replace func(*program.Goal) program.Formula) program.Formula {
	return program.MapGoals(f, func(g *program.Goal) program.Formula {
		if p.Control(g) != builtin.None {
			g = &program.Goal{Term: mapParts(p, g.Term, replace), Place: g.Place}
		}
		return replace(g)
	})
}

// mapParts returns a control construct with the goals inside it replaced.
func mapParts(p *program.Program, construct ast.Term, replace func(*program.Goal) program.Formula) ast.Term {
	symbol := symbolOf(construct)
	info, _ := p.Builtin(symbol)
	args := slices.Clone(ast.Args(construct))
	if info.Control == builtin.Call && len(args) > 1 {
		extended, callable := program.Extend(args[0], args[1:])
		if !callable {
			return construct
		}
		args = []ast.Term{extended}
	}
	for _, i := range info.GoalArgs {
		leads := info.Control == builtin.Or && i == 0
		if leads && safety.IsConditional(args[0]) {
			args[0] = mapParts(p, args[0], replace)
			continue
		}
		part, err := p.Formula(args[i], ast.Place{})
		if err != nil || len(safety.Terms(part)) == 0 {
			continue
		}
		// The left side of a disjunction must not become a condition.
		if changed := partTerm(p, MapCalls(p, part, replace)); !leads || !safety.IsConditional(changed) && !safety.IsVar(changed) {
			args[i] = changed
		}
	}
	return ast.New(symbol.Name, args...)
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
