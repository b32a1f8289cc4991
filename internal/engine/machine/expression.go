package machine

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An expression is arithmetic that is written in a rule.
type expression struct {
	// leaf is a slot, a number that fits a cell, or 0 for anything else.
	leaf     cell
	operator operator
	// number is the value of a constant.
	number      arith.Number
	left, right *expression
	unary       func(arith.Number) (arith.Number, error)
	binary      func(x, y arith.Number) (arith.Number, error)
}

// evaluate returns the value of e for the built-in context.
func (m *Machine) evaluate(e *expression, context *ast.Symbol) (arith.Number, error) {
	if e.leaf.tag() == slotTag {
		term := *m.slot(e.leaf.slot())
		c := m.termValue(term, 0)
		switch {
		case c.isInt():
			return arith.Int(c.int()), nil
		case c.isFloat():
			return arith.Float(c.float()), nil
		}
		return builtin.Evaluate(m.store(), term, *context)
	}
	if e.left == nil {
		return e.number, nil
	}
	x, err := m.evaluate(e.left, context)
	if err != nil {
		return x, err
	}
	if e.right == nil {
		return e.unary(x)
	}
	y, err := m.evaluate(e.right, context)
	if err != nil {
		return y, err
	}
	return e.binary(x, y)
}

// value is evaluate for a test, which has failed if there is no value.
func (m *Machine) value(e *expression, at *site) (arith.Number, bool) {
	n, err := m.evaluate(e, &at.symbol)
	if _, small := n.Int64(); !small && !n.IsFloat() {
		m.pollSoon()
		err = m.charge(0)
	}
	if err != nil {
		m.fault = placed(builtin.Arithmetic(err, at.symbol), at.pos)
	}
	return n, err == nil
}

// comparing is the code of a comparison.
//
//go:noinline
func comparing(wanted arith.Comparison, left, right *expression, at *site) testCode {
	general := func(m *Machine) bool {
		x := m.operand(left)
		y := m.operand(right)
		switch {
		case x.isInt() && y.isInt():
			return hasSign(x.int()-y.int(), wanted)
		case x.asFloat() < y.asFloat():
			return wanted&arith.Less != 0
		case x.asFloat() > y.asFloat():
			return wanted&arith.Greater != 0
		}
		return m.compare(wanted, left, right, at)
	}
	if s := (sum{wanted: wanted}); s.add(left, 1, 1) && s.add(right, -1, 1) {
		return s.code(general)
	}
	return general
}

func (m *Machine) compare(wanted arith.Comparison, left, right *expression, at *site) bool {
	x, ok := m.value(left, at)
	if !ok {
		return false
	}
	y, ok := m.value(right, at)
	return ok && wanted.Holds(x, y)
}

// computing is the code of is/2.
//
//go:noinline
func computing(result *terms, e *expression, at *site) testCode {
	root := result.roots[0]
	general := func(m *Machine) bool {
		value := m.operand(e)
		if !value.isNumber() {
			number, ok := m.value(e, at)
			if !ok {
				return false
			}
			value = m.newNumber(number)
		}
		switch root.tag() {
		case freshTag:
			*m.slot(root.slot()) = value
			return true
		case slotTag:
			return m.unify(*m.slot(root.slot()), value)
		}
		return m.unify(m.load(result)[0], value)
	}
	if s := (sum{result: root}); (root.tag() == freshTag || root.tag() == slotTag) && s.add(e, 1, 0) {
		return s.code(general)
	}
	return general
}
