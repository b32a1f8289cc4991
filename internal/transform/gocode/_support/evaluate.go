package support

import (
	"fmt"
	"math"
)

// evaluate returns the value of a term as an arithmetic expression.
func evaluate(t Term) number {
	if i, ok := t.(Int); ok {
		return intNumber(int64(i))
	}
	return evaluateAt(t, 0)
}

func evaluateAt(t Term, depth int) number {
	if depth > MaxDepth {
		raise(ErrDepth)
	}
	switch t := t.(type) {
	case Int:
		return intNumber(int64(t))
	case Float:
		return floatNumber(float64(t))
	}
	name, args := nameOf(t), argsOf(t)
	switch len(args) {
	case 0:
		if value, ok := namedNumbers[name]; ok {
			return value
		}
	case 1:
		if f := unaryFunction(name); f != nil {
			return f(evaluateAt(args[0], depth+1))
		}
	case 2:
		if f := binaryFunction(name); f != nil {
			return f(evaluateAt(args[0], depth+1), evaluateAt(args[1], depth+1))
		}
	}
	panic(abort{programError(fmt.Sprintf("type error: %s/%d is not a number or an arithmetic function", name, len(args)))})
}

var namedNumbers = map[string]number{
	"pi": floatNumber(math.Pi), "e": floatNumber(math.E), "epsilon": floatNumber(0x1p-52),
	"inf": floatNumber(math.Inf(1)), "infinite": floatNumber(math.Inf(1)), "nan": floatNumber(math.NaN()),
	"max_integer": intNumber(math.MaxInt64), "min_integer": intNumber(math.MinInt64),
}
