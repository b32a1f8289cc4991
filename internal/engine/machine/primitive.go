package machine

import (
	"errors"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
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
	// next is the rule's next guard, or the next test of an inner search.
	next *test
}

// testCode reports whether a test succeeds. One that raises an error leaves it in
// m.fault, and fails. The caller counts the step, and undoes the bindings of a failure.
//
// Go inlines nothing into a closure whose maker it inlines, so makers forbid that.
type testCode func(m *Machine) bool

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
	general := func(m *Machine) bool {
		ok, err := entry.Run(m.store(), m.load(&args))
		m.spend(builtinWork)
		if err == nil {
			err = m.charge(0)
		}
		if err != nil {
			m.fault = placed(err, at.pos)
		}
		return ok && err == nil
	}
	shortcut := shortcutFor(builtin.Public(at.symbol))
	if shortcut == nil || args.repeatsNewVariable() {
		return general
	}
	code := withShortcut(shortcut, args, general)
	if at.symbol == (ast.Symbol{Name: "arg", Arity: 3}) {
		return takingArgument(args.roots, code)
	}
	return code
}

func succeeding(*Machine) bool { return true }

// matching is = with a variable that is set.
//
//go:noinline
func matching(pattern *matcher) testCode {
	if pattern != nil && pattern.kind == matchSlot {
		a := pattern.slot
		b := pattern.operand.slot()
		return func(m *Machine) bool {
			trail := len(m.trail)
			return m.unify(*m.slot(a), *m.slot(b)) && m.sound(trail)
		}
	}
	if pattern != nil && pattern.kind == matchConstant {
		slot := pattern.slot
		constant := pattern.operand
		return func(m *Machine) bool { return m.unify(*m.slot(slot), constant) }
	}
	return func(m *Machine) bool {
		trail := len(m.trail)
		return m.match(pattern) && m.sound(trail)
	}
}

// unifying is any other =.
//
//go:noinline
func unifying(value terms, result *terms) testCode {
	return func(m *Machine) bool {
		t := m.loadOne(&value)
		if root := result.roots[0]; root.tag() == freshTag {
			*m.slot(root.slot()) = t
			return true
		}
		return m.unifyByFlag(t, m.loadOne(result))
	}
}

//go:noinline
func typeTesting(kinds builtin.Kinds, arg terms) testCode {
	if root := arg.roots[0]; root.tag() == slotTag {
		return func(m *Machine) bool { return kinds.Has(m.kind(m.deref(*m.slot(root.slot())))) }
	}
	return func(m *Machine) bool { return kinds.Has(m.kind(m.loadOne(&arg))) }
}

//go:noinline
func differing(sides terms) testCode {
	return func(m *Machine) bool {
		a, b := m.loadTwo(&sides)
		if a.isSymbol() && b.isSymbol() || a.isInt() && b.isInt() {
			return a != b
		}
		return !m.unifiable(a, b)
	}
}

// identifying is == if wanted is true, and \== if not.
//
//go:noinline
func identifying(wanted bool, sides terms) testCode {
	return func(m *Machine) bool {
		a, b := m.loadTwo(&sides)
		if a.isStruct() && b.isStruct() {
			return (m.root(a) == m.root(b) && m.order(a, b) == 0) == wanted
		}
		return (a == b || a.isZero() && b.isZero()) == wanted
	}
}

// ordering is @< and its kin.
//
//go:noinline
func ordering(sides terms, at *site) testCode {
	holds := map[string]arith.Comparison{
		"@<": arith.Less, "@=<": arith.Less | arith.Equal, "@>": arith.Greater, "@>=": arith.Greater | arith.Equal,
	}[at.symbol.Name]
	return func(m *Machine) bool { return hasSign(int64(m.order(m.loadTwo(&sides))), holds) }
}

func dissimilar(sides terms) testCode {
	return func(m *Machine) bool {
		args := m.load(&sides)
		trail := len(m.trail)
		_, similar := m.similar(args[0], args[1])
		m.undo(trail)
		return !similar
	}
}

// allHold is an inner search over a chain of tests. Their steps are no part of the derivation.
func (m *Machine) allHold(t *test) bool {
	for ; t != nil; t = t.next {
		m.total++
		m.offPath++
		if !t.run(m) {
			return false
		}
	}
	return true
}

// requiring is + or once.
func requiring(tests *test) testCode { return func(m *Machine) bool { return m.allHold(tests) } }

// negating is \+. Fresh makes the variables that the tests set.
func negating(tests *test, fresh []cell) testCode {
	return func(m *Machine) bool {
		trail := len(m.trail)
		holds := m.allHold(tests)
		m.undo(trail)
		m.build(fresh)
		return !holds && m.fault == nil
	}
}

func (m *Machine) raiseFault() *instr {
	err := m.fault
	m.fault = nil
	return m.raise(err)
}

// runTests runs a row of opTests, and the opValue that may end it.
func (m *Machine) runTests(in *instr) *instr {
	for ; in.op == opTest; in = in.next {
		trail := len(m.trail)
		m.total++
		if !in.test.run(m) {
			return m.testFailed(in, trail)
		}
	}
	if in.op == opValue {
		return m.give(in.degree)
	}
	return in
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
	m.build(in.test.fresh)
	if in.connective == nil || m.flags&absorbing != 0 {
		return m.failure()
	}
	if !m.viable(m.bottom) {
		return m.abandon()
	}
	if in.connective.shortCircuits {
		m.applications -= in.count
		return m.give(m.bottom)
	}
	m.weigh(in.connective, m.bottom)
	m.flags &^= lenient
	return in.next
}

// branchOn is opIf.
func (m *Machine) branchOn(in *instr) *instr {
	trail := len(m.trail)
	m.total++
	for t := in.test; t != nil; t = t.next {
		m.total++
		m.offPath++
		if t.run(m) {
			continue
		}
		if m.fault != nil {
			return m.raiseFault()
		}
		m.undo(trail)
		return in.alt
	}
	return in.next
}
