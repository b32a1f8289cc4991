package similarity

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// Directed closes a relation that is no similarity, such as Bousi~Prolog's ~>: under
// symmetry if that is asked for, and under transitivity if tnorm is not nil. A name is
// related to itself only by an equation or a cycle. The pairs are in order of appearance.
func Directed(lattice *degree.Lattice, pairs []Pair, symmetric bool, tnorm *degree.Connective) []Pair {
	r := &Relation{lattice: lattice, tnorm: tnorm}
	var g graph
	for _, pair := range pairs {
		left, right := g.intern(pair.Left), g.intern(pair.Right)
		left.edges = append(left.edges, edge{right, pair.Degree})
		if symmetric {
			right.edges = append(right.edges, edge{left, pair.Degree})
		}
	}
	var closed []Pair
	for _, from := range g.nodes {
		// index says where each node that from is related to has its pair.
		index := map[*node]int{}
		for open := from.edges[:len(from.edges):len(from.edges)]; len(open) > 0; open = open[1:] {
			path := open[0]
			if _, isReached := index[path.to]; !isReached && !lattice.IsBottom(path.degree) {
				index[path.to] = len(closed)
				closed = append(closed, Pair{Left: from.name, Right: path.to.name, Degree: lattice.Bottom})
			}
			if lattice.IsBottom(path.degree) || !r.raise(&closed[index[path.to]].Degree, path.degree) || tnorm == nil {
				continue
			}
			for _, e := range path.to.edges {
				open = append(open, edge{e.to, r.and(path.degree, e.degree)})
			}
		}
	}
	return closed
}
