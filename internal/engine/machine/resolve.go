package machine

import "math/bits"

// A fit is what comes of trying a row.
type fit uint8

const (
	// mismatched: the head does not unify.
	mismatched fit = iota
	// rejected: it does, but the derivation ends in the guards or before them.
	rejected
	// guarded: the guards have succeeded. unguarded: the whole body is still to run.
	guarded
	unguarded
)

// resolve enters the first row of c that fits the call, whose arguments are at
// env, and leaves a choice point if a later one may. On a retry that choice point
// is the newest already, and c is its cursor.
func (m *Machine) resolve(t *table, c *cursor, retry bool) *instr {
	heap := len(m.heap)
	trail := len(m.trail)
	steps := m.steps()
	matched := retry
	for c.set != 0 {
		row := c.take()
		if c.set == 0 && t.large {
			m.refill(t, c)
		}
		r := t.rule(row)
		fit := mismatched
		switch {
		case r == nil:
			fit = m.tryFact(t, row)
		case !m.isSimple(t, row):
			fit = m.tryRule(t, row, r)
		case r.head == nil || m.match(r.head):
			m.total++
			fit = guarded
			if r.guards != nil {
				fit = m.tryGuards(r, true)
			}
		}
		if fit < guarded {
			matched = matched || fit == rejected
			m.undo(trail)
			m.heap = m.heap[:heap]
			m.setSteps(steps)
			continue
		}
		var owed int64
		switch {
		case c.set == 0:
		case r != nil && r.commits && fit == guarded:
			c.set = 0
		case t.isDoubtful(c):
			owed = m.lookAhead(t, c, trail)
		}
		if c.set == 0 && retry {
			m.dropChoice()
		} else if c.set != 0 && !retry {
			choice := m.pushChoice(nil, m.env+t.arity)
			choice.table, choice.cursor, choice.heap, choice.trail, choice.steps = t, *c, heap, trail, steps
		}
		m.owed += owed
		switch {
		case t.weak && m.nearness != m.top && !m.weaken(m.nearness):
			return m.abandon()
		case r == nil:
			return m.give(t.degrees[row])
		}
		return m.enterRule(r, fit)
	}
	if retry {
		m.dropChoice()
	}
	if matched {
		return nil
	}
	m.total += m.failureStep
	return m.failure()
}

// resolveSimple is a shortcut of resolve for a new call, and two or more rules
// of which [Machine.areSimple] holds.
func (m *Machine) resolveSimple(t *table, set uint32) *instr {
	heap := len(m.heap)
	trail := len(m.trail)
	steps := m.steps()
	failureSteps := m.failureStep
	for ; set&(set-1) != 0; set &= set - 1 {
		r := t.rules[bits.TrailingZeros32(set)]
		if r.head == nil || m.match(r.head) {
			m.total++
			fit := guarded
			if r.guards != nil {
				fit = m.tryGuards(r, true)
			}
			if fit >= guarded {
				if !r.commits || fit == unguarded {
					m.keepOpen(t, r, set&(set-1), heap, trail, steps)
				}
				return m.enterRule(r, fit)
			}
			failureSteps = 0
			m.setSteps(steps)
		}
		m.undo(trail)
		m.heap = m.heap[:heap]
	}
	return m.enterLast(t.rules[bits.TrailingZeros32(set)], failureSteps)
}

// keepOpen leaves a choice point for those of a set of rows that may fit a call.
// It is entering r, and found the heap, the trail and the derivation at the given lengths.
func (m *Machine) keepOpen(t *table, r *rule, set uint32, heap, trail int, steps int64) {
	c := cursor{set: set}
	owed := int64(0)
	if !r.cuts && t.isDoubtful(&c) {
		owed = m.lookAhead(t, &c, trail)
	}
	if c.set != 0 {
		choice := m.pushChoice(nil, m.env+t.arity)
		choice.table = t
		choice.cursor = cursor{set: c.set}
		choice.heap = heap
		choice.trail = trail
		choice.steps = steps
	}
	m.owed += owed
}

func (m *Machine) enterRule(r *rule, fit fit) *instr {
	if fit == guarded {
		return m.enterGuarded(r)
	}
	m.envTop = m.env + r.slots
	return r.body
}

// isSimple reports whether a row is a simple rule, in a place where any failure just backtracks.
func (m *Machine) isSimple(t *table, row int32) bool {
	return t.simple>>(uint32(row)%window)&1 != 0 && m.flags&(quiet|lenient) == quiet|lenient
}

func (m *Machine) startNearness(t *table, row int32) {
	m.nearness = m.top
	if t.nearness != nil {
		m.nearness = t.nearness[row]
	}
}

func (m *Machine) tryFact(t *table, row int32) fit {
	if t.weak {
		m.startNearness(t, row)
	}
	for i, first := uint32(0), int(row)*int(t.arity); i < t.arity; i++ {
		if arg, c := m.deref(*m.slot(i)), t.cells[first+int(i)]; arg.isRef() {
			m.bind(arg, c)
		} else if arg != c && !m.unifyAs(t.weak, arg, c) {
			return mismatched
		}
	}
	m.total++
	return guarded
}

// tryRule unifies the call with the head of r and, as far as that can be done
// without a choice point, runs its guards. It counts their steps.
func (m *Machine) tryRule(t *table, row int32, r *rule) fit {
	if t.weak {
		m.startNearness(t, row)
	}
	if trail := len(m.trail); r.head != nil && !(m.match(r.head) && m.sound(trail)) {
		return mismatched
	}
	m.total++
	flags := m.flags & r.keeps
	if near := t.weak && m.nearness != m.top; near || r.doomed || m.flags&lenient == 0 && r.bound != m.top {
		bound := r.bound
		if near {
			and := m.conjunction()
			bound = m.boundOf(and, m.nearness, bound)
			flags = flags & and.keeps
		}
		if viable := m.viable(bound); !viable && m.reports() {
			return unguarded
		} else if !viable {
			return rejected
		}
	}
	return m.tryGuards(r, flags&quiet != 0)
}

// tryGuards runs the guards of r. If quiet, a failure of any just backtracks.
func (m *Machine) tryGuards(r *rule, quiet bool) fit {
	trail, total, offPath := len(m.trail), m.total, m.offPath
	for guard := r.guards; guard != nil; guard = guard.next {
		m.total++
		if guard.run(m) {
			continue
		}
		if m.fault == nil && (quiet || guard.prunes) {
			return rejected
		}
		// The derivation goes on, or raises an error. That is left to the body.
		m.undo(trail)
		m.total, m.offPath, m.fault = total, offPath, nil
		return unguarded
	}
	return guarded
}

// isDoubtful reports whether the next row of c is worth trying ahead of time.
func (t *table) isDoubtful(c *cursor) bool {
	r := t.rule(c.peek())
	return r != nil && r.doubtful
}

// lookAhead moves c past the rows that backtracking would only reject, and
// returns the steps that it would count on the way. The row that is being
// entered has made the bindings from trail on.
func (m *Machine) lookAhead(t *table, c *cursor, trail int) (owed int64) {
	heap := len(m.heap)
	bindings := len(m.trail)
	total := m.total
	offPath := m.offPath
	nearness := m.nearness
	m.suspended = m.suspended[:0]
	for _, variable := range m.trail[trail:] {
		m.suspended = append(m.suspended, m.heap[variable])
		m.heap[variable] = cell(variable)
	}
	slots := t.slots / 2
	for i := range t.arity {
		*m.slot(slots + i) = *m.slot(i)
	}
	m.env += slots
	for more := true; more; more = c.set != 0 && t.isDoubtful(c) {
		row := c.peek()
		fit := mismatched
		switch r := t.rules[row]; {
		case !m.isSimple(t, row):
			fit = m.tryRule(t, row, r)
		case r.head == nil || m.match(r.head):
			m.total++
			fit = m.tryGuards(r, true)
		}
		m.undo(bindings)
		m.heap = m.heap[:heap]
		if fit >= guarded {
			break
		}
		c.take()
		if c.set == 0 && t.large {
			m.refill(t, c)
		}
		owed = m.total - total
	}
	for i, variable := range m.trail[trail:] {
		m.heap[variable] = m.suspended[i]
	}
	m.total = total
	m.offPath = offPath
	m.nearness = nearness
	m.env = m.env - slots
	return owed
}
