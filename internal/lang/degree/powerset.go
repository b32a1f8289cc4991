package degree

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// MaxSetSize is the most elements of a powerset: one for each bit of a [Degree].
const MaxSetSize = 128

// maxListedSetSize is the largest set whose subsets are all kept as samples.
const maxListedSetSize = 8

// Powerset returns the lattice of the subsets of distinct ground elements.
func Powerset(elements []ast.Term) (*Lattice, error) {
	switch {
	case len(elements) == 0:
		return nil, errors.New("a powerset needs at least one element")
	case len(elements) > MaxSetSize:
		return nil, fmt.Errorf("a powerset of %d elements is over the limit of %d", len(elements), MaxSetSize)
	}
	set := subsets(elements)
	names := make([]string, len(elements))
	l := &Lattice{Order: set, Name: "powerset", Total: len(elements) == 1, Finite: len(elements) <= maxListedSetSize}
	for i, element := range elements {
		names[i] = ast.Format(element)
		if !ast.Ground(element) {
			return nil, fmt.Errorf("the element %s of a powerset has a variable", names[i])
		}
		if set.index(element) != i {
			return nil, fmt.Errorf("the element %s stands twice in the powerset", names[i])
		}
		l.Top = union(l.Top, singleton(i))
	}
	l.Members = "a list of some of " + strings.Join(names, ", ")
	l.Samples = sampleSubsets(l)
	l.DefineBounds(true)
	l.Define(Folding("@inf", l.Inf).stating(l.infimumLaws() | Distributes))
	l.DefineGodel()
	l.Tuning = l.BuiltinTuning(l.Listed, setDistance)
	return l, nil
}

func sampleSubsets(l *Lattice) []Degree {
	var samples []Degree
	if l.Finite {
		for bits := range l.Top.A + 1 {
			samples = append(samples, Degree{A: bits})
		}
		return samples
	}
	samples = append(samples, l.Bottom, l.Top)
	for random := rand.New(rand.NewPCG(1, 1)); len(samples) < 32; {
		samples = append(samples, intersection(l.Top, Degree{random.Uint64(), random.Uint64()}))
	}
	return samples
}

// subsets encodes a set with a bit for each of its elements.
type subsets []ast.Term

func singleton(i int) Degree {
	if i < 64 {
		return Degree{A: 1 << i}
	}
	return Degree{B: 1 << (i - 64)}
}

func union(a, b Degree) Degree        { return Degree{a.A | b.A, a.B | b.B} }
func intersection(a, b Degree) Degree { return Degree{a.A & b.A, a.B & b.B} }

func (s subsets) index(element ast.Term) int {
	return slices.IndexFunc(s, func(t ast.Term) bool { return ast.Equal(t, element) })
}

func (s subsets) Member(t ast.Term) (set Degree, ok bool) {
	items, tail := ast.Items(t)
	for _, item := range items {
		i := s.index(item)
		if i < 0 {
			return Degree{}, false
		}
		set = union(set, singleton(i))
	}
	return set, tail == ast.Nil
}

func (s subsets) Term(d Degree) ast.Term {
	var items []ast.Term
	for i, element := range s {
		if s.Leq(singleton(i), d) {
			items = append(items, element)
		}
	}
	return ast.List(items, ast.Nil)
}

func (subsets) Leq(a, b Degree) bool            { return union(a, b) == b }
func (subsets) Sup(a, b Degree) (Degree, error) { return union(a, b), nil }
func (subsets) Inf(a, b Degree) (Degree, error) { return intersection(a, b), nil }
