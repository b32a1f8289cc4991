package local

import (
	"cmp"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/embedding"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Joins reports whether one predicate may stand for several of the conjuncts of a.
func (u *Unfolder) Joins(a *program.Apply, e safety.Exposure) bool {
	return regroups(a, e) && u.Fatal(e) && u.Rearranges(e)
}

// losesOutput reports whether the selected atom passes data to a goal that cannot
// share a predicate with it, as rule(G, Body) does to solve(Body) under an
// average or behind a cut. If the atom stays, nothing will be known of that data.
func (u *Unfolder) losesOutput(s *selection) bool {
	outputs := s.outputs()
	if len(outputs) == 0 || !u.Unfoldable(s.Goal) {
		return false
	}
	runs := u.appendRuns(nil, u.regroup(s.Body, s.Clause.Exposure), s.Clause.Exposure)
	for i := s.at + 1; i < len(s.sites); i++ {
		// Behind a cut, arithmetic and output gain too little from the data to be copied for it.
		uses := !u.TwoValued || u.dataUsers(s.sites[i:i+1]) != nil
		if runs[i] != runs[s.at] && uses && safety.Mentions(s.sites[i].Term, outputs) {
			return true
		}
	}
	return false
}

// appendRuns appends, for each goal of f, the number of the first goal that may
// share a predicate with it.
func (u *Unfolder) appendRuns(runs []int, f program.Formula, e safety.Exposure) []int {
	switch f := f.(type) {
	case *program.Goal:
		return append(runs, len(runs))
	case *program.Apply:
		parts := f.Args()
		joins := u.Joins(f, e)
		if joins {
			parts = safety.Conjuncts(f)
		}
		first := len(runs)
		for _, part := range parts {
			if _, isGoal := part.(*program.Goal); isGoal && joins && !safety.Cuts(u.Program, part) {
				runs = append(runs, first)
			} else {
				runs = u.appendRuns(runs, part, e.Under(f))
				first = len(runs)
			}
		}
	}
	return runs
}

// bindAgreedOutputs returns a move that leaves the selected atom in place, and binds its
// outputs to what all its heads agree on. So later goals get that data even where
// similarity keeps the atom itself from being unfolded, as in the test
// similarity_in_an_interpreter.fpl.
func (u *Unfolder) bindAgreedOutputs(s *selection) (m move, binds bool) {
	e := s.Site.Exposure
	if !u.Fatal(e) || !u.Rearranges(e) {
		return move{}, false
	}
	inAtom := Count(s.Term)
	inClause := s.Occurrences()
	m = move{body: s.Goal, store: s.store}
	for i, arg := range ast.Args(s.Term) {
		v, ok := arg.(ast.Var)
		if !ok || safety.Among(s.open, v) || inAtom[v.ID] > 1 || inClause[v.ID] == 1 {
			continue
		}
		if agreed := u.agreed(s.Term, i); agreed != nil {
			m.store.Bind(v, ast.Substitute(agreed, func(v ast.Var) ast.Term { return m.store.Fresh(v.Name) }))
			binds = true
		}
	}
	return m, binds
}

// agreed returns what argument i has in common in the heads that atom may match,
// or nil if that is nothing.
func (u *Unfolder) agreed(atom ast.Term, i int) (common ast.Term) {
	for _, rule := range u.MatchingRules(atom) {
		arg := ast.Args(rule.Head)[i]
		common = embedding.Generalize(cmp.Or(common, arg), arg)
		if safety.IsVar(common) {
			return nil
		}
	}
	return common
}
