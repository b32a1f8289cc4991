package tabling

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// truthDegree reads truth_degree(G, D). Where G is +(H) it holds only of the instances
// that H has above bottom, so H binds its variables as any atom does. If D is
// anonymous, the degree need not be final, and H may be recursive.
func (r *reader) truthDegree(n *node) *node {
	measured, result := n.args[0], n.args[1]
	var holds *node
	if r.program.Control(&program.Goal{Term: measured}) == builtin.Plus {
		holds = r.apply(r.aboveBottom(), r.part(n, 0))
		holds.term = n.term
		if r.isUnused(result) {
			return holds
		}
	}
	n.kind = degreeOfNode
	n.parts = []*node{r.part(n, 0)}
	n.args = n.args[1:]
	if holds == nil {
		return n
	}
	holds.term = measured
	return r.apply(r.inf, holds, n)
}

// isUnused reports whether t is an anonymous variable that stands nowhere else.
func (r *reader) isUnused(t ast.Term) bool {
	v, isVar := t.(ast.Var)
	return isVar && v.Name == "_" && r.uses[v.ID] == 1 && len(r.inlining) == 0
}

// aboveBottom returns the connective that is top unless its argument is bottom.
func (c *compiler) aboveBottom() *degree.Connective {
	l := c.lattice
	laws := degree.Monotone | degree.BottomAbsorbs | degree.Positive | degree.Distributes
	return &degree.Connective{Name: "@above_bottom", Arity: 1, Lattice: l, Stated: &laws, Apply: func(args []degree.Degree) (degree.Degree, error) {
		if l.IsBottom(args[0]) {
			return l.Bottom, nil
		}
		return l.Top, nil
	}}
}

// occurrences counts those of each variable in some terms, by ID.
func occurrences(terms ...ast.Term) map[int]int {
	counts := map[int]int{}
	for t := range ast.Subterms(ast.List(terms, ast.Nil)) {
		if v, isVar := t.(ast.Var); isVar {
			counts[v.ID]++
		}
	}
	return counts
}
