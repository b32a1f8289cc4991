package reach

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/similarity"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A class is a set of terms that may meet one another at run time. Two places that are
// ever unified have one class, as in Steensgaard's analysis of pointers.
type class struct {
	parent *class
	// shapes are the symbols that its terms may have, in the order found.
	shapes []shape
	// external says that its terms may come from outside the program, and be anything.
	external bool
}

// A shape is a symbol, with the class of each argument.
type shape struct {
	symbol ast.Symbol
	args   []*class
}

// anyArity is that of a symbol whose name is all that is known.
const anyArity = -1

func (c *class) root() *class {
	for c.parent != nil {
		if c.parent.parent != nil {
			c.parent = c.parent.parent
		}
		c = c.parent
	}
	return c
}

// A graph holds classes, and notes when they grow.
type graph struct {
	similarity *similarity.Relation
	// index finds a shape among those of a root.
	index   map[indexKey][]*class
	changed bool
}

type indexKey struct {
	class  *class
	symbol ast.Symbol
}

// add gives the terms of c a symbol, and the symbols that are similar to it.
func (g *graph) add(c *class, symbol ast.Symbol, args ...*class) {
	g.insert(c, shape{symbol, args})
	for _, neighbour := range g.similarity.Neighbours(symbol) {
		g.insert(c, shape{ast.Symbol{Name: neighbour.Name, Arity: symbol.Arity}, args})
	}
}

func (g *graph) insert(c *class, s shape) {
	c = c.root()
	if args, known := g.index[indexKey{c, s.symbol}]; known {
		for i := range args {
			g.unify(args[i], s.args[i])
		}
		return
	}
	g.index[indexKey{c, s.symbol}] = s.args
	c.shapes = append(c.shapes, s)
	g.changed = true
	for i := 0; c.external && i < len(s.args); i++ {
		g.expose(s.args[i])
	}
}

func (g *graph) unify(a, b *class) {
	a, b = a.root(), b.root()
	if a == b {
		return
	}
	if len(a.shapes) < len(b.shapes) {
		a, b = b, a
	}
	b.parent = a
	g.changed = true
	for _, s := range b.shapes {
		delete(g.index, indexKey{b, s.symbol})
		g.insert(a, s)
	}
	if b.external {
		g.expose(a)
	}
}

// expose says that the terms of some classes, and so their parts, may be anything.
func (g *graph) expose(classes ...*class) {
	for _, c := range classes {
		c := c.root()
		if c.external {
			continue
		}
		c.external = true
		g.changed = true
		for _, s := range c.shapes {
			g.expose(s.args...)
		}
	}
}

// of returns the class of t, given those of the variables of its clause.
func (g *graph) of(t ast.Term, vars map[int]*class) *class {
	if v, isVar := t.(ast.Var); isVar {
		if vars[v.ID] == nil {
			vars[v.ID] = &class{}
		}
		return vars[v.ID]
	}
	c := &class{}
	if symbol, hasSymbol := ast.SymbolOf(t); hasSymbol {
		g.add(c, symbol, g.ofEach(ast.Args(t), vars)...)
	}
	return c
}

func (g *graph) ofEach(terms []ast.Term, vars map[int]*class) []*class {
	classes := make([]*class, len(terms))
	for i, t := range terms {
		classes[i] = g.of(t, vars)
	}
	return classes
}

var cons = ast.Symbol{Name: ast.Cons, Arity: 2}

// listOf makes list a class of lists of items.
func (g *graph) listOf(list, items *class) { g.add(list, cons, items, list) }

// items returns the classes of the items of the lists in c, if those have one length.
func (g *graph) items(c *class) (items []*class, ok bool) {
	seen := map[*class]bool{}
	for c = c.root(); !seen[c] && !c.external && len(c.shapes) == 1; {
		seen[c] = true
		if c.shapes[0].symbol != cons {
			return items, true
		}
		items = append(items, c.shapes[0].args[0])
		c = c.shapes[0].args[1].root()
	}
	return nil, false
}

func newClasses(n int) []*class {
	classes := make([]*class, n)
	for i := range classes {
		classes[i] = &class{}
	}
	return classes
}
