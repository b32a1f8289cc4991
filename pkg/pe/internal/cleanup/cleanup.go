// Package cleanup holds the code that partial deduction makes, and cleans it up.
//
// The [Code] is new predicates under working names, beside the original program,
// whose predicates they may still call. [Code.Polish] runs passes over it until
// none finds more to do; each keeps the answers and lengthens no derivation.
// [Code.Program] then gives the predicates their names.
package cleanup

import (
	"slices"
	"strconv"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// Code is a residual program in the making.
type Code struct {
	Original   *program.Program
	Predicates []*Predicate

	named  map[string]*Predicate
	driver *local.Unfolder
}

// A Predicate is a new one.
type Predicate struct {
	// Definition says what it stands for: its head is the most general call.
	Definition local.Clause
	// Entry, if not nil, is the atom whose instances it answers, under their own
	// name. It has the variables of the definition's head.
	Entry   ast.Term
	Clauses []local.Clause
}

// New returns code without predicates.
func New(original *program.Program) *Code {
	return &Code{Original: original, named: map[string]*Predicate{}}
}

// WorkingName returns a name for new predicate number n, which no source can spell.
func WorkingName(n int) string { return "\xff" + strconv.Itoa(n) }

// Add adds a predicate that has a [WorkingName].
func (c *Code) Add(pred *Predicate) {
	c.Predicates, c.named[pred.symbol().Name] = append(c.Predicates, pred), pred
}

func (pred *Predicate) symbol() ast.Symbol {
	symbol, _ := ast.SymbolOf(pred.Definition.Head)
	return symbol
}

func (pred *Predicate) exposure() safety.Exposure { return pred.Definition.Exposure }

// callee returns the new predicate that atom calls, or nil.
func (c *Code) callee(atom ast.Term) *Predicate {
	symbol, _ := ast.SymbolOf(atom)
	return c.named[symbol.Name]
}

// eachCall visits the calls of new predicates in f, also inside control constructs.
func (c *Code) eachCall(f program.Formula, visit func(callee *Predicate, atom ast.Term)) {
	for g := range c.Original.Calls(f) {
		if callee := c.callee(g.Term); callee != nil {
			visit(callee, g.Term)
		}
	}
}

// mapCalls returns f with each call of a new predicate changed.
func (c *Code) mapCalls(f program.Formula, change func(callee *Predicate, args []ast.Term) ast.Term) program.Formula {
	return local.MapCalls(c.Original, f, func(g *program.Goal) program.Formula {
		if callee := c.callee(g.Term); callee != nil {
			return &program.Goal{Term: change(callee, ast.Args(g.Term))}
		}
		return g
	})
}

// rewrite changes every head and every call of a new predicate.
func (c *Code) rewrite(change func(callee *Predicate, args []ast.Term) ast.Term) {
	for _, pred := range c.Predicates {
		for i, clause := range pred.Clauses {
			pred.Clauses[i].Head, pred.Clauses[i].Body = change(pred, ast.Args(clause.Head)), c.mapCalls(clause.Body, change)
		}
	}
}

// Rules returns the number of clauses.
func (c *Code) Rules() (n int) {
	for _, pred := range c.Predicates {
		n += len(pred.Clauses)
	}
	return n
}

// Options steer [Code.Polish].
type Options struct {
	// Threshold, if not nil, is the least degree of the answers that are owed.
	Threshold *degree.Degree
	// Room is the number of clauses up to which inlining may copy them.
	Room int
	Fuel *local.Fuel
}

// maxRounds bounds the repetitions of the passes.
const maxRounds = 24

// Polish improves the code.
func (c *Code) Polish(options Options) {
	c.Sweep()
	for round, changed := 0, true; changed && round < maxRounds && (round == 0 || !options.Fuel.Spent()); round++ {
		changed = false
		for _, pass := range []func(*polishing) bool{
			(*polishing).dropWeakClauses,
			(*polishing).advance,
			(*polishing).dropIdleArguments,
			(*polishing).decideByInvariants,
			(*polishing).mergeTwins,
			(*polishing).inline,
			(*polishing).finishSearches,
		} {
			changed = c.run(pass, options) || changed
		}
	}
	for _, pass := range []func(*polishing) bool{
		(*polishing).peel,
		(*polishing).joinArithmetic,
		(*polishing).dropIdleArguments,
		(*polishing).mergeAllTwins,
		(*polishing).writeEquations,
	} {
		c.run(pass, options)
	}
}

// Prune only drops the clauses that lead to no answer that is owed.
func (c *Code) Prune(options Options) { c.run((*polishing).dropWeakClauses, options) }

// A polishing is one pass over the code.
type polishing struct {
	*Code
	Options
}

func (c *Code) run(pass func(*polishing) bool, options Options) (changed bool) {
	changed = pass(&polishing{c, options})
	if changed {
		c.Sweep()
	}
	return changed
}

// Sweep turns the calls of predicates without clauses into failure, and keeps
// the predicates that the entries reach, each before those that it calls first.
func (c *Code) Sweep() {
	c.driver = nil
	var reached []*Predicate
	seen := map[*Predicate]bool{}
	var visit func(*Predicate, ast.Term)
	visit = func(pred *Predicate, _ ast.Term) {
		if seen[pred] {
			return
		}
		seen[pred] = true
		reached = append(reached, pred)
		for i := range pred.Clauses {
			clause := &pred.Clauses[i]
			clause.Known, clause.Body = nil, c.withoutEmptyCalls(clause.Body)
			c.eachCall(clause.Body, visit)
		}
	}
	for _, pred := range c.Predicates {
		if pred.Entry != nil {
			visit(pred, nil)
		}
	}
	c.Predicates = reached
}

func (c *Code) withoutEmptyCalls(f program.Formula) program.Formula {
	found := false
	c.eachCall(f, func(callee *Predicate, _ ast.Term) { found = found || len(callee.Clauses) == 0 })
	if !found {
		return f
	}
	return c.mapCalls(f, func(callee *Predicate, args []ast.Term) ast.Term {
		if len(callee.Clauses) == 0 {
			return local.Failing(c.Original).Term
		}
		return ast.New(callee.symbol().Name, args...)
	})
}

// drive returns a driver for the code as it was after the last sweep, together
// with the original predicates that it needs.
func (p *polishing) drive() *local.Unfolder {
	if p.driver == nil {
		var rules []*program.Rule
		for _, pred := range p.Predicates {
			for _, clause := range pred.Clauses {
				rules = append(rules, p.Original.NewRule(clause.Head, clause.Body))
			}
		}
		rules = slices.Concat(rules, p.Needs(nil, nil).rules())
		p.Fuel.Spend(costOfRule * len(rules))
		p.driver = local.New(p.Original.WithRules(rules), p.Fuel)
	}
	return p.driver
}

// costOfRule is the fuel that it takes to prepare one rule for a pass.
const costOfRule = 100

// own returns pred as the driver's program has it.
func (p *polishing) own(pred *Predicate) *program.Predicate {
	return p.drive().Program.Predicate(pred.symbol())
}
