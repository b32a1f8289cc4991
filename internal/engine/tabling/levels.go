package tabling

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/graph"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
)

// An edge is a call. If exact is set, that leaf needs the callee's final degree.
type edge struct {
	to    *predicate
	exact *node
}

func (p *predicate) eachClause() iter.Seq[*clause] {
	return func(yield func(*clause) bool) {
		for _, s := range p.sources {
			for _, c := range s.clauses {
				if !yield(c) {
					return
				}
			}
		}
	}
}

func (p *predicate) edges() (edges []edge) {
	for c := range p.eachClause() {
		edges = append(edges, c.calls...)
	}
	return edges
}

func (p *predicate) callees() (callees []*predicate) {
	for _, call := range p.edges() {
		callees = append(callees, call.to)
	}
	return callees
}

// stratify gives each set of mutually recursive predicates a level, above those
// that it calls, and returns the number of levels.
func stratify(predicates []*predicate) (levels int, err error) {
	components := graph.Components(predicates, (*predicate).callees)
	for level, members := range components {
		for _, p := range members {
			p.level = int32(level)
			p.recursive = false
			p.loops = false
		}
		loops := slices.ContainsFunc(members[0].callees(), func(callee *predicate) bool {
			return callee.level == int32(level) || callee.loops
		})
		height := 0
		for _, p := range members {
			for _, callee := range p.callees() {
				if callee.level != p.level {
					height = max(height, callee.height+1)
				}
			}
		}
		for _, p := range members {
			p.loops = loops
			p.height = height
		}
	}
	for _, p := range predicates {
		for _, call := range p.edges() {
			if call.to.level != p.level {
				continue
			}
			p.recursive = true
			if call.exact != nil {
				return 0, cycleError(p, call)
			}
		}
	}
	return len(components), nil
}

// cycleError names a shortest cycle that goes through an exact call from p.
func cycleError(p *predicate, call edge) error {
	callers := map[*predicate]*predicate{call.to: nil}
	for open := []*predicate{call.to}; len(open) > 0; open = open[1:] {
		for _, next := range open[0].edges() {
			if _, seen := callers[next.to]; !seen {
				callers[next.to] = open[0]
				open = append(open, next.to)
			}
		}
	}
	var names []string
	for at := p; at != nil; at = callers[at] {
		if at.formula == nil {
			names = append(names, at.symbol.String())
		}
	}
	through := "negation"
	switch n := call.exact; n.kind {
	case fallingNode:
		through = n.connective.Name + ", which is not monotone,"
	case degreeOfNode, findallNode:
		through = n.symbol().String()
	}
	if names == nil {
		names = []string{"a goal made at run time"}
	}
	slices.Reverse(names[1:])
	return program.Fault(call.exact.place, fmt.Sprintf("recursion through %s has no least model: %s -> %s; break the cycle, or use run",
		through, strings.Join(names, " -> "), names[0]))
}
