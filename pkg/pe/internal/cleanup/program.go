package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// Finish names the predicates, and returns the rules of the program: those of the
// entries, those of the other new predicates, and those that stay as they were.
// It also returns the definition of each predicate that is new.
func (c *Code) Finish(needs *Needs) (rules []*program.Rule, definitions []local.Clause) {
	names := c.names(needs)
	call := func(callee *Predicate, args []ast.Term) ast.Term {
		if name, named := names[callee]; named {
			return ast.New(name, args...)
		}
		return callee.asEntry(args)
	}
	write := func(pred *Predicate, head func(args []ast.Term) ast.Term) {
		for _, clause := range pred.Clauses {
			clause = c.withVariableNames(pred, clause)
			body := c.mapCalls(clause.Body, call)
			if !clause.Exposure.Has(safety.Counted | safety.Measured) {
				body = withoutNoise(c.Original.Lattice, body)
			}
			rules = append(rules, c.rule(head(ast.Args(clause.Head)), body))
		}
	}
	for _, pred := range c.entriesByPredicate() {
		write(pred, pred.asEntry)
		if len(pred.Clauses) == 0 {
			rules = append(rules, c.rule(pred.Entry, c.nothing()))
		}
	}
	for _, pred := range c.Predicates {
		if _, named := names[pred]; named {
			write(pred, func(args []ast.Term) ast.Term { return call(pred, args) })
			definition := pred.Definition
			definition.Head = call(pred, ast.Args(definition.Head))
			if !pred.isPart {
				definitions = append(definitions, definition)
			}
		}
	}
	return append(rules, needs.rules()...), definitions
}

// plainDigits is the most digits of a degree that is taken to be exact.
const plainDigits = 8

// withoutNoise rounds the degrees of f that are short numbers but for the error
// that a Łukasiewicz sum magnifies, so that 0.1 does not print as 0.0999999999999996.
func withoutNoise(l *degree.Lattice, f program.Formula) program.Formula {
	switch f := f.(type) {
	case program.Const:
		if plain, ok := l.Member(degree.Round(l.Term(degree.Degree(f)), plainDigits)); ok && l.Equal(plain, degree.Degree(f)) {
			return program.Const(plain)
		}
	case *program.Apply:
		args := make([]program.Formula, len(f.Args()))
		for i, arg := range f.Args() {
			args[i] = withoutNoise(l, arg)
		}
		return f.With(args...)
	}
	return f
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
func (c *Code) nothing() program.Formula {
	if c.Original.Flags.FailureSteps {
		return program.Const(c.Original.Lattice.Bottom)
	}
	return local.Failing(c.Original)
}

func (c *Code) rule(head ast.Term, body program.Formula) *program.Rule {
	rule := c.Original.NewRule(head, body)
	rule.Source = ast.Tidy(rule.Source).(*ast.Rule)
	return rule
}

// isCheapEntry reports whether new code can call pred by its entry at no cost.
// Static data there would be built and matched again on each call.
func (pred *Predicate) isCheapEntry() bool {
	return pred.Entry != nil && !slices.ContainsFunc(ast.Args(pred.Entry), func(arg ast.Term) bool { return len(ast.Args(arg)) > 0 })
}
