package machine

import (
	"math"
	"math/bits"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
)

// An operator is an arithmetic function that the machine computes on cells, where
// its operands and its result fit them. Package arith has all other cases and errors.
type operator uint8

const (
	add operator = iota
	subtract
	multiply
	divide
	minimum
	maximum
	quotient
	modulo
	remainder
	shiftLeft
	shiftRight
	bitAnd
	bitOr
	absolute
	negate
	// power may take long, so it is computed only once, by package arith.
	power
	otherOperator
)

func operatorOf(symbol cell) operator {
	switch op := symbol.name() - firstOperatorName; {
	case op < uint32(absolute) && symbol.arity() == 2, op == uint32(absolute) && symbol.arity() == 1:
		return operator(op)
	case op == uint32(subtract) && symbol.arity() == 1:
		return negate
	}
	return otherOperator
}

// operand returns the value of e, or else some cell that is neither an integer nor a float.
func (m *Machine) operand(e *expression) cell {
	c := e.leaf
	if c.tag() == slotTag {
		return m.deref(*m.slot(c.slot()))
	}
	if c == 0 {
		return m.operate(e)
	}
	return c
}

// operate is operand for an expression that is no leaf.
func (m *Machine) operate(e *expression) cell {
	if e.left == nil {
		return 0
	}
	x := e.left.leaf
	if x.tag() == slotTag {
		x = m.deref(*m.slot(x.slot()))
	} else if x == 0 {
		x = m.operate(e.left)
	}
	y := x
	if e.right != nil {
		y = e.right.leaf
		if y.tag() == slotTag {
			y = m.deref(*m.slot(y.slot()))
		} else if y == 0 {
			y = m.operate(e.right)
		}
	}
	switch {
	case e.operator >= power:
		return m.applyOther(e, x, y)
	case x.isInt() && y.isInt():
		return e.operator.onIntegers(x.int(), y.int())
	}
	return e.operator.onFloats(x, y)
}

// applyOther asks package arith for a function that the machine lacks.
func (m *Machine) applyOther(e *expression, x, y cell) cell {
	if e.operator == power || !x.isNumber() || !y.isNumber() {
		return 0
	}
	var n arith.Number
	var err error
	if e.right == nil {
		n, err = e.unary(m.number(x))
	} else {
		n, err = e.binary(m.number(x), m.number(y))
	}
	if c, fits := numberCell(n); fits && err == nil {
		return c
	}
	return 0
}

// maxTermDepth bounds the work of [Machine.termValue] on shared and cyclic terms.
const maxTermDepth = 8

// termValue is operand for an expression that was built at run time.
func (m *Machine) termValue(t cell, depth int) cell {
	t = m.deref(t)
	if !t.isStruct() || depth == maxTermDepth {
		return t
	}
	op := operatorOf(m.heap[t.index()])
	if op == otherOperator {
		return 0
	}
	args := m.arguments(t)
	x := m.termValue(args[0], depth+1)
	y := x
	if len(args) == 2 && x.isNumber() {
		y = m.termValue(args[1], depth+1)
	}
	if x.isInt() && y.isInt() {
		return op.onIntegers(x.int(), y.int())
	}
	return op.onFloats(x, y)
}

func (op operator) onIntegers(x, y int64) cell {
	var n int64
	switch op {
	case add:
		n = x + y
	case subtract:
		n = x - y
	case multiply:
		if bits.Len64(uint64(max(x, -x)))+bits.Len64(uint64(max(y, -y))) > 63 {
			return 0
		}
		n = x * y
	case divide:
		if y == 0 {
			return 0
		}
		ratio := float64(x) / float64(y)
		n = int64(ratio)
		if n*y != x {
			return floatCell(ratio)
		}
	case minimum:
		n = min(x, y)
	case maximum:
		n = max(x, y)
	case quotient:
		if y == 0 {
			return 0
		}
		n = x / y
	case modulo, remainder:
		if y <= 0 {
			return 0
		}
		n = x % y
		if n < 0 && op == modulo {
			n += y
		}
	case shiftLeft:
		if y < 0 || int64(bits.Len64(uint64(max(x, -x))))+y > 63 {
			return 0
		}
		n = x << y
	case shiftRight:
		if y < 0 {
			return 0
		}
		n = x >> y
	case bitAnd:
		n = x & y
	case bitOr:
		n = x | y
	case negate:
		n = -x
	case absolute:
		n = max(x, -x)
	}
	if !fitsCell(n) {
		return 0
	}
	return intCell(n)
}

// onFloats takes any two cells that are not both integers.
func (op operator) onFloats(left, right cell) cell {
	x := left.asFloat()
	y := right.asFloat()
	result := math.NaN()
	switch op {
	case add:
		result = x + y
	case subtract:
		result = x - y
	case multiply:
		result = x * y
	case divide:
		result = x / y
	case negate:
		result = -x
	case absolute:
		result = math.Abs(x)
	case minimum, maximum:
		switch {
		case math.IsNaN(x) || math.IsNaN(y):
			return 0
		case x != y && (y < x) == (op == minimum):
			return right
		}
		return left
	}
	if result-result != 0 { // it is infinite or NaN
		return 0
	}
	return cell(math.Float64bits(result)) + floatZero
}

// asFloat returns a float or a small integer exactly, and any other cell as NaN.
func (c cell) asFloat() float64 {
	switch {
	case c.isFloat():
		return c.float()
	case c.isInt():
		return float64(c.int())
	}
	return math.NaN()
}
