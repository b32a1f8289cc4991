package support

import (
	"math"
	"math/bits"
)

const errZeroDivisor = programError("evaluation error: division by zero")

const errUndefined = programError("evaluation error: the result is undefined")

func addInt(x, y int64) int64 {
	sum := x + y
	if (sum > x) != (y > 0) {
		panic(abort{ErrOverflow})
	}
	return sum
}

func subInt(x, y int64) int64 {
	difference := x - y
	if (difference < x) != (y > 0) {
		panic(abort{ErrOverflow})
	}
	return difference
}

func mulInt(x, y int64) int64 {
	high, low := bits.Mul64(uint64(x), uint64(y))
	// The signed product's high word must be the sign of its low word.
	if int64(high)-(x>>63)&y-(y>>63)&x != int64(low)>>63 {
		panic(abort{ErrOverflow})
	}
	return int64(low)
}

func negInt(x int64) int64 { return subInt(0, x) }

func absInt(x int64) int64 {
	if x < 0 {
		return negInt(x)
	}
	return x
}

func signInt(x int64) int64 { return max(-1, min(x, 1)) }

// quoInt rounds towards zero.
func quoInt(x, y int64) int64 {
	if y == -1 {
		return negInt(x)
	}
	return x / nonzero(y)
}

// divInt rounds down.
func divInt(x, y int64) int64 {
	quotient := quoInt(x, y)
	if rest := x % y; rest != 0 && (rest < 0) != (y < 0) {
		quotient--
	}
	return quotient
}

// remInt has the sign of x.
func remInt(x, y int64) int64 { return x % nonzero(y) }

// modInt has the sign of y.
func modInt(x, y int64) int64 {
	rest := x % nonzero(y)
	if rest != 0 && rest^y < 0 {
		rest += y
	}
	return rest
}

func nonzero(divisor int64) int64 {
	if divisor == 0 {
		panic(abort{errZeroDivisor})
	}
	return divisor
}

func gcdInt(x, y int64) int64 {
	for y != 0 {
		x, y = y, x%y
	}
	return absInt(x)
}

func shiftLeft(x, places int64) int64 {
	if places < 0 {
		return x >> -max(places, -63)
	}
	if x<<places>>places != x {
		raise(ErrOverflow)
	}
	return x << places
}

func shiftRight(x, places int64) int64 { return shiftLeft(x, -max(places, -math.MaxInt64)) }

func msbInt(x int64) int64 {
	if x <= 0 {
		raise(errUndefined)
	}
	return int64(bits.Len64(uint64(x)) - 1)
}

// powInt is ^, which never makes a float of two integers.
func powInt(base, exponent int64) int64 {
	switch {
	case exponent < 0 && base == 0:
		raise(errZeroDivisor)
	case exponent < 0 && (base < -1 || base > 1):
		raise(programError("type error: an integer to a negative power is no integer; use ** or a float base"))
	case exponent < 0:
		exponent &= 1
	}
	power := int64(1)
	for ; exponent > 0; exponent >>= 1 {
		if exponent&1 == 1 {
			power = mulInt(power, base)
		}
		if exponent > 1 {
			base = mulInt(base, base)
		}
	}
	return power
}
