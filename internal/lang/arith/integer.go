package arith

import "math/big"

func integers(x, y Number) error {
	switch {
	case x.isFloat:
		return notInteger(x)
	case y.isFloat:
		return notInteger(y)
	}
	return nil
}

// divide returns the quotient and remainder of two integers, rounding the
// quotient down if floor is set and else towards zero.
func divide(x, y Number, floor bool) (whole, rest Number, err error) {
	if err := integers(x, y); err != nil {
		return Number{}, Number{}, err
	}
	switch {
	case y == Int(0):
		return Number{}, Number{}, zeroDivisor()
	case x.big == nil && y.big == nil && y.bits != -1: // MinInt64 / -1 overflows
		q, r := x.bits/y.bits, x.bits%y.bits
		if floor && r != 0 && (r < 0) != (y.bits < 0) {
			q, r = q-1, r+y.bits
		}
		return Int(q), Int(r), nil
	}
	q, r := new(big.Int).QuoRem(x.BigInt(), y.BigInt(), new(big.Int))
	if floor && r.Sign() == -y.sign() {
		q.Sub(q, big.NewInt(1))
		r.Add(r, y.BigInt())
	}
	return Big(q), Big(r), nil
}

func quotient(x, y Number) (Number, error) {
	whole, _, err := divide(x, y, false)
	return whole, err
}

func remainder(x, y Number) (Number, error) {
	_, rest, err := divide(x, y, false)
	return rest, err
}

func floorQuotient(x, y Number) (Number, error) {
	whole, _, err := divide(x, y, true)
	return whole, err
}

func modulo(x, y Number) (Number, error) {
	_, rest, err := divide(x, y, true)
	return rest, err
}

func gcd(x, y Number) (Number, error) {
	if err := integers(x, y); err != nil {
		return Number{}, err
	}
	if x.big != nil || y.big != nil {
		return Big(new(big.Int).GCD(nil, nil, x.BigInt(), y.BigInt())), nil
	}
	a, b := x.bits, y.bits
	for b != 0 {
		a, b = b, a%b
	}
	return abs(Int(a))
}

// bitwise returns ifSmall where both integers fit 64 bits, and else applies op.
func bitwise(x, y Number, ifSmall int64, op func(z, x, y *big.Int) *big.Int) (Number, error) {
	if x.small() && y.small() {
		return Int(ifSmall), nil
	}
	if err := integers(x, y); err != nil {
		return Number{}, err
	}
	return bounded(op(new(big.Int), x.BigInt(), y.BigInt()))
}

func xor(x, y Number) (Number, error) { return bitwise(x, y, x.bits^y.bits, (*big.Int).Xor) }

func shiftLeft(x, y Number) (Number, error) { return shift(x, y, 1) }

func shiftRight(x, y Number) (Number, error) { return shift(x, y, -1) }

// shift moves x left by direction * y places.
func shift(x, y Number, direction int) (Number, error) {
	if err := integers(x, y); err != nil {
		return Number{}, err
	}
	const farEnough = 2 * MaxIntegerBits
	places := direction * int(max(-farEnough, min(y.Float64(), farEnough)))
	switch {
	case places <= 0 && x.big == nil:
		return Int(x.bits >> -places), nil
	case places <= 0:
		return Big(new(big.Int).Rsh(x.big, uint(-places))), nil
	case x.bitLen()+places < 64:
		return Int(x.bits << places), nil
	}
	return bounded(new(big.Int).Lsh(x.BigInt(), uint(places)))
}

func mostSignificantBit(x Number) (Number, error) {
	switch {
	case x.isFloat:
		return Number{}, notInteger(x)
	case x.sign() <= 0:
		return Number{}, undefined()
	}
	return Int(int64(x.bitLen() - 1)), nil
}
