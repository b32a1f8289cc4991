package similarity

import (
	"slices"
	"sync"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

type graph struct {
	nodes []*node
	named map[string]*node
	// onlyForFamilies says that no equation has the arity of this graph.
	onlyForFamilies bool
}

type node struct {
	name  string
	edges []edge
	// The node is component.nodes[rank].
	component *component
	rank      int
	// The node is family.Names[member], if it has a family.
	family *Family
	member int

	once sync.Once
	row  row
}

type edge struct {
	to     *node
	degree degree.Degree
}

// A component is a set of connected nodes, in order of appearance.
type component struct {
	nodes  []*node
	once   sync.Once
	matrix [][]degree.Degree
}

// A row is one node's part of the closure. Degrees are indexed by rank.
type row struct {
	degrees    []degree.Degree
	neighbours []Neighbour
}

func (g *graph) connect(pair Pair) {
	left, right := g.intern(pair.Left), g.intern(pair.Right)
	left.edges = append(left.edges, edge{right, pair.Degree})
	right.edges = append(right.edges, edge{left, pair.Degree})
}

func (g *graph) intern(name string) *node {
	if g.named == nil {
		g.named = map[string]*node{}
	}
	if g.named[name] == nil {
		g.named[name] = &node{name: name}
		g.nodes = append(g.nodes, g.named[name])
	}
	return g.named[name]
}

func (g *graph) findComponents() {
	for _, n := range g.nodes {
		if n.component == nil {
			n.component = &component{}
			for open := []*node{n}; len(open) > 0; open = open[1:] {
				for _, e := range open[0].edges {
					if e.to.component == nil {
						e.to.component = n.component
						open = append(open, e.to)
					}
				}
			}
		}
		n.rank = len(n.component.nodes)
		n.component.nodes = append(n.component.nodes, n)
	}
}

// pathLaws make the closure the supremum over paths of equations.
const pathLaws = degree.Monotone | degree.BelowInfimum | degree.Associative | degree.Commutative | degree.Distributes

func (r *Relation) row(n *node) *row {
	n.once.Do(func() {
		switch c := n.component; {
		case r.options.Proximity || len(c.nodes) == 2:
			n.row.degrees = r.stated(n)
		case r.isSymbolic(c):
			c.once.Do(func() { c.matrix = r.closeSymbolically(c) })
			n.row.degrees = c.matrix[n.rank]
		case r.hasPathLaws():
			n.row.degrees = r.bestPaths(n)
		default:
			c.once.Do(func() { c.matrix = r.saturate(c) })
			n.row.degrees = c.matrix[n.rank]
		}
		if n.family != nil {
			n.row.degrees = slices.Clone(n.row.degrees) // a matrix is shared
		}
		for rank, other := range n.component.nodes {
			neighbour := Neighbour{other.name, n.row.degrees[rank], n.row.degrees[rank]}
			if n.family != nil && r.lattice.IsBottom(neighbour.Degree) {
				neighbour.Degree = r.counted(r.computed(n, other))
				neighbour.Converse = r.counted(r.computed(other, n))
				n.row.degrees[rank] = neighbour.Degree
			}
			if other != n && (r.counts(neighbour.Degree) || r.counts(neighbour.Converse)) {
				n.row.neighbours = append(n.row.neighbours, neighbour)
			}
		}
	})
	return &n.row
}

// stated returns the row of n as its own equations give it.
func (r *Relation) stated(n *node) []degree.Degree {
	degrees := slices.Repeat([]degree.Degree{r.lattice.Bottom}, len(n.component.nodes))
	degrees[n.rank] = r.lattice.Top
	for _, e := range n.edges {
		r.raise(&degrees[e.to.rank], e.degree)
	}
	return degrees
}

// bestPaths extends paths from n an equation at a time while they improve.
func (r *Relation) bestPaths(n *node) []degree.Degree {
	degrees := r.stated(n)
	queued := make([]bool, len(n.component.nodes))
	var open []*node
	for _, e := range n.edges {
		open = append(open, e.to)
		queued[e.to.rank] = true
	}
	for ; len(open) > 0; open = open[1:] {
		via := open[0]
		queued[via.rank] = false
		for _, e := range via.edges {
			if r.raise(&degrees[e.to.rank], r.and(degrees[via.rank], e.degree)) && !queued[e.to.rank] {
				open = append(open, e.to)
				queued[e.to.rank] = true
			}
		}
	}
	return degrees
}

// maxRounds ends the closure under a "t-norm" that raises degrees for ever.
// A real one settles in a few rounds.
const maxRounds = 64

// saturate applies transitivity to every triple until nothing changes. It is
// needed where a supremum of two paths can go further than either path.
func (r *Relation) saturate(c *component) [][]degree.Degree {
	matrix := make([][]degree.Degree, len(c.nodes))
	for rank, n := range c.nodes {
		matrix[rank] = r.stated(n)
	}
	for round, changed := 0, true; changed && round < maxRounds; round++ {
		changed = false
		for via := range matrix {
			for from := range matrix {
				if from == via || r.lattice.IsBottom(matrix[from][via]) {
					continue
				}
				for to, onward := range matrix[via] {
					if to != via && !r.lattice.IsBottom(onward) && r.raise(&matrix[from][to], r.and(matrix[from][via], onward)) {
						matrix[to][from], changed = matrix[from][to], true
					}
				}
			}
		}
	}
	return matrix
}

// raise joins d into *target, and reports whether that changed it.
func (r *Relation) raise(target *degree.Degree, d degree.Degree) bool {
	if r.lattice.Leq(d, *target) {
		return false
	}
	joined, err := r.lattice.Sup(*target, d)
	if err != nil || joined == *target {
		return false
	}
	*target = joined
	return true
}
