package degree

// A Kernel names a function on [0,1].
type Kernel uint8

// The connectives of the unit lattice.
const (
	NoKernel Kernel = iota
	Min
	Product
	LukaAnd
	Max
	ProbSum
	LukaOr
	Mean
	Square
)

// Arity returns the number of arguments that [Kernel.Apply] reads, or 0 for [NoKernel].
func (k Kernel) Arity() int {
	switch k {
	case NoKernel:
		return 0
	case Square:
		return 1
	}
	return 2
}

// Apply computes the function on two numbers. [Square] ignores the first.
func (k Kernel) Apply(a, b float64) float64 {
	switch k {
	case Min:
		return min(a, b)
	case Product:
		return a * b
	case LukaAnd:
		return Lukasiewicz(a, b)
	case Max:
		return max(a, b)
	case ProbSum:
		return ProbabilisticSum(a, b)
	case LukaOr:
		return min(1, a+b)
	case Mean:
		return (a + b) / 2
	}
	return b * b
}
