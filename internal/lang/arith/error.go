package arith

import (
	"fmt"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// MaxIntegerBits bounds the size of an integer, at about 1.26 million digits.
// One operation cannot be interrupted, and at this size it takes a second.
const MaxIntegerBits = 1 << 22

// An Error is an expression that has no value.
type Error struct {
	// Formal is the first argument of ISO's error/2, such as
	// evaluation_error(zero_divisor).
	Formal ast.Term
	cause  string
}

// Error gives the cause in plain words.
func (e *Error) Error() string { return e.cause }

// Unbound is the error of an unbound variable in an expression.
func Unbound() *Error {
	return &Error{ast.Atom("instantiation_error"), "the expression has an unbound variable"}
}

// NotEvaluable is the error of a symbol that [Lookup] does not know.
func NotEvaluable(s ast.Symbol) *Error {
	indicator := ast.New("/", ast.Atom(s.Name), ast.Int(s.Arity))
	return &Error{ast.New("type_error", ast.Atom("evaluable"), indicator), s.String() + " is not a number or an arithmetic function"}
}

func notInteger(n Number) error {
	return &Error{ast.New("type_error", ast.Atom("integer"), n.Term()), fmt.Sprintf("got the float %v, want an integer", n.Float64())}
}

func negativeExponent(base Number) error {
	return &Error{ast.New("type_error", ast.Atom("float"), base.Term()), "an integer to a negative power is no integer; use ** or a float base"}
}

func evaluationError(what ast.Atom, cause string) error {
	return &Error{ast.New("evaluation_error", what), cause}
}

func zeroDivisor() error { return evaluationError("zero_divisor", "division by zero") }

func undefined() error { return evaluationError("undefined", "the result is undefined") }

func floatOverflow() error {
	return evaluationError("float_overflow", "the result is too large for a float")
}

func tooLarge() error {
	return &Error{
		ast.New("resource_error", ast.Atom("integer_size")),
		fmt.Sprintf("the result would pass the integer size limit of %d bits", MaxIntegerBits),
	}
}
