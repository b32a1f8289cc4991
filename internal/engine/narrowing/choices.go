package narrowing

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// choices says what similarity can do in a program, whatever the goal.
//
// The strategy starts from the root at every step, so a call that waits for an
// argument makes its choices, and pays its degree, once for each step inside
// that argument. Unfolding takes steps away, and must know if that can show.
type choices struct {
	// repeatable says that evaluating a term twice gives the same as once.
	repeatable bool
	// waitTogether says that similar functions may wait for the same argument.
	// It then matters whether that takes steps, though not how many.
	waitTogether bool
	// counter, if not nil, is a function whose answers may depend on the number
	// of steps that an argument takes.
	counter *ast.Symbol

	system     *System
	idempotent bool
}

func (s *System) newChoices() *choices {
	const likeInfimum = degree.Idempotent | degree.Associative | degree.Commutative | degree.BelowInfimum
	return &choices{repeatable: true, system: s, idempotent: s.Program.Similarity == nil || s.Program.And.Has(likeInfimum)}
}

func (s *System) choices() *choices {
	c := s.newChoices()
	for _, f := range s.Functions {
		c.addFunction(f.Symbol, f.Tree)
	}
	return c
}

// addFunction considers a function with the given tree, under each of its names.
func (c *choices) addFunction(function ast.Symbol, tree *Tree) {
	names := []ast.Symbol{function}
	for _, neighbour := range c.system.Program.Similarity.Neighbours(function) {
		names = append(names, ast.Symbol{Name: neighbour.Name, Arity: function.Arity})
	}
	for _, name := range names {
		var roots []*Tree
		for _, callee := range c.system.callees(name) {
			root := callee.Tree
			if callee.Symbol == function {
				root = tree
			}
			roots = append(roots, root)
			if callee.Symbol != name {
				c.addDegree(name, root)
			}
		}
		c.addRoots(name, roots)
	}
	for open := []*Tree{tree}; len(open) > 0; {
		children := pop(&open).Children
		c.addAlternatives(function, children)
		open = append(open, children...)
	}
}

// addDegree considers a node that similarity can lead to.
func (c *choices) addDegree(function ast.Symbol, node *Tree) {
	if !c.idempotent {
		c.repeatable = false
		c.countsIf(node.Rule == nil, function)
	}
}

// addRoots considers the trees that one call may follow.
func (c *choices) addRoots(function ast.Symbol, roots []*Tree) {
	if len(roots) < 2 {
		return
	}
	c.repeatable = false
	if !slices.ContainsFunc(roots, func(root *Tree) bool { return root.Rule == nil }) {
		return
	}
	var children []*Tree
	for _, root := range roots {
		c.countsIf(!slices.Equal(root.Position(), roots[0].Position()), function)
		children = append(children, root.Children...)
	}
	// Off a chain, two steps can reach a degree that neither choice has.
	c.waitTogether = true
	c.countsIf(!c.system.Program.Lattice.Total, function)
	c.addAlternatives(function, children)
}

// addAlternatives considers nodes for the same position, of which a constructor may
// match several.
func (c *choices) addAlternatives(function ast.Symbol, nodes []*Tree) {
	matched := map[symbolKey]*Tree{}
	for _, node := range nodes {
		keys := c.system.matching(node.symbol)
		if len(keys) > 1 {
			c.addDegree(function, node)
		}
		for _, key := range keys {
			if rival := matched[key]; rival != nil {
				c.repeatable = false
				c.countsIf(rival.Rule == nil || node.Rule == nil, function)
			}
			matched[key] = node
		}
	}
}

func (c *choices) countsIf(counts bool, function ast.Symbol) {
	if counts && c.counter == nil {
		c.counter = &function
	}
}

// matching returns the constructors that match this one: itself, and the similar.
func (s *System) matching(constructor *symbol) []symbolKey {
	own := symbolKey{Symbol: constructor.Symbol}
	if constructor.constant != nil {
		own = keyOf(constructor.constant)
	}
	keys := []symbolKey{own}
	if !own.number {
		for _, neighbour := range s.Program.Similarity.Neighbours(own.Symbol) {
			keys = append(keys, symbolKey{Symbol: ast.Symbol{Name: neighbour.Name, Arity: own.Arity}})
		}
	}
	return keys
}
