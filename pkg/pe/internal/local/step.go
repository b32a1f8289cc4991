package local

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A selection is one goal of a clause. The goals before it stay for run time.
type selection struct {
	Clause
	call
	sites []safety.Site
	at    int
	// mayBranch says that several moves would be of use.
	mayBranch bool
	// skipsLookahead says that there is no need to look ahead.
	skipsLookahead bool
}

func (s *selection) before() []safety.Site { return s.sites[:s.at] }

func (s *selection) after() int { return len(s.sites) - s.at - 1 }

// selectGoal selects a goal of c. Variables from next on are free for new ones.
func (u *Unfolder) selectGoal(c Clause, sites []safety.Site, at, next int) *selection {
	s := &selection{Clause: c, sites: sites, at: at, mayBranch: true}
	earlier := Count(c.Head)
	for _, site := range s.before() {
		earlier.Add(site.Term)
	}
	s.call = call{
		Site:  sites[at],
		store: subst.Store{Next: next, OccursCheck: u.Program.Flags.OccursCheck},
		open:  slices.DeleteFunc(ast.Vars(sites[at].Term), func(v ast.Var) bool { return earlier[v.ID] == 0 }),
		known: u.KnownAfter(c.Known, s.before()...),
	}
	u.fuel.Spend(stepCost + 2*len(earlier) + 2*len(sites))
	return s
}

// width returns a number above the ID of each variable of c.
func (c Clause) width() int { return subst.Width(append(safety.Terms(c.Body), c.Head)...) }

// safeMoves returns the moves that may take the place of the selected goal.
func (u *Unfolder) safeMoves(s *selection) ([]move, bool) {
	e := s.Site.Exposure
	if !u.Rearranges(e) && (s.at > 0 || undefined(s.Body)) {
		return nil, false
	}
	moves, ok := u.moves(s.call)
	if !ok && u.movesIntoHead(s) {
		moves, ok = u.resolvents(s.call)
	}
	if !ok {
		return nil, false
	}
	moves = u.unrefuted(s, moves)
	if len(moves) == 0 && !u.Fatal(e) {
		return []move{{body: program.Const(u.Program.Lattice.Bottom), store: s.store}}, true
	}
	if len(moves) == 1 && !moves[0].binds() {
		return moves, true
	}
	return moves, u.mayChoose(s, moves)
}

// unrefuted leaves out the moves that no instance takes, and those that are soon
// seen to fail.
func (u *Unfolder) unrefuted(s *selection, moves []move) []move {
	moves = slices.DeleteFunc(moves, func(m move) bool { return contradicts(s.known, &m.store) })
	e := s.Site.Exposure
	if s.skipsLookahead || len(moves) < 2 || len(moves) > maxLookedAt || !u.Fatal(e) || !u.Rearranges(e) || u.fuel.Spent() || u.mayThrow(s.before()) {
		return moves
	}
	left := 0
	return slices.DeleteFunc(moves, func(m move) bool {
		if left > 1 && !s.mayBranch || !u.refuted(s, m) {
			left++
			return false
		}
		return true
	})
}

func (u *Unfolder) mayThrow(sites []safety.Site) bool {
	return slices.ContainsFunc(sites, func(site safety.Site) bool { return u.Traits(site.Goal)&safety.Effects != 0 })
}

// mayChoose reports whether the choice among moves, or their failure, may be
// made by the heads of clauses, and so ahead of the goals before.
func (u *Unfolder) mayChoose(s *selection, moves []move) bool {
	e := s.Site.Exposure
	switch {
	case e.Has(safety.Counted | safety.Caught):
		// Under a lower bound the derivation may be abandoned before it chooses.
		if u.Program.Bound(s.Body).Degree != u.Program.Lattice.Top {
			return false
		}
	case u.mayThrow(s.before()):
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
		return !isTest || !u.Fatal(site.Exposure) || !info.Decided(ast.Args(r.resolve(site.Term))) || r.cyclic
	})
}

// commutes reports whether the bindings of m may be made before the goals run.
func (u *Unfolder) commutes(goals []safety.Site, m move) bool {
	// After arithmetic its variables are ground, and no binding can touch them.
	evaluated := Occurrences{}
	for _, site := range goals {
		fatal := u.Fatal(site.Exposure)
		if symbol, _ := ast.SymbolOf(site.Term); fatal && !site.Late && safety.IsArithmetic(symbol) {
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

// keepsIdentity reports whether t is a test of identity that m cannot sway. Any
// open variable may be an alias of any other, so it is not enough that m leaves
// the test's own variables alone.
func keepsIdentity(t ast.Term, m move) bool {
	symbol, _ := ast.SymbolOf(t)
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

// undefined reports whether f has a connective that raises an error when reached.
func undefined(f program.Formula) bool {
	a, ok := f.(*program.Apply)
	return ok && (a.Err() != nil || slices.ContainsFunc(a.Args(), undefined))
}

// take returns the clause that a move leads to, if a program can hold it.
func (u *Unfolder) take(s *selection, m move) (Clause, bool) {
	r := resolver{store: &m.store, names: betterNames(m, s.store.Next)}
	c := Clause{Head: r.resolve(s.Head), Exposure: s.Clause.Exposure}
	c.Body = program.MapTerms(replace(s.Body, s.at, m.body), r.resolve)
	known := s.Known
	if len(known) > 0 && !onlyShapes(m.pattern) {
		known = lasting(known)
	}
	for _, test := range known {
		c.Known = append(c.Known, r.resolve(test))
	}
	size, fits := safety.Size(u.maxSize, append(safety.Terms(c.Body), c.Head)...)
	u.fuel.Spend(stepCost + 2*size)
	if !fits || r.cyclic {
		return Clause{}, false
	}
	body, ok := u.settle(c.Body)
	if !ok {
		return Clause{}, false
	}
	c.Body = safety.Fold(u.Program, body, c.Exposure)
	return c, true
}

// betterNames returns the names that the rule of m has for variables that have
// none so far, or just a letter. The rule's own variables start at offset.
func betterNames(m move, offset int) (names map[int]string) {
	if m.rule == nil || m.rule.Vars == 0 {
		return nil
	}
	worth := func(name string) int { return min(len(strings.Trim(name, "_0123456789")), 2) }
	for t := range ast.Subterms(m.rule.Head) {
		own, isVar := t.(ast.Var)
		if !isVar {
			continue
		}
		if v, ok := m.store.Deref(ast.Var{ID: own.ID + offset, Name: own.Name}).(ast.Var); ok && worth(own.Name) > worth(v.Name) {
			if names == nil {
				names = map[int]string{}
			}
			names[v.ID] = own.Name
		}
	}
	return names
}

// readsLate reports whether f has a variable among other operands. A goal that is
// built at run time reads all its variables as it starts, while a body reads each
// on reaching it, so such a formula cannot move from the one to the other.
func readsLate(f program.Formula) bool {
	_, isApply := f.(*program.Apply)
	return isApply && slices.ContainsFunc(safety.Sites(f, 0), func(site safety.Site) bool { return site.Late })
}

// settle reads the late goals of f that are now known. It fails if a binding has
// put a cut, or something that is no formula, where a goal belongs.
func (u *Unfolder) settle(f program.Formula) (program.Formula, bool) {
	p, plain, ok := u.Program, true, true
	for g := range program.Goals(f) {
		plain = plain && !g.Late && p.Control(g) == builtin.None
	}
	if plain {
		return f, true
	}
	f = program.MapGoals(f, func(g *program.Goal) program.Formula {
		if !g.Late {
			return g
		}
		known, err := p.Formula(g.Term, g.Place)
		if err != nil || readsLate(known) {
			ok = false
			return g
		}
		return known
	})
	return f, ok && p.Validate(f) == nil && !p.HasCut(f) && (p.Flags.FailureSteps || !safety.MayCut(p, f))
}
