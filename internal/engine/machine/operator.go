package machine

import (
	"math"
	"math/bits"
)

// An operator is an arithmetic function that the machine computes on cells, where
// its operands and its result fit them. Package arith has all other cases and errors.
type operator uint8

const (
	otherOperator operator = iota
	add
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
	negate
	absolute
)

func operatorOf(name string, arity int) operator {
	if arity == 1 {
		return map[string]operator{"-": negate, "abs": absolute}[name]
	}
	return map[string]operator{
		"+": add, "-": subtract, "*": multiply, "/": divide, "min": minimum, "max": maximum,
		"//": quotient, "mod": modulo, "rem": remainder, "<<": shiftLeft, ">>": shiftRight, `/\`: bitAnd, `\/`: bitOr,
	}[name]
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
	if e.operator == otherOperator {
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
	if x.isInt() && y.isInt() {
		return e.operator.onIntegers(x.int(), y.int())
	}
	return e.operator.onFloats(x, y)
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
