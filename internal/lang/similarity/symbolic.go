package similarity

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// maxSymbolicClosure is the most nodes of a component whose closure is written as
// formulas. Each further node can triple their size.
const maxSymbolicClosure = 12

// isSymbolic reports whether the closure of c depends on symbolic constants.
func (r *Relation) isSymbolic(c *component) bool {
	if symbolic.Of(r.lattice) == nil {
		return false
	}
	return strings.HasPrefix(r.tnorm.Name, "#") || slices.ContainsFunc(c.nodes, func(n *node) bool {
		return slices.ContainsFunc(n.edges, func(e edge) bool { return symbolic.IsFormula(e.degree) })
	})
}

// hasPathLaws reports whether the t-norm has [pathLaws].
func (r *Relation) hasPathLaws() bool {
	if lifted := symbolic.Of(r.lattice); lifted != nil && r.options.Closing == nil {
		return lifted.AndHas(pathLaws)
	}
	return r.closing().Has(pathLaws)
}

// closeSymbolically takes one round of Floyd and Warshall, through the nodes in
// the order of their names, which gives the formulas that FASILL gives. In a
// large component, the degree of two names is just written a~b.
func (r *Relation) closeSymbolically(c *component) [][]degree.Degree {
	matrix := make([][]degree.Degree, len(c.nodes))
	for rank, n := range c.nodes {
		matrix[rank] = r.stated(n)
	}
	if len(c.nodes) > maxSymbolicClosure {
		for from, row := range matrix {
			for to := range row[:from] {
				row[to] = symbolic.Of(r.lattice).Opaque(ast.New("~", ast.Atom(c.nodes[to].name), ast.Atom(c.nodes[from].name)))
				matrix[to][from] = row[to]
			}
		}
		return matrix
	}
	for _, via := range slices.SortedFunc(slices.Values(c.nodes), func(a, b *node) int { return strings.Compare(a.name, b.name) }) {
		for from, row := range matrix {
			if from == via.rank || r.lattice.IsBottom(row[via.rank]) {
				continue
			}
			for to, onward := range matrix[via.rank] {
				if to != via.rank && to != from && !r.lattice.IsBottom(onward) {
					r.raise(&row[to], r.and(row[via.rank], onward))
				}
			}
		}
	}
	return matrix
}

// KeepsMatches reports whether the same terms match under all values of the
// symbolic constants that leave each equation above bottom, and the formulas of
// the closure then give their degrees.
func (r *Relation) KeepsMatches() bool {
	lifted := symbolic.Of(r.lattice)
	if r.options.Cut != nil || !lifted.AndHas(pathLaws|degree.Positive|degree.TopIdentity) {
		return false
	}
	for _, g := range r.graphs {
		for _, n := range g.nodes {
			if n.rank == maxSymbolicClosure && !r.options.Proximity && r.isSymbolic(n.component) {
				return false
			}
		}
	}
	return true
}
