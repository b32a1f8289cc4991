package threshold

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
)

// onlyJoined reports whether the degree of t is the supremum of lesser ones, each
// from another rule instance, so that it takes no search to see that none reaches it.
func (c *completer) onlyJoined(t *target) bool {
	// The reductant of a more general atom is a rule that the model was found without.
	if len(t.parts) < 2 || c.source.Similarity != nil || c.general[t.symbol()] != nil {
		return false
	}
	pred := c.source.Predicate(t.symbol())
	if _, known := c.conjunctive[pred]; !known {
		c.conjunctive[pred] = !slices.ContainsFunc(pred.Rules, func(rule *checked.Rule) bool { return mayJoin(c.source, rule.Body) })
	}
	return c.conjunctive[pred]
}

// mayJoin reports whether one derivation of a body may be above each of the degrees
// that tabulation finds for it one by one, as with "q | r".
func mayJoin(p *checked.Program, f checked.Formula) bool {
	switch f := f.(type) {
	case *checked.Goal:
		return f.Late || p.Control(f) != builtin.None
	case *checked.Apply:
		return !f.Connective().Has(degree.Monotone|degree.BottomAbsorbs) ||
			slices.ContainsFunc(f.Args(), func(arg checked.Formula) bool { return mayJoin(p, arg) })
	}
	return false
}
