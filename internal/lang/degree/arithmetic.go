package degree

import "math"

// An Arithmetic names a connective that is a plain operator on the numbers of a
// lattice file. The second word of such a degree is 0 for a float and 1 for an integer.
type Arithmetic uint8

// The operators.
const (
	NoArithmetic Arithmetic = iota
	Adds
	Multiplies
)

// NearCancellation is a relative size well above that at which a sum of floats counts as zero.
const NearCancellation = 1e-9

// Apply computes the operator, unless the connective itself must be asked: for a
// degree that is no number, two integers, or a result that is near zero or infinite.
func (o Arithmetic) Apply(a, b Degree) (value Degree, ok bool) {
	x, y := math.Float64frombits(a.A), math.Float64frombits(b.A)
	z := x * y
	if o == Adds {
		z = x + y
	}
	return Degree{A: math.Float64bits(z)}, a.B+b.B <= 1 && z*z > NearCancellation*NearCancellation*x*x && z-z == 0
}
