package machine

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
)

// An integer too large for a cell is a compound whose name no program can
// spell. Its arguments are its sign and then its digits, the greatest first, so
// unification and the collector need not know of it.
const (
	bigName      = 0
	digitBits    = 32
	digitsInWord = bits.UintSize / digitBits
)

// numberCell returns n as one cell, if it fits.
func numberCell(n arith.Number) (cell, bool) {
	if n.IsFloat() {
		return floatCell(n.Float64()), true
	}
	i, small := n.Int64()
	return intCell(i), small && fitsCell(i)
}

// appendBig appends the compound for an integer that does not fit a cell.
func appendBig(cells []cell, n arith.Number) []cell {
	if i, small := n.Int64(); small {
		size := uint64(max(i, -i))
		sign := i>>63 | 1
		return append(cells, symbolCell(bigName, 3), intCell(sign), intCell(int64(size>>32)), intCell(int64(uint32(size))))
	}
	value := n.BigInt()
	words := value.Bits()
	digits := (value.BitLen() + digitBits - 1) / digitBits
	cells = append(slices.Grow(cells, 2+digits), symbolCell(bigName, 1+digits), intCell(int64(value.Sign())))
	for i := digits - 1; i >= 0; i-- {
		cells = append(cells, intCell(int64(uint32(words[i/digitsInWord]>>(i%digitsInWord*digitBits)))))
	}
	return cells
}

func (m *Machine) newNumber(n arith.Number) cell {
	if c, fits := numberCell(n); fits {
		return c
	}
	at := len(m.heap)
	if _, small := n.Int64(); !small {
		m.reserveHeap(2 + digitsInWord*len(n.BigInt().Bits()))
	}
	m.heap = appendBig(m.heap, n)
	return tagged(structTag, at)
}

func (m *Machine) isBig(c cell) bool { return c.isStruct() && m.heap[c.index()].name() == bigName }

// number returns the value of c, which must be a number.
func (m *Machine) number(c cell) arith.Number {
	switch {
	case c.isInt():
		return arith.Int(c.int())
	case c.isFloat():
		return arith.Float(c.float())
	}
	parts := m.arguments(c)
	sign := parts[0].int()
	digits := parts[1:]
	if len(digits) == 2 && digits[0].int() < 1<<31 {
		return arith.Int(sign * (digits[0].int()<<32 | digits[1].int()))
	}
	words := make([]big.Word, (len(digits)+digitsInWord-1)/digitsInWord)
	for i, digit := range digits {
		at := len(digits) - 1 - i
		words[at/digitsInWord] |= big.Word(uint32(digit)) << (at % digitsInWord * digitBits)
	}
	value := new(big.Int).SetBits(words)
	if sign < 0 {
		value.Neg(value)
	}
	return arith.Big(value)
}
