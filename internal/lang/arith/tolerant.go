package arith

import "math"

// The names of + and - for code that computes degrees. They give zero where
// floats cancel to within rounding, so that 0.1 + 0.2 - 0.3 is no tiny degree.
const (
	TolerantSum        = "$sum"
	TolerantDifference = "$difference"
)

// cancellation is the relative difference within which two floats cancel.
const cancellation = 1e-12

func tolerant(op func(x, y Number) (Number, error)) func(x, y Number) (Number, error) {
	return func(x, y Number) (Number, error) {
		result, err := op(x, y)
		if result.isFloat && math.Abs(result.Float64()) < cancellation*math.Abs(x.Float64()) {
			return Float(0), err
		}
		return result, err
	}
}
