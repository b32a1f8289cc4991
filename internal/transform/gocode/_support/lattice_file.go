package support

import (
	"context"

	"github.com/fuzzpe/fuzzpe/pkg/eval"
)

// A Degree is a member of the lattice that the program's lattice file defines.
type Degree struct{ Term Term }

// join asks the engine, which has the lattice file, for a supremum.
func join(a, b Degree) (sup Degree) {
	sup = bottom
	supremum := entry{goal: "@sup(A, B)", inputs: []string{"A", "B"}}
	withoutFacts.solve(context.Background(), &supremum, []Term{a.Term, b.Term}, func(d Degree, _ eval.Answer) bool {
		sup = d
		return false
	})
	return sup
}

// isDegree leaves the rest of the test to the engine.
func isDegree(d Degree) bool { return d.Term != nil }

func member(t Term) (Degree, bool) { return Degree{t}, true }

func degreeTerm(d Degree) Term { return d.Term }
