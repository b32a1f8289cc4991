package machine

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

func callSymbol(arity int) ast.Symbol { return ast.Symbol{Name: "call", Arity: arity} }

// callTerm is opCallTerm. A number, or an atom of the program's own, needs no code.
func (m *Machine) callTerm(in *instr) *instr {
	m.total += in.count
	if d, ok := m.variableDegree(in); ok {
		return m.give(d)
	}
	terms := m.load(&in.terms)
	closure := m.deref(terms[0])
	if symbol := m.root(closure); symbol.isSymbol() {
		if p := m.image.procedureOf(symbol.name(), symbol.arity()+len(terms)-1); p != nil {
			return m.callProcedure(in, p, closure, terms[1:])
		}
	}
	goal, err := m.extended(terms)
	if err != nil {
		return m.raise(placed(err, in.pos))
	}
	if goal.isNumber() {
		if d, ok := m.degreeOf(goal); ok {
			return m.give(d)
		}
	}
	m.barrier = m.currentBarrier()
	if in.slot != noBarrier {
		m.barrier = m.savedBarrier(in.slot)
	}
	if m.due() {
		m.open(1)[0] = goal
		if err := m.poll(1); err != nil {
			return m.stop(err)
		}
		goal = m.slots[m.env]
	}
	if code := m.shapes.knownGoal(in, m.root(goal)); code != nil && goal.isStruct() {
		return m.enterGoal(code, m.arguments(goal))
	}
	code, degree, err := m.codeFor(goal, in.place)
	switch {
	case err != nil:
		return m.raise(placed(err, in.pos))
	case code == nil:
		return m.give(degree)
	}
	m.shapes.rememberGoal(in, code)
	return m.enterGoal(code, m.shapes.args)
}

// callProcedure calls a predicate of the program with the arguments of closure and then extra.
func (m *Machine) callProcedure(in *instr, p *procedure, closure cell, extra []cell) *instr {
	if m.tooDeep() {
		return nil
	}
	if p.library && in.pos.File != nil {
		m.libraryCall = in.pos
	}
	t := m.tableOf(p)
	args := m.open(t.slots)
	if closure.isStruct() {
		args = args[copy(args, m.arguments(closure)):]
	}
	copy(args, extra)
	return m.call(in, t)
}

// variableDegree returns the degree of an opCallTerm that calls a variable, if
// its value is plainly a degree above bottom.
func (m *Machine) variableDegree(in *instr) (d degree.Degree, ok bool) {
	if roots := in.terms.roots; len(roots) == 1 && roots[0].tag() == slotTag {
		term := m.deref(*m.slot(roots[0].slot()))
		if m.reals {
			return m.unitDegree(term)
		}
		d, ok = m.floatDegree(term)
		return d, ok && m.lattice.LoneBottom && d != m.bottom
	}
	return d, false
}

// weighVariable runs the left side of "Weight op B" without a hole, and reports
// whether it could: the call must be such a degree, and not doom the derivation.
func (m *Machine) weighVariable(call, join *instr) bool {
	d, ok := m.variableDegree(call)
	if !ok || join.op != opJoin || m.flags&join.connective.keeps&lenient == 0 {
		return false
	}
	m.total += call.count
	if d != m.top || !join.connective.ignoresTop {
		m.weigh(join.connective, d)
	}
	return true
}

// degreeOf reads a dereferenced term as a degree.
func (m *Machine) degreeOf(term cell) (degree.Degree, bool) {
	if d, ok := m.unitDegree(term); ok {
		return d, true
	}
	if m.reals && (term == intCell(0) || term == floatZero) {
		return m.bottom, true
	}
	if d, ok := m.floatDegree(term); ok {
		return d, true
	}
	return m.lattice.Read(m.export(term, -1))
}

// floatDegree reads a finite float other than zero, on a lattice that has them all.
func (m *Machine) floatDegree(term cell) (degree.Degree, bool) {
	x := term.float()
	return degree.FromFloat(x), m.lattice.AllFloats && term.isFloat() && x != 0 && x-x == 0
}

// unitDegree reads the commonest degrees above bottom, without building a term.
func (m *Machine) unitDegree(term cell) (degree.Degree, bool) {
	if term == intCell(1) {
		return m.top, m.reals
	}
	return degree.FromFloat(term.float()), m.reals && term.isFloat() && 0 < term.float() && term.float() <= 1
}

// extended returns the first of terms with the others as more arguments.
func (m *Machine) extended(terms []cell) (cell, error) {
	goal := m.deref(terms[0])
	extra := terms[1:]
	switch kind := m.kind(goal); {
	case kind == builtin.Variable:
		return 0, builtin.Instantiation(callSymbol(1))
	case len(extra) == 0:
		return goal, nil
	case kind == builtin.Atom:
		return m.newCompound(goal.name(), extra...), nil
	case kind != builtin.Compound || m.root(goal).arity()+len(extra) > maxArity:
		return 0, builtin.TypeError("callable", m.export(goal, -1), callSymbol(len(terms)))
	}
	m.todo = append(append(m.todo[:0], m.arguments(goal)...), extra...)
	return m.newCompound(m.root(goal).name(), m.todo...), nil
}
