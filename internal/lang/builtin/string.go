package builtin

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// String names '$string'(+String, ?Term), which stands for Term = "text" in a Prolog
// file. Here that is a list of characters and in SWI-Prolog it is not, so the call is
// never decided ahead of time.
const String = "$string"

func stringValue[T comparable](s Store[T], args []T) (bool, error) {
	value := s.Deref(args[0])
	if s.Kind(value) != Atom {
		return s.Unify(value, args[1]), nil
	}
	if text, isString := chars.StringText(s.Symbol(value).Name); isString {
		value = s.NewTerm(string(ast.Nil), nil)
		for _, r := range slices.Backward([]rune(text)) {
			value = s.NewTerm(ast.Cons, []T{s.NewTerm(string(r), nil), value})
		}
	}
	return s.Unify(value, args[1]), nil
}
