package similarity

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Family is a group of symbols of one arity whose similarities are computed, as are
// those of Bousi~Prolog's fuzzy sets. They need not be symmetric, are never closed, and
// hold where the equations give a pair none.
type Family struct {
	Arity int
	Names []string
	// Degree compares two different members, by their positions in Names: that in a
	// goal, or on the left of ~, and that in a head.
	Degree func(goal, head int) degree.Degree
}

// join makes the members of a family one component, by edges that add nothing to the closure.
func (g *graph) join(family *Family, bottom degree.Degree) {
	for i, name := range family.Names {
		n := g.intern(name)
		n.family = family
		n.member = i
		if i > 0 {
			g.connect(Pair{Left: family.Names[i-1], Right: name, Degree: bottom})
		}
	}
}

// computed returns the degree of goal to head where no equation gives one.
func (r *Relation) computed(goal, head *node) degree.Degree {
	if goal.family == nil || goal.family != head.family {
		return r.lattice.Bottom
	}
	return goal.family.Degree(goal.member, head.member)
}

// counted returns d, or bottom if d is below the cut.
func (r *Relation) counted(d degree.Degree) degree.Degree {
	if !r.counts(d) {
		return r.lattice.Bottom
	}
	return d
}

// WithFamilies returns the relation of the same equations and other families.
func (r *Relation) WithFamilies(families []Family) *Relation {
	options := r.options
	options.Families = families
	return New(r.lattice, r.tnorm, r.pairs, options)
}

// InTwoBlocks finds a symbol that is similar to two which are not similar to each other.
// Bousi~Prolog calls a maximal set of pairwise similar symbols a block. It returns the
// three names, that symbol's in the middle, or nil.
func (r *Relation) InTwoBlocks() []string {
	if r == nil || !r.options.Proximity && r.options.Families == nil && r.closing().Has(degree.Idempotent) {
		return nil
	}
	checked := map[ast.Symbol]bool{}
	for _, symbol := range r.Symbols() {
		if checked[symbol] {
			continue
		}
		block := r.block(symbol)
		for _, neighbour := range r.Neighbours(symbol) {
			name := neighbour.Name
			other := ast.Symbol{Name: name, Arity: symbol.Arity}
			checked[other] = true
			if stray := r.strayNeighbour(other, block); stray != "" {
				return []string{symbol.Name, name, stray}
			}
			if len(r.Neighbours(other)) < len(r.Neighbours(symbol)) {
				return []string{name, symbol.Name, r.strayNeighbour(symbol, r.block(other))}
			}
		}
	}
	return nil
}

// block returns the name of symbol and those of its neighbours.
func (r *Relation) block(symbol ast.Symbol) map[string]bool {
	names := map[string]bool{symbol.Name: true}
	for _, neighbour := range r.Neighbours(symbol) {
		names[neighbour.Name] = true
	}
	return names
}

// strayNeighbour returns the name of a neighbour of symbol that is not in block, or "".
func (r *Relation) strayNeighbour(symbol ast.Symbol, block map[string]bool) string {
	neighbours := r.Neighbours(symbol)
	if i := slices.IndexFunc(neighbours, func(n Neighbour) bool { return !block[n.Name] }); i >= 0 {
		return neighbours[i].Name
	}
	return ""
}
