package builtin_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

func TestLimitsStopTraversalsOfLargeTerms(t *testing.T) {
	large := ast.List(slices.Repeat([]ast.Term{ast.Int(0)}, 20_000), ast.Nil)
	for name, args := range map[string][]ast.Term{
		"term_variables": {large, ast.Nil}, "numbervars": {large, ast.Int(0), ast.Int(0)},
		"=@=": {large, large}, `\=@=`: {large, large}, "subsumes_term": {large, large},
	} {
		store := builtin.Metered(new(subst.Store).ForBuiltins(), func(bytes int64) error {
			if bytes > 0 {
				return limit.ErrMemory
			}
			return nil
		})
		entry, _ := builtin.Find[ast.Term](ast.Symbol{Name: name, Arity: len(args)})
		if ok, err := entry.Run(store, args); ok || !errors.Is(err, limit.ErrMemory) {
			t.Errorf("%s: got %t and %v, want the limit", name, ok, err)
		}
	}
}
