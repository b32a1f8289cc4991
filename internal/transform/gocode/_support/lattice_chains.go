package support

import "slices"

// A Degree is an element of the lattice. Each has a greater number than those
// below it, so the zero Degree is bottom.
type Degree uint16

const (
	bottom Degree = 0
	top           = Degree(len(degreeNames) - 1)
)

func atMost(a, b Degree) bool { return degreeOrder[a][b] == '1' }

func meet(a, b Degree) Degree {
	d := min(a, b)
	for !atMost(d, a) || !atMost(d, b) {
		d--
	}
	return d
}

func join(a, b Degree) Degree {
	d := max(a, b)
	for !atMost(a, d) || !atMost(b, d) {
		d++
	}
	return d
}

func isDegree(d Degree) bool { return d <= top }

func member(t Term) (Degree, bool) {
	i := slices.Index(degreeNames[:], nameOf(t))
	return Degree(max(i, 0)), isAtom(t) && i >= 0
}

func degreeTerm(d Degree) Term { return Atom(degreeNames[d]) }

func degreeValue(d Degree) Term { return degreeTerm(d) }

// A degreeCutoff marks the degrees that are too low to give the whole goal an answer.
type degreeCutoff [len(degreeNames)]bool

var aboveBottom = degreeCutoff{true}

func exceeds(d Degree, least degreeCutoff) bool { return !least[d] }

// narrow returns the cutoff for the argument of a function, given that for its value.
func narrow(least degreeCutoff, bound func(Degree) Degree) (narrowed degreeCutoff) {
	for d := range narrowed {
		narrowed[d] = least[bound(Degree(d))]
	}
	return narrowed
}
