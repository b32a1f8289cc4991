package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Graph says which predicates of a program call one another.
type Graph struct {
	// Components are the sets of mutually recursive predicates, callees first.
	Components [][]*program.Predicate

	vertices map[*program.Predicate]*vertex
	stack    []*program.Predicate
}

type vertex struct {
	callees []*program.Predicate
	// late says that a rule has a goal which is only known at run time.
	late bool
	// loops says that a rule calls its own predicate.
	loops bool
	// index and low are those of Tarjan's algorithm; component counts from 1.
	index, low, component int
}

// NewGraph returns the call graph of p.
func NewGraph(p *program.Program) *Graph {
	g := &Graph{vertices: map[*program.Predicate]*vertex{}}
	for _, pred := range p.Predicates {
		if g.vertices[pred] == nil {
			g.visit(p, pred)
		}
	}
	return g
}

func (g *Graph) visit(p *program.Program, pred *program.Predicate) {
	v := &vertex{index: len(g.vertices), low: len(g.vertices)}
	g.vertices[pred] = v
	bottom := len(g.stack)
	g.stack = append(g.stack, pred)
	for _, rule := range pred.Rules {
		for goal := range p.Calls(rule.Body) {
			symbol, _ := ast.SymbolOf(goal.Term)
			v.late, v.callees = v.late || goal.Late, append(v.callees, p.Matching(symbol)...)
		}
	}
	v.loops = slices.Contains(v.callees, pred)
	for _, callee := range v.callees {
		if g.vertices[callee] == nil {
			g.visit(p, callee)
		}
		if w := g.vertices[callee]; w.component == 0 {
			v.low = min(v.low, w.low)
		}
	}
	if v.low == v.index {
		g.Components = append(g.Components, slices.Clone(g.stack[bottom:]))
		for _, member := range g.stack[bottom:] {
			g.vertices[member].component = len(g.Components)
		}
		g.stack = g.stack[:bottom]
	}
}

// CallsItself reports whether a rule of pred calls pred.
func (g *Graph) CallsItself(pred *program.Predicate) bool { return g.vertices[pred].loops }

// Together reports whether two predicates are of one component.
func (g *Graph) Together(a, b *program.Predicate) bool {
	return g.vertices[a].component == g.vertices[b].component
}

// Recursive reports whether pred may call itself, directly or not.
func (g *Graph) Recursive(pred *program.Predicate) bool {
	v := g.vertices[pred]
	return v.late || len(g.Components[v.component-1]) > 1 || v.loops
}
