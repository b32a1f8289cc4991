package global

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// A folding turns the goals of one clause into calls of new predicates.
type folding struct {
	*deduction
	counts local.Occurrences
	// nested says that the formula is inside a control construct.
	nested bool
}

// formula folds a formula that starts at a point.
func (f folding) formula(formula program.Formula, at local.Point) program.Formula {
	switch formula := formula.(type) {
	case *program.Goal:
		return f.cover(conjunction{goals: []*program.Goal{formula}, Point: at, counts: f.counts})[0]
	case *program.Apply:
		if f.unfolder.Joins(formula, at.Exposure) {
			return safety.Conjoin(formula, f.conjuncts(formula, at))
		}
		at.Exposure = at.Exposure.Under(formula)
		args := make([]program.Formula, len(formula.Args()))
		for i, arg := range formula.Args() {
			args[i] = f.formula(arg, at)
			at = f.unfolder.After(at, arg)
		}
		return formula.With(args...)
	}
	return formula
}

// conjuncts folds each run of goals of a conjunction. Degrees stay outside the new
// predicates, so the bound by which a derivation is abandoned is never hidden. So do
// cuts, which would lose their scope.
func (f folding) conjuncts(and *program.Apply, at local.Point) (folded []program.Formula) {
	run := conjunction{and: and, Point: at, later: safety.Sites(and, at.Exposure), counts: f.counts}
	for _, conjunct := range safety.Conjuncts(and) {
		// A construct reads the variables among its goals as it starts.
		if g, isGoal := conjunct.(*program.Goal); isGoal && !(g.Late && f.nested) && !safety.Cuts(f.Program, g) {
			run.goals = append(run.goals, g)
			run.later = run.later[1:]
			continue
		}
		folded = append(folded, f.coverReordered(run)...)
		_, run = run.split(f.unfolder, len(run.goals))
		folded = append(folded, f.formula(conjunct, run.Point))
		run.Point = f.unfolder.After(run.Point, conjunct)
		run.later = run.later[len(safety.Terms(conjunct)):]
	}
	return append(folded, f.coverReordered(run)...)
}

func (f folding) coverReordered(c conjunction) []program.Formula {
	if f.goals > 1 && !c.Exposure.Has(safety.Caught) {
		c.goals = f.unfolder.Reorder(c.goals)
	}
	return f.cover(c)
}

// cover returns the goals that take the place of those of c.
func (f folding) cover(c conjunction) []program.Formula {
	if len(c.goals) == 0 || f.retracting != nil || f.givenUp() {
		return c.conjuncts()
	}
	if n := f.together(c); n < len(c.goals) {
		return f.coverApart(c, n)
	}
	first := c.goals[0]
	if !f.unfolder.Unfoldable(first) {
		inner := folding{deduction: f.deduction, counts: c.counts, nested: true}
		if f.Control(first) == builtin.None {
			return []program.Formula{inner.passedGoals(first, c.Point)}
		}
		return []program.Formula{f.unfolder.MapPartsAt(first, c.Point, c.later, inner.formula)}
	}
	key := c.key(f.unfolder)
	switch n := f.byKey[key]; {
	case n != nil:
		return call(n, c)
	case f.splits[key] > 0:
		return f.coverApart(c, f.splits[key])
	case len(c.goals) == 1 && f.isTable(first.Term):
		return c.conjuncts()
	}
	return f.coverAnew(c, key)
}

// coverAnew covers c by a new predicate, or by those of something less special.
func (f folding) coverAnew(c conjunction, key string) []program.Formula {
	first := c.goals[0]
	if !f.atVersionLimit(first) {
		if folded, covered := f.whistle(c); covered {
			return folded
		}
	} else if !f.isMostGeneral(c) {
		return f.coverAs(c, ast.New("and", mostGeneral(first.Term)), false)
	}
	if n, ok := f.define(c, false); ok && f.fold(n) {
		return call(n, c)
	}
	if len(c.goals) > 1 {
		return f.coverApart(c, max(1, f.splits[key]))
	}
	general, ok := safeGeneralization(f.unfolder, first.Term, c.Exposure)
	if !ok || subst.Variant(general, first.Term) && len(c.params()) == len(ast.Vars(general)) {
		// The original predicate will have to do.
		return c.conjuncts()
	}
	return f.coverAs(c, ast.New("and", general), false)
}

// together returns how many of the leading goals of c one predicate may stand for.
func (f folding) together(c conjunction) int {
	if !f.unfolder.Unfoldable(c.goals[0]) || f.atVersionLimit(c.goals[0]) {
		return 1
	}
	c.goals = c.goals[:min(len(c.goals), f.goals)]
	if f.unfolder.Traits(c.goals[0])&(safety.Commits|safety.Effects) != 0 {
		if !f.selectsForLater(c) {
			return 1
		}
		return c.connected(c.params())
	}
	if f.tuples {
		return c.connected(nil)
	}
	return c.connected(c.params())
}

// selectsForLater reports whether the first goal of c may give a later atom known data to
// go by. Nothing else is gained from joining a goal that commits, since no later
// goal can be moved ahead of it.
func (f folding) selectsForLater(c conjunction) bool {
	first := c.goals[0].Term
	symbol, _ := ast.SymbolOf(first)
	isKnown := func(arg ast.Term) bool { return len(ast.Args(arg)) > 0 && ast.Ground(arg) }
	if pred := f.Predicate(symbol); pred != nil && f.unfolder.Recursive(pred) && !slices.ContainsFunc(ast.Args(first), isKnown) {
		return false
	}
	bound := local.Count(c.Earlier...)
	outputs := slices.DeleteFunc(ast.Vars(first), func(v ast.Var) bool { return bound[v.ID] > 0 })
	isOutput := func(arg ast.Term) bool { return safety.IsVar(arg) && safety.Mentions(arg, outputs) }
	return slices.ContainsFunc(c.goals[1:], func(g *program.Goal) bool {
		return isOutput(g.Term) || (f.unfolder.Unfoldable(g) || f.Control(g) == builtin.Call) && slices.ContainsFunc(ast.Args(g.Term), isOutput)
	})
}

// atVersionLimit reports whether the predicate of g may have no more special versions.
func (d *deduction) atVersionLimit(g *program.Goal) bool {
	symbol, _ := ast.SymbolOf(g.Term)
	return d.versions[symbol] >= d.strategy.versions
}

func (d *deduction) isMostGeneral(c conjunction) bool {
	args := ast.Args(c.goals[0].Term)
	params := c.params()
	return safety.Pattern(args).General() && len(params) == len(args) && len(c.given(params)) == 0 && c.free(d.unfolder, params) == nil
}

// isTable reports whether atom asks for all of many facts, which are best left as they are.
func (d *deduction) isTable(atom ast.Term) bool {
	symbol, _ := ast.SymbolOf(atom)
	pred := d.Predicate(symbol)
	return pred != nil && len(pred.Rules) > fewLeaves && safety.Pattern(ast.Args(atom)).General() && d.Similarity.Rigid(symbol) &&
		!slices.ContainsFunc(d.plan, func(e entry) bool { return e.symbol() == symbol }) &&
		isFacts(d.Program, pred)
}

func isFacts(p *program.Program, pred *program.Predicate) bool {
	return !slices.ContainsFunc(pred.Rules, func(rule *program.Rule) bool { return !p.Bound(rule.Body).Exact })
}

func (f folding) coverApart(c conjunction, i int) []program.Formula {
	left, right := c.split(f.unfolder, i)
	return append(f.cover(left), f.cover(right)...)
}

// coverAs covers c as an instance of general.
func (f folding) coverAs(c conjunction, general ast.Term, keepLocal bool) []program.Formula {
	wider, values := c.generalized(general, keepLocal)
	folded := f.cover(wider)
	for i := range folded {
		folded[i] = program.MapTerms(folded[i], values.Apply)
	}
	return folded
}

func call(n *node, c conjunction) []program.Formula {
	symbol, _ := ast.SymbolOf(n.Definition.Head)
	return []program.Formula{&program.Goal{Term: local.Tuple(symbol.Name, c.params())}}
}
