package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// MatchingRules returns the rules whose heads do not clash with atom.
func (u *Unfolder) MatchingRules(atom ast.Term) []*program.Rule {
	candidates := u.Program.Candidates(atom, &subst.Store{})
	u.fuel.Spend(2 * len(candidates))
	return slices.DeleteFunc(slices.Clone(candidates), func(rule *program.Rule) bool { return safety.Clash(u.Program, atom, rule.Head) })
}

// steady reports whether c is [safety.Steady] with each head.
func (u *Unfolder) steady(c call) bool {
	if u.Program.Similarity == nil || len(c.open) == 0 {
		return true
	}
	return !slices.ContainsFunc(u.MatchingRules(c.Term), func(rule *program.Rule) bool {
		return !safety.Steady(u.Program, c.Term, rule.Head, c.store, c.open)
	})
}

// separable reports whether c is [safety.Separable] with each head.
func (u *Unfolder) separable(c call) bool {
	if u.Program.Similarity == nil || !u.Unfoldable(c.Goal) || !safety.Linear(c.Term) {
		return false
	}
	return !slices.ContainsFunc(u.MatchingRules(c.Term), func(rule *program.Rule) bool {
		return !safety.Separable(u.Program, c.Term, rule.Head, c.Exposure)
	})
}

// movesIntoHead reports whether the weak unification of the selected goal may
// become part of that of the clause's head.
func (u *Unfolder) movesIntoHead(s *selection) bool {
	p := u.Program
	e := s.Site.Exposure
	if s.inner || s.at > 0 || len(s.known) > 0 || !u.Fatal(e) || !u.Rearranges(e) || !u.separable(s.call) || !u.JoinsHead(s.Body, s.Goal, e) {
		return false
	}
	moves, ok := u.resolvents(s.call)
	return ok && !slices.ContainsFunc(moves, func(m move) bool {
		old := safety.Resolution{
			Head: s.Head, Atom: s.Term,
			CalleeHead: subst.Shift(m.rule.Head, s.store.Next), Body: p.Term(replace(s.Body, s.at, m.body)),
		}
		return !safety.SameMatches(p, old, m.store.Export(old.Head), m.store.Export(old.Body))
	})
}
