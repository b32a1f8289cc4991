package intern

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/similarity"
)

// A Matcher finds the instances of terms that are similar. Weak unification
// binds a variable to the one term that it meets; a matcher binds it to each
// term similar to that, since each is an instance in the model.
type Matcher struct {
	*Space
	// Relation is nil, or that of the space.
	Relation *similarity.Relation
	// Step is called for each alternative, and ends the search by returning false.
	Step func() bool
	// Constants lists those that two unbound variables may become.
	Constants func() []Term

	// queue holds the pairs of all the matches under way.
	queue [][2]Term
}

// Match calls found under each set of bindings that makes left similar to right,
// with degree conjoined with the similarities used. The terms of left are live.
// Those of right may be stored, with no slot twice: slot i binds cell i to just
// the term that it meets. Two unbound variables become one, or two similar
// constants.
func (m *Matcher) Match(left, right []Term, degree degree.Degree, found func(degree.Degree)) {
	start := len(m.queue)
	mark := m.Mark()
	m.enqueue(left, right)
	m.solve(start, degree, found)
	m.queue = m.queue[:start]
	m.Undo(mark)
}

func (m *Matcher) enqueue(left, right []Term) {
	for i := range left {
		m.queue = append(m.queue, [2]Term{left[i], right[i]})
	}
}

// solve matches the pairs of the queue from next on.
func (m *Matcher) solve(next int, degree degree.Degree, found func(degree.Degree)) {
	for ; next < len(m.queue); next++ {
		a, b := m.Deref(m.queue[next][0]), m.Deref(m.queue[next][1])
		swapped := b.Unbound()
		if swapped {
			a, b = b, a
		}
		ok := true
		switch {
		case a == b:
		case b.tag() == slot:
			m.Bind(Cell(b.Index()), a)
		case !a.Unbound():
			degree, ok = m.matchRoots(a, b, degree)
		case m.occurs(a, b):
			ok = false
		case m.rigid(b):
			m.Bind(a, b)
		case b.Unbound():
			m.chooseBoth(b, a, next, degree, found)
			return
		case m.Relation.Rigid(m.Symbol(b)):
			m.imitate(a, b, m.Symbol(b).Name, swapped)
		default:
			m.choose(a, b, swapped, next, degree, found)
			return
		}
		if !ok {
			return
		}
	}
	found(degree)
}

// rigid reports whether t is live and similar to itself alone.
func (m *Matcher) rigid(t Term) bool {
	return t.Ground() && !m.traits(t).loose || m.Relation == nil && t.tag() != pattern
}

func (m *Matcher) matchRoots(a, b Term, degree degree.Degree) (degree.Degree, bool) {
	if a.Ground() && b.Ground() && (m.rigid(a) || m.rigid(b)) {
		return degree, false
	}
	f, left := m.Parts(a)
	g, right := m.Parts(b)
	if len(left) != len(right) {
		return degree, false
	}
	m.enqueue(left, right)
	if f == g {
		return degree, true
	}
	similar, ok := m.Relation.Between(m.Symbol(a), m.Symbol(b))
	if !ok {
		return degree, false
	}
	return m.Relation.Conjoin(degree, similar)
}

// imitate binds v to a term with that functor, whose arguments are to match those of t.
// If swapped, v is the right one of the two, which matters where similarity is not symmetric.
func (m *Matcher) imitate(v, t Term, name string, swapped bool) {
	_, args := m.Parts(t)
	if len(args) == 0 {
		m.Bind(v, m.functor(name))
		return
	}
	base := m.Fresh(len(args))
	copied := m.structure(m.functor(name), m.cells[base:])
	_, fresh := m.Parts(copied)
	m.Bind(v, copied)
	if swapped {
		m.enqueue(args, fresh)
	} else {
		m.enqueue(fresh, args)
	}
}

// choose gives v the root of t, and then each similar one.
func (m *Matcher) choose(v, t Term, swapped bool, at int, degree degree.Degree, found func(degree.Degree)) {
	symbol := m.Symbol(t)
	m.try(at, degree, found, func() { m.imitate(v, t, symbol.Name, swapped) })
	for _, neighbour := range m.Relation.Neighbours(symbol) {
		similar := neighbour.Converse
		if swapped {
			similar = neighbour.Degree
		}
		if weaker, ok := m.Relation.Conjoin(degree, similar); ok {
			m.try(at, weaker, found, func() { m.imitate(v, t, neighbour.Name, swapped) })
		}
	}
}

// chooseBoth makes two variables one, and then each pair of similar constants.
func (m *Matcher) chooseBoth(a, b Term, at int, degree degree.Degree, found func(degree.Degree)) {
	m.try(at, degree, found, func() { m.Bind(max(a, b), min(a, b)) })
	for _, constant := range m.Constants() {
		if m.rigid(constant) {
			continue
		}
		for _, neighbour := range m.Relation.Neighbours(m.Symbol(constant)) {
			if weaker, ok := m.Relation.Conjoin(degree, neighbour.Degree); ok {
				m.try(at, weaker, found, func() {
					m.Bind(a, constant)
					m.Bind(b, m.functor(neighbour.Name))
				})
			}
		}
	}
}

// try makes one choice for the pair at that place in the queue, and goes on.
func (m *Matcher) try(at int, degree degree.Degree, found func(degree.Degree), bind func()) {
	if !m.Step() {
		return
	}
	queued := len(m.queue)
	mark := m.Mark()
	bind()
	m.solve(at+1, degree, found)
	m.queue = m.queue[:queued]
	m.Undo(mark)
}
