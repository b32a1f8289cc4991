// Package embedding decides when unfolding should stop, and what to go on with.
//
// A term is embedded in another if it can be got from it by deleting symbols.
// That order is a well-quasi-order: every endless sequence of terms has one that
// is embedded in a later one, so unfolding that stops there ends. [Generalize]
// then gives what the two terms have in common.
package embedding

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An Order is homeomorphic embedding, refined in two ways that keep it a
// well-quasi-order. Static data, the ground terms written in a program, count as
// constants, since there are only so many. Small integers are ordered by
// magnitude, so a counter may run down. An Order is not safe for concurrent use.
type Order struct {
	nodes []node
	// roots numbers symbols, and extended a shape with one more argument.
	roots    map[ast.Symbol]Shape
	extended map[[2]Shape]Shape
	written  map[*ast.Compound]Shape
	decided  map[[2]Shape]bool
}

// A Shape is a term as an [Order] sees it: all its variables are one symbol.
type Shape int32

type node struct {
	root           Shape
	args           []Shape
	size           int
	ground, static bool
}

// The first shapes are the integers up to maxCounter, which stands for all
// greater ones too. Then come the floats and the variables.
const (
	maxCounter Shape = 32
	anyFloat         = maxCounter + 1
	anyVar           = maxCounter + 2
)

// New returns the order in which the ground subterms of static are constants.
func New(static ...ast.Term) *Order {
	o := &Order{
		roots: map[ast.Symbol]Shape{}, extended: map[[2]Shape]Shape{},
		written: map[*ast.Compound]Shape{}, decided: map[[2]Shape]bool{},
	}
	for leaf := range anyVar + 1 {
		o.add(node{root: leaf, size: 1, ground: leaf != anyVar})
	}
	for _, t := range static {
		o.AddStatic(t)
	}
	return o
}

// AddStatic makes constants of the ground subterms of t. The order stays a
// well-quasi-order only if that is done a bounded number of times.
func (o *Order) AddStatic(t ast.Term) { o.shape(t, true) }

// Shape prepares t for comparison.
func (o *Order) Shape(t ast.Term) Shape { return o.shape(t, false) }

func (o *Order) shape(t ast.Term, static bool) Shape {
	switch t := t.(type) {
	case ast.Var:
		return anyVar
	case ast.Int:
		clamped := max(min(t, ast.Int(maxCounter)), -ast.Int(maxCounter))
		return Shape(max(clamped, -clamped))
	case ast.BigInt:
		return maxCounter
	case ast.Float:
		return anyFloat
	case *ast.Compound:
		return o.compound(t, static)
	}
	return o.root(t)
}

func (o *Order) root(t ast.Term) Shape {
	symbol, _ := ast.SymbolOf(t)
	s, known := o.roots[symbol]
	if !known {
		s = o.add(node{root: Shape(len(o.nodes)), size: 1, ground: true})
		o.roots[symbol] = s
	}
	return s
}

func (o *Order) compound(c *ast.Compound, static bool) Shape {
	if s, known := o.written[c]; known {
		return s
	}
	s := o.root(c)
	for _, arg := range c.Args {
		s = o.extend(s, o.shape(arg, static))
	}
	if static && o.nodes[s].ground {
		o.nodes[s].static, o.written[c] = true, s
	}
	return s
}

func (o *Order) extend(s, arg Shape) Shape {
	longer, known := o.extended[[2]Shape{s, arg}]
	if !known {
		n, a := o.nodes[s], o.nodes[arg]
		longer = o.add(node{root: n.root, args: append(slices.Clip(n.args), arg), size: n.size + a.size, ground: n.ground && a.ground})
		o.extended[[2]Shape{s, arg}] = longer
	}
	return longer
}

func (o *Order) add(n node) Shape {
	o.nodes = append(o.nodes, n)
	return Shape(len(o.nodes) - 1)
}

// Grows reports whether two atoms have the same predicate, and each argument of
// the earlier is embedded in that of the later.
func (o *Order) Grows(earlier, later Shape) bool {
	if len(o.decided) > 0 {
		o.decided = map[[2]Shape]bool{}
	}
	return o.nodes[earlier].size <= o.nodes[later].size && o.couples(earlier, later)
}

// maxPairs bounds one comparison. Past it terms count as embedded, which errs
// on the side of stopping.
const maxPairs = 1 << 13

// worthRemembering is the size below which a pair is quicker compared again.
const worthRemembering = 8

func (o *Order) embedded(a, b Shape) bool {
	small, large := &o.nodes[a], &o.nodes[b]
	switch {
	case a == b || a <= b && b <= maxCounter:
		return true
	case small.size > large.size || large.static || large.args == nil || large.ground && !small.ground:
		return false
	case len(o.decided) > maxPairs:
		return true
	}
	result, known := o.decided[[2]Shape{a, b}]
	if !known {
		result = o.couples(a, b) || slices.ContainsFunc(large.args, func(arg Shape) bool { return o.embedded(a, arg) })
		if large.size > worthRemembering {
			o.decided[[2]Shape{a, b}] = result
		}
	}
	return result
}

func (o *Order) couples(a, b Shape) bool {
	return o.nodes[a].root == o.nodes[b].root && slices.EqualFunc(o.nodes[a].args, o.nodes[b].args, o.embedded)
}
