package support

import "slices"

// A Degree is a set of the lattice's elements. The zero Degree is bottom, the empty set.
type Degree struct{ low, high uint64 }

var bottom Degree

// Has reports whether the set has an element, such as Atom("read").
func (d Degree) Has(element Term) bool {
	set, ok := member(NewList(element))
	return ok && atMost(set, d)
}

func singleton(i int) Degree {
	if i < 64 {
		return Degree{low: 1 << i}
	}
	return Degree{high: 1 << (i - 64)}
}

func meet(a, b Degree) Degree { return Degree{a.low & b.low, a.high & b.high} }

func join(a, b Degree) Degree { return Degree{a.low | b.low, a.high | b.high} }

func atMost(a, b Degree) bool { return join(a, b) == b }

func isDegree(d Degree) bool { return atMost(d, top) }

func member(t Term) (set Degree, ok bool) {
	items, end := itemsOf(t)
	for _, item := range items {
		i := slices.IndexFunc(elements, func(element Term) bool { return equalTerms(element, item) })
		if i < 0 {
			return bottom, false
		}
		set = join(set, singleton(i))
	}
	return set, end == emptyList
}

func degreeTerm(d Degree) Term {
	var items []Term
	for i, element := range elements {
		if atMost(singleton(i), d) {
			items = append(items, element)
		}
	}
	return NewList(items...)
}

func degreeValue(d Degree) Term { return degreeTerm(d) }

// A degreeCutoff holds the elements of which a set needs one to give the whole
// goal an answer. It is bottom if any set will do.
type degreeCutoff Degree

var aboveBottom = degreeCutoff(top)

func exceeds(d Degree, least degreeCutoff) bool {
	return Degree(least) == bottom || meet(d, Degree(least)) != bottom
}

// narrow returns the cutoff for the argument of a function of meets and joins, given that for its value.
func narrow(least degreeCutoff, bound func(Degree) Degree) degreeCutoff {
	if exceeds(bound(bottom), least) {
		return degreeCutoff(bottom)
	}
	return degreeCutoff(meet(bound(top), Degree(least)))
}
