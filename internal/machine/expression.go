package machine

import (
	"math/bits"

	"github.com/fuzzpe/fuzzpe/internal/arith"
	"github.com/fuzzpe/fuzzpe/internal/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An expression is arithmetic that is written in a rule.
type expression struct {
	// leaf is a slot, a small integer, or 0 for anything else.
	leaf        cell
	inlined     intFunction
	left, right *expression
	// number is the value of a constant.
	number arith.Number
	unary  func(arith.Number) (arith.Number, error)
	binary func(x, y arith.Number) (arith.Number, error)
}

// An intFunction is one that is inlined for small integers.
type intFunction uint8

const (
	notInlined intFunction = iota
	intAdd
	intSubtract
	intMultiply
	intQuotient
	intModulo
)

func intFunctionOf(name string) intFunction {
	switch name {
	case "+":
		return intAdd
	case "-":
		return intSubtract
	case "*":
		return intMultiply
	case "//":
		return intQuotient
	case "mod":
		return intModulo
	}
	return notInlined
}

// smallBits bounds the results of [Machine.smallInt], so that their sums cannot overflow.
const smallBits = 62

// leafInt returns the value of e, if it is a leaf and a small integer.
func (m *Machine) leafInt(e *expression, env []cell) (int64, bool) {
	c := e.leaf
	if c.tag() == slotTag {
		c = m.deref(env[uint32(c)])
	}
	return c.int(), c.isInt()
}

// smallInt returns the value of e, if it applies inlined functions to small
// integers. Where it gives up, [Machine.evaluate] has the last word.
func (m *Machine) smallInt(e *expression, env []cell) (n int64, ok bool) {
	if e.inlined == notInlined {
		return m.leafInt(e, env)
	}
	x, ok := m.leafInt(e.left, env)
	if !ok {
		if x, ok = m.smallInt(e.left, env); !ok {
			return 0, false
		}
	}
	y, ok := m.leafInt(e.right, env)
	if !ok {
		if y, ok = m.smallInt(e.right, env); !ok {
			return 0, false
		}
	}
	switch {
	case e.inlined == intAdd:
		n = x + y
	case e.inlined == intSubtract:
		n = x - y
	case e.inlined == intMultiply:
		return x * y, bits.Len64(uint64(max(x, -x)))+bits.Len64(uint64(max(y, -y))) <= smallBits
	case x < 0 || y <= 0:
		return 0, false
	case e.inlined == intQuotient:
		return x / y, true
	default:
		return x % y, true
	}
	return n, uint64(n+1<<smallBits) < 2<<smallBits
}

// evaluate returns the value of e for the built-in context.
func (m *Machine) evaluate(e *expression, env []cell, context *ast.Symbol) (arith.Number, error) {
	if e.leaf.tag() == slotTag {
		switch c := m.deref(env[e.leaf.index()]); {
		case c.isInt():
			return arith.Int(c.int()), nil
		case c.isFloat():
			return arith.Float(c.float()), nil
		case m.isBig(c):
			return m.number(c), nil
		}
		return builtin.Evaluate(m.store(), env[e.leaf.index()], *context)
	}
	if e.left == nil {
		return e.number, nil
	}
	x, err := m.evaluate(e.left, env, context)
	if err != nil {
		return x, err
	}
	if e.right == nil {
		return e.unary(x)
	}
	y, err := m.evaluate(e.right, env, context)
	if err != nil {
		return y, err
	}
	return e.binary(x, y)
}

// value is evaluate for a test, which has failed if there is no value.
func (m *Machine) value(e *expression, env []cell, at *site) (arith.Number, bool) {
	n, err := m.evaluate(e, env, &at.symbol)
	if err != nil {
		m.fault = placed(builtin.Arithmetic(err, at.symbol), at.pos)
	}
	return n, err == nil
}

func comparing(wanted arith.Comparison, left, right *expression, at *site) testCode {
	return func(m *Machine, env []cell) bool {
		x, small := m.leafInt(left, env)
		if !small {
			x, small = m.smallInt(left, env)
		}
		y, alsoSmall := m.leafInt(right, env)
		if !alsoSmall {
			y, alsoSmall = m.smallInt(right, env)
		}
		switch {
		case !small || !alsoSmall:
			return m.compare(wanted, left, right, env, at)
		case x < y:
			return wanted&arith.Less != 0
		case x > y:
			return wanted&arith.Greater != 0
		}
		return wanted&arith.Equal != 0
	}
}

func (m *Machine) compare(wanted arith.Comparison, left, right *expression, env []cell, at *site) bool {
	x, ok := m.value(left, env, at)
	if !ok {
		return false
	}
	y, ok := m.value(right, env, at)
	return ok && wanted.Holds(x, y)
}

// computing is the code of is/2.
func computing(result terms, e *expression, at *site) testCode {
	root := result.roots[0]
	return func(m *Machine, env []cell) bool {
		n, small := m.smallInt(e, env)
		value := intCell(n)
		if !small || !fitsCell(n) {
			number, ok := m.value(e, env, at)
			if !ok {
				return false
			}
			value = m.newNumber(number)
		}
		if root.tag() == freshTag {
			env[root.index()] = value
			return true
		}
		return m.unify(m.term(root, m.build(result.template, env), env), value)
	}
}
