package narrowing

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// degrees is an immutable set of degrees. Nil holds just top, so that a crisp
// step allocates none.
type degrees []degree.Degree

func (n *Narrower) members(set degrees) degrees {
	if set == nil {
		return n.justTop
	}
	return set
}

// weaken conjoins a similarity with each degree, and reports whether any of
// them can still lead to an answer.
func (n *Narrower) weaken(set degrees, similarity degree.Degree) (degrees, bool) {
	if similarity == n.lattice.Top {
		return set, true
	}
	var weakened degrees
	for _, d := range n.members(set) {
		if d, counts := n.system.Program.Similarity.Conjoin(d, similarity); counts && n.promising(d) {
			weakened = n.including(weakened, d)
		}
	}
	return weakened, weakened != nil
}

func (n *Narrower) union(a, b degrees) degrees {
	a = slices.Clip(n.members(a))
	for _, d := range n.members(b) {
		a = n.including(a, d)
	}
	return a
}

func (n *Narrower) including(list []degree.Degree, d degree.Degree) []degree.Degree {
	if slices.ContainsFunc(list, func(other degree.Degree) bool { return n.lattice.Equal(d, other) }) {
		return list
	}
	return append(list, d)
}

// conjoin returns the degree of a derivation after one more step.
func (n *Narrower) conjoin(sofar, step degree.Degree) (degree.Degree, error) {
	switch n.lattice.Top {
	case step:
		return sofar, nil
	case sofar:
		return step, nil
	}
	return n.system.Program.And.Apply2(sofar, step)
}

// wanted reports whether an answer of this degree is to be given.
func (n *Narrower) wanted(d degree.Degree) bool {
	return d == n.lattice.Top || !n.lattice.IsBottom(d) && (n.options.Threshold == nil || n.lattice.Leq(*n.options.Threshold, d))
}

// promising reports whether further similarities can make d a wanted degree.
func (n *Narrower) promising(d degree.Degree) bool {
	return n.wanted(d) || !n.system.Program.And.Has(degree.BelowInfimum)
}
