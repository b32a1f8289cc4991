package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// isBarrier reports whether running a goal shows even if the derivation then
// fails. Neither a binding nor a failure may move ahead of such a goal.
func (u *Unfolder) isBarrier(site safety.Site) bool {
	traits := u.Traits(site.Goal)
	switch {
	case safety.Cuts(u.Program, site.Goal), site.Exposure.Has(safety.Caught) && traits&safety.Raises != 0:
		return true
	case traits&safety.Effects == 0:
		return false
	}
	return !u.pure(site.Goal)
}

func (u *Unfolder) hasBarrier(sites []safety.Site) bool {
	return slices.ContainsFunc(sites, u.isBarrier)
}

// mayChoose reports whether the choice among moves, or their failure, may be
// made by the heads of clauses, and so ahead of the goals before.
func (u *Unfolder) mayChoose(s *selection, moves []move) bool {
	e := s.Site.Exposure
	// Under a lower bound the derivation may be abandoned before it chooses.
	if e.Has(safety.Counted|safety.Caught) && u.Program.Bound(s.Body).Degree != u.Program.Lattice.Top || u.hasBarrier(s.before()) {
		return false
	}
	if !u.Fatal(e) {
		// No instance may lose its failure step, unless that leads nowhere.
		covered := slices.ContainsFunc(moves, func(m move) bool { return !m.binds() })
		return s.at == 0 && (covered || u.failureGivesBottom(s, moves))
	}
	repeats := 0
	for _, m := range moves {
		if m.binds() && !u.commutes(s.before(), m) {
			return false
		}
		if len(moves) > 1 && !u.settles(s.before(), m) {
			repeats++
		}
	}
	// The goals before must not run twice, nor their answers change places.
	return repeats == 0 || repeats == 1 && u.afterTests(s.before()) < 0
}

// settles reports whether the bindings of m decide all of the goals.
func (u *Unfolder) settles(goals []safety.Site, m move) bool {
	r := resolver{store: &m.store}
	return !slices.ContainsFunc(goals, func(site safety.Site) bool {
		info, isTest := safety.IsTest(u.Program, site.Goal)
		return !isTest || !u.Fatal(site.Exposure) || !u.decidedTest(info, r.resolve(site.Term)) || r.cyclic
	})
}

func (u *Unfolder) decidedTest(info builtin.Info, test ast.Term) bool {
	return info.Decided(ast.Args(test)) && safety.Portable(u.Program, test)
}

// commutes reports whether the bindings of m may be made before the goals run.
func (u *Unfolder) commutes(goals []safety.Site, m move) bool {
	// After arithmetic its variables are ground, and no binding can touch them.
	evaluated := Occurrences{}
	for _, site := range goals {
		fatal := u.Fatal(site.Exposure)
		if symbol := symbolOf(site.Term); fatal && !site.Late && safety.IsArithmetic(symbol) {
			evaluated.Add(site.Term)
		}
		if fatal && (u.pure(site.Goal) || keepsIdentity(site.Term, m)) {
			continue
		}
		if slices.ContainsFunc(ast.Vars(site.Term), func(v ast.Var) bool { return evaluated[v.ID] == 0 }) {
			return false
		}
	}
	return true
}

// keepsIdentity reports whether t is a test of identity whose outcome m cannot change. Any
// open variable may be an alias of any other, so it is not enough that m leaves
// the test's own variables alone.
func keepsIdentity(t ast.Term, m move) bool {
	symbol := symbolOf(t)
	switch symbol {
	case ast.Symbol{Name: "==", Arity: 2}:
		return onlyShapes(m.pattern)
	case ast.Symbol{Name: `\==`, Arity: 2}:
		// Terms that end up apart were never identical.
		info, _ := builtin.Describe(symbol)
		r := resolver{store: &m.store}
		sides := ast.Args(r.resolve(t))
		return onlyShapes(m.pattern) || !r.cyclic && info.Decided(sides) && !ast.Equal(sides[0], sides[1])
	}
	return false
}

// onlyShapes reports whether all the leaves of a pattern are distinct variables.
// Unifying with it never makes two terms identical that were not.
func onlyShapes(pattern safety.Pattern) bool {
	var leaves safety.Pattern
	for _, t := range pattern {
		for sub := range ast.Subterms(t) {
			if len(ast.Args(sub)) == 0 {
				leaves = append(leaves, sub)
			}
		}
	}
	return leaves.General()
}

// keepsTiming reports whether it cannot show that a step makes a degree known
// before the goals to its left have run. plugged is the body after the step, and
// settled is that with the variables read that have become degrees or goals.
func (u *Unfolder) keepsTiming(s *selection, head ast.Term, plugged, settled program.Formula) bool {
	if u.Rearranges(s.Clause.Exposure) && !u.Program.Flags.SimplificationSteps {
		return true
	}
	sites := safety.Sites(plugged, s.Clause.Exposure)
	overtaken := 0
	if s.at > 0 && !u.Rearranges(s.Site.Exposure) {
		if u.MaySkip(s.Site.Exposure) && bindsElsewhere(s, head, sites) {
			return false
		}
		if !safety.SameBounds(u.Program, s.Body, plugged) {
			overtaken = s.at
		}
	}
	if !safety.SameBounds(u.Program, plugged, settled) {
		for i, site := range sites {
			if site.Late && !safety.IsVar(site.Term) && !u.Rearranges(site.Exposure) {
				overtaken = max(overtaken, i)
			}
		}
	}
	return overtaken == 0 || u.mayBeAbandoned(head, sites[:overtaken])
}

// bindsElsewhere reports whether a step has changed the head, or a goal that may run
// although the selected one is skipped.
func bindsElsewhere(s *selection, head ast.Term, after []safety.Site) bool {
	same := func(a, b safety.Site) bool { return ast.Equal(a.Term, b.Term) }
	later := s.sites[s.at+1:]
	return !ast.Equal(s.Head, head) || !plainConjunction(s.Body) && !slices.EqualFunc(later, after[len(after)-len(later):], same)
}

// mayBeAbandoned reports whether it is all one to truth_degree if a derivation is
// abandoned before these goals or after them: they have one derivation, and bind
// nothing that a caller sees.
func (u *Unfolder) mayBeAbandoned(head ast.Term, sites []safety.Site) bool {
	flags := u.Program.Flags
	if !flags.FailureSteps || flags.SimplificationSteps || sites[0].Exposure.Has(safety.Caught) {
		return false
	}
	w := singleDerivation{Unfolder: u, seen: Count(head), computed: Occurrences{}}
	return !slices.ContainsFunc(sites, func(site safety.Site) bool { return !w.holds(site.Goal) })
}

// A singleDerivation checks goals from left to right for [Unfolder.mayBeAbandoned].
type singleDerivation struct {
	*Unfolder
	// seen are the variables that a caller has; computed, those that hold a number.
	seen, computed Occurrences
}

func (w singleDerivation) holds(g *program.Goal) bool {
	p := w.Program
	symbol := symbolOf(g.Term)
	args := ast.Args(g.Term)
	if _, isTest := safety.IsTest(p, g); isTest {
		return symbol.Name != "throw"
	}
	switch control := p.Control(g); {
	case g.Late:
		v, isVar := g.Term.(ast.Var)
		_, isDegree := p.Lattice.Member(g.Term)
		return isDegree || isVar && w.computed[v.ID] > 0
	case symbol.String() == "is/2":
		w.computed.Add(args[0])
		return !slices.ContainsFunc(ast.Vars(args[0]), func(v ast.Var) bool { return w.seen[v.ID] > 0 })
	case control == builtin.IfThen || control == builtin.Or && safety.IsConditional(args[0]):
		inner, err := p.Inner(g)
		return err == nil && !slices.ContainsFunc(inner, func(part program.Formula) bool {
			return slices.ContainsFunc(safety.Sites(part, 0), func(site safety.Site) bool { return !w.holds(site.Goal) })
		})
	}
	return w.IsFuzzySet(p.Predicate(symbol))
}
