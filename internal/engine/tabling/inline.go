package tabling

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// firstFreshID is above the IDs of the variables of any rule.
const firstFreshID = 1 << 28

func (c *compiler) freshVar(name string) ast.Var {
	c.freshVars++
	return ast.Var{ID: firstFreshID + c.freshVars, Name: name}
}

// inline returns the body of a meta-predicate in place of a call of it, or nil.
//
// With "none(G) <- \+ G", the X of "p <- none(q(X))" is meant to be local to the
// negation, as it is in a derivation. As an argument of a table it would be
// existential, and p would hold if q failed for some X.
func (r *reader) inline(n *node) *node {
	open := func(arg ast.Term) bool { return ast.Args(arg) != nil && !ast.Ground(arg) }
	pred := r.program.Predicate(n.symbol())
	if pred == nil || !r.isWrapper(pred) || !slices.ContainsFunc(n.args, open) || slices.Contains(r.inlining, pred) {
		return nil
	}
	rule := pred.Rules[0]
	values := subst.Matching{}
	for id := range rule.Vars {
		values[id] = r.freshVar("_")
	}
	for i, param := range ast.Args(rule.Head) {
		values[param.(ast.Var).ID] = n.args[i]
	}
	start := len(r.before)
	r.inlining = append(r.inlining, pred)
	body := r.read(r.program.Settle(program.MapTerms(rule.BodyFor(n.place.Pos), values.Apply)))
	r.inlining = r.inlining[:len(r.inlining)-1]
	r.before = r.before[:start]
	quantifies := false
	body.eachLeaf(func(leaf *node) { quantifies = quantifies || leaf.parts != nil || leaf.goals != nil })
	if !quantifies {
		return nil
	}
	r.quantified.add(n.args...)
	return body
}

// isWrapper reports whether pred is one rule that fits every call, and runs a goal
// that it is given, by itself or through another such predicate.
func (c *compiler) isWrapper(pred *program.Predicate) bool {
	if len(pred.Rules) != 1 || pred.Cuts {
		return false
	}
	if known, ok := c.wrappers[pred]; ok {
		return known
	}
	c.wrappers[pred] = false
	rule := pred.Rules[0]
	params := ast.Args(rule.Head)
	if len(c.program.Matching(pred.Symbol)) != 1 || !slices.EqualFunc(params, terms(ast.Vars(params...)), ast.Equal) {
		return false
	}
	for g := range c.program.Calls(rule.Body) {
		symbol, _ := ast.SymbolOf(g.Term)
		if callee := c.program.Predicate(symbol); g.Late || callee != nil && (takesGoal(callee) || c.isWrapper(callee)) {
			c.wrappers[pred] = true
		}
	}
	return c.wrappers[pred]
}

func takesGoal(pred *program.Predicate) bool {
	return pred.InLibrary() && slices.Contains([]string{"forall", "aggregate_all", "bagof", "setof"}, pred.Symbol.Name)
}
