package latticefile_test

import (
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// Were a goal abandoned where applying its connective raises an error, unfolding would expose that error.
func TestEvaluatorsAgreeWhereAConnectiveIsUndefinedAtBottom(t *testing.T) {
	const lattice = `
		member(X) :- number(X), 0 =< X, X =< 1.  bot(0.0).  top(1.0).  leq(X, Y) :- X =< Y.
		and_harmonic(X, Y, Z) :- Z is 1 / (1 / X + 1 / Y - 1).
		agr_ratio(X, Y, Z) :- Z is X / Y.
		agr_root(X, Y, Z) :- Z is X * sqrt(2 * Y - 1).`
	p, err := program.Load([]program.Source{{Name: "p.fpl", Data: []byte("f(a) <- 0.2.")}},
		program.Options{LatticeFile: &program.Source{Name: "l.lat.pl", Data: []byte(lattice)}})
	if err != nil {
		t.Fatal(err)
	}
	for goal, raises := range map[string]bool{
		"@ratio(0.2, f(b))": true, "@ratio(0.2, 0.0)": true,
		"@root(0.0, f(a))": true, "@root(0.0, 0.2)": true,
		"0.2 &harmonic f(b)": false, "0.2 &harmonic 0.0": false,
	} {
		for _, reference := range []bool{false, true} {
			search, err := eval.New(p).Query(t.Context(), goal, eval.Options{Reference: reference})
			if err != nil {
				t.Fatal(err)
			}
			count, err := search.Count(0)
			if count != 0 || raises != (err != nil) || raises && !strings.Contains(err.Error(), "has no degree") {
				t.Errorf("%s (reference: %t): got %d answers and %v; want none, and an error: %t", goal, reference, count, err, raises)
			}
		}
	}
}
