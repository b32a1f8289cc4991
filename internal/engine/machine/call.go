package machine

import (
	"math/bits"
)

// slot returns a slot of the running rule.
func (m *Machine) slot(i uint32) *cell { return &m.slots[m.env+i] }

// freeSlots returns the first slot that no frame or choice point keeps.
func (m *Machine) freeSlots() uint32 { return max(m.frames[m.frame].envTop, m.slotFence) }

// reserve makes room for slots below end.
func (m *Machine) reserve(end uint32) {
	if int(end) > len(m.slots) {
		m.growSlots(end)
	}
}

func (m *Machine) growSlots(end uint32) {
	m.slots = grown(m, m.slots, int(end)-len(m.slots))
	m.slots = m.slots[:cap(m.slots)]
}

// open starts an environment of so many slots, in place of the running rule's.
func (m *Machine) open(slots uint32) []cell {
	m.env = m.freeSlots()
	m.envTop = m.env + slots
	m.reserve(m.envTop)
	return m.slots[m.env:]
}

func (m *Machine) tableOf(p *procedure) *table {
	if t := p.table.Load(); t != nil {
		return t
	}
	return p.build(m.image)
}

// pass starts an opCall, and returns the table to dispatch on. It writes the
// arguments straight into the callee's slots, which in a last call take the place
// of the caller's, or else come just after them.
func (m *Machine) pass(in *instr) *table {
	t := m.tableOf(in.procedure)
	callee := m.freeSlots()
	if callee+t.arity > m.env {
		callee = max(callee, m.envTop)
	}
	m.reserve(callee + t.slots)
	built := m.prepare(&in.terms)
	slots, env := m.slots, m.env
	m.env = callee
	for _, root := range in.terms.roots {
		switch tag := root.tag(); {
		case tag == slotTag:
			root = slots[env+root.slot()]
		case tag == freshTag:
			slots[env+root.slot()] = cell(len(m.heap))
			root = m.newVariable()
		case tag == innerTag:
			root = tagged(structTag, built+root.index())
		case tag == voidTag:
			root = m.newVariable()
		}
		slots[callee] = root
		callee++
	}
	return t
}

// A move copies one slot to another.
type move struct{ to, from uint32 }

// movesFor returns the moves that turn a rule's first slots into args, if moves
// are all that it takes.
func movesFor(args terms) (moves []move, ok bool) {
	for i, root := range args.roots {
		from := root.slot()
		to := uint32(i)
		if root.tag() != slotTag || args.template != nil || from < to && args.roots[from] != root {
			return nil, false
		}
		if from != to {
			moves = append(moves, move{to, from})
		}
	}
	return moves, true
}

// call runs the opCall in, and goes on as long as the rule that it enters starts with
// another. If t is not nil, the first call is to t, and has its arguments at env already.
func (m *Machine) call(in *instr, t *table) *instr {
	for {
		if t == nil {
			t = in.procedure.table.Load()
			if in.inPlace && t != nil && m.freeSlots() <= m.env && int(m.env+t.slots) <= len(m.slots) {
				slots, env := m.slots, m.env
				for _, move := range in.moves {
					slots[env+move.to] = slots[env+move.from]
				}
			} else {
				t = m.pass(in)
			}
		}
		if t.loop != nil {
			m.runLoop(t.loop)
		}
		if m.due() {
			if err := m.poll(t.arity); err != nil {
				return m.stop(err)
			}
		}
		m.barrier = m.currentBarrier()
		set := t.all
		for c := t.first; c != nil; c = c.next {
			key := m.deref(*m.slot(c.arg))
			if key.isStruct() {
				key = m.heap[key.index()]
			} else if key.isRef() {
				continue
			}
			if key == c.likely.key {
				set &= c.likely.rows
			} else {
				set &= c.rowsFor(key)
			}
			// The last row is as quickly tried as ruled out.
			if set&(set-1) == 0 {
				break
			}
		}
		if set&(set-1) != 0 && t.narrows {
			_, set = m.scanColumns(t, set)
		}
		switch {
		case set == 0:
			if part := m.partOf(t); part != nil {
				t = part
				continue
			}
			return m.dispatchOthers(t, in)
		case !m.areSimple(t, set):
			return m.resolve(t, &cursor{set: set}, false)
		case set&(set-1) != 0:
			in = m.resolveSimple(t, set)
		default:
			r := t.rules[bits.TrailingZeros32(set)]
			if r.head != nil && !m.match(r.head) {
				m.total += m.failureStep
				return nil
			}
			m.total++
			if r.guards != nil {
				in = m.guardLast(r)
			} else {
				in = m.enterGuarded(r)
			}
		}
		if in == nil {
			return nil
		}
		if in.op != opCall {
			if in.op != opHole || in.next.op != opCall {
				return in
			}
			m.pushFrame(in.alt, m.envTop, in.alt.connective.keeps)
			in = in.next
		}
		t = nil
	}
}

// areSimple reports whether a set has only simple rules, in a place where any
// failure just backtracks.
func (m *Machine) areSimple(t *table, set uint32) bool {
	return set&^t.simple == 0 && m.flags&(quiet|lenient) == quiet|lenient
}

// isLast reports whether a set that is not empty is one such rule.
func (m *Machine) isLast(t *table, set uint32) bool { return set&(set-1) == 0 && m.areSimple(t, set) }

// enterLast is a shortcut for such a rule, after which nothing is to be undone.
// If its head does not match, the call takes so many failure steps.
func (m *Machine) enterLast(r *rule, failureSteps int64) *instr {
	if r.head != nil && !m.match(r.head) {
		m.total += failureSteps
		return nil
	}
	m.total++
	return m.guardLast(r)
}

// guardLast goes on with such a rule, whose head has matched.
func (m *Machine) guardLast(r *rule) *instr {
	for guard := r.guards; guard != nil; guard = guard.next {
		m.total++
		if guard.run(m) {
			continue
		}
		if m.fault != nil {
			return m.raiseFault()
		}
		return nil
	}
	return m.enterGuarded(r)
}

// dispatchOthers is for a large table, or a call that selects no row of a small one.
func (m *Machine) dispatchOthers(t *table, in *instr) *instr {
	if t.large {
		var c cursor
		m.selectLarge(t, &c)
		if c.set != 0 {
			return m.resolve(t, &c, false)
		}
	}
	if t.unknown != nil {
		if err := m.image.source.UndefinedError(*t.unknown); err != nil {
			return m.raise(placed(err, in.pos))
		}
	}
	m.total += m.failureStep
	return m.failure()
}

// enterGuarded goes on with a rule whose guards have succeeded.
func (m *Machine) enterGuarded(r *rule) *instr {
	m.envTop = m.env + r.slots
	m.applications += r.applications
	return r.guarded
}
