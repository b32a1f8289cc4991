package subst

import (
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// MaxAnswerSize bounds the symbols of one answer as it is printed. A term that
// shares its parts can be built in a few steps, and be too large ever to print.
const MaxAnswerSize = 30_000_000

// ErrAnswerSize ends a search whose answer is past [MaxAnswerSize].
const ErrAnswerSize limit.Error = "answer size limit reached: an answer has more than 30,000,000 symbols; start the name of its variable with _ to leave it out"

// symbolBytes is as much text as counts for one symbol. A longer name or number counts for several.
const symbolBytes = 16

// PrintedSize returns the number of symbols that terms have when printed, or
// some number above most if they have more.
func PrintedSize(most int, terms ...ast.Term) (size int) {
	for pending := append(make([]ast.Term, 0, 32), terms...); len(pending) > 0 && size <= most; {
		last := len(pending) - 1
		size += 1 + textBytes(pending[last])/symbolBytes
		pending = append(pending[:last], ast.Args(pending[last])...)
	}
	return size
}

// textBytes returns about the length of the name or the big integer at the root of t.
func textBytes(t ast.Term) int {
	if n, isBig := t.(ast.BigInt); isBig {
		return n.Value().BitLen() / 3
	}
	symbol, _ := ast.SymbolOf(t)
	return len(symbol.Name)
}

// CheckAnswerSize returns an error if the values of an answer are past
// [MaxAnswerSize], or if printing them would take more than a memory limit allows.
func CheckAnswerSize(maxMemory int64, values []ast.Term) error {
	// Text is held about four times over while it is built and written.
	const copies, leastRoom = 4, 16 << 20
	room := max(maxMemory/copies, leastRoom)
	pending := append(make([]ast.Term, 0, 32), values...)
	for symbols := 0; len(pending) > 0 && room >= 0; {
		last := len(pending) - 1
		t := pending[last]
		pending = append(pending[:last], ast.Args(t)...)
		text := textBytes(t)
		room -= int64(text) + 1
		symbols += 1 + text/symbolBytes
		if symbols > MaxAnswerSize {
			return ErrAnswerSize
		}
	}
	if room < 0 {
		return limit.ErrMemory
	}
	return nil
}
