package compiler

import (
	"math"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// Trees compute on degrees. One that is a number has its value in A, and B says
// how it is spelt, since Prolog tells 1 from 1.0. Any greater B is no number.
const (
	SpeltAsFloat = iota
	SpeltAsInteger
)

// FromNumber encodes a number, unless it is too large for a float to hold exactly.
func FromNumber(n arith.Number) (degree.Degree, bool) {
	d := degree.FromFloat(n.Float64())
	if i, small := n.Int64(); small && -1<<53 <= i && i <= 1<<53 {
		d.B = SpeltAsInteger
		return d, true
	}
	return d, n.IsFloat() && !math.IsNaN(d.Float())
}

// ToNumber decodes a degree, if it is a number.
func ToNumber(d degree.Degree) (arith.Number, bool) {
	if d.B == SpeltAsInteger {
		return arith.Int(int64(d.Float())), true
	}
	return arith.Float(d.Float()), d.B == SpeltAsFloat
}

// An expr is a function applied, an input, or else a constant.
type expr struct {
	operator    Operator
	left, right *expr
	input       int // from 1
	// encoded is constant as a degree.
	encoded  degree.Degree
	constant arith.Number
	// real is unary, where that gives a float whatever it is given.
	real   func(float64) float64
	unary  func(x arith.Number) (arith.Number, error)
	binary func(x, y arith.Number) (arith.Number, error)

	functor string
	size    int
}

// An Operator is a function that [expr.eval] computes itself, on ordinary floats.
type Operator uint8

const (
	otherOperator Operator = iota
	plus
	minus
	times
	over
	least
	greatest
)

func operatorOf(functor string) Operator {
	return map[string]Operator{
		"+": plus, arith.TolerantSum: plus, "-": minus, arith.TolerantDifference: minus,
		"*": times, "/": over, "min": least, "max": greatest,
	}[functor]
}

func constantExpr(n arith.Number) *expr { return &expr{constant: n, encoded: encode(n, nil)} }

// encode returns NaN for an error, and for a number that is no degree.
func encode(n arith.Number, err error) degree.Degree {
	if d, ok := FromNumber(n); ok && err == nil {
		return d
	}
	return degree.FromFloat(math.NaN())
}

func isNaN(d degree.Degree) bool { return math.IsNaN(d.Float()) }

func (e *expr) isConstant() bool { return e.input == 0 && e.left == nil }

// eval returns the value of e, or NaN if only an interpreter can tell.
func (e *expr) eval(inputs []degree.Degree) degree.Degree {
	if e.input > 0 {
		return inputs[e.input-1]
	}
	if e.left == nil {
		return e.encoded
	}
	a := e.left.operand(inputs)
	if e.right == nil {
		if e.real != nil {
			if z := e.real(a.Float()); z-z == 0 {
				return degree.FromFloat(z)
			}
		}
		return e.byArithmetic(a, a)
	}
	b := e.right.operand(inputs)
	if value, ok := e.operator.Apply(a, b); ok {
		return value
	}
	return e.byArithmetic(a, b)
}

// Apply computes the operator on two numbers, unless the case is one of those that
// take Prolog's full rules: two integers, a tie, cancellation or an infinity.
func (o Operator) Apply(a, b degree.Degree) (value degree.Degree, ok bool) {
	x, y := a.Float(), b.Float()
	var z float64
	switch o {
	case plus:
		z = x + y
	case minus:
		z = x - y
	case times:
		z = x * y
	case over:
		z = x / y
	case least, greatest:
		if x < y == (o == greatest) {
			a = b
		}
		return a, x < y || x > y
	default:
		return value, false
	}
	cancels := o <= minus && math.Abs(z) < degree.NearCancellation*math.Abs(x)
	return degree.FromFloat(z), a.B&b.B == SpeltAsFloat && z-z == 0 && !cancels
}

// Operator returns the operator that a function applies to its two inputs, if that is all it does.
func (t *Tree) Operator() (Operator, bool) {
	if e := t.value; e != nil && e.operator != otherOperator && e.left.input == 1 && e.right.input == 2 {
		return e.operator, true
	}
	return otherOperator, false
}

// Arithmetic returns the name under which engines inline the operator, if they do.
func (o Operator) Arithmetic() degree.Arithmetic {
	return map[Operator]degree.Arithmetic{plus: degree.Adds, times: degree.Multiplies}[o]
}

// operand is eval, inlined for an input.
func (e *expr) operand(inputs []degree.Degree) degree.Degree {
	if e.input > 0 {
		return inputs[e.input-1]
	}
	return e.eval(inputs)
}

// byArithmetic applies the function of e as Prolog does.
func (e *expr) byArithmetic(a, b degree.Degree) degree.Degree {
	if isNaN(a) || isNaN(b) {
		return degree.FromFloat(math.NaN())
	}
	x, _ := ToNumber(a)
	if e.unary != nil {
		return encode(e.unary(x))
	}
	y, _ := ToNumber(b)
	return encode(e.binary(x, y))
}
