package contract_test

import (
	"context"
	"path/filepath"
	"testing"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/testkit/contract"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
	"github.com/fuzzpe/fuzzpe/pkg/pe"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// FuzzSpecialize takes any text through parsing, specializing and running. It is
// refused with a diagnostic, or else its residual loads and keeps the contract.
func FuzzSpecialize(f *testing.F) {
	for seed := range uint64(24) {
		p := randprog.New(property.Seeded(seed), randprog.Everything)
		f.Add(p.Text, p.Entries[0], filepath.Ext(p.Name) == ".pl")
	}
	f.Add("p(N) :- numlist(1, 3, L), maplist(q, L, Ms), sum_list(Ms, N). q(X, Y) :- ( X > 1 *-> Y = X ; Y = 0 ).", "p(N)", true)
	f.Add(":- domain(d, 0, 9). :- fuzzy_set(d, [low(0, 2, 5)]). p(X) <- n(X) & @very(low(X)). n(1). n(4).", "p(X)", false)
	f.Fuzz(func(t *testing.T, text, entry string, prolog bool) {
		name := "fuzz.fpl"
		if prolog {
			name = "fuzz.pl"
		}
		p, err := program.Parse(name, text)
		if err != nil {
			if source.Diagnostics(err) == nil {
				t.Fatalf("the error %v is no diagnostic", err)
			}
			return
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		result, err := pe.Specialize(ctx, p, pe.Options{Entries: []string{entry}})
		if budget.Exhausted(err) || source.Diagnostics(err) != nil {
			return
		} else if err != nil {
			t.Fatalf("the error %v is no diagnostic", err)
		}
		check := contract.Check{Name: name, Original: text, Residual: result.Program.String(), Goals: []string{entry}}
		if _, err := check.Run(); err != nil {
			t.Fatalf("%v\nprogram:\n%s\nresidual:\n%s", err, text, check.Residual)
		}
	})
}
