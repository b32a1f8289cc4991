package program

import (
	"iter"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/graph"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A CallGraph says which predicates of a program call one another.
type CallGraph struct {
	// Components are the sets of mutually recursive predicates, callees first.
	Components [][]*Predicate

	vertices map[*Predicate]*vertex
}

type vertex struct {
	callees []*Predicate
	// late says that a rule has a goal which is only known at run time.
	late        bool
	callsItself bool
	// reachesCycle says that it is on a cycle of calls, or leads to one.
	reachesCycle bool
	component    int
}

// CallGraph returns the call graph of p.
func (p *Program) CallGraph() *CallGraph { return p.CallGraphOf(p.Calls) }

// CallGraphOf returns the call graph in which a body makes the given calls.
func (p *Program) CallGraphOf(calls func(Formula) iter.Seq[*Goal]) *CallGraph {
	g := &CallGraph{vertices: map[*Predicate]*vertex{}}
	g.Components = graph.Components(p.Predicates, func(pred *Predicate) []*Predicate {
		g.vertices[pred] = p.newVertex(pred, calls)
		return g.vertices[pred].callees
	})
	for i, members := range g.Components {
		for _, pred := range members {
			v := g.vertices[pred]
			v.component = i
			v.reachesCycle = len(members) > 1 || v.callsItself || slices.ContainsFunc(v.callees, g.ReachesCycle)
		}
	}
	return g
}

func (p *Program) newVertex(pred *Predicate, calls func(Formula) iter.Seq[*Goal]) *vertex {
	v := &vertex{}
	for _, rule := range pred.Rules {
		for goal := range calls(rule.Body) {
			symbol, _ := ast.SymbolOf(goal.Term)
			v.late = v.late || goal.Late
			v.callees = append(v.callees, p.Matching(symbol)...)
		}
	}
	v.callsItself = slices.Contains(v.callees, pred)
	return v
}

// CallsItself reports whether a rule of pred calls pred.
func (g *CallGraph) CallsItself(pred *Predicate) bool { return g.vertices[pred].callsItself }

// Together reports whether two predicates are of one component.
func (g *CallGraph) Together(a, b *Predicate) bool {
	return g.vertices[a].component == g.vertices[b].component
}

// Recursive reports whether pred may call itself: directly, through others, or
// through a goal that is only known at run time.
func (g *CallGraph) Recursive(pred *Predicate) bool {
	v := g.vertices[pred]
	return v.late || len(g.Components[v.component]) > 1 || v.callsItself
}

// ReachesCycle reports whether the calls that are written out lead from pred to a cycle.
func (g *CallGraph) ReachesCycle(pred *Predicate) bool { return g.vertices[pred].reachesCycle }
