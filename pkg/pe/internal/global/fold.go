package global

import (
	"slices"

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

// formula folds f, before which the known tests hold.
func (f folding) formula(formula program.Formula, e safety.Exposure, known []ast.Term) program.Formula {
	switch formula := formula.(type) {
	case *program.Goal:
		return f.cover(conjunction{goals: []*program.Goal{formula}, exposure: e, known: known, counts: f.counts})[0]
	case *program.Apply:
		if f.unfolder.Joins(formula, e) {
			return safety.Conjoin(formula, f.conjuncts(formula, e, known))
		}
		args := make([]program.Formula, len(formula.Args()))
		for i, arg := range formula.Args() {
			args[i] = f.formula(arg, e.Under(formula), known)
			known = f.unfolder.KnownAfter(known, safety.Sites(arg, e.Under(formula))...)
		}
		return formula.With(args...)
	}
	return formula
}

// conjuncts folds each run of goals of a conjunction. Degrees stay outside the new
// predicates, so the bound by which a derivation is abandoned is never hidden.
func (f folding) conjuncts(and *program.Apply, e safety.Exposure, known []ast.Term) (folded []program.Formula) {
	run := conjunction{and: and, exposure: e, known: known, counts: f.counts}
	for _, conjunct := range safety.Conjuncts(and) {
		// A construct reads the variables among its goals as it starts.
		if g, isGoal := conjunct.(*program.Goal); isGoal && !(g.Late && f.nested) {
			run.goals = append(run.goals, g)
			continue
		}
		folded = append(folded, f.coverReordered(run)...)
		_, run = run.split(f.unfolder, len(run.goals))
		folded = append(folded, f.formula(conjunct, e, run.known))
		run.known = f.unfolder.KnownAfter(run.known, safety.Sites(conjunct, e)...)
	}
	return append(folded, f.coverReordered(run)...)
}

func (f folding) coverReordered(c conjunction) []program.Formula {
	if f.goals > 1 {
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
		return []program.Formula{local.MapParts(f.Program, first, c.exposure, func(part program.Formula, e safety.Exposure) program.Formula {
			return inner.formula(part, e, c.known)
		})}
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
	} else if !isMostGeneral(c) {
		return f.coverAs(c, ast.New("and", mostGeneral(first.Term)), false)
	}
	if n, ok := f.define(c, false); ok && f.fold(n) {
		return call(n, c)
	}
	if len(c.goals) > 1 {
		return f.coverApart(c, max(1, f.splits[key]))
	}
	general, ok := safeGeneralization(f.unfolder, first.Term, c.exposure)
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
	if f.tuples {
		return c.connected(nil)
	}
	return c.connected(c.params())
}

// atVersionLimit reports whether the predicate of g may have no more special versions.
func (d *deduction) atVersionLimit(g *program.Goal) bool {
	symbol, _ := ast.SymbolOf(g.Term)
	return d.versions[symbol] >= d.strategy.versions
}

func isMostGeneral(c conjunction) bool {
	args := ast.Args(c.goals[0].Term)
	params := c.params()
	return safety.Pattern(args).General() && len(params) == len(args) && len(c.given(params)) == 0
}

// isTable reports whether atom asks for all of many facts, which are best left as they are.
func (d *deduction) isTable(atom ast.Term) bool {
	symbol, _ := ast.SymbolOf(atom)
	pred := d.Predicate(symbol)
	return pred != nil && len(pred.Rules) > fewLeaves && safety.Pattern(ast.Args(atom)).General() && d.Similarity.Rigid(symbol) &&
		!slices.ContainsFunc(d.plan, func(e entry) bool { return e.symbol() == symbol }) &&
		!slices.ContainsFunc(pred.Rules, func(rule *program.Rule) bool { return !d.Bound(rule.Body).Exact })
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
