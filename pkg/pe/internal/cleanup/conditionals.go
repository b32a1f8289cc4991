package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/embedding"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// mergeExclusiveClauses makes one if-then-else of two neighbouring Prolog clauses that
// begin with tests of which at most one holds. That leaves no choice point.
//
//	p(X, Y) :- X < 9, q(X, Y).
//	p(X, X) :- \+ X < 9.
//
// become "p(X, Y) :- (X < 9 -> q(X, Y) ; Y = X)".
func (p *cleaning) mergeExclusiveClauses() (changed bool) {
	if p.Original.Dialect != program.Prolog || p.Original.Flags.FailureSteps || p.Original.Similarity != nil || !p.conjoins() {
		return false
	}
	m := p.findModes()
	for _, pred := range p.Predicates {
		for i := len(pred.Clauses) - 2; i >= 0 && pred.exposure() == 0; i-- {
			if merged, ok := p.mergeExclusive(pred, pred.Clauses[i], pred.Clauses[i+1], m); ok {
				pred.Clauses = slices.Replace(pred.Clauses, i, i+2, merged)
				changed = true
			}
		}
	}
	return changed
}

// A guarded clause is one written under a more general head.
type guarded struct {
	// equations make up for what its own head did.
	equations []program.Formula
	test      program.Formula
	rest      []program.Formula
	saved     int
}

// maxHeadEquations is the most that a clause may need for its head.
const maxHeadEquations = 3

func (p *cleaning) mergeExclusive(pred *Predicate, a, b local.Clause, m modes) (merged local.Clause, ok bool) {
	if len(termsOf(a.Body)) == 0 || len(termsOf(b.Body)) == 0 || safety.Clash(p.Original, a.Head, b.Head) || p.size(a.Body, b.Body) > maxInlinedGoals {
		return merged, false
	}
	var variables subst.Store
	head := variables.Renaming()(embedding.Generalize(a.Head, b.Head))
	first, second := p.under(head, a, &variables), p.under(head, b, &variables)
	if len(first.equations) > maxHeadEquations || len(second.equations) > maxHeadEquations {
		return merged, false
	}
	k := &knowledge{code: p.Code, facts: m.given(pred, head)}
	choice, ok := p.exclusive(first, second, k)
	if !ok || slices.ContainsFunc(choice.branches(), func(f program.Formula) bool { return p.Original.Bound(f).Degree != p.Original.Lattice.Top }) {
		return merged, false
	}
	merged = a
	merged.Head = head
	merged.Body = p.conditional(choice.branching)
	merged.Saved = min(first.saved-choice.extra[0], second.saved-choice.extra[1])
	return merged, merged.Saved >= 0 && !runsVariable(p.Original, merged.Body)
}

// under rewrites a clause for a head that is at least as general as its own.
func (p *cleaning) under(head ast.Term, clause local.Clause, variables *subst.Store) guarded {
	rename := variables.Renaming()
	values := subst.Matching{}
	values.Match(head, rename(clause.Head))
	same := subst.Matching{}
	var equations []program.Formula
	for _, v := range ast.Vars(head) {
		if own, isVar := values[v.ID].(ast.Var); isVar && same[own.ID] == nil {
			same[own.ID] = v
		} else {
			equations = append(equations, newGoal("=", v, values[v.ID]))
		}
	}
	conjuncts := substitute(same, conjunctionOf(program.MapTerms(clause.Body, rename)).conjuncts...)
	return guarded{substitute(same, equations...), conjuncts[0], conjuncts[1:], clause.Saved}
}

// A decision is the if-then-else of two clauses, with the steps that it adds to each.
type decision struct {
	branching
	extra [2]int
}

// exclusive decides between two clauses by the test of one, if that is safe.
func (p *cleaning) exclusive(first, second guarded, k *knowledge) (d decision, ok bool) {
	// branch gives the body that follows the decision, and the steps that it adds, given those that it stands for.
	branch := func(stands int, goals ...[]program.Formula) (program.Formula, int) {
		all := slices.Concat(goals...)
		return p.conjoin(nil, all...), 1 + max(len(all), 1) - stands
	}
	firstSteps, secondSteps := 1+len(first.rest), 1+len(second.rest)
	if len(first.equations) == 1 && len(second.equations) == 0 && p.denies(second.test, first.equations[0]) {
		d.test = first.equations[0]
		d.first, d.extra[0] = branch(firstSteps, []program.Formula{first.test}, first.rest)
		d.second, d.extra[1] = branch(secondSteps, second.rest)
		return d, true
	}
	d.test = first.test
	isEquation := p.calls(first.test, "=", 2) && len(first.equations)+len(second.equations) == 0
	if !isEquation && !p.hasIndependentTest(first, second, k) {
		return d, false
	}
	d.first, d.extra[0] = branch(firstSteps, first.equations, first.rest)
	switch {
	case p.denies(second.test, first.test) || p.denies(first.test, second.test) && p.isTest(second.test):
		d.second, d.extra[1] = branch(secondSteps, second.equations, second.rest)
	case p.denies(first.test, second.test) || p.contradicts(first.test, second.test):
		d.second, d.extra[1] = branch(secondSteps, second.equations, []program.Formula{second.test}, second.rest)
	default:
		return d, false
	}
	return d, true
}

// hasIndependentTest reports whether the first clause begins with a test, which has the same
// outcome before and after the equations of either clause.
func (p *cleaning) hasIndependentTest(first, second guarded, k *knowledge) bool {
	test := first.test
	if negated, ok := p.argument(test, builtin.Not); ok {
		test = negated
	}
	if !p.isTest(test) {
		return false
	}
	sides := ast.Args(test.(*program.Goal).Term)
	isPlain := func(t ast.Term) bool { return isNumberTerm(t) || k.knows(t, evaluated) }
	switch {
	case !slices.ContainsFunc(sides, func(t ast.Term) bool { return !isPlain(t) }):
		return true
	case operands(test) != nil:
		// Once it has run, its variables are ground.
		return len(first.equations) == 0 && isFunctional(sides...)
	}
	return len(first.equations)+len(second.equations) == 0
}

// denies reports whether a holds just where b fails.
func (c *Code) denies(a, b program.Formula) bool {
	if negated, ok := c.argument(a, builtin.Not); ok {
		return ast.Equal(c.term(negated), c.term(b))
	}
	opposite := c.opposite(b)
	if sides, ok := c.builtinCall(b, "=", 2); ok {
		opposite = newGoal(`\=`, sides...)
	}
	if opposite == nil {
		return false
	}
	symbol, _ := ast.SymbolOf(c.term(opposite))
	sides := ast.Args(c.term(opposite))
	return ast.Equal(c.term(a), c.term(opposite)) || ast.Equal(c.term(a), ast.New(symbol.Name, sides[1], sides[0]))
}

// contradicts reports whether two comparisons of numbers never both hold. The second
// may be the test of an if-then-else, if its other branch begins with such a one too.
func (c *Code) contradicts(a, b program.Formula) bool {
	if choice, ok := c.branching(b); ok && choice.test != nil && choice.second != nil {
		return c.contradicts(a, choice.test) && c.contradicts(a, conjunctionOf(choice.second).conjuncts[0])
	}
	first, _ := outcomes(a, operands(a))
	second, same := outcomes(b, operands(a))
	return same && first&second == 0
}
