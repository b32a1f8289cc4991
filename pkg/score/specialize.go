package score

import (
	"context"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/pe"
)

// entryName is the predicate that stands for the goal. A program that has it is not specialized.
const entryName = "$row"

// specialize returns the goal on a residual of p that raises an error for just the
// inputs for which p does, or nil if there is none to be had.
//
// A residual may drop an error on a branch that cannot succeed, as that of
// "X is 1 / Y & fail" for Y = 0. It may not where the error could be caught. So the
// entry is the rule
//
//	'$row'(Inputs..., Results...) <- catch(Goal, Error, throw(Error)).
func specialize(ctx context.Context, p *checked.Program, goal *checked.Query, inputs, results []ast.Var) *eval.Goal {
	var args []ast.Term
	for _, v := range slices.Concat(inputs, results) {
		args = append(args, v)
	}
	head := ast.New(entryName, args...)
	symbol, _ := ast.SymbolOf(head)
	// The rule would count towards a depth limit, and catch reads a variable goal sooner than a query does.
	if p.Flags.DepthLimit > 0 || p.Predicate(symbol) != nil || hasLateGoal(p, goal.Formula) {
		return nil
	}
	thrown := ast.Var{ID: subst.Width(goal.Term), Name: "Error"}
	rule := p.NewRule(head, &checked.Goal{Term: ast.New("catch", goal.Term, thrown, ast.New("throw", thrown))})
	linked := p.WithLibrary(goal.Formula)
	entry := ast.Format(head)
	residual, err := pe.Specialize(ctx, bridge.Seal(linked.WithRules(append(slices.Clip(linked.Rules), rule))), pe.Options{Entries: []string{entry}})
	if err != nil {
		return nil
	}
	prepared, err := eval.New(bridge.Seal(withoutCatch(bridge.Open(residual.Program), symbol))).Prepare(entry, eval.Options{}, namesOf(inputs)...)
	if err != nil {
		return nil
	}
	return prepared
}

func hasLateGoal(p *checked.Program, f checked.Formula) bool {
	for g := range p.Calls(f) {
		if g.Late {
			return true
		}
	}
	return false
}

// withoutCatch takes the catch, which has done its part, out of the rule of the entry.
func withoutCatch(p *checked.Program, entry ast.Symbol) *checked.Program {
	pred := p.Predicate(entry)
	if pred == nil || len(pred.Rules) != 1 {
		return p
	}
	rule := pred.Rules[0]
	g, isGoal := rule.Body.(*checked.Goal)
	if !isGoal {
		return p
	}
	parts, catches := ast.Match(g.Term, "catch", 3)
	if !catches || !ast.Equal(parts[2], ast.New("throw", parts[1])) {
		return p
	}
	body, err := p.Formula(parts[0], g.Place)
	if err != nil {
		return p
	}
	rules := slices.Clone(p.Rules)
	rules[rule.Number-1] = p.NewRule(rule.Head, body)
	return p.WithRules(rules)
}
