package machine

// A pair is two terms that are still to be unified.
type pair struct{ a, b cell }

// unifyAs unifies two terms, weakly or not. Of two variables the younger is bound.
func (m *Machine) unifyAs(weak bool, a, b cell) bool {
	a, b = m.deref(a), m.deref(b)
	// A variable is less than any other cell, and a compound less than the rest.
	switch low, high := min(a, b), max(a, b); {
	case a == b:
	case high.isRef():
		m.bind(high, low)
	case low.isRef():
		m.bind(low, high)
	case !high.isStruct():
		return low.isZero() && high.isZero() || weak && a.isSymbol() && b.isSymbol() && m.weakenBy(a, b)
	case weak:
		return m.unifyCompoundsWeakly(a, b)
	default:
		if left := m.unifySmall(a, b, fewCompounds); left != tooLarge {
			return left != clash
		}
		ok := m.unifyCompounds(a, b)
		m.unpatch()
		return ok
	}
	return true
}

// unify is syntactic, and has no occurs check: see [Machine.sound]. If it fails,
// some bindings may remain.
func (m *Machine) unify(a, b cell) bool { return m.unifyAs(false, a, b) }

// These are outcomes of [Machine.unifySmall].
const (
	clash    = -1
	tooLarge = -2
)

// unifySmall unifies two compounds depth first, unless that enters more than so
// many, and returns how many it had left. The bindings of one that gives up are
// among those of the whole unification.
func (m *Machine) unifySmall(a, b cell, compounds int) (left int) {
	heap := m.heap
	for compounds > 0 {
		compounds--
		symbol := heap[a.index()]
		if symbol != heap[b.index()] {
			return clash
		}
		xs := heap[a.index()+1:][:symbol.arity()]
		ys := heap[b.index()+1:][:len(xs)]
		a, b = 0, 0
		for i, x := range xs {
			if x == ys[i] {
				continue
			}
			x, y := deref(heap, x), deref(heap, ys[i])
			switch low, high := min(x, y), max(x, y); {
			case x == y:
			case high.isRef():
				m.bind(high, low)
			case low.isRef():
				m.bind(low, high)
			case !high.isStruct():
				if !low.isZero() || !high.isZero() {
					return clash
				}
			case i == len(xs)-1:
				a, b = x, y
			default:
				compounds = m.unifySmall(x, y, compounds)
				if compounds < 0 {
					return compounds
				}
			}
		}
		if a == 0 {
			return compounds
		}
	}
	return tooLarge
}

// unifyCompounds points one compound of each pair that has compounds inside at
// the other, so it is linear even on terms that are cyclic or much shared.
func (m *Machine) unifyCompounds(a, b cell) bool {
	heap := m.heap
	for m.pairs = m.pairs[:0]; ; {
		symbol := heap[a.index()]
		pending := len(m.pairs)
		if symbol != heap[b.index()] {
			return false
		}
		for i := 1; i <= symbol.arity(); i++ {
			x, y := deref(heap, heap[a.index()+i]), deref(heap, heap[b.index()+i])
			switch low, high := min(x, y), max(x, y); {
			case x == y:
			case high.isRef():
				m.bind(high, low)
			case low.isRef():
				m.bind(low, high)
			case high.isStruct():
				m.pairs = append(m.pairs, pair{x, y})
			case !low.isZero() || !high.isZero():
				return false
			}
		}
		if len(m.pairs) > pending {
			m.patch(a.index(), b)
		}
		for a = b; a == b; {
			if len(m.pairs) == 0 {
				return true
			}
			next := pop(&m.pairs)
			a, b = m.merged(next.a), m.merged(next.b)
		}
	}
}

func (m *Machine) merged(compound cell) cell {
	for m.heap[compound.index()].isStruct() {
		compound = m.heap[compound.index()]
	}
	return compound
}

// unifyByFlag is unify with the occurs check if the program asks for it.
func (m *Machine) unifyByFlag(a, b cell) bool {
	trail := len(m.trail)
	return m.unify(a, b) && m.sound(trail)
}

func (m *Machine) unifiable(a, b cell) bool {
	trail := len(m.trail)
	ok := m.unifyByFlag(a, b)
	m.undo(trail)
	return ok
}

// sound is the occurs check, if it is on, for the bindings from a point of the
// trail on. Unification ends on cyclic terms, so the check can come after it.
func (m *Machine) sound(trail int) bool { return !m.occursCheck || m.acyclic(trail) }

func (m *Machine) acyclic(trail int) bool {
	for _, variable := range m.trail[trail:] {
		cyclic := m.leadsBack(cell(variable))
		m.unpatch()
		if cyclic {
			return false
		}
	}
	return true
}

// leadsBack reports whether the value of a bound variable contains that variable.
func (m *Machine) leadsBack(variable cell) bool {
	for m.todo = append(m.todo[:0], m.heap[variable]); len(m.todo) > 0; {
		switch c := pop(&m.todo); {
		case c == variable:
			return true
		case c.isRef() && m.heap[c] != c:
			m.todo = append(m.todo, m.heap[c])
		case c.isStruct() && c.index() >= len(m.image.ground) && m.heap[c.index()].isSymbol():
			for i := range m.arguments(c) {
				m.todo = append(m.todo, cell(c.index()+1+i))
			}
			m.patch(c.index(), c)
		}
	}
	return false
}
