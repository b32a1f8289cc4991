package support

import "math"

// checkFloat returns the result of an operation on x and y. Infinities and NaN
// pass through an operation, but none may arise in one.
func checkFloat(result, x, y float64) float64 {
	// Only a finite number times zero is zero.
	if result*0 != 0 {
		checkOperands(result, x, y)
	}
	return result
}

func checkOperands(result, x, y float64) {
	switch {
	case math.IsNaN(result) && !math.IsNaN(x) && !math.IsNaN(y):
		raise(errUndefined)
	case isFinite(x) && isFinite(y):
		raise(programError("evaluation error: float overflow"))
	}
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func addFloat(x, y float64) float64 { return checkFloat(x+y, x, y) }

func subFloat(x, y float64) float64 { return checkFloat(x-y, x, y) }

// mulFloat converts its product so that no machine fuses it with a later sum.
func mulFloat(x, y float64) float64 { return checkFloat(float64(x*y), x, y) }

func divFloat(x, y float64) float64 {
	if x/y*0 != 0 {
		checkQuotient(x, y)
	}
	return x / y
}

func checkQuotient(x, y float64) {
	switch {
	case y == 0 && x == 0:
		raise(errUndefined)
	case y == 0:
		raise(errZeroDivisor)
	}
	checkOperands(x/y, x, y)
}

func powFloat(x, y float64) float64 {
	if x == 0 && !(y >= 0) {
		raise(errZeroDivisor)
	}
	return checkFloat(math.Pow(x, y), x, y)
}

// minFloat differs from min in that it prefers x of two zeros.
func minFloat(x, y float64) float64 {
	if y < x || math.IsNaN(y) {
		return y
	}
	return x
}

// maxFloat differs from max in that it prefers x of two zeros.
func maxFloat(x, y float64) float64 {
	if y > x || math.IsNaN(y) {
		return y
	}
	return x
}

func signFloat(x float64) float64 {
	switch {
	case x == 0:
		return 0
	case math.IsNaN(x):
		return x
	}
	return math.Copysign(1, x)
}

func applyFloat(f func(float64) float64, x float64) float64 { return checkFloat(f(x), x, x) }

func applyFloats(f func(x, y float64) float64, x, y float64) float64 {
	return checkFloat(f(x, y), x, y)
}

// logarithm makes log undefined at zero, as ISO has it.
func logarithm(log func(float64) float64, x float64) float64 {
	if x == 0 {
		raise(errUndefined)
	}
	return applyFloat(log, x)
}

func logToBase(base, x float64) float64 {
	return checkFloat(logarithm(math.Log, x)/logarithm(math.Log, base), base, x)
}

func cotangent(x float64) float64 { return 1 / math.Tan(x) }

func fractionalPart(x float64) float64 { return x - math.Trunc(x) }

func roundFloat(round func(float64) float64, x float64) int64 {
	whole := round(x)
	switch {
	case !isFinite(x):
		raise(errUndefined)
	case whole < -1<<63 || whole >= 1<<63:
		raise(ErrOverflow)
	}
	return int64(whole)
}
