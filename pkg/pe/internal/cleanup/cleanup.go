// Package cleanup holds the code that partial deduction makes, and finishes it as
// an optimizing compiler would.
//
// The [Code] is new predicates under working names, beside the original program,
// whose predicates they may still call. [Code.Optimize] runs the passes that
// passes.go lists, and [Code.Finish] then gives predicates and variables their names.
//
// Each pass keeps the answers, and the effects in their order. It may lengthen a
// derivation only by the steps that its clause has saved over the original. It may
// drop an error that nothing catches, and never adds one.
//
// Some passes work on whole predicates. The others are a rewrite that an editor
// applies to each goal at its position, also inside control constructs.
package cleanup

import (
	"strconv"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// Code is a residual program in the making.
type Code struct {
	Original   *program.Program
	Predicates []*Predicate

	named map[string]*Predicate
	cache cache
	// edited counts the symbols that editors have visited.
	edited int
}

// A cache holds what has been worked out since the last [Code.Sweep].
type cache struct {
	program  *program.Program
	analysis *safety.Analysis
	unfolder *local.Unfolder
}

// A Predicate is a new one.
type Predicate struct {
	// Definition says what it stands for: its head is the most general call.
	Definition local.Clause
	// Entry, if not nil, is the atom whose instances it answers, under their own
	// name. It has the variables of the definition's head.
	Entry   ast.Term
	Clauses []local.Clause
	// isPart says that it has only the later clauses of its definition.
	isPart bool
}

// New returns code without predicates.
func New(original *program.Program) *Code {
	return &Code{Original: original, named: map[string]*Predicate{}}
}

// WorkingName returns a name for new predicate number n, which no source can spell.
func WorkingName(n int) string { return "\xff" + strconv.Itoa(n) }

// Add adds a predicate that has a [WorkingName].
func (c *Code) Add(pred *Predicate) {
	c.Predicates = append(c.Predicates, pred)
	c.named[pred.symbol().Name] = pred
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

// rewriteArguments changes those of every head, definition and call of a new predicate.
func (c *Code) rewriteArguments(change func(pred *Predicate, args []ast.Term) []ast.Term) {
	atom := func(pred *Predicate, args []ast.Term) ast.Term {
		return ast.New(pred.symbol().Name, change(pred, args)...)
	}
	for _, pred := range c.Predicates {
		for i, clause := range pred.Clauses {
			pred.Clauses[i].Head = atom(pred, ast.Args(clause.Head))
			pred.Clauses[i].Body = c.mapCalls(clause.Body, atom)
		}
		pred.Definition.Head = atom(pred, ast.Args(pred.Definition.Head))
	}
}

// callers returns, for each new predicate, the caller of each of its calls.
func (c *Code) callers() map[*Predicate][]*Predicate {
	callers := map[*Predicate][]*Predicate{}
	for _, pred := range c.Predicates {
		for _, clause := range pred.Clauses {
			c.eachCall(clause.Body, func(callee *Predicate, _ ast.Term) { callers[callee] = append(callers[callee], pred) })
		}
	}
	return callers
}

// Rules returns the number of clauses.
func (c *Code) Rules() (n int) {
	for _, pred := range c.Predicates {
		n += len(pred.Clauses)
	}
	return n
}

// RulesWithGoals returns the number of clauses that are not facts.
func (c *Code) RulesWithGoals() (n int) {
	for _, pred := range c.Predicates {
		for _, clause := range pred.Clauses {
			if _, isFact := clause.Body.(program.Const); !isFact {
				n++
			}
		}
	}
	return n
}

// Sweep turns the calls of predicates without clauses into failure, and keeps
// the predicates that the entries reach, each before those that it calls first.
func (c *Code) Sweep() {
	c.cache = cache{}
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
			clause.Known = nil
			clause.Body = c.withoutEmptyCalls(clause.Body)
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
