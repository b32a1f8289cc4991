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

// PrintedSize returns the number of symbols that terms have when printed, or
// some number above most if they have more.
func PrintedSize(most int, terms ...ast.Term) (size int) {
	for pending := append(make([]ast.Term, 0, 32), terms...); len(pending) > 0 && size <= most; size++ {
		last := len(pending) - 1
		pending = append(pending[:last], ast.Args(pending[last])...)
	}
	return size
}
