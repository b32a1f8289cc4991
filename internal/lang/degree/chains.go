package degree

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// MaxChainsSize is the most degrees of a lattice given by chains. Its tables of
// suprema and infima grow with the square of its size.
const MaxChainsSize = 1024

// Chains returns the lattice whose Hasse diagram is made of ascending chains,
// or an error that names two degrees which keep the order from being a lattice.
func Chains(chains [][]ast.Atom) (*Lattice, error) {
	d, err := newDiagram(chains)
	if err != nil {
		return nil, err
	}
	d.sups, err = d.bounds(d.above, "least upper")
	if err != nil {
		return nil, err
	}
	d.infs, err = d.bounds(d.below, "greatest lower")
	if err != nil {
		return nil, err
	}
	l := &Lattice{Order: d, Name: "chains", Total: true, Finite: true}
	names := make([]string, len(d.atoms))
	for i, atom := range d.atoms {
		degree := Degree{A: uint64(i)}
		names[i] = ast.Format(atom)
		l.Samples = append(l.Samples, degree)
		l.Top, l.Bottom = d.look(d.sups, l.Top, degree), d.look(d.infs, l.Bottom, degree)
		l.Total = l.Total && !slices.ContainsFunc(l.Samples, func(other Degree) bool { return !d.Leq(degree, other) && !d.Leq(other, degree) })
	}
	l.Members = "one of " + strings.Join(names, ", ")
	l.DefineBounds(true)
	l.DefineGodel()
	l.Tuning = l.BuiltinTuning(l.Listed, d.distance)
	return l, nil
}

// A diagram is a finite order. A degree is an index into atoms.
type diagram struct {
	atoms []ast.Atom
	index map[ast.Atom]int
	// above and below hold, as bits, the degrees at least and at most each one.
	above, below []big.Int
	sups, infs   []uint16
}

func newDiagram(chains [][]ast.Atom) (*diagram, error) {
	d := &diagram{index: map[ast.Atom]int{}}
	for _, atom := range slices.Concat(chains...) {
		if _, seen := d.index[atom]; !seen {
			d.index[atom] = len(d.atoms)
			d.atoms = append(d.atoms, atom)
		}
	}
	switch n := len(d.atoms); {
	case n < 2:
		return nil, errors.New("a lattice needs at least two degrees")
	case n > MaxChainsSize:
		return nil, fmt.Errorf("a lattice of %d degrees is over the limit of %d", n, MaxChainsSize)
	}
	var rising, falling [][2]int
	for _, chain := range chains {
		for i := 1; i < len(chain); i++ {
			low, high := d.index[chain[i-1]], d.index[chain[i]]
			rising = append(rising, [2]int{low, high})
			falling = append(falling, [2]int{high, low})
		}
	}
	d.above, d.below = reachable(len(d.atoms), rising), reachable(len(d.atoms), falling)
	for _, edge := range rising {
		if low, high := edge[0], edge[1]; low != high && d.above[high].Bit(low) == 1 {
			return nil, fmt.Errorf("the chains are no order: %s and %s are each above the other", d.atoms[low], d.atoms[high])
		}
	}
	return d, nil
}

// reachable returns the reflexive and transitive closure of edges, a row a node.
func reachable(size int, edges [][2]int) []big.Int {
	rows := make([]big.Int, size)
	for i := range rows {
		rows[i].SetBit(&rows[i], i, 1)
	}
	for _, edge := range edges {
		rows[edge[0]].SetBit(&rows[edge[0]], edge[1], 1)
	}
	for via := range rows {
		for i := range rows {
			if rows[i].Bit(via) == 1 {
				rows[i].Or(&rows[i], &rows[via])
			}
		}
	}
	return rows
}

// bounds tabulates the bound of each pair: the degree whose cone is the
// intersection of their cones.
func (d *diagram) bounds(cones []big.Int, kind string) ([]uint16, error) {
	size := len(cones)
	apex := map[string]int{}
	for i := range cones {
		apex[string(cones[i].Bytes())] = i
	}
	table := make([]uint16, size*size)
	var shared big.Int
	for i := range cones {
		for j := i; j < size; j++ {
			bound, ok := apex[string(shared.And(&cones[i], &cones[j]).Bytes())]
			if !ok {
				return nil, fmt.Errorf("the chains are no lattice: %s and %s have no %s bound; add a degree that is one", d.atoms[i], d.atoms[j], kind)
			}
			table[i*size+j], table[j*size+i] = uint16(bound), uint16(bound)
		}
	}
	return table, nil
}

func (d *diagram) look(table []uint16, a, b Degree) Degree {
	return Degree{A: uint64(table[a.A*uint64(len(d.atoms))+b.A])}
}

func (d *diagram) Member(t ast.Term) (Degree, bool) {
	atom, isAtom := t.(ast.Atom)
	i, known := d.index[atom]
	return Degree{A: uint64(i)}, isAtom && known
}

func (d *diagram) Term(degree Degree) ast.Term     { return d.atoms[degree.A] }
func (d *diagram) Leq(a, b Degree) bool            { return d.look(d.sups, a, b) == b }
func (d *diagram) Sup(a, b Degree) (Degree, error) { return d.look(d.sups, a, b), nil }
func (d *diagram) Inf(a, b Degree) (Degree, error) { return d.look(d.infs, a, b), nil }
