package degree

import (
	"math"
	"strconv"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Tolerance is the relative difference within which degrees count as equal.
// Being relative, it keeps a tiny product such as 0.5^100 above bottom.
const Tolerance = 1e-12

// The significant digits of a printed degree. Both hide the noise of binary
// arithmetic; a program keeps more, since its degrees are computed with again.
const (
	AnswerDigits  = 12
	ProgramDigits = 15
)

// LeqFloat reports whether a is at most b, within [Tolerance].
func LeqFloat(a, b float64) bool {
	return a <= b || a-b <= Tolerance*min(math.Abs(a), math.Abs(b))
}

// Lukasiewicz is max(0, a+b-1), where a sum within [Tolerance] of 1 gives 0.
func Lukasiewicz(a, b float64) float64 {
	if a == 1 || b == 1 {
		return min(a, b)
	}
	if excess := a + b - 1; excess > Tolerance {
		return excess
	}
	return 0
}

// ProbabilisticSum is a+b-ab, kept within [0,1].
func ProbabilisticSum(a, b float64) float64 {
	if a == 1 || b == 1 {
		return 1
	}
	// The conversion forbids a fused multiply-add, which only some machines have.
	return min(1, a+b-float64(a*b))
}

// Round returns a degree's term with each float rounded to significant digits.
func Round(t ast.Term, digits int) ast.Term {
	switch t := t.(type) {
	case ast.Float:
		return ast.Float(RoundFloat(float64(t), digits))
	case *ast.Compound:
		args := make([]ast.Term, len(t.Args))
		for i, arg := range t.Args {
			args[i] = Round(arg, digits)
		}
		return ast.New(t.Functor, args...)
	}
	return t
}

// RoundFloat returns the float nearest to x written with so many significant
// digits, at most 15. The largest floats, which would round up out of range, stay.
func RoundFloat(x float64, digits int) float64 {
	if 1e-6 <= x && x < 1 {
		// The scale and the whole number are exact, so their quotient is correctly rounded.
		scale := math.Pow10(digits)
		least := scale / 10
		for x*scale < least {
			scale *= 10
		}
		scaled := float64(x * scale)
		whole := math.RoundToEven(scaled)
		if lost := math.FMA(x, scale, -scaled); math.Abs(scaled-whole) == 0.5 && lost != 0 {
			whole = scaled + math.Copysign(0.5, lost)
		}
		return whole / scale
	}
	if x == 0 || x == 1 {
		return x
	}
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	if err != nil {
		return x
	}
	return rounded
}

// UnitFloat returns x as a number in [0,1], if it is one but for rounding.
func UnitFloat(x float64) (float64, bool) {
	return min(max(x, 0), 1), -Tolerance <= x && x <= 1+Tolerance
}

func unitTerm(t ast.Term) (float64, bool) {
	switch t := t.(type) {
	case ast.Int:
		return UnitFloat(float64(t))
	case ast.Float:
		return UnitFloat(float64(t))
	}
	return 0, false
}
