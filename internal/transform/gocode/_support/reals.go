package support

import (
	"math"
	"strconv"
)

// tolerance is the relative difference within which degrees count as equal.
const tolerance = 1e-12

func nearlyAtMost(a, b float64) bool { return a <= b || a-b <= tolerance*min(math.Abs(a), math.Abs(b)) }

// lukaAnd is max(0, a+b-1), where a sum within rounding of 1 gives 0.
func lukaAnd(a, b float64) float64 {
	if a == 1 || b == 1 {
		return min(a, b)
	}
	if excess := a + b - 1; excess > tolerance {
		return excess
	}
	return 0
}

func lukaOr(a, b float64) float64 { return min(1, a+b) }

func prodOr(a, b float64) float64 {
	if a == 1 || b == 1 {
		return 1
	}
	return min(1, a+b-float64(a*b))
}

func very(a float64) float64 { return a * a }

// asDegree returns a number that stands for a degree, and raises an error if it is none.
func asDegree(x float64) float64 {
	if x >= 0 && x <= 1 {
		return x
	}
	return nearestDegree(x)
}

func nearestDegree(x float64) float64 {
	if !isUnit(x) {
		raise(programError("type error: got " + strconv.FormatFloat(x, 'g', -1, 64) + ", want a degree: a number from 0 to 1"))
	}
	return min(max(x, 0), 1)
}

// isUnit reports whether x is from 0 to 1 but for rounding.
func isUnit(x float64) bool { return x >= -tolerance && x <= 1+tolerance }

func unitMember(t Term) (float64, bool) {
	if !isNumber(t) {
		return 0, false
	}
	x := numberOf(t).float()
	return min(max(x, 0), 1), isUnit(x)
}

// A cutoff is the greatest number that is too low to give the whole goal an
// answer. It is -1 if even 0 is not.
type cutoff = float64

// narrowReals returns the cutoff for the argument of a monotone function, given that for its value.
func narrowReals(least cutoff, bound func(float64) float64) cutoff {
	const tiny = 1e-100
	switch {
	case bound(0) > least:
		return -1
	case bound(tiny) > least:
		return 0
	}
	// Positive floats are ordered as their bits are.
	low, high := math.Float64bits(tiny), math.Float64bits(1)
	for high-low > 1 {
		if middle := (low + high) / 2; bound(math.Float64frombits(middle)) > least {
			high = middle
		} else {
			low = middle
		}
	}
	return math.Float64frombits(low)
}
