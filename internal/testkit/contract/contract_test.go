package contract_test

import (
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/testkit/contract"
	"github.com/fuzzpe/fuzzpe/internal/testkit/swi"
)

func TestEachBreachIsFound(t *testing.T) {
	const original = "p(a) <- 0.5. p(b) <- 0.6."
	for want, residual := range map[string]string{
		"the answers differ":    "p(b) <- 0.6. p(a) <- 0.5.",
		"takes 2 steps":         "p(a) <- 0.5 & true. p(b) <- 0.6.",
		"the residual does not": original + " p(c) <- loop. loop <- loop.",
		"stopped: ":             original + " p(c) <- X > 1.",
		"does not load":         "p(a",
	} {
		_, err := contract.Check{Name: "p.fpl", Original: original, Residual: residual, Goals: []string{"p(X)"}}.Run()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("residual %q: got %v, want a breach that says %q", residual, err, want)
		}
	}
}

func TestEachBreachIsFoundInProlog(t *testing.T) {
	const original = "p(a) :- write(1). p(b) :- write(2), throw(up).\n"
	prolog := swi.ForTest(t)
	for residual, want := range map[string]string{
		"p(a). p(b) :- write(2), throw(up).":               "the output differs",
		"p(a) :- write(1). p(b) :- write(2), fail.":        "the output differs",
		"p(a) :- write(1). p(b) :- write(2), throw(down).": "the output differs",
		original + "q(Lonely).":                            "warns",
	} {
		_, err := contract.Check{Original: original, Residual: residual, Goals: []string{"p(X)"}}.RunInProlog(prolog)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("residual %q: got %v, want a breach that says %q", residual, err, want)
		}
	}
}
