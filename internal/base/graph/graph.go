// Package graph finds the strongly connected components of a directed graph.
package graph

import "slices"

// Components returns the strongly connected components that the roots reach,
// each after all those that it leads to. Within one, vertices are in the order
// of their first visit. It asks once for the successors of each vertex.
//
// This is Tarjan's algorithm, with an explicit stack so that a path may be long.
func Components[Vertex comparable](roots []Vertex, successors func(Vertex) []Vertex) [][]Vertex {
	s := search[Vertex]{successors: successors, position: map[Vertex]int{}}
	for _, root := range roots {
		if _, visited := s.position[root]; !visited {
			s.from(root)
		}
	}
	return s.components
}

// placed is the position of a vertex that has its component.
const placed = -1

type search[Vertex comparable] struct {
	successors func(Vertex) []Vertex
	// unplaced holds the visited vertices without a component, and position their indexes.
	unplaced   []Vertex
	position   map[Vertex]int
	components [][]Vertex
}

// A visit is a vertex on the current path.
type visit[Vertex comparable] struct {
	// lowest is the least position of an unplaced vertex that it is known to reach.
	position, lowest int
	pending          []Vertex
}

func (s *search[Vertex]) from(root Vertex) {
	path := []visit[Vertex]{s.enter(root)}
	for len(path) > 0 {
		top := &path[len(path)-1]
		if len(top.pending) == 0 {
			left := *top
			path = path[:len(path)-1]
			if left.lowest == left.position {
				s.place(left.position)
			} else {
				caller := &path[len(path)-1]
				caller.lowest = min(caller.lowest, left.lowest)
			}
			continue
		}
		next := top.pending[0]
		top.pending = top.pending[1:]
		position, visited := s.position[next]
		if !visited {
			path = append(path, s.enter(next))
		} else if position != placed {
			top.lowest = min(top.lowest, position)
		}
	}
}

func (s *search[Vertex]) enter(v Vertex) visit[Vertex] {
	position := len(s.unplaced)
	s.position[v] = position
	s.unplaced = append(s.unplaced, v)
	return visit[Vertex]{position, position, s.successors(v)}
}

// place makes a component of the unplaced vertices from a position on.
func (s *search[Vertex]) place(from int) {
	component := slices.Clone(s.unplaced[from:])
	for _, v := range component {
		s.position[v] = placed
	}
	s.unplaced = s.unplaced[:from]
	s.components = append(s.components, component)
}
