package arith

import (
	"math"
	"math/big"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Function computes a number from as many numbers as its symbol's arity.
// It does not keep args, and its errors are of type *[Error].
type Function func(args []Number) (Number, error)

// Lookup returns the function or constant with the given symbol. All of them
// are pure: there is no random/1 or cputime/0.
func Lookup(s ast.Symbol) (Function, bool) {
	switch s.Arity {
	case 0:
		if n, ok := constant(s.Name); ok {
			return func([]Number) (Number, error) { return n, nil }, true
		}
	case 1:
		if f := Unary(s.Name); f != nil {
			return func(args []Number) (Number, error) { return f(args[0]) }, true
		}
	case 2:
		if f := Binary(s.Name); f != nil {
			return func(args []Number) (Number, error) { return f(args[0], args[1]) }, true
		}
	}
	return nil, false
}

// Eval returns the value of an expression, asking variable for the values of
// its variables. A nil variable knows none.
func Eval(t ast.Term, variable func(ast.Var) (Number, bool)) (Number, error) {
	if n, ok := FromTerm(t); ok {
		return n, nil
	}
	if v, ok := t.(ast.Var); ok {
		if variable != nil {
			if n, ok := variable(v); ok {
				return n, nil
			}
		}
		return Number{}, Unbound()
	}
	symbol, _ := ast.SymbolOf(t)
	f, ok := Lookup(symbol)
	if !ok {
		return Number{}, NotEvaluable(symbol)
	}
	args := make([]Number, symbol.Arity)
	for i, arg := range ast.Args(t) {
		var err error
		args[i], err = Eval(arg, variable)
		if err != nil {
			return Number{}, err
		}
	}
	return f(args)
}

func constant(name string) (Number, bool) {
	switch name {
	case "pi":
		return Float(math.Pi), true
	case "e":
		return Float(math.E), true
	case "inf", "infinite":
		return Float(math.Inf(1)), true
	case "nan":
		return Float(math.NaN()), true
	case "epsilon":
		return Float(0x1p-52), true
	case "max_integer":
		return Int(math.MaxInt64), true
	case "min_integer":
		return Int(math.MinInt64), true
	}
	return Number{}, false
}

// Unary returns the function name/1 in a form that needs no slice, or nil.
func Unary(name string) func(Number) (Number, error) {
	switch name {
	case "-":
		return negate
	case "+":
		return func(x Number) (Number, error) { return x, nil }
	case "abs":
		return abs
	case "sign":
		return signum
	case "succ":
		return func(x Number) (Number, error) { return Add(x, Int(1)) }
	case `\`:
		return func(x Number) (Number, error) { return xor(x, Int(-1)) }
	case "msb":
		return mostSignificantBit
	case "integer", "round":
		return rounding(math.Round)
	case "truncate", "trunc":
		return rounding(math.Trunc)
	case "floor":
		return rounding(math.Floor)
	case "ceiling":
		return rounding(math.Ceil)
	}
	if f := RealFunction(name); f != nil {
		return func(x Number) (Number, error) { return checked(f(x.Float64()), x, x) }
	}
	return nil
}

// Binary returns the function name/2 in a form that needs no slice, or nil.
func Binary(name string) func(x, y Number) (Number, error) {
	switch name {
	case "+":
		return Add
	case "-":
		return Subtract
	case TolerantSum:
		return tolerant(Add)
	case TolerantDifference:
		return tolerant(Subtract)
	case "*":
		return Multiply
	case "/":
		return Divide
	case "//":
		return quotient
	case "rem":
		return remainder
	case "div":
		return floorQuotient
	case "mod":
		return modulo
	case "min":
		return extreme(Greater)
	case "max":
		return extreme(Less)
	case "**":
		return power
	case "^":
		return integerPower
	case "gcd":
		return gcd
	case "<<":
		return shiftLeft
	case ">>":
		return shiftRight
	case `/\`:
		return func(x, y Number) (Number, error) { return bitwise(x, y, x.bits&y.bits, (*big.Int).And) }
	case `\/`:
		return func(x, y Number) (Number, error) { return bitwise(x, y, x.bits|y.bits, (*big.Int).Or) }
	case "xor":
		return xor
	case "atan2", "atan":
		return floating(math.Atan2)
	case "copysign":
		return floating(math.Copysign)
	case "log":
		return floating(func(base, x float64) float64 { return logarithm(math.Log, x) / logarithm(math.Log, base) })
	}
	return nil
}

// extreme returns the function that prefers y only where x stands to it as given.
func extreme(yields Comparison) func(x, y Number) (Number, error) {
	return func(x, y Number) (Number, error) {
		if y.isNaN() || yields.Holds(x, y) {
			return y, nil
		}
		return x, nil
	}
}
