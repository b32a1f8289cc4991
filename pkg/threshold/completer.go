package threshold

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/tabling"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/reductant"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A target is an atom and its degree in the model. If it has variables, that is
// the degree of the instances that the program says nothing more about.
type target struct {
	atom   ast.Term
	vars   int
	degree degree.Degree
	// parts have degree as their supremum.
	parts []degree.Degree
	level int
	// loops says that a search for it may not end.
	loops bool
	// approached marks a limit, which derivations can only come close to.
	approached bool
	// settled says that it has its reductant, or cannot have one.
	settled bool
}

func (t *target) symbol() ast.Symbol {
	symbol, _ := ast.SymbolOf(t.atom)
	return symbol
}

// A completer finds the least model by tabulation, and gives an atom its degree
// there outright, by a reductant. One is needed if a depth-first search for the
// atom does not come to that degree: because no derivation has it, or because the
// search gets lost first. That is decided by searching, callees before callers,
// since a reductant for one atom often serves those that call it.
type completer struct {
	Completion
	ctx     context.Context
	source  *checked.Program
	options CompleteOptions
	meter   *budget.Meter
	blocks  *blocks
	// degrees has the model's degrees of the atoms that have been asked about.
	degrees map[string]degree.Degree
	plain   plainCalls
	// conjunctive says of a predicate that none of its rules joins degrees.
	conjunctive map[*checked.Predicate]bool
	// general are the targets with variables that got a reductant, by predicate.
	general map[ast.Symbol][]*target
}

func newCompleter(ctx context.Context, p *checked.Program, options CompleteOptions) *completer {
	return &completer{
		ctx: ctx, source: p, options: options, meter: budget.New(ctx, options.Limits),
		blocks: readBlocks(p), degrees: map[string]degree.Degree{},
		plain: plainCalls{p, map[callPattern]float64{}}, conjunctive: map[*checked.Predicate]bool{}, general: map[ast.Symbol][]*target{},
	}
}

func (c *completer) tabling() tabling.Options {
	return tabling.Options{Proofs: !c.source.Lattice.Total, Growth: c.options.MaxGrowth, Observer: c.options.Observer}
}

func (c *completer) completeModel() error {
	targets, err := c.modelTargets()
	c.Atoms = len(targets)
	slices.SortStableFunc(targets, stageOrder)
	// A reductant changes the derivations of other atoms, so all are searched again.
	for added := -1; added != len(c.Reductants) && err == nil; {
		added = len(c.Reductants)
		err = c.pass(targets)
	}
	return err
}

// stageOrder puts callees before callers, and general atoms before their instances.
func stageOrder(a, b *target) int { return cmp.Or(a.level-b.level, b.vars-a.vars) }

func (c *completer) modelTargets() (targets []*target, err error) {
	model, err := tabling.Model(c.source, c.meter, c.tabling())
	if err != nil {
		return nil, err
	}
	for a := range model.Open() {
		targets = append(targets, c.newTarget(a.Atom, a))
	}
	if targets != nil {
		if _, functions := tabling.Constants(c.source); functions {
			symbol, _ := ast.SymbolOf(targets[0].atom)
			return nil, &tabling.Overgrowth{Predicate: symbol, Sign: "holds for every term, and there are function symbols"}
		}
	}
	for a := range model.Answers() {
		targets = append(targets, c.newTarget(a.Atom, a))
		if c.source.Similarity != nil {
			c.degrees[ast.Format(a.Atom)] = a.Degree
		}
	}
	return targets, nil
}

func (c *completer) newTarget(atom ast.Term, a tabling.Answer) *target {
	return &target{atom: atom, vars: subst.Width(atom), degree: a.Degree, parts: parts(c.source.Lattice, a), level: a.Level, loops: a.Loops, approached: a.Approached}
}

// pass gives a reductant to each target that a search does not reach.
func (c *completer) pass(targets []*target) error {
	searcher := newSearcher(c.blocks.program(), c.options.Limits, c.meter.Steps())
	// built counts the reductants that the searcher has, and due those of earlier stages.
	built := len(c.Reductants)
	due := built
	for i, t := range targets {
		if i > 0 && stageOrder(targets[i-1], t) != 0 {
			due = len(c.Reductants)
		}
		if t.settled || c.plain.needsNone(t.symbol()) && !c.shadowed(t) {
			continue
		}
		if c.onlyJoined(t) {
			if err := c.add(t); err != nil {
				return err
			}
			continue
		}
		if due > built {
			searcher.update(c.blocks)
			built = len(c.Reductants)
		}
		reached, err := searcher.reaches(c.ctx, t)
		if err == nil && (!reached || t.approached || c.shadowed(t)) {
			err = c.add(t)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// shadowed reports whether a more general reductant would give t a first answer
// that is not its greatest.
func (c *completer) shadowed(t *target) bool {
	return slices.ContainsFunc(c.general[t.symbol()], func(g *target) bool {
		return subst.Subsumes(g.atom, t.atom) && !c.source.Lattice.Equal(g.degree, t.degree)
	})
}

func (c *completer) completeAtom(text string) error {
	p := c.source
	atom, err := reductant.ParseAtom(p, text)
	if err != nil {
		return err
	}
	symbol, _ := ast.SymbolOf(atom.Term)
	if p.WithLibrary(atom).Predicate(symbol).InLibrary() {
		return checked.Fault(atom.Place, fmt.Sprintf("%v is a library predicate, which a reductant would replace", symbol))
	}
	t, err := c.solve(atom.Term)
	if err != nil {
		return err
	}
	c.Atoms++
	if p.Lattice.IsBottom(t.degree) {
		c.Warnings = append(c.Warnings, checked.Fault(atom.Place, p.Show(atom.Term)+" is bottom in the least model, and gets no reductant"))
		return nil
	}
	return c.add(t)
}

// solve finds the degree of a ground atom.
func (c *completer) solve(atom ast.Term) (*target, error) {
	result, err := tabling.Solve(c.source, &checked.Query{Term: atom, Formula: &checked.Goal{Term: atom}}, c.meter, c.tabling())
	if err != nil {
		return nil, err
	}
	for a := range result.Answers() {
		return c.newTarget(atom, a), nil
	}
	return &target{atom: atom, degree: c.source.Lattice.Bottom}, nil
}

// add gives t its reductant, unless that would change the model.
func (c *completer) add(t *target) error {
	t.settled = true
	raised, err := c.raisedBy(t)
	if raised != nil {
		c.Warnings = append(c.Warnings, &ast.Diagnostic{Message: fmt.Sprintf(
			"%s gets no reductant, since by similarity that would raise %s in the model", c.source.Show(t.atom), c.source.Show(raised))})
	}
	if raised != nil || err != nil {
		return err
	}
	if rule := reductantRule(c.source, t); c.blocks.add(rule, t.vars) {
		c.Reductants = append(c.Reductants, c.source.Printer().Clause(rule.Source))
	}
	if t.vars > 0 {
		c.general[t.symbol()] = append(c.general[t.symbol()], t)
	}
	return nil
}

// raisedBy returns an atom of a similar predicate that a reductant for t would
// raise, or nil. There is none if similarity is transitive and distributes.
func (c *completer) raisedBy(t *target) (ast.Term, error) {
	p := c.source
	symbol, _ := ast.SymbolOf(t.atom)
	for _, neighbour := range p.Similarity.Neighbours(symbol) {
		if _, isBuiltin := p.Builtin(ast.Symbol{Name: neighbour.Name, Arity: symbol.Arity}); isBuiltin {
			continue
		}
		other := ast.New(neighbour.Name, ast.Args(t.atom)...)
		degree, err := c.degreeOf(generic(other))
		if err != nil {
			return nil, err
		}
		if given, err := p.And.Apply2(neighbour.Degree, t.degree); err != nil || !p.Lattice.Leq(given, degree) {
			return other, nil
		}
	}
	return nil, nil
}

func (c *completer) degreeOf(atom ast.Term) (degree.Degree, error) {
	if degree, known := c.degrees[ast.Format(atom)]; known {
		return degree, nil
	}
	t, err := c.solve(atom)
	if err != nil {
		return degree.Degree{}, err
	}
	return t.degree, nil
}

// generic returns the instance of an atom with constants that no program names.
func generic(atom ast.Term) ast.Term {
	return ast.Substitute(atom, func(v ast.Var) ast.Term { return ast.Atom(fmt.Sprintf("$any %d", v.ID)) })
}
