package machine

import (
	"math"
	"math/bits"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An expression is arithmetic that is written in a rule.
type expression struct {
	// leaf is a slot, a small integer, or 0 for anything else.
	leaf cell
	// number is the value of a constant.
	number      arith.Number
	name        string
	left, right *expression
	unary       func(arith.Number) (arith.Number, error)
	binary      func(x, y arith.Number) (arith.Number, error)
}

// An intStep is one step of an expression on small integers, which is computed
// in an accumulator: "(A + B) mod 3" takes A, adds B, and goes modulo 3.
type intStep struct {
	function intFunction
	// The operand is leaf or, if that is 0, the value of inner.
	leaf        cell
	inner, next *intStep
}

type intFunction uint8

const (
	intAdd intFunction = iota
	intSubtract
	intMultiply
	intQuotient
	intModulo
)

// intSteps returns the steps of e and then those of rest, unless e has other
// functions or numbers in it. The accumulator starts at 0.
func (e *expression) intSteps(rest *intStep) *intStep {
	functions := map[string]intFunction{"+": intAdd, "-": intSubtract, "*": intMultiply, "//": intQuotient, "mod": intModulo}
	for ; e.leaf == 0; e = e.left {
		function, inlined := functions[e.name]
		if !inlined || e.right == nil {
			return nil
		}
		rest = (&intStep{function: function, leaf: e.right.leaf, next: rest})
		if rest.leaf == 0 {
			rest.inner = e.right.intSteps(nil)
			if rest.inner == nil {
				return nil
			}
		}
	}
	return &intStep{function: intAdd, leaf: e.leaf, next: rest}
}

// smallBits bounds the results of [Machine.smallInt], so that their sums cannot overflow.
const smallBits = 62

// smallInt runs steps. Where it gives up, [Machine.evaluate] has the last word.
func (m *Machine) smallInt(step *intStep) (n int64, ok bool) {
	for ok = step != nil; step != nil; step = step.next {
		c := step.leaf
		if c.tag() == slotTag {
			c = m.deref(*m.slot(c.slot()))
		}
		operand := c.int()
		if !c.isInt() {
			operand, ok = m.smallInt(step.inner)
			if !ok {
				return 0, false
			}
		}
		switch {
		case step.function == intAdd:
			n += operand
		case step.function == intSubtract:
			n -= operand
		case step.function == intMultiply && bits.Len64(uint64(max(n, -n)))+bits.Len64(uint64(max(operand, -operand))) <= smallBits:
			n *= operand
		case step.function == intMultiply || n < 0 || operand <= 0:
			return 0, false
		case step.function == intQuotient:
			n /= operand
		default:
			n %= operand
		}
		if top := n >> smallBits; top != 0 && top != -1 {
			return 0, false
		}
	}
	return n, ok
}

// evaluate returns the value of e for the built-in context.
func (m *Machine) evaluate(e *expression, context *ast.Symbol) (arith.Number, error) {
	if e.leaf.tag() == slotTag {
		c := m.deref(*m.slot(e.leaf.slot()))
		switch {
		case c.isInt():
			return arith.Int(c.int()), nil
		case c.isFloat():
			return arith.Float(c.float()), nil
		}
		return builtin.Evaluate(m.store(), c, *context)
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
	}
	if err != nil {
		m.fault = placed(builtin.Arithmetic(err, at.symbol), at.pos)
	}
	return n, err == nil
}

// comparing is the code of a comparison. On small integers it takes the sign of the difference.
func comparing(wanted arith.Comparison, left, right *expression, at *site) testCode {
	difference := &expression{name: "-", left: left, right: right}
	if right.leaf == intCell(0) {
		difference = left
	}
	steps := difference.intSteps(nil)
	leaves := left.left == nil && right.left == nil
	general := func(m *Machine) bool {
		if leaves {
			if x, y := m.leafFloat(left), m.leafFloat(right); x < y {
				return wanted&arith.Less != 0
			} else if x > y {
				return wanted&arith.Greater != 0
			}
		}
		if n, small := m.smallInt(steps); small {
			return hasSign(n, wanted)
		}
		return m.compare(wanted, left, right, at)
	}
	if s := (sum{wanted: wanted}); s.add(difference, 1, 0) {
		return s.code(general)
	}
	return general
}

// leafFloat returns a slot or a constant as a float, exactly, or else NaN.
func (m *Machine) leafFloat(e *expression) float64 {
	c := e.leaf
	if c.tag() == slotTag {
		c = m.deref(*m.slot(c.slot()))
	}
	switch {
	case c.isFloat():
		return c.float()
	case c.isInt():
		return float64(c.int())
	case e.number.IsFloat():
		return e.number.Float64()
	}
	return math.NaN()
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
func computing(result *terms, e *expression, at *site) testCode {
	root := result.roots[0]
	steps := e.intSteps(nil)
	general := func(m *Machine) bool {
		n, small := m.smallInt(steps)
		value := intCell(n)
		if !small || !fitsCell(n) {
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
