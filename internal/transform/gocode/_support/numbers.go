package support

import (
	"cmp"
	"math"
	"strconv"
)

// A number is an integer or a float, where only the run can tell which.
type number struct {
	i       int64
	f       float64
	isFloat bool
}

func intNumber(i int64) number { return number{i: i} }

func floatNumber(f float64) number { return number{f: f, isFloat: true} }

func (n number) float() float64 {
	if n.isFloat {
		return n.f
	}
	return float64(n.i)
}

func (n number) asTerm() Term {
	if n.isFloat {
		return Float(n.f)
	}
	return Int(n.i)
}

func integerOf(n number) int64 {
	if n.isFloat {
		raise(programError("type error: got the float " + strconv.FormatFloat(n.f, 'g', -1, 64) + ", want an integer"))
	}
	return n.i
}

func addNumber(x, y number) number {
	if x.isFloat || y.isFloat {
		return floatNumber(addFloat(x.float(), y.float()))
	}
	return intNumber(addInt(x.i, y.i))
}

func subNumber(x, y number) number {
	if x.isFloat || y.isFloat {
		return floatNumber(subFloat(x.float(), y.float()))
	}
	return intNumber(subInt(x.i, y.i))
}

func mulNumber(x, y number) number {
	if x.isFloat || y.isFloat {
		return floatNumber(mulFloat(x.float(), y.float()))
	}
	return intNumber(mulInt(x.i, y.i))
}

// divNumber is an integer if both are and y divides x, and else a float.
func divNumber(x, y number) number {
	if !x.isFloat && !y.isFloat && remInt(x.i, y.i) == 0 {
		return intNumber(quoInt(x.i, y.i))
	}
	return floatNumber(divFloat(x.float(), y.float()))
}

// powNumber is **, which is exact where the result is an integer.
func powNumber(x, y number) number {
	if !x.isFloat && !y.isFloat && y.i < 0 && (x.i < -1 || x.i > 1) {
		y = floatNumber(y.float())
	}
	return caretNumber(x, y)
}

func caretNumber(x, y number) number {
	if x.isFloat || y.isFloat {
		return floatNumber(powFloat(x.float(), y.float()))
	}
	return intNumber(powInt(x.i, y.i))
}

func negNumber(x number) number {
	if x.isFloat {
		return floatNumber(-x.f)
	}
	return intNumber(negInt(x.i))
}

func absNumber(x number) number {
	if x.isFloat {
		return floatNumber(math.Abs(x.f))
	}
	return intNumber(absInt(x.i))
}

func signNumber(x number) number {
	if x.isFloat {
		return floatNumber(signFloat(x.f))
	}
	return intNumber(signInt(x.i))
}

func minNumber(x, y number) number {
	if math.IsNaN(y.f) || order(x, y) > 0 {
		return y
	}
	return x
}

func maxNumber(x, y number) number {
	if math.IsNaN(y.f) || order(x, y) < 0 {
		return y
	}
	return x
}

func roundNumber(round func(float64) float64, x number) int64 {
	if x.isFloat {
		return roundFloat(round, x.f)
	}
	return x.i
}

// order is below, at or above zero as the exact value of x is to that of y, and NaN if either is.
func order(x, y number) float64 {
	a, b := x.float(), y.float()
	switch {
	case a != b:
		return a - b
	case x.isFloat && y.isFloat:
		return 0
	case x.isFloat:
		return -order(y, x)
	case y.isFloat && b >= 1<<63:
		return -1
	case y.isFloat:
		return float64(cmp.Compare(x.i, int64(b)))
	}
	return float64(cmp.Compare(x.i, y.i))
}
