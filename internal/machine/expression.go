package machine

import (
	"math/bits"

	"github.com/fuzzpe/fuzzpe/internal/arith"
	"github.com/fuzzpe/fuzzpe/internal/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An expression is arithmetic that is written in a rule.
type expression struct {
	kind        exprKind
	slot        int32
	small       int64
	left, right *expression
	number      arith.Number
	unary       func(arith.Number) (arith.Number, error)
	binary      func(x, y arith.Number) (arith.Number, error)
}

type exprKind uint8

const (
	exprSlot exprKind = iota
	exprInt
	exprNumber
	exprFunction
	// The functions that are inlined for small integers.
	exprAdd
	exprSubtract
	exprMultiply
	exprQuotient
	exprModulo
)

func kindOfFunction(s ast.Symbol) exprKind {
	if s.Arity == 2 {
		switch s.Name {
		case "+":
			return exprAdd
		case "-":
			return exprSubtract
		case "*":
			return exprMultiply
		case "//":
			return exprQuotient
		case "mod":
			return exprModulo
		}
	}
	return exprFunction
}

// smallInt returns the value of e, if it is quick to find and fits a cell.
// Where it gives up, [Machine.evaluate] has the last word.
func (m *Machine) smallInt(e *expression, env []cell) (n int64, ok bool) {
	switch e.kind {
	case exprSlot:
		c := m.deref(env[e.slot])
		return c.int(), c.isInt()
	case exprInt:
		return e.small, true
	case exprNumber, exprFunction:
		return 0, false
	}
	x, ok := m.smallInt(e.left, env)
	if !ok {
		return 0, false
	}
	y := e.right.small
	if e.right.kind != exprInt {
		if y, ok = m.smallInt(e.right, env); !ok {
			return 0, false
		}
	}
	switch {
	case e.kind == exprAdd:
		n = x + y
	case e.kind == exprSubtract:
		n = x - y
	case e.kind == exprMultiply:
		n, ok = x*y, bits.Len64(uint64(max(x, -x)))+bits.Len64(uint64(max(y, -y))) < 64
	case x < 0 || y <= 0:
		return 0, false
	case e.kind == exprQuotient:
		n = x / y
	default:
		n = x % y
	}
	return n, ok && fitsCell(n)
}

// evaluate returns the value of e for the built-in of t.
func (m *Machine) evaluate(e *expression, env []cell, t *test) (arith.Number, error) {
	switch e.kind {
	case exprSlot:
		if c := m.deref(env[e.slot]); c.isInt() || c.isFloat() {
			return m.number(c), nil
		}
		return builtin.Evaluate(m.store(), env[e.slot], t.symbol)
	case exprInt, exprNumber:
		return e.number, nil
	}
	x, err := m.evaluate(e.left, env, t)
	if err != nil {
		return x, err
	}
	if e.right == nil {
		return e.unary(x)
	}
	y, err := m.evaluate(e.right, env, t)
	if err != nil {
		return y, err
	}
	return e.binary(x, y)
}

func (m *Machine) compare(t *test, env []cell) (bool, error) {
	if x, ok := m.smallInt(t.left, env); ok {
		if y, ok := m.smallInt(t.right, env); ok {
			outcome := arith.Equal
			if x < y {
				outcome = arith.Less
			} else if x > y {
				outcome = arith.Greater
			}
			return t.comparison&outcome != 0, nil
		}
	}
	x, err := m.evaluate(t.left, env, t)
	if err != nil {
		return false, t.placed(builtin.Arithmetic(err, t.symbol))
	}
	y, err := m.evaluate(t.right, env, t)
	if err != nil {
		return false, t.placed(builtin.Arithmetic(err, t.symbol))
	}
	return t.comparison.Holds(x, y), nil
}

func (m *Machine) is(t *test, env []cell) (bool, error) {
	n, small := m.smallInt(t.right, env)
	value := intCell(n)
	if !small {
		number, err := m.evaluate(t.right, env, t)
		if err != nil {
			return false, t.placed(builtin.Arithmetic(err, t.symbol))
		}
		value = m.newNumber(number)
	}
	return m.unifyRoot(&t.terms, 0, m.build(t.terms.template, env), value, env), nil
}
