package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
)

// propagateFailure drops the goals that follow one which never succeeds, and those
// that lead up to "fail" without an effect.
func (p *cleaning) propagateFailure() bool {
	failing := p.failingPredicates()
	return p.editAll(func(e *editor, rest conjunction, at position) []program.Formula {
		if len(rest.conjuncts) < 2 || !at.exposure.Fatal(e.Original) {
			return nil
		}
		first, others := rest.conjuncts[0], rest.conjuncts[1:]
		if e.neverSucceeds(first, failing) {
			kept := slices.DeleteFunc(slices.Clone(others), func(f program.Formula) bool { return !e.lowersBound(f, at) })
			if len(kept) == len(others) {
				return nil
			}
			return append([]program.Formula{first}, kept...)
		}
		end := slices.IndexFunc(others, e.isFailure)
		if end < 0 || at.exposure.Has(safety.Counted|safety.Caught) ||
			slices.ContainsFunc(rest.conjuncts[:end+1], func(f program.Formula) bool { return e.lowersBound(f, at) || !e.isQuiet(f) }) {
			return nil
		}
		return others[end:]
	})
}

// lowersBound reports whether f may have a derivation abandoned before it runs.
func (e *editor) lowersBound(f program.Formula, at position) bool {
	return e.Original.Bound(f).Degree != e.Original.Lattice.Top || readsBound(f, at.construct)
}

// failingPredicates returns the new predicates that have no answer above bottom,
// though they may have an effect: the greatest set whose clauses all call a
// member, or fail.
func (c *Code) failingPredicates() map[*Predicate]bool {
	failing := map[*Predicate]bool{}
	for _, pred := range c.Predicates {
		failing[pred] = true
	}
	callers := c.callers()
	for pending := slices.Clone(c.Predicates); len(pending) > 0; {
		pred := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for _, clause := range pred.Clauses {
			if failing[pred] && !c.neverSucceeds(clause.Body, failing) {
				failing[pred] = false
				pending = append(pending, callers[pred]...)
			}
		}
	}
	return failing
}

func (c *Code) neverSucceeds(f program.Formula, failing map[*Predicate]bool) bool {
	fails := func(part program.Formula) bool { return c.neverSucceeds(part, failing) }
	switch f := f.(type) {
	case *program.Apply:
		return f.Connective().Has(degree.BottomAbsorbs) && slices.ContainsFunc(f.Args(), fails)
	case *program.Goal:
		if b, ok := c.branching(f); ok {
			return c.conjoins() && !slices.ContainsFunc(b.branches(), func(branch program.Formula) bool { return !fails(branch) })
		}
		if goal, ok := c.argument(f, builtin.Once); ok {
			return fails(goal)
		}
		return c.isFailure(f) || c.calls(f, "throw", 1) || failing[c.callee(f.Term)]
	}
	return false
}
