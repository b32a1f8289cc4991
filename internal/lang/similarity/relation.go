// Package similarity closes equations between symbols into a fuzzy relation:
// reflexive, symmetric and, unless told otherwise, transitive under a t-norm. That is the
// similarity relation of Definition 2.2 of "A Declarative Semantics for a Fuzzy Logic
// Language Managing Similarities and Truth Degrees".
//
// Symbols of one arity form a graph whose edges are the equations. A symbol's
// row of the closure is computed when first asked for, and only over the
// symbols that it can reach.
package similarity

import (
	"cmp"
	"maps"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Pair is one equation. With [ast.NoArity] it holds at every arity.
type Pair struct {
	Left, Right string
	Arity       int
	Degree      degree.Degree
}

// A Neighbour is another symbol of the same arity, and how similar it is.
type Neighbour struct {
	Name string
	// Degree is that of the symbol to its neighbour, and Converse that of the neighbour
	// to the symbol. They differ only in a [Family], where one may be bottom.
	Degree, Converse degree.Degree
}

// Options say how equations are closed.
type Options struct {
	// Proximity leaves transitivity out.
	Proximity bool
	// Cut, if not nil, is the least degree that counts as similar.
	Cut *degree.Degree
	// Closing, if not nil, is the t-norm of transitivity, in place of the relation's own.
	Closing  *degree.Connective
	Families []Family
}

// A Relation is safe for concurrent use. The nil relation is equality.
type Relation struct {
	lattice *degree.Lattice
	tnorm   *degree.Connective
	options Options
	pairs   []Pair
	// graphs has a graph for each arity that an equation names, and under
	// ast.NoArity one for the rest.
	graphs map[int]*graph
}

// New returns the closure of pairs, or nil if there are none and no families.
func New(lattice *degree.Lattice, tnorm *degree.Connective, pairs []Pair, options Options) *Relation {
	if len(pairs) == 0 && len(options.Families) == 0 {
		return nil
	}
	r := &Relation{lattice, tnorm, options, pairs, map[int]*graph{ast.NoArity: {}}}
	for _, pair := range pairs {
		if r.graphs[pair.Arity] == nil {
			r.graphs[pair.Arity] = &graph{}
		}
	}
	for _, family := range options.Families {
		if r.graphs[family.Arity] == nil {
			r.graphs[family.Arity] = &graph{onlyForFamilies: true}
		}
	}
	for arity, g := range r.graphs {
		for _, pair := range pairs {
			if (pair.Arity == arity || pair.Arity == ast.NoArity) && pair.Left != pair.Right && !lattice.IsBottom(pair.Degree) {
				g.connect(pair)
			}
		}
		for i, family := range options.Families {
			if family.Arity == arity {
				g.join(&options.Families[i], lattice.Bottom)
			}
		}
		g.findComponents()
	}
	return r
}

// Neighbours returns the other symbols that are similar to symbol, in order of
// their first equation. The caller must not change the result.
func (r *Relation) Neighbours(symbol ast.Symbol) []Neighbour {
	if n := r.node(symbol); n != nil {
		return r.row(n).neighbours
	}
	return nil
}

// Rigid reports whether symbol is similar to itself alone. No member of a family is,
// since a goal may bring more members.
func (r *Relation) Rigid(symbol ast.Symbol) bool {
	n := r.node(symbol)
	return n == nil || n.family == nil && len(r.row(n).neighbours) == 0
}

// Between returns the similarity of two different symbols, if they are similar. The first
// is that of the goal, or on the left of ~, and the second that of the head.
func (r *Relation) Between(a, b ast.Symbol) (degree.Degree, bool) {
	if a.Arity != b.Arity {
		return degree.Degree{}, false
	}
	return r.BetweenEntries(r.Entry(a), r.Entry(b))
}

// An Entry is a symbol that has been looked up. It is zero if no equation names the symbol.
type Entry struct {
	node      *node
	component *component
	rank      int
}

// Entry looks up a symbol once, for many calls of [Relation.BetweenEntries].
func (r *Relation) Entry(symbol ast.Symbol) Entry {
	if n := r.node(symbol); n != nil {
		return Entry{n, n.component, n.rank}
	}
	return Entry{}
}

// BetweenEntries is [Relation.Between] for the entries of two symbols of one arity.
func (r *Relation) BetweenEntries(from, to Entry) (degree.Degree, bool) {
	if from.node == nil || from.component != to.component {
		return degree.Degree{}, false
	}
	d := r.row(from.node).degrees[to.rank]
	return d, r.counts(d)
}

// Conjoin adds one more similarity to the degree of a weak unification, and
// reports whether the unification may go on.
func (r *Relation) Conjoin(sofar, next degree.Degree) (degree.Degree, bool) {
	if sofar != r.lattice.Top {
		next = r.apply(r.tnorm, sofar, next)
	}
	return next, r.counts(next)
}

// Cut returns the least degree that counts as similar, or nil if any does.
func (r *Relation) Cut() *degree.Degree {
	if r == nil {
		return nil
	}
	return r.options.Cut
}

// Symbols returns the symbols that equations name, by arity and then in order
// of appearance. Those of every arity come first, with [ast.NoArity].
func (r *Relation) Symbols() []ast.Symbol {
	if r == nil {
		return nil
	}
	var symbols []ast.Symbol
	for arity, g := range r.graphs {
		for _, n := range g.nodes {
			if !g.onlyForFamilies || n.family != nil {
				symbols = append(symbols, ast.Symbol{Name: n.name, Arity: arity})
			}
		}
	}
	slices.SortStableFunc(symbols, func(a, b ast.Symbol) int { return a.Arity - b.Arity })
	return symbols
}

// Components returns, for each arity, the groups of names that equations
// connect. Names that share no group are not similar. It closes nothing.
func (r *Relation) Components() [][]string {
	if r == nil {
		return nil
	}
	var groups [][]string
	for _, arity := range slices.Sorted(maps.Keys(r.graphs)) {
		for _, first := range r.graphs[arity].nodes {
			if first.rank > 0 {
				continue
			}
			var names []string
			for _, n := range first.component.nodes {
				names = append(names, n.name)
			}
			groups = append(groups, names)
		}
	}
	return groups
}

func (r *Relation) node(symbol ast.Symbol) *node {
	if r == nil {
		return nil
	}
	g := r.graphs[symbol.Arity]
	if g == nil {
		g = r.graphs[ast.NoArity]
	}
	return g.named[symbol.Name]
}

func (r *Relation) counts(d degree.Degree) bool {
	return !r.lattice.IsBottom(d) && (r.options.Cut == nil || symbolic.IsFormula(d) || r.lattice.Leq(*r.options.Cut, d))
}

// closing returns the t-norm of transitivity.
func (r *Relation) closing() *degree.Connective { return cmp.Or(r.options.Closing, r.tnorm) }

// and joins the degrees along a path of equations.
func (r *Relation) and(a, b degree.Degree) degree.Degree { return r.apply(r.closing(), a, b) }

// apply applies a t-norm. Where a user's is undefined, nothing is similar.
func (r *Relation) apply(tnorm *degree.Connective, a, b degree.Degree) degree.Degree {
	d, err := tnorm.Apply2(a, b)
	if err != nil {
		return r.lattice.Bottom
	}
	return d
}
