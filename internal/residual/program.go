package residual

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/core"
	"github.com/fuzzpe/fuzzpe/internal/drive"
	"github.com/fuzzpe/fuzzpe/internal/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Finish names the predicates, and returns the rules of the program: those of the
// entries, those of the other new predicates, and those that stay as they were.
// It also returns the definition of each predicate that is new.
func (c *Code) Finish(needs *Needs) (rules []*core.Rule, definitions []drive.Clause) {
	names := c.names(needs)
	call := func(callee *Predicate, args []ast.Term) ast.Term {
		if name, named := names[callee]; named {
			return ast.New(name, args...)
		}
		return callee.asEntry(args)
	}
	write := func(pred *Predicate, head func(args []ast.Term) ast.Term) {
		for _, clause := range pred.Clauses {
			rules = append(rules, c.rule(head(ast.Args(clause.Head)), c.mapCalls(clause.Body, call)))
		}
	}
	for _, pred := range c.entriesByPredicate() {
		if write(pred, pred.asEntry); len(pred.Clauses) == 0 {
			rules = append(rules, c.rule(pred.Entry, c.nothing()))
		}
	}
	for _, pred := range c.Predicates {
		if _, named := names[pred]; named {
			write(pred, func(args []ast.Term) ast.Term { return call(pred, args) })
			definition := pred.Definition
			definition.Head = call(pred, ast.Args(definition.Head))
			definitions = append(definitions, definition)
		}
	}
	return append(rules, needs.rules()...), definitions
}

// entriesByPredicate returns the entries, those of one predicate together.
func (c *Code) entriesByPredicate() []*Predicate {
	var order []ast.Symbol
	groups := map[ast.Symbol][]*Predicate{}
	for _, pred := range c.Predicates {
		if symbol, isEntry := ast.SymbolOf(pred.Entry); isEntry {
			if groups[symbol] == nil {
				order = append(order, symbol)
			}
			groups[symbol] = append(groups[symbol], pred)
		}
	}
	var entries []*Predicate
	for _, symbol := range order {
		entries = append(entries, groups[symbol]...)
	}
	return entries
}

// asEntry returns the instance of the entry that a call with args stands for.
func (pred *Predicate) asEntry(args []ast.Term) ast.Term {
	values := subst.Matching{}
	values.Match(pred.Definition.Head, ast.New(pred.symbol().Name, args...))
	return values.Apply(pred.Entry)
}

// nothing is the body of an entry that has no answer, and must still be defined.
func (c *Code) nothing() core.Formula {
	if c.Original.Flags.FailureSteps {
		return core.Const(c.Original.Lattice.Bottom)
	}
	return drive.Failing(c.Original)
}

func (c *Code) rule(head ast.Term, body core.Formula) *core.Rule {
	rule := c.Original.NewRule(head, body)
	rule.Source = ast.Tidy(rule.Source).(*ast.Rule)
	return rule
}

// lean reports whether new code can call pred by its entry at no cost.
// Static data there would be built and matched again on each call.
func (pred *Predicate) lean() bool {
	return pred.Entry != nil && !slices.ContainsFunc(ast.Args(pred.Entry), func(arg ast.Term) bool { return len(ast.Args(arg)) > 0 })
}
