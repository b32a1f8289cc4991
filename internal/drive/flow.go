package drive

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/core"
	"github.com/fuzzpe/fuzzpe/internal/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Joins reports whether one predicate may stand for several of the conjuncts of a.
func (d *Driver) Joins(a *core.Apply, e safety.Exposure) bool {
	return IsTNorm(a) && d.Fatal(e) && d.Rearranges(e)
}

// severed reports whether the selected atom passes data to a goal that cannot
// share a predicate with it, as rule(G, Body) does to solve(Body) under an
// average. If the atom stays, nothing will be known of that data.
func (d *Driver) severed(s *selection) bool {
	outputs := slices.DeleteFunc(ast.Vars(s.Term), func(v ast.Var) bool { return among(s.open, v) })
	if len(outputs) == 0 || !d.Unfoldable(s.Goal) {
		return false
	}
	runs := d.appendRuns(nil, d.regroup(s.Body, s.Clause.Exposure), s.Clause.Exposure)
	for i := s.at + 1; i < len(s.sites); i++ {
		if runs[i] != runs[s.at] && safety.Mentions(s.sites[i].Term, outputs) {
			return true
		}
	}
	return false
}

// appendRuns appends, for each goal of f, the number of the first goal that may
// share a predicate with it.
func (d *Driver) appendRuns(runs []int, f core.Formula, e safety.Exposure) []int {
	switch f := f.(type) {
	case *core.Goal:
		return append(runs, len(runs))
	case *core.Apply:
		parts, joins := f.Args(), d.Joins(f, e)
		if joins {
			parts = Conjuncts(f)
		}
		first := len(runs)
		for _, part := range parts {
			if _, isGoal := part.(*core.Goal); isGoal && joins {
				runs = append(runs, first)
			} else {
				runs = d.appendRuns(runs, part, e.Under(f))
				first = len(runs)
			}
		}
	}
	return runs
}
