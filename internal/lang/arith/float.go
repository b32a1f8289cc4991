package arith

import (
	"math"
	"math/big"
)

// checked returns the float result of an operation on x and y. Infinities and
// NaN pass through an operation, but none may arise in one.
func checked(result float64, x, y Number) (Number, error) {
	switch {
	case result-result == 0:
	case math.IsNaN(result) && !x.isNaN() && !y.isNaN():
		return Number{}, undefined()
	case x.finite() && y.finite():
		return Number{}, floatOverflow()
	}
	return Float(result), nil
}

func floating(f func(x, y float64) float64) func(x, y Number) (Number, error) {
	return func(x, y Number) (Number, error) { return checked(f(x.Float64(), y.Float64()), x, y) }
}

// RealFunction returns the function name/1 if its result is always a float.
func RealFunction(name string) func(float64) float64 {
	switch name {
	case "float":
		return func(x float64) float64 { return x }
	case "float_integer_part":
		return math.Trunc
	case "float_fractional_part":
		return func(x float64) float64 { return x - math.Trunc(x) }
	case "sqrt":
		return math.Sqrt
	case "exp":
		return math.Exp
	case "log":
		return func(x float64) float64 { return logarithm(math.Log, x) }
	case "log2":
		return func(x float64) float64 { return logarithm(math.Log2, x) }
	case "log10":
		return func(x float64) float64 { return logarithm(math.Log10, x) }
	case "erf":
		return math.Erf
	}
	return trigonometric(name)
}

func trigonometric(name string) func(float64) float64 {
	switch name {
	case "sin":
		return math.Sin
	case "cos":
		return math.Cos
	case "tan":
		return math.Tan
	case "cot":
		return func(x float64) float64 { return 1 / math.Tan(x) }
	case "asin":
		return math.Asin
	case "acos":
		return math.Acos
	case "atan":
		return math.Atan
	case "sinh":
		return math.Sinh
	case "cosh":
		return math.Cosh
	case "tanh":
		return math.Tanh
	case "asinh":
		return math.Asinh
	case "acosh":
		return math.Acosh
	case "atanh":
		return math.Atanh
	}
	return nil
}

// logarithm makes log undefined at zero, as ISO has it.
func logarithm(log func(float64) float64, x float64) float64 {
	if x == 0 {
		return math.NaN()
	}
	return log(x)
}

func rounding(round func(float64) float64) func(Number) (Number, error) {
	return func(x Number) (Number, error) {
		if !x.isFloat {
			return x, nil
		}
		if !x.finite() {
			return Number{}, undefined()
		}
		whole := round(x.Float64())
		if math.Abs(whole) < 1<<63 {
			return Int(int64(whole)), nil
		}
		n, _ := big.NewFloat(whole).Int(nil)
		return Big(n), nil
	}
}
