package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// writeEquations writes "R = 1" for a branch that calls a predicate whose one fact
// does nothing else. Elsewhere the call stays, since it fails at less cost.
func (p *polishing) writeEquations() (changed bool) {
	if p.Original.Similarity != nil {
		return false
	}
	for _, pred := range p.Predicates {
		for i, clause := range pred.Clauses {
			fresh := subst.Store{Next: subst.Width(append(safety.Terms(clause.Body), clause.Head)...)}
			pred.Clauses[i].Body = program.MapTerms(clause.Body, func(goal ast.Term) ast.Term {
				written := p.inBranches(goal, &fresh)
				changed = changed || !ast.Equal(written, goal)
				return written
			})
		}
	}
	return changed
}

func (c *Code) inBranches(goal ast.Term, fresh *subst.Store) ast.Term {
	branch := func(t ast.Term) ast.Term {
		if callee := c.callee(t); callee != nil && len(callee.Clauses) == 1 && callee.Clauses[0].Body == program.Const(c.Original.Lattice.Top) {
			if unification, ok := equation(ast.Args(t), ast.Args(callee.Clauses[0].Head), fresh); ok {
				return unification
			}
		}
		return c.inBranches(t, fresh)
	}
	if sides, ok := ast.Match(goal, ";", 2); ok {
		return ast.New(";", branch(sides[0]), branch(sides[1]))
	}
	if sides, ok := ast.Match(goal, "->", 2); ok {
		return ast.New("->", sides[0], branch(sides[1]))
	}
	return goal
}

// equation returns the one unification that a call with args makes, if all but one
// of the parameters are distinct variables.
func equation(args, params []ast.Term, fresh *subst.Store) (ast.Term, bool) {
	for i := range slices.Backward(params) {
		if !safety.Pattern(slices.Delete(slices.Clone(params), i, i+1)).General() {
			continue
		}
		values := subst.Matching{}
		for j, param := range params {
			if j != i {
				values.Match(param, args[j])
			}
		}
		for _, v := range ast.Vars(params[i]) {
			if values[v.ID] == nil {
				values[v.ID] = fresh.Fresh(v.Name)
			}
		}
		return ast.New("=", args[i], values.Apply(params[i])), true
	}
	return nil, false
}
