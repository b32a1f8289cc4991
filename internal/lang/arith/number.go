// Package arith is Prolog arithmetic: exact integers of any size up to
// [MaxIntegerBits], 64-bit floats, and the functions over them.
//
// A [Number] is a small value, so that an engine can compute without
// allocating. Functions are found by symbol and know nothing of terms; what
// goes wrong is an *[Error] that carries ISO's description of it.
package arith

import (
	"cmp"
	"math"
	"math/big"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Number is an integer or a float. The zero Number is the integer 0.
type Number struct {
	bits    int64    // a small integer, or the bits of a float
	big     *big.Int // set only for an integer that does not fit bits
	isFloat bool
}

// Int returns the integer n.
func Int(n int64) Number { return Number{bits: n} }

// Float returns the float f.
func Float(f float64) Number { return Number{bits: int64(math.Float64bits(f)), isFloat: true} }

// Big returns the integer n, which the caller must not change afterwards.
func Big(n *big.Int) Number {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	return Number{big: n}
}

// FromTerm returns the number that t is, if it is one.
func FromTerm(t ast.Term) (Number, bool) {
	switch t := t.(type) {
	case ast.Int:
		return Int(int64(t)), true
	case ast.Float:
		return Float(float64(t)), true
	case ast.BigInt:
		return Number{big: t.Value()}, true
	}
	return Number{}, false
}

// Term undoes [FromTerm].
func (n Number) Term() ast.Term {
	switch {
	case n.isFloat:
		return ast.Float(n.Float64())
	case n.big != nil:
		return ast.Integer(n.big)
	}
	return ast.Int(n.bits)
}

// IsFloat reports whether n is a float rather than an integer.
func (n Number) IsFloat() bool { return n.isFloat }

// Int64 returns n if it is an integer that fits 64 bits.
func (n Number) Int64() (int64, bool) { return n.bits, n.small() }

func (n Number) small() bool { return !n.isFloat && n.big == nil }

// BigInt returns the integer n, of any size. The caller must not change it.
func (n Number) BigInt() *big.Int {
	if n.big != nil {
		return n.big
	}
	return big.NewInt(n.bits)
}

// Float64 returns the float nearest to n.
func (n Number) Float64() float64 {
	if n.isFloat {
		return math.Float64frombits(uint64(n.bits))
	}
	return n.nearestFloat()
}

// nearestFloat is apart so that [Number.Float64] is small enough to be inlined.
//
//go:noinline
func (n Number) nearestFloat() float64 {
	if n.big == nil {
		return float64(n.bits)
	}
	f, _ := n.big.Float64()
	return f
}

func (n Number) isNaN() bool { return n.isFloat && math.IsNaN(n.Float64()) }

func (n Number) finite() bool { return !n.isNaN() && !(n.isFloat && math.IsInf(n.Float64(), 0)) }

func (n Number) sign() int { return Compare(n, Int(0)) }

// Compare returns -1, 0 or 1 as a is below, equal to or above b. It compares
// exact values, so 1 equals 1.0. NaN equals itself and is below the rest.
func Compare(a, b Number) int {
	switch {
	case a.small() && b.small():
		return cmp.Compare(a.bits, b.bits)
	case a.fitsFloat() && b.fitsFloat(), a.isNaN(), b.isNaN():
		return cmp.Compare(a.Float64(), b.Float64())
	case !a.isFloat && !b.isFloat:
		return a.BigInt().Cmp(b.BigInt())
	}
	return a.exact().Cmp(b.exact())
}

func (n Number) fitsFloat() bool {
	return n.isFloat || n.big == nil && -1<<53 <= n.bits && n.bits <= 1<<53
}

func (n Number) exact() *big.Float {
	if n.isFloat {
		return big.NewFloat(n.Float64())
	}
	return new(big.Float).SetInt(n.BigInt())
}

// A Comparison is the set of outcomes for which an arithmetic test holds.
type Comparison uint8

// The outcomes of comparing two numbers. NaN is unordered with every number.
const (
	Less Comparison = 1 << iota
	Equal
	Greater
	Unordered
)

// Mirrored returns the test that holds of the operands in the other order.
func (c Comparison) Mirrored() Comparison {
	if strict := c & (Less | Greater); strict == Less || strict == Greater {
		return c ^ (Less | Greater)
	}
	return c
}

// LookupComparison returns the test that is spelt name, such as "=<".
func LookupComparison(name string) (Comparison, bool) {
	switch name {
	case "<":
		return Less, true
	case "=<":
		return Less | Equal, true
	case "=:=":
		return Equal, true
	case ">=":
		return Greater | Equal, true
	case ">":
		return Greater, true
	case `=\=`:
		return Less | Greater | Unordered, true
	}
	return 0, false
}

// Holds reports whether a and b pass the test.
func (c Comparison) Holds(a, b Number) bool {
	if a.isFloat && b.isFloat {
		switch x, y := a.Float64(), b.Float64(); {
		case x < y:
			return c&Less != 0
		case x > y:
			return c&Greater != 0
		}
	}
	if a.isNaN() || b.isNaN() {
		return c&Unordered != 0
	}
	return c&(Less<<(Compare(a, b)+1)) != 0
}
