package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/reach"
)

// Needs is what must stay of the original program.
type Needs struct {
	reach.Result
	program *program.Program
}

// Needs returns what must stay of the original for the new predicates to run,
// and for the user to call verbatim. The replaced predicates never do.
func (c *Code) Needs(verbatim, replaced []ast.Symbol) *Needs {
	code := reach.Code{Original: c.Original, Verbatim: verbatim, Replaced: replaced}
	reads := c.degreeReads()
	for _, pred := range c.Predicates {
		if symbol, isEntry := ast.SymbolOf(pred.Entry); isEntry {
			code.Entries = append(code.Entries, pred.symbol())
			code.Served = append(code.Served, symbol)
		}
		for _, clause := range pred.Clauses {
			body := clause.Body
			if runsVariable(c.Original, body) {
				body = reads.without(body, clause.Exposure, local.Occurrences{})
			}
			code.Rules = append(code.Rules, &program.Rule{Head: clause.Head, Body: body})
		}
	}
	return &Needs{reach.Find(code), c.Original}
}

// Meets reports whether the code that stays, or the calls of it, could tell if
// the rules of symbol were others.
func (n *Needs) Meets(symbol ast.Symbol) bool {
	used := func(name string) bool {
		other := ast.Symbol{Name: name, Arity: symbol.Arity}
		_, kept := n.Kept[n.program.Predicate(other)]
		return kept || n.Used[other]
	}
	for _, neighbour := range n.program.Similarity.Neighbours(symbol) {
		if used(neighbour.Name) {
			return true
		}
	}
	return n.Unknown != nil || used(symbol.Name)
}

// rules returns the rules that stay, in their order. Hidden ones always do.
func (n *Needs) rules() []*program.Rule {
	return slices.DeleteFunc(slices.Clone(n.program.Rules), func(rule *program.Rule) bool {
		symbol, _ := ast.SymbolOf(rule.Head)
		_, kept := n.Kept[n.program.Predicate(symbol)]
		return !kept && !rule.Hidden
	})
}
