package machine

import (
	"github.com/fuzzpe/fuzzpe/internal/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// call calls p with the arguments in m.args, from the place pos.
func (m *Machine) call(p *procedure, pos *ast.Pos) *instr {
	if m.due() {
		if err := m.poll(); err != nil {
			return m.stop(err)
		}
	}
	t := p.table.Load()
	if t == nil {
		t = p.build(m.image)
	}
	if t.unknown && m.image.source.Flags.UnknownIsError {
		return m.raise(placed(builtin.Existence(p.symbol), *pos))
	}
	var c cursor
	if t.keys != nil {
		m.selectLarge(t, &c)
	} else {
		c.set = m.selectSmall(t)
		m.advance(t, &c)
	}
	return m.resolve(t, &c, false)
}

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

// resolve enters the first row from c on that fits the call, and leaves a choice
// point if a later one may. On a retry, that choice point is the newest already.
func (m *Machine) resolve(t *table, c *cursor, retry bool) *instr {
	env := max(m.frames[m.frame].envTop, m.slotFence)
	heap, trail, steps := len(m.heap), len(m.trail), m.steps()
	m.barrier = barrier{len(m.choices), m.owed}
	if retry {
		m.barrier.choices--
	}
	matched := retry
	for c.row != noRow {
		row := c.row
		m.advance(t, c)
		fit := m.try(t, row, env)
		if fit < guarded {
			matched = matched || fit == rejected
			m.undo(trail)
			m.heap = m.heap[:heap]
			m.setSteps(steps)
			continue
		}
		r := t.rules[row]
		var owed int64
		if c.row != noRow && r != nil {
			owed = m.lookAhead(t, c, env+r.slots, trail, r.commits && fit == guarded)
		}
		switch {
		case c.row == noRow && retry:
			m.dropChoice()
		case retry:
			m.choices[len(m.choices)-1].cursor = *c
		case c.row != noRow:
			choice := m.pushChoice(nil, env, m.args)
			choice.table, choice.cursor, choice.heap, choice.trail, choice.steps = t, *c, heap, trail, steps
		}
		m.owed += owed
		return m.enterRow(t, row, env, fit)
	}
	if retry {
		m.dropChoice()
	}
	if matched || !m.image.source.Flags.FailureSteps {
		return nil
	}
	m.total++
	return m.failure()
}

func (m *Machine) enterRow(t *table, row, env int32, fit fit) *instr {
	if m.nearness != m.top && !m.weaken(m.nearness) {
		return m.abandon()
	}
	r := t.rules[row]
	if r == nil {
		return m.give(t.degrees[row])
	}
	m.env, m.envTop = env, env+r.slots
	if fit == unguarded {
		return r.body
	}
	m.applications += r.applications
	return r.guarded
}

// try unifies the call with the head of a row and, as far as that can be done
// without a choice point, runs its guards. It counts their steps.
func (m *Machine) try(t *table, row, base int32) fit {
	m.nearness = m.top
	if t.nearness != nil {
		m.nearness = t.nearness[row]
	}
	r := t.rules[row]
	if r == nil {
		for i, c := range t.cells[int(row)*t.arity:][:t.arity] {
			if arg := m.deref(m.args[i]); arg.isRef() {
				m.bind(arg, c)
			} else if arg != c && !m.unifyAs(m.weak, arg, c) {
				return mismatched
			}
		}
		m.total++
		return guarded
	}
	env, trail := m.environment(base, r), len(m.trail)
	if !m.match(r.head, env, m.weak) || !m.sound(trail) {
		return mismatched
	}
	m.total++
	keeps := r.keeps
	if m.flags&lenient == 0 || r.doomed || m.nearness != m.top {
		bound := r.bound
		if m.nearness != m.top {
			bound, keeps = m.boundOf(m.conjunction(), m.nearness, bound), keeps&m.and.keeps
		}
		if viable := m.viable(bound); !viable && m.reports() {
			return unguarded
		} else if !viable {
			return rejected
		}
	}
	if r.guards == nil {
		return guarded
	}
	return m.tryGuards(r, env, m.flags&keeps)
}

// environment returns the slots of r from base on, with the arguments in them.
func (m *Machine) environment(base int32, r *rule) []cell {
	if needed := int(base + r.slots); needed > len(m.slots) {
		m.slots = grown(m.slots, needed)
		m.slots = m.slots[:cap(m.slots)]
	}
	env := m.slots[base:]
	for i, arg := range m.args {
		env[i] = arg
	}
	return env
}

// tryGuards leaves it to the body to run them again if one raises an error, or
// fails where the derivation goes on.
func (m *Machine) tryGuards(r *rule, env []cell, f flags) fit {
	trail, total, offPath := len(m.trail), m.total, m.offPath
	for _, guard := range r.guards {
		ok, err := m.test(guard, env)
		if ok {
			continue
		}
		if err == nil && (f&quiet != 0 || guard.prunes) {
			return rejected
		}
		m.undo(trail)
		m.total, m.offPath = total, offPath
		return unguarded
	}
	return guarded
}

// lookAhead moves c past the rows that backtracking would only reject, and
// returns the steps that it would count on the way. The row that is being entered
// has made the bindings from trail on, and has the slots below env.
func (m *Machine) lookAhead(t *table, c *cursor, env int32, trail int, commits bool) (owed int64) {
	if commits {
		c.row = noRow
		return 0
	}
	doubtful := func() bool { return c.row != noRow && t.rules[c.row] != nil && t.rules[c.row].doubtful }
	if !doubtful() {
		return 0
	}
	heap, bindings, total, offPath, nearness := len(m.heap), len(m.trail), m.total, m.offPath, m.nearness
	m.suspended = m.suspended[:0]
	for _, variable := range m.trail[trail:] {
		m.suspended, m.heap[variable] = append(m.suspended, m.heap[variable]), cell(variable)
	}
	for doubtful() {
		fit := m.try(t, c.row, env)
		m.undo(bindings)
		if m.heap = m.heap[:heap]; fit >= guarded {
			break
		}
		owed = m.total - total
		m.advance(t, c)
	}
	for i, variable := range m.trail[trail:] {
		m.heap[variable] = m.suspended[i]
	}
	m.total, m.offPath, m.nearness = total, offPath, nearness
	return owed
}
