package tabling

import (
	"fmt"
	"iter"
	"slices"
	"strings"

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

// A stratifier is Tarjan's search for the strongly connected components.
type stratifier struct {
	// entered and lowest are by predicate, and count from 1.
	entered, lowest []int
	visits          int
	unplaced        []*predicate
	levels          int32
}

const unplaced = -1

// stratify gives each set of mutually recursive predicates a level, above those
// that it calls, and returns the number of levels.
func stratify(predicates []*predicate) (levels int, err error) {
	s := stratifier{entered: make([]int, len(predicates)), lowest: make([]int, len(predicates))}
	for _, p := range predicates {
		p.level, p.recursive = unplaced, false
	}
	for _, p := range predicates {
		if s.entered[p.id] == 0 {
			s.search(p)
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
	return int(s.levels), nil
}

func (s *stratifier) search(root *predicate) {
	type visit struct {
		*predicate
		rest []edge
	}
	var path []visit
	enter := func(p *predicate) {
		s.visits++
		s.entered[p.id], s.lowest[p.id], s.unplaced = s.visits, s.visits, append(s.unplaced, p)
		path = append(path, visit{p, p.edges()})
	}
	for enter(root); len(path) > 0; {
		top := &path[len(path)-1]
		if len(top.rest) == 0 {
			s.leave(top.predicate)
			path = path[:len(path)-1]
			continue
		}
		callee := top.rest[0].to
		if s.entered[callee.id] == 0 {
			enter(callee)
			continue
		}
		top.rest = top.rest[1:]
		if callee.level == unplaced {
			s.lowest[top.id] = min(s.lowest[top.id], s.lowest[callee.id])
		}
	}
}

func (s *stratifier) leave(p *predicate) {
	if s.lowest[p.id] != s.entered[p.id] {
		return
	}
	for p.level == unplaced {
		last := len(s.unplaced) - 1
		s.unplaced[last].loops = slices.ContainsFunc(s.unplaced[last].edges(), func(call edge) bool {
			return call.to.level == unplaced || call.to.level == s.levels || call.to.loops
		})
		s.unplaced[last].level, s.unplaced = s.levels, s.unplaced[:last]
	}
	s.levels++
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
