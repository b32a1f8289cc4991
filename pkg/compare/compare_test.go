package compare_test

import (
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/compare"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func parse(t *testing.T, text string) *program.Program {
	t.Helper()
	p, err := program.Parse("test.fpl", text)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestVerdicts(t *testing.T) {
	const (
		twoFacts = "p(a) <- 0.3. p(b) <- 0.8."
		swapped  = "p(b) <- 0.8. p(a) <- 0.3."
		raises   = "p(X) <- X is 1 / 0."
	)
	for _, test := range []struct {
		name, before, after string
		options             compare.Options
		want                compare.Verdict
	}{
		{"rounding", twoFacts, "p(a) <- @aver(0.2, 0.4). p(b) <- 0.8.", compare.Options{}, compare.Same},
		{"a degree", twoFacts, "p(a) <- 0.31. p(b) <- 0.8.", compare.Options{}, compare.Different},
		{"the order", twoFacts, swapped, compare.Options{}, compare.Different},
		{"a repeated answer", twoFacts, twoFacts + " p(b) <- 0.8.", compare.Options{}, compare.Different},
		{"greatest answers have no order", twoFacts, swapped + " p(b) <- 0.1.", compare.Options{Best: true}, compare.Same},
		{"a greater answer", twoFacts, twoFacts + " p(a) <- 0.4.", compare.Options{Best: true}, compare.Different},
		{"below the threshold", twoFacts, "p(b) <- 0.8.", compare.Options{Threshold: "0.5"}, compare.Same},
		{"past the first", twoFacts, "p(a) <- 0.3.", compare.Options{First: 1}, compare.Same},
		{"a new error", "p(X) <- X = a & fail.", raises, compare.Options{}, compare.Different},
		{"an old error", raises, raises, compare.Options{}, compare.Undecided},
		{"a limit", "p(X) <- p(X).", "p(X) <- p(X).", compare.Options{Limits: limit.Limits{Steps: 100}}, compare.Undecided},
		{"functions give sets", "p(a) -> x. p(b) -> y.", "p(b) -> y. p(a) -> x.", compare.Options{}, compare.Same},
		{"another value", "p(a) -> x.", "p(a) -> y.", compare.Options{}, compare.Different},
	} {
		var got compare.Verdict
		for r, err := range compare.Programs(t.Context(), parse(t, test.before), parse(t, test.after), []string{"p(X)"}, test.options) {
			if err != nil {
				t.Fatalf("%s: %v", test.name, err)
			}
			got = r.Verdict
		}
		if got != test.want {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}
