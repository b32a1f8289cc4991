package fixpoint

import (
	"math"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// A Formula is the right side of an equation.
type Formula struct {
	value func(x []wide) wide
	// unknowns are those that it uses, in order.
	unknowns []int
	// rough says that some part is only as precise as a float.
	rough bool
}

// Constant returns the formula for a degree, taken to be the decimal that it prints as.
func Constant(degree float64) Formula {
	exact := decimal(degree)
	return Formula{value: func([]wide) wide { return exact }}
}

// Approached is [Constant] for a limit that was found by iterating in floats.
func Approached(degree float64) Formula { return Constant(shorten(degree)) }

// Unknown returns the formula for the left side of equation i.
func Unknown(i int) Formula {
	return Formula{value: func(x []wide) wide { return x[i] }, unknowns: []int{i}}
}

// Apply applies a connective: kernel if that names one, and else other.
func Apply(kernel degree.Kernel, args []Formula, other func([]float64) (float64, error)) Formula {
	f := Formula{rough: kernel == degree.NoKernel}
	for _, arg := range args {
		f.unknowns = append(f.unknowns, arg.unknowns...)
		f.rough = f.rough || arg.rough
	}
	slices.Sort(f.unknowns)
	f.unknowns = slices.Compact(f.unknowns)
	if kernel != degree.NoKernel {
		f.value = func(x []wide) wide { return fold(kernel, args, x) }
		return f
	}
	values := make([]float64, len(args))
	f.value = func(x []wide) wide {
		for i, arg := range args {
			values[i] = arg.value(x).hi
			if !(0 <= values[i] && values[i] <= 1) {
				return wide{hi: math.NaN()}
			}
		}
		result, err := other(values)
		if err != nil {
			result = math.NaN()
		}
		return wide{hi: result}
	}
	return f
}

func fold(kernel degree.Kernel, args []Formula, x []wide) wide {
	result := args[0].value(x)
	for _, arg := range args[1:] {
		result = binary(kernel, result, arg.value(x))
	}
	switch kernel {
	case degree.Mean:
		return result.over(float64(len(args)))
	case degree.Square:
		return result.times(result)
	}
	return result
}

func binary(kernel degree.Kernel, a, b wide) wide {
	one := wide{hi: 1}
	switch kernel {
	case degree.Min:
		return lesser(a, b)
	case degree.Max:
		return greater(a, b)
	case degree.Product:
		return a.times(b)
	case degree.ProbSum:
		return a.plus(b).minus(a.times(b))
	case degree.LukaAnd:
		return greater(wide{}, a.plus(b).minus(one))
	case degree.LukaOr:
		return lesser(one, a.plus(b))
	}
	return a.plus(b)
}
