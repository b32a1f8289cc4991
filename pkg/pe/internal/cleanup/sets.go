package cleanup

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// inlineFuzzySets works out the membership of a number by one expression, where the
// rule of a fuzzy set tries its pieces in turn. Any other argument still goes to the rule.
func (p *cleaning) inlineFuzzySets() bool {
	inlined := map[ast.Term]bool{}
	return p.editAll(func(e *editor, rest conjunction, at position) []program.Formula {
		g, isGoal := rest.conjuncts[0].(*program.Goal)
		if !isGoal || !e.conjoins() {
			return nil
		}
		set, isSet := e.Original.FuzzySet(g.Term)
		if !isSet || inlined[g.Term] || !safety.IsVar(ast.Args(g.Term)[0]) || at.isFresh(ast.Args(g.Term)[0].(ast.Var)) || !e.spend(1, at) {
			return nil
		}
		symbol, _ := ast.SymbolOf(g.Term)
		x := ast.Args(g.Term)[0]
		call := newGoal(symbol.Name, x)
		inlined[call.Term] = true
		var tests []program.Formula
		if !e.knowledge(at).knows(x, isNumber) {
			tests = append(tests, newGoal("number", x))
		}
		bounds, expression := set.Membership(x)
		for _, bound := range bounds {
			tests = append(tests, &program.Goal{Term: bound})
		}
		degree := &program.Goal{Term: e.variables.Fresh(local.VariableName(symbol.Name)), Late: true}
		return rest.replacing(e.conditional(branching{e.conjoin(nil, tests...), e.conjoin(nil, newGoal("is", degree.Term, expression), degree), call}))
	})
}
