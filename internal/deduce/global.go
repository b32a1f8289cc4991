package deduce

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/core"
	"github.com/fuzzpe/fuzzpe/internal/drive"
	"github.com/fuzzpe/fuzzpe/internal/residual"
	"github.com/fuzzpe/fuzzpe/internal/safety"
	"github.com/fuzzpe/fuzzpe/internal/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A deduction is one attempt, by one strategy.
type deduction struct {
	*job
	strategy
	driver *drive.Driver
	fuel   *drive.Fuel
	code   *residual.Code
	plan   entryPlan

	nodes    []*node
	byKey    map[string]*node
	versions map[ast.Symbol]int
	rules    int
}

// A node is a new predicate in the tree of those whose bodies first needed it.
type node struct {
	*residual.Predicate
	outline
	parent *node
}

// deduce makes the predicates that the entries need. It gives up past maxRules.
func (j *job) deduce(plan entryPlan, s strategy, maxRules int) (code *residual.Code, complete bool) {
	fuel := drive.NewFuel(j.ctx, j.fuel)
	d := &deduction{
		job: j, strategy: s, driver: drive.New(j.Program, fuel, j.Entries...), fuel: fuel, code: residual.New(j.Program), plan: plan,
		byKey: map[string]*node{}, versions: map[ast.Symbol]int{},
	}
	for _, e := range plan {
		if e.fate != verbatim {
			// The plan has seen to it that the first step is safe.
			root, _ := d.define(alone(e.atom, e.exposure), nil)
			root.Entry = e.atom
		}
	}
	for i := 0; i < len(d.nodes) && d.rules <= maxRules && j.ctx.Err() == nil; i++ {
		n := d.nodes[i]
		for k, clause := range n.Clauses {
			f := folding{deduction: d, parent: n, counts: clause.Occurrences()}
			n.Clauses[k].Body = f.formula(clause.Body, clause.Exposure, clause.Known)
		}
	}
	return d.code, d.rules <= maxRules
}

// define makes a predicate for c, if a first step on it is safe and worth taking.
func (d *deduction) define(c conjunction, parent *node) (*node, bool) {
	definition := c.definition(d.code.FreeName())
	first, ok := d.driver.Start(definition)
	if !ok {
		return nil, false
	}
	clauses, ok := d.unfold(definition, first, parent == nil)
	if !ok {
		return nil, false
	}
	n := &node{&residual.Predicate{Definition: definition, Clauses: clauses}, d.outline(c), parent}
	d.code.Add(n.Predicate)
	symbol, _ := ast.SymbolOf(c.goals[0].Term)
	d.nodes, d.byKey[c.key(d.driver)], d.rules = append(d.nodes, n), n, d.rules+len(clauses)
	d.versions[symbol]++
	return n, true
}

const (
	// fewLeaves is how many clauses a finite search may always be written out as.
	fewLeaves = 12
	// maxResultants bounds the clauses of an entry under [Options.Depth].
	maxResultants = 100_000
)

// unfold returns the clauses of a definition, given its first step.
func (d *deduction) unfold(definition drive.Clause, first drive.Choice, isEntry bool) ([]drive.Clause, bool) {
	switch {
	case d.Depth > 0 && isEntry:
		return first.Deepen(d.Depth-1, maxResultants), true
	case d.Depth > 0:
		return first.Deepen(0, maxResultants), true
	}
	leaves := max(fewLeaves, first.Ways)
	if isEntry {
		leaves = max(leaves, d.room())
	}
	if d.strategy.versions > 0 {
		if clauses, complete := first.Exhaust(leaves); complete {
			return clauses, true
		}
	}
	if _, isAtom := definition.Body.(*core.Goal); !isAtom && first.Ways > d.ways {
		return nil, false
	}
	return first.Advance(), true
}

// A folding turns the goals of one clause into calls of new predicates.
type folding struct {
	*deduction
	parent *node
	counts drive.Occurrences
	// nested says that the formula is inside a control construct.
	nested bool
}

// formula folds f, before which the known tests hold.
func (f folding) formula(formula core.Formula, e safety.Exposure, known []ast.Term) core.Formula {
	switch formula := formula.(type) {
	case *core.Goal:
		return f.cover(conjunction{goals: []*core.Goal{formula}, exposure: e, known: known, counts: f.counts})[0]
	case *core.Apply:
		if drive.IsTNorm(formula) && f.driver.Fatal(e) && f.driver.Rearranges(e) {
			return drive.Conjoin(formula, f.conjuncts(formula, e, known))
		}
		args := make([]core.Formula, len(formula.Args()))
		for i, arg := range formula.Args() {
			args[i] = f.formula(arg, e.Under(formula), known)
			known = f.driver.KnownAfter(known, drive.Sites(arg, e.Under(formula))...)
		}
		return formula.With(args...)
	}
	return formula
}

// conjuncts folds each run of goals of a conjunction. Degrees stay outside the new
// predicates, so the bound by which a derivation is abandoned is never hidden.
func (f folding) conjuncts(and *core.Apply, e safety.Exposure, known []ast.Term) (folded []core.Formula) {
	run := conjunction{and: and, exposure: e, known: known, counts: f.counts}
	for _, conjunct := range drive.Conjuncts(and) {
		// A construct reads the variables among its goals as it starts.
		if g, isGoal := conjunct.(*core.Goal); isGoal && !(g.Late && f.nested) {
			run.goals = append(run.goals, g)
			continue
		}
		folded = append(folded, f.cover(run)...)
		_, run = run.split(f.driver, len(run.goals))
		folded = append(folded, f.formula(conjunct, e, run.known))
		run.known = f.driver.KnownAfter(run.known, drive.Sites(conjunct, e)...)
	}
	return append(folded, f.cover(run)...)
}

// cover returns the goals that take the place of those of c.
func (f folding) cover(c conjunction) []core.Formula {
	if len(c.goals) == 0 {
		return nil
	}
	if n := f.together(c); n < len(c.goals) {
		return f.coverApart(c, n)
	}
	first := c.goals[0]
	if !f.driver.Unfoldable(first) {
		inner := folding{deduction: f.deduction, parent: f.parent, counts: c.counts, nested: true}
		return []core.Formula{drive.MapParts(f.Program, first, c.exposure, func(part core.Formula, e safety.Exposure) core.Formula {
			return inner.formula(part, e, c.known)
		})}
	}
	if n := f.byKey[c.key(f.driver)]; n != nil {
		return call(n, c)
	}
	if len(c.goals) == 1 && f.isTable(first.Term) {
		return c.conjuncts()
	}
	if f.crowded(first) {
		if !isMostGeneral(c) {
			return f.coverAs(c, ast.New("and", mostGeneral(first.Term)), false)
		}
	} else if folded, blown := f.whistle(c); blown {
		return folded
	}
	if n, ok := f.define(c, f.parent); ok {
		return call(n, c)
	}
	if len(c.goals) > 1 {
		return f.coverApart(c, 1)
	}
	if general, ok := loosen(f.driver, first.Term, c.exposure); ok && !(subst.Variant(general, first.Term) && len(c.params()) == len(ast.Vars(general))) {
		return f.coverAs(c, ast.New("and", general), false)
	}
	return c.conjuncts()
}

// together returns how many of the leading goals of c one predicate may stand for.
func (f folding) together(c conjunction) int {
	if !f.driver.Unfoldable(c.goals[0]) || f.crowded(c.goals[0]) {
		return 1
	}
	c.goals = c.goals[:min(len(c.goals), f.goals)]
	return c.connected()
}

// crowded reports whether the predicate of g may have no more special versions.
func (d *deduction) crowded(g *core.Goal) bool {
	symbol, _ := ast.SymbolOf(g.Term)
	return d.versions[symbol] >= d.strategy.versions || d.fuel.Spent()
}

func isMostGeneral(c conjunction) bool {
	args, params := ast.Args(c.goals[0].Term), c.params()
	return safety.Pattern(args).General() && len(params) == len(args) && len(c.given(params)) == 0
}

// isTable reports whether atom asks for all of many facts, which are best left as they are.
func (d *deduction) isTable(atom ast.Term) bool {
	symbol, _ := ast.SymbolOf(atom)
	pred := d.Predicate(symbol)
	return pred != nil && len(pred.Rules) > fewLeaves && safety.Pattern(ast.Args(atom)).General() && d.Similarity.Rigid(symbol) &&
		!slices.ContainsFunc(d.plan, func(e entry) bool { return e.symbol() == symbol }) &&
		!slices.ContainsFunc(pred.Rules, func(rule *core.Rule) bool { return !d.Bound(rule.Body).Exact })
}

func (f folding) coverApart(c conjunction, i int) []core.Formula {
	left, right := c.split(f.driver, i)
	return append(f.cover(left), f.cover(right)...)
}

// coverAs covers c as an instance of general.
func (f folding) coverAs(c conjunction, general ast.Term, keepLocal bool) []core.Formula {
	wider, values := c.generalized(general, keepLocal)
	folded := f.cover(wider)
	for i := range folded {
		folded[i] = core.MapTerms(folded[i], values.Apply)
	}
	return folded
}

func call(n *node, c conjunction) []core.Formula {
	symbol, _ := ast.SymbolOf(n.Definition.Head)
	return []core.Formula{&core.Goal{Term: drive.Tuple(symbol.Name, c.params())}}
}
