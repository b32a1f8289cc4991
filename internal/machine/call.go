package machine

import (
	"math/bits"

	"github.com/fuzzpe/fuzzpe/internal/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// place moves env to where a callee can have so many slots, without any that are
// kept and without its arguments falling on those of the running rule.
func (m *Machine) place(arity, slots int32) {
	base := max(m.frames[m.frame].envTop, m.slotFence)
	if base+arity > m.env {
		base = max(base, m.envTop)
	}
	if m.env = base; int(base+slots) > len(m.slots) {
		m.growSlots(slots)
	}
}

func (m *Machine) growSlots(slots int32) {
	m.slots = grown(m.slots, int(m.env+slots))
	m.slots = m.slots[:cap(m.slots)]
}

func (m *Machine) tableOf(p *procedure) *table {
	if t := p.table.Load(); t != nil {
		return t
	}
	return p.build(m.image)
}

// call is opCall. It writes the arguments straight into the callee's slots.
func (m *Machine) call(in *instr) *instr {
	t := in.procedure.table.Load()
	if t == nil {
		t = in.procedure.build(m.image)
	}
	caller := m.env
	m.place(int32(t.arity), t.slots)
	from, env := m.slots[caller:], m.slots[m.env:]
	if in.copies {
		for i, root := range in.terms.roots {
			env[i] = from[root.index()]
		}
	} else {
		m.fill(env, &in.terms, from)
	}
	return m.dispatch(t, env, &in.pos)
}

// dispatch selects the rows of t for the arguments in env. The call is at pos.
func (m *Machine) dispatch(t *table, env []cell, pos *ast.Pos) *instr {
	if m.due() {
		if err := m.poll(t.arity); err != nil {
			return m.stop(err)
		}
	}
	m.barrier = m.currentBarrier()
	set := t.all
	if c := t.first; c != nil {
		if arg := m.deref(env[c.arg]); !arg.isRef() {
			set = c.rowsFor(m.root(arg))
		}
	}
	if set&(set-1) != 0 && t.narrows {
		set = m.narrow(t, env, set)
	}
	switch {
	case set == 0:
		return m.dispatchOthers(t, env, pos)
	case set&(set-1) != 0 || set&t.simple == 0 || m.flags&(quiet|lenient) != quiet|lenient:
		return m.resolve(t, &cursor{set: set, keyed: noRow, open: noRow}, false)
	}
	// One simple rule, in a place where any failure backtracks: nothing is to be undone.
	r := t.rules[bits.TrailingZeros32(set)]
	if r.head != nil && !m.match(r.head, env) {
		m.total += m.failureStep
		return nil
	}
	m.total++
	for _, guard := range r.guards {
		if m.total++; guard.run(m, env) {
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
func (m *Machine) dispatchOthers(t *table, env []cell, pos *ast.Pos) *instr {
	if t.large {
		var c cursor
		if m.selectLarge(t, env, &c); c.set != 0 {
			return m.resolve(t, &c, false)
		}
	}
	if t.unknown != nil && m.image.source.Flags.UnknownIsError {
		return m.raise(placed(builtin.Existence(*t.unknown), *pos))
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
