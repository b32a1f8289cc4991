package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A choice is a goal that takes the first of its alternatives whose guard succeeds:
// an if-then-else, once/1, a negation, or an atom whose rules cut.
type choice struct {
	alternatives []alternative
	// control is the construct, or [builtin.None] for an atom.
	control builtin.Control
}

// An alternative is a move that commits once its guard has an answer. Its bindings
// come before the guard, and its body after. Without a guard it commits to nothing.
type alternative struct {
	move
	guard program.Formula
	// certain says that the guard cannot fail.
	certain bool
}

// unlimited stands for the steps saved inside a condition, where none are counted.
const unlimited = 1 << 24

// decide returns what is left of the selected goal, if it is a choice, once its guards
// are unfolded. For an atom, resolvents are its moves.
func (u *unfolding) decide(b branch, s *selection, resolvents []move) *choice {
	c := &choice{control: u.Program.Control(s.Goal)}
	written := u.alternativesOf(b, s, resolvents)
	if written == nil {
		return nil
	}
	for _, a := range written {
		if contradicts(s.known, &a.store) {
			continue
		}
		if a.guard == nil {
			if c.control != builtin.None || !u.refuted(s.Site, a.move, nil) {
				c.alternatives = append(c.alternatives, a)
			}
			continue
		}
		cases, commits, ok := u.unfoldGuard(b, s, a)
		if !ok {
			return nil
		}
		c.alternatives = append(c.alternatives, cases...)
		if commits {
			break
		}
		if c.control == builtin.None && len(c.alternatives) > 1 && !u.inlinesAsConditional(s, resolvents) {
			u.undecided[u.callKey(s.call)] = true
			return nil
		}
	}
	return c
}

func (u *Unfolder) callKey(c call) string {
	return Key(c.Term, Tuple("open", c.open), ast.Int(c.Exposure))
}

// alternativesOf returns the selected goal as alternatives, or nil if it is no choice
// or cannot be taken apart.
func (u *unfolding) alternativesOf(b branch, s *selection, resolvents []move) []alternative {
	p := u.Program
	if u.depth >= maxDepth || !safety.JoinsTests(p) || !u.Rearranges(s.Site.Exposure) && undefined(s.Body) {
		return nil
	}
	inner, err := p.Inner(s.Goal)
	first := alternative{move: move{body: program.Const(p.Lattice.Top), store: s.store, saves: 1}}
	var others []alternative
	switch control := p.Control(s.Goal); {
	case control == builtin.None:
		return u.ruleAlternatives(b, s, resolvents)
	case err != nil:
		return nil
	case control == builtin.Once || control == builtin.Not:
		first.guard = inner[0]
	case control == builtin.IfThen:
		first.guard, first.body = inner[0], inner[1]
	case control == builtin.Or && safety.IsConditional(ast.Args(s.Term)[0]):
		parts, err := p.Inner(inner[0].(*program.Goal))
		if err != nil {
			return nil
		}
		others = []alternative{unguardedBranch(s, inner[1])}
		first.guard, first.body = parts[0], parts[1]
	default:
		return nil
	}
	if safety.Cuts(p, first.guard) {
		return nil
	}
	return append([]alternative{first}, others...)
}

// unguardedBranch returns the alternative that goes on with a branch of the selected disjunction.
func unguardedBranch(s *selection, body program.Formula) alternative {
	return alternative{move: move{body: body, store: s.store, saves: 1}}
}

func (u *unfolding) ruleAlternatives(b branch, s *selection, resolvents []move) (alternatives []alternative) {
	if len(resolvents) == 0 || !u.resolvesCuts(s.Site.Exposure) || u.undecided[u.callKey(s.call)] {
		return nil
	}
	if grown := b.embedded(u.Unfolder, s); grown != nil && grown.depth < u.depth {
		return nil
	}
	for _, m := range resolvents {
		a := alternative{move: m}
		if safety.Cuts(u.Program, m.body) {
			var ok bool
			a.guard, a.body, ok = u.splitAtCut(conjuncts(m.body))
			if !ok {
				return nil
			}
			a.saves++
		}
		alternatives = append(alternatives, a)
	}
	return alternatives
}

// splitAtCut returns the goals before the first cut and those after it, in which a
// further cut becomes an if-then. It fails on a cut inside a branch.
func (u *Unfolder) splitAtCut(goals []program.Formula) (guard, rest program.Formula, ok bool) {
	p := u.Program
	cuts := func(f program.Formula) bool { return safety.Cuts(p, f) }
	at := slices.IndexFunc(goals, cuts)
	if cut, isGoal := goals[at].(*program.Goal); !isGoal || !safety.IsCut(cut) {
		return nil, nil, false
	}
	guard = u.conjoin(goals[:at]...)
	later := goals[at+1:]
	if !slices.ContainsFunc(later, cuts) {
		return guard, u.conjoin(later...), true
	}
	condition, then, ok := u.splitAtCut(later)
	switch {
	case !ok || hasLateGoal(condition) || hasLateGoal(then):
		return nil, nil, false
	case p.Bound(condition).Exact:
		return guard, then, true
	}
	return guard, u.construct("->", condition, then), true
}

func hasLateGoal(f program.Formula) bool {
	return slices.ContainsFunc(safety.Sites(f, 0), func(site safety.Site) bool { return site.Late })
}

// unfoldGuard returns the cases into which the guard of a falls, and whether the last of them
// is sure to commit.
func (u *unfolding) unfoldGuard(b branch, s *selection, a alternative) (cases []alternative, commits, ok bool) {
	if !u.finite(s.Term, &a.store) {
		return nil, false, false
	}
	r := resolver{store: &a.store}
	vars := ast.Vars(s.Term)
	body := r.formula(a.body)
	carried := Tuple("carried", ast.Vars(safety.Terms(body)...))
	used := append(u.dataUsers(safety.Sites(body, 0)), r.resolve(Tuple("wanted", u.wanted(s))))
	guard := Clause{
		Head: r.resolve(Tuple("guard", vars)), Free: freeAmong(vars, s.open), Known: knownUnder(s.known, a.move, &r),
		Exposure: s.Site.Exposure, Saved: s.Saved + a.saves, laterVars: laterVars{Tuple("used", ast.Vars(used...)), carried},
	}
	if a.rule == nil {
		guard.Exposure = u.Inside(builtin.IfThen, 0, s.Site.Exposure)
		guard.Saved = unlimited
	}
	settled, calls, ok := u.settle(r.formula(a.guard))
	if !ok {
		return nil, false, false
	}
	guard.Body = safety.Fold(u.Program, settled, guard.Exposure)
	guard.Saved -= calls
	tree, commits := u.nested(b, s, firstAnswer, guard, a.store.Next)
	for i, leaf := range tree.leaves {
		store := s.store
		store.Next = tree.next
		store.Unify(Tuple("guard", vars), leaf.Head)
		values := subst.Matching{}
		values.Match(carried, leaf.laterVars.carried)
		moves, ok := u.withPatterns(s.call, []reference.Move{{Body: program.MapTerms(body, values.Apply), Store: store, Rule: a.rule}})
		if !ok || a.rule == nil && u.becomesCut(body, values.Apply) {
			return nil, false, false
		}
		next := alternative{move: moves[0], guard: leaf.Body, certain: commits && i == len(tree.leaves)-1}
		if a.rule != nil {
			next.saves = leaf.Saved - s.Saved
		}
		cases = append(cases, u.withoutCertainGuard(next))
	}
	return cases, commits, true
}

// withoutCertainGuard moves a guard that cannot fail into the body, if that adds no steps.
func (u *Unfolder) withoutCertainGuard(a alternative) alternative {
	if a.certain && (a.rule != nil || u.Program.Bound(a.guard).Exact) {
		a.body = u.conjoin(a.guard, a.body)
		a.guard = nil
	}
	return a
}

func freeAmong(vars, open []ast.Var) []bool {
	free := make([]bool, len(vars))
	for i, v := range vars {
		free[i] = !safety.Among(open, v)
	}
	return free
}

// asMoves returns the alternatives of c as plain moves, if no guard is left that could
// cut off an answer.
func (u *Unfolder) asMoves(s *selection, c *choice) (moves []move, ok bool) {
	if c == nil {
		return nil, false
	}
	if c.control == builtin.Not {
		return u.negationMoves(s, c.alternatives)
	}
	for _, a := range c.alternatives {
		bound := s.open
		if a.guard != nil {
			bound = append(ast.Vars(safety.Terms(a.guard)...), bound...)
		}
		if c.control != builtin.None && u.readsLate(a.body, append(ast.Vars(a.pattern...), bound...)) {
			return nil, false
		}
		if a.guard != nil {
			if len(c.alternatives) > 1 {
				return nil, false
			}
			return u.unguarded(s, a)
		}
		moves = append(moves, a.move)
	}
	return moves, true
}

// unguarded returns the one alternative of a choice as a conjunction, if its guard has at most one answer.
func (u *Unfolder) unguarded(s *selection, a alternative) ([]move, bool) {
	e := s.Site.Exposure
	if !u.Rearranges(e) || !a.certain && !u.Fatal(e) {
		return nil, false
	}
	if a.rule == nil {
		steps, counted := u.stepsOf(a.guard)
		a.saves -= steps
		if !counted || s.Saved+a.saves < 0 {
			return nil, false
		}
	} else if !u.Semideterminate(a.guard) {
		return nil, false
	}
	a.body = u.conjoin(a.guard, a.body)
	return []move{a.move}, true
}

// stepsOf returns the steps that f takes, if it is a conjunction of built-ins with one answer each.
func (u *Unfolder) stepsOf(f program.Formula) (steps int, counted bool) {
	for g := range program.Goals(f) {
		if !safety.Determinate(u.Program, g) || u.Program.Control(g) == builtin.Plus {
			return 0, false
		}
		steps++
	}
	return steps, plainConjunction(f)
}

func (u *Unfolder) negationMoves(s *selection, cases []alternative) ([]move, bool) {
	if len(cases) == 0 {
		return []move{{body: program.Const(u.Program.Lattice.Top), store: s.store, saves: 1}}, true
	}
	shows := func(a alternative) bool {
		return a.guard != nil && u.hasBarrier(safety.Sites(a.guard, s.Site.Exposure&safety.Caught))
	}
	return nil, cases[len(cases)-1].certain && !slices.ContainsFunc(cases, shows)
}

// maxInlinedRules is the most rules of a predicate that become an if-then-else. More
// are better served by an index.
const maxInlinedRules = 6

// inlinesAsConditional reports whether the selected atom, whose cuts cannot be resolved,
// is better replaced by an if-then-else than called. While goals are still to be
// specialized, that holds only if it calls no other predicate; it may then call itself,
// to walk a known list.
func (u *Unfolder) inlinesAsConditional(s *selection, moves []move) bool {
	symbol := symbolOf(s.Term)
	var rules []*program.Rule
	for _, m := range moves {
		if hasLateGoal(m.rule.Body) {
			return false
		}
		for g := range u.Calls(m.rule.Body) {
			if called := symbolOf(g.Term); u.Defers && called != symbol && u.Unfoldable(g) {
				return false
			}
		}
		rules = append(rules, m.rule)
	}
	if u.Recursive(u.Program.Predicate(symbol)) && !(u.Defers && HasStructure(s.Term)) {
		return false
	}
	rules = slices.Compact(rules)
	return len(rules) <= maxInlinedRules && u.worthCopying(s.Term, rules...)
}
