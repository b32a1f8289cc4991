package machine

import (
	"errors"

	"github.com/fuzzpe/fuzzpe/internal/arith"
	"github.com/fuzzpe/fuzzpe/internal/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A test is a call of a built-in that has at most one solution, of degree top,
// and needs no stacks. The hot ones are inlined; the rest run from the table.
type test struct {
	kind testKind
	// prunes says that failing takes no failure step.
	prunes      bool
	comparison  arith.Comparison
	kinds       builtin.Kinds
	left, right *expression
	terms       terms
	pattern     []matcher
	inner       []*test
	run         func(builtin.Store[cell], []cell) (bool, error)
	// fresh makes the variables that the test sets, for going on where it has not.
	fresh  []cell
	symbol ast.Symbol
	pos    ast.Pos
}

type testKind uint8

const (
	testCompare testKind = iota
	testIs
	// testMatch is = with a variable that is set, testUnify any other.
	testMatch
	testUnify
	// testAll is +, once or a condition over tests, and testNotAll is \+.
	testAll
	testNotAll
	testType
	testApart
	testSame
	testNotSame
	testDissimilar
	testByTable
)

// test runs t and counts its steps. If it fails, the caller undoes its bindings.
func (m *Machine) test(t *test, env []cell) (bool, error) {
	m.total++
	switch trail := len(m.trail); t.kind {
	case testCompare:
		return m.compare(t, env)
	case testIs:
		return m.is(t, env)
	case testMatch:
		return m.match(t.pattern, env, false) && m.sound(trail), nil
	case testUnify:
		base := m.build(t.terms.template, env)
		return m.unifyRoot(&t.terms, 1, base, m.term(t.terms.roots[0], base, env), env) && m.sound(trail), nil
	case testAll:
		return m.testAll(t, env)
	case testNotAll:
		ok, err := m.testAll(t, env)
		m.undo(trail)
		m.build(t.fresh, env)
		return !ok && err == nil, err
	}
	return m.testArguments(t, m.load(&t.terms, env))
}

// testAll runs inner tests, whose steps are no part of the derivation.
func (m *Machine) testAll(t *test, env []cell) (ok bool, err error) {
	steps := m.steps()
	for _, inner := range t.inner {
		if ok, err = m.test(inner, env); !ok {
			break
		}
	}
	m.setSteps(steps)
	return ok, err
}

func (m *Machine) testArguments(t *test, args []cell) (bool, error) {
	switch t.kind {
	case testType:
		return t.kinds.Has(m.kind(m.deref(args[0]))), nil
	case testApart:
		return !m.unifiable(args[0], args[1]), nil
	case testSame, testNotSame:
		a, b := m.deref(args[0]), m.deref(args[1])
		if a == b || a.tag() != b.tag() && !a.isFloat() || !a.isStruct() && !a.isFloat() {
			return (a == b) == (t.kind == testSame), nil
		}
	case testDissimilar:
		trail := len(m.trail)
		_, similar := m.similar(args[0], args[1])
		m.undo(trail)
		return !similar, nil
	}
	ok, err := t.run(m.store(), args)
	if err != nil {
		return false, t.placed(err)
	}
	return ok, nil
}

func (t *test) placed(err error) error { return placed(err, t.pos) }

// placed gives an error that the program raised a place, unless it has one.
func placed(err error, pos ast.Pos) error {
	if thrown, ok := errors.AsType[*builtin.Thrown](err); ok && thrown.Pos.File == nil {
		thrown.Pos = pos
	}
	return err
}

// runTest is opTest.
func (m *Machine) runTest(in *instr) *instr {
	trail, env := len(m.trail), m.slots[m.env:]
	ok, err := m.test(in.test, env)
	switch {
	case ok:
		return in.next
	case err != nil:
		return m.raise(err)
	case in.test.prunes || m.flags&quiet != 0:
		return nil
	}
	m.undo(trail)
	m.build(in.test.fresh, env)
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
	ok, err := m.test(in.test, m.slots[m.env:])
	switch {
	case ok:
		return in.next
	case err != nil:
		return m.raise(err)
	}
	m.undo(trail)
	return in.alt
}

// A solver lists the solutions of a built-in that may have several.
type solver = func(builtin.Store[cell], []cell) ([][]cell, error)

// solve is opSolve. The choice point keeps the goal, and its solutions in a list.
func (m *Machine) solve(in *instr) *instr {
	m.total++
	goal := m.load(&in.terms, m.slots[m.env:])[0]
	solutions, err := in.solutions(m.store(), m.arguments(goal))
	if err != nil {
		return m.raise(placed(err, in.pos))
	}
	var list cell
	for i := len(solutions) - 1; i >= 0; i-- {
		if solved := m.newCompound(m.heap[goal.index()].name(), solutions[i]...); m.unifiable(goal, solved) {
			list = m.newCompound(m.names.id(ast.Cons), solved, list)
		}
	}
	if list == 0 {
		return m.failure()
	}
	m.pushChoice(in.alt, m.envTop, []cell{goal, list})
	return in.alt
}

// takeSolution is opSolution.
func (m *Machine) takeSolution() *instr {
	saved := m.saved[len(m.saved)-2:]
	goal, list := saved[0], m.arguments(saved[1])
	if saved[1] = list[1]; list[1] == 0 {
		m.dropChoice()
	}
	m.unify(goal, list[0])
	return m.give(m.top)
}
