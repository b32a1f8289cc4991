package fixpoint

import (
	"math"
	"math/big"
	"strconv"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// A wide is the sum of a float and of what that float rounds away.
type wide struct{ hi, lo float64 }

// decimal returns the number that x stands for in a program.
func decimal(x float64) wide {
	exact, ok := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', degree.ProgramDigits, 64))
	if !ok {
		return wide{hi: x}
	}
	hi, _ := exact.Float64()
	lo, _ := exact.Sub(exact, new(big.Rat).SetFloat64(hi)).Float64()
	return wide{hi, lo}
}

// shorten returns the decimal of 10 digits that x differs from only by the errors
// of an iteration, or else x.
func shorten(x float64) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 10, 64), 64)
	if math.Abs(short-x) <= 1e-13*x {
		return short
	}
	return x
}

// sum is Knuth's exact sum of two floats.
func sum(a, b float64) wide {
	hi := a + b
	part := hi - a
	return wide{hi, (a - (hi - part)) + (b - part)}
}

func (a wide) plus(b wide) wide {
	s := sum(a.hi, b.hi)
	return sum(s.hi, s.lo+a.lo+b.lo)
}

func (a wide) minus(b wide) wide { return a.plus(wide{-b.hi, -b.lo}) }

func (a wide) times(b wide) wide {
	// The conversion keeps the product from being fused into a later sum.
	hi := float64(a.hi * b.hi)
	return sum(hi, math.FMA(a.hi, b.hi, -hi)+a.hi*b.lo+a.lo*b.hi)
}

func (a wide) over(n float64) wide {
	hi := a.hi / n
	return sum(hi, a.minus(wide{hi: hi}.times(wide{hi: n})).hi/n)
}

func (a wide) less(b wide) bool { return a.hi < b.hi || a.hi == b.hi && a.lo < b.lo }

func lesser(a, b wide) wide {
	if b.less(a) {
		return b
	}
	return a
}

func greater(a, b wide) wide {
	if a.less(b) {
		return b
	}
	return a
}
