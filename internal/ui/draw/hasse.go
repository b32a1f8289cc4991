package draw

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// hasse draws the degrees of a finite lattice, the greatest first, with an edge
// from each to those just below it.
func (b *builder) hasse() (*Picture, error) {
	lattice := b.program.Lattice
	degrees := lattice.Listed()
	if degrees == nil {
		return nil, fmt.Errorf("the lattice %s has too many degrees for a Hasse diagram: a degree is %s", lattice.Name, lattice.Members)
	}
	below, err := b.strictlyBelow(degrees)
	if err != nil {
		return nil, err
	}
	order := descending(below)
	picture := &Picture{Title: clip("Hasse diagram of " + lattice.Name)}
	if len(order) > b.MaxNodes {
		order = order[:b.MaxNodes]
		picture.Cut = cutAtSize(b.MaxNodes)
	}
	for id, upper := range order {
		picture.add(noParent, Edge{}, Node{Role: Plain, Text: b.showDegree(degrees[upper])})
		// Whatever lies between two degrees comes before the lower one, so it is
		// enough to look below the covers found so far.
		var covered []int
		for to := id + 1; to < len(order); to++ {
			lower := order[to]
			if below[upper][lower] && !slices.ContainsFunc(covered, func(between int) bool { return below[between][lower] }) {
				covered = append(covered, lower)
				picture.Edges = append(picture.Edges, Edge{From: id, To: to})
			}
		}
	}
	return picture, nil
}

// strictlyBelow returns, for each degree, which of the others are less than it.
func (b *builder) strictlyBelow(degrees []degree.Degree) ([][]bool, error) {
	lattice := b.program.Lattice
	below := make([][]bool, len(degrees))
	for i, upper := range degrees {
		if err := b.meter.Poll(); err != nil {
			return nil, err
		}
		below[i] = make([]bool, len(degrees))
		for j, lower := range degrees {
			below[i][j] = lattice.Leq(lower, upper) && !lattice.Leq(upper, lower)
		}
	}
	return below, nil
}

// descending orders degrees by the longest chain above them. A file's order may
// not be transitive, or may have a cycle, which is then broken somewhere.
func descending(below [][]bool) []int {
	order, depths := make([]int, len(below)), make([]int, len(below))
	var depth func(lower int) int
	depth = func(lower int) int {
		if depths[lower] == 0 {
			depths[lower] = 1
			for upper := range below {
				if below[upper][lower] {
					depths[lower] = max(depths[lower], depth(upper)+1)
				}
			}
		}
		return depths[lower]
	}
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(depth(a), depth(b)) })
	return order
}
