package safety

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
)

const tnormLaws = degree.Monotone | degree.BottomAbsorbs | degree.TopIdentity | degree.Associative | degree.Commutative

// IsTNorm reports whether a is a conjunction that may be regrouped at will.
func IsTNorm(a *program.Apply) bool {
	return a.Connective().Has(tnormLaws) && (len(a.Args()) == 2 || a.Connective().Binary != nil)
}

// Conjuncts returns the operands of the nested uses of a t-norm.
func Conjuncts(a *program.Apply) []program.Formula { return appendConjuncts(nil, a, a.Connective()) }

func appendConjuncts(list []program.Formula, f program.Formula, c *degree.Connective) []program.Formula {
	a, ok := f.(*program.Apply)
	if !ok || a.Connective() != c || !IsTNorm(a) {
		return append(list, f)
	}
	for _, arg := range a.Args() {
		list = appendConjuncts(list, arg, c)
	}
	return list
}

// Conjoin undoes [Conjuncts], with the connective of like.
func Conjoin(like *program.Apply, conjuncts []program.Formula) program.Formula {
	joined := conjuncts[len(conjuncts)-1]
	for _, f := range slices.Backward(conjuncts[:len(conjuncts)-1]) {
		joined = like.With(f, joined)
	}
	return joined
}

// Neutral reports whether at most one of the conjuncts is graded.
func (a *Analysis) Neutral(conjuncts []program.Formula) bool {
	graded := func(f program.Formula) bool { return a.Traits(f)&Graded != 0 }
	first := slices.IndexFunc(conjuncts, graded)
	return first < 0 || !slices.ContainsFunc(conjuncts[first+1:], graded)
}
