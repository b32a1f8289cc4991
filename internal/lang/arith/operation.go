package arith

import (
	"math"
	"math/big"
	"math/bits"
)

// Add returns x + y.
func Add(x, y Number) (Number, error) {
	if x.isFloat || y.isFloat {
		return checked(x.Float64()+y.Float64(), x, y)
	}
	if sum := x.bits + y.bits; x.big == nil && y.big == nil && (sum > x.bits) == (y.bits > 0) {
		return Int(sum), nil
	}
	return bounded(new(big.Int).Add(x.BigInt(), y.BigInt()))
}

// Subtract returns x - y.
func Subtract(x, y Number) (Number, error) {
	if x.isFloat || y.isFloat {
		return checked(x.Float64()-y.Float64(), x, y)
	}
	if difference := x.bits - y.bits; x.big == nil && y.big == nil && (difference < x.bits) == (y.bits > 0) {
		return Int(difference), nil
	}
	return bounded(new(big.Int).Sub(x.BigInt(), y.BigInt()))
}

// Multiply returns x * y.
func Multiply(x, y Number) (Number, error) {
	if x.isFloat || y.isFloat {
		return checked(x.Float64()*y.Float64(), x, y)
	}
	switch size := x.bitLen() + y.bitLen(); {
	case size < 64:
		return Int(x.bits * y.bits), nil
	case size > MaxIntegerBits+1:
		return Number{}, tooLarge()
	}
	return bounded(new(big.Int).Mul(x.BigInt(), y.BigInt()))
}

// Divide returns x / y: an integer if both are and y divides x, else a float.
func Divide(x, y Number) (Number, error) {
	switch {
	case y.isFloat && y.Float64() != 0:
		return checked(x.Float64()/y.Float64(), x, y)
	case y.sign() == 0 && x.sign() == 0 && (x.isFloat || y.isFloat):
		return Number{}, undefined()
	case y.sign() == 0:
		return Number{}, zeroDivisor()
	case x.isFloat || y.isFloat:
		return checked(x.Float64()/y.Float64(), x, y)
	case x.fitsFloat() && y.fitsFloat():
		if x.bits%y.bits == 0 {
			return Int(x.bits / y.bits), nil
		}
		return Float(x.Float64() / y.Float64()), nil
	}
	if whole, rest := new(big.Int).QuoRem(x.BigInt(), y.BigInt(), new(big.Int)); rest.Sign() == 0 {
		return Big(whole), nil
	}
	ratio, _ := new(big.Float).SetPrec(53).Quo(x.exact(), y.exact()).Float64()
	return checked(ratio, x, y)
}

func negate(x Number) (Number, error) {
	if x.isFloat {
		return Float(-x.Float64()), nil
	}
	return Subtract(Int(0), x)
}

func abs(x Number) (Number, error) {
	switch {
	case x.isFloat:
		return Float(math.Abs(x.Float64())), nil
	case x.sign() < 0:
		return negate(x)
	}
	return x, nil
}

func signum(x Number) (Number, error) {
	switch {
	case x.isNaN():
		return x, nil
	case x.isFloat:
		return Float(float64(x.sign())), nil
	}
	return Int(int64(x.sign())), nil
}

// power is **, which is exact where the result is an integer.
func power(x, y Number) (Number, error) {
	switch {
	case x.sign() == 0 && y.sign() < 0:
		return Number{}, zeroDivisor()
	case x.isFloat || y.isFloat:
	case x.bitLen() <= 1:
		if y.sign() == 0 || x.bits == -1 && y.BigInt().Bit(0) == 0 {
			return Int(1), nil
		}
		return x, nil
	case y.sign() >= 0:
		if float64(x.bitLen()-1)*y.Float64() > MaxIntegerBits {
			return Number{}, tooLarge()
		}
		return bounded(new(big.Int).Exp(x.BigInt(), y.BigInt(), nil))
	}
	return checked(math.Pow(x.Float64(), y.Float64()), x, y)
}

// integerPower is ^, which never makes a float of two integers.
func integerPower(x, y Number) (Number, error) {
	if !x.isFloat && !y.isFloat && x.bitLen() > 1 && y.sign() < 0 {
		return Number{}, negativeExponent(x)
	}
	return power(x, y)
}

func bounded(n *big.Int) (Number, error) {
	if n.BitLen() > MaxIntegerBits {
		return Number{}, tooLarge()
	}
	return Big(n), nil
}

// bitLen returns the size of an integer's absolute value.
func (n Number) bitLen() int {
	if n.big != nil {
		return n.big.BitLen()
	}
	return bits.Len64(uint64(max(n.bits, -n.bits)))
}
