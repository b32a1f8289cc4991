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

// call is opCall. It writes the arguments straight into the callee's slots, which
// in a last call take the place of the caller's, or else come just after them.
func (m *Machine) call(in *instr) *instr {
	t := in.procedure.table.Load()
	if t == nil {
		t = in.procedure.build(m.image)
	}
	callee := m.freeSlots()
	if in.inPlace && callee <= m.env {
		m.reserve(m.env + t.slots)
		slots, env := m.slots, m.env
		for _, move := range in.moves {
			slots[env+move.to] = slots[env+move.from]
		}
		return m.dispatch(t, in)
	}
	if callee+t.arity > m.env {
		callee = max(callee, m.envTop)
	}
	m.reserve(callee + t.slots)
	built := m.prepare(&in.terms)
	own, args := m.slots[m.env:], m.slots[callee:][:len(in.terms.roots)]
	for i, root := range in.terms.roots {
		switch tag := root.tag(); {
		case tag == slotTag:
			root = own[root.slot()]
		case tag == freshTag:
			own[root.slot()] = cell(len(m.heap))
			root = m.newVariable()
		case tag == innerTag:
			root = tagged(structTag, built+root.index())
		case tag == voidTag:
			root = m.newVariable()
		}
		args[i] = root
	}
	m.env = callee
	return m.dispatch(t, in)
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

// dispatch selects the rows of t for the arguments at env, which the instruction in has called.
func (m *Machine) dispatch(t *table, in *instr) *instr {
	if m.due() {
		if err := m.poll(t.arity); err != nil {
			return m.stop(err)
		}
	}
	m.barrier = m.currentBarrier()
	set := t.all
	for c := t.first; c != nil; c = c.next {
		if arg := m.deref(*m.slot(c.arg)); !arg.isRef() {
			// The last row is as quickly tried as ruled out.
			set &= c.rowsFor(m.root(arg))
			if set&(set-1) == 0 {
				break
			}
		}
	}
	if t.narrows && set&(set-1) != 0 {
		_, set = m.scanColumns(t, set)
	}
	switch {
	case set == 0:
		return m.dispatchOthers(t, in)
	case m.isLast(t, set):
		return m.enterLast(t.rules[bits.TrailingZeros32(set)], m.failureStep)
	case m.areSimple(t, set):
		return m.resolveSimple(t, set)
	}
	return m.resolve(t, &cursor{set: set}, false)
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
	if p := t.partition; p != nil {
		if arg := m.deref(*m.slot(p.arg)); !arg.isRef() {
			return m.dispatch(p.partFor(m.root(arg)), in)
		}
	}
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
