package machine

import (
	"errors"

	"github.com/fuzzpe/fuzzpe/internal/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A test is a call of a built-in that has at most one solution, of degree top,
// and needs no stacks. The hot ones have code of their own; the rest run from the table.
type test struct {
	run testCode
	// prunes says that failing takes no failure step.
	prunes bool
	// fresh makes the variables that the test sets, for going on where it has failed.
	fresh []cell
}

// testCode reports whether a test succeeds. One that raises an error leaves it in
// m.fault, and fails. The caller counts the step, and undoes the bindings of a failure.
type testCode func(m *Machine, env []cell) bool

// A site is a call of a built-in, as its errors name it.
type site struct {
	symbol ast.Symbol
	pos    ast.Pos
}

// placed gives an error that the program raised a place, unless it has one.
func placed(err error, pos ast.Pos) error {
	if thrown, ok := errors.AsType[*builtin.Thrown](err); ok && thrown.Pos.File == nil {
		thrown.Pos = pos
	}
	return err
}

func fromTable(args terms, at *site) testCode {
	entry, _ := builtin.Find[cell](at.symbol)
	return func(m *Machine, env []cell) bool {
		ok, err := entry.Run(m.store(), m.load(&args, env))
		if err != nil {
			m.fault = placed(err, at.pos)
		}
		return ok && err == nil
	}
}

func succeeding(*Machine, []cell) bool { return true }

// matching is = with a variable that is set.
func matching(pattern *matcher) testCode {
	return func(m *Machine, env []cell) bool {
		trail := len(m.trail)
		return m.match(pattern, env) && m.sound(trail)
	}
}

// unifying is any other =. A new variable on the right just takes the left side.
func unifying(sides terms) testCode {
	return func(m *Machine, env []cell) bool {
		base := m.build(sides.template, env)
		left, right := m.term(sides.roots[0], base, env), sides.roots[1]
		if right.tag() == freshTag {
			env[right.index()] = left
			return true
		}
		return m.unifyByFlag(left, m.term(right, base, env))
	}
}

func typeTesting(kinds builtin.Kinds, arg terms) testCode {
	return func(m *Machine, env []cell) bool { return kinds.Has(m.kind(m.deref(m.load(&arg, env)[0]))) }
}

func differing(sides terms) testCode {
	return func(m *Machine, env []cell) bool {
		args := m.load(&sides, env)
		return !m.unifiable(args[0], args[1])
	}
}

// identifying is == if wanted is true, and \== if not.
func identifying(wanted bool, sides terms) testCode {
	return func(m *Machine, env []cell) bool {
		args := m.load(&sides, env)
		a, b := m.deref(args[0]), m.deref(args[1])
		if a.isStruct() && b.isStruct() {
			return (builtin.Compare(m.store(), a, b) == 0) == wanted
		}
		return (a == b || a.isZero() && b.isZero()) == wanted
	}
}

func dissimilar(sides terms) testCode {
	return func(m *Machine, env []cell) bool {
		args, trail := m.load(&sides, env), len(m.trail)
		_, similar := m.similar(args[0], args[1])
		m.undo(trail)
		return !similar
	}
}

// allOf is an inner search over tests. Their steps are no part of the derivation.
func allOf(tests []*test) testCode {
	return func(m *Machine, env []cell) bool {
		for _, t := range tests {
			m.total++
			m.offPath++
			if !t.run(m, env) {
				return false
			}
		}
		return true
	}
}

// negating is \+. Fresh makes the variables that inner sets.
func negating(inner testCode, fresh []cell) testCode {
	return func(m *Machine, env []cell) bool {
		trail := len(m.trail)
		holds := inner(m, env)
		m.undo(trail)
		m.build(fresh, env)
		return !holds && m.fault == nil
	}
}

func (m *Machine) raiseFault() *instr {
	err := m.fault
	m.fault = nil
	return m.raise(err)
}

// testFailed ends an opTest that has failed, having bound variables from trail on.
func (m *Machine) testFailed(in *instr, trail int) *instr {
	switch {
	case m.fault != nil:
		return m.raiseFault()
	case in.test.prunes || m.flags&quiet != 0:
		return nil
	}
	m.undo(trail)
	m.build(in.test.fresh, m.slots[m.env:])
	if in.connective == nil || m.flags&absorbing != 0 {
		return m.failure()
	}
	if !m.viable(m.bottom) {
		return m.abandon()
	}
	return m.join(in, m.bottom)
}

// branchOn is opIf.
func (m *Machine) branchOn(in *instr) *instr {
	trail := len(m.trail)
	m.total++
	switch {
	case in.test.run(m, m.slots[m.env:]):
		return in.next
	case m.fault != nil:
		return m.raiseFault()
	}
	m.undo(trail)
	return in.alt
}
