package pe

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// withoutAnswers warns of an entry that can have no answer. The likely cause is a name in
// it that the program does not have.
func withoutAnswers(p *checked.Program, entry ast.Term, threshold string) *ast.Diagnostic {
	message := fmt.Sprintf("the entry %s can have no answer", p.Show(entry))
	if threshold != "" {
		message += " of at least " + threshold
	}
	known := writtenSymbols(p)
	for t := range ast.Subterms(entry) {
		symbol, hasSymbol := ast.SymbolOf(t)
		if !hasSymbol || known[symbol] || !p.Similarity.Rigid(symbol) {
			continue
		}
		if hint := nearSymbol(symbol, known); hint != "" {
			return &ast.Diagnostic{Message: fmt.Sprintf("%s: no rule has %v%s", message, symbol, hint)}
		}
	}
	return &ast.Diagnostic{Message: message}
}

func writtenSymbols(p *checked.Program) map[ast.Symbol]bool {
	symbols := map[ast.Symbol]bool{}
	for _, rule := range p.Rules {
		for t := range ast.Subterms(ast.New(":-", rule.Head, p.Term(rule.Body))) {
			if symbol, hasSymbol := ast.SymbolOf(t); hasSymbol && !rule.Library {
				symbols[symbol] = true
			}
		}
	}
	return symbols
}

// nearSymbol suggests the same name at another arity, or a name spelt alike.
func nearSymbol(symbol ast.Symbol, known map[ast.Symbol]bool) string {
	var names []string
	for _, other := range slices.SortedFunc(maps.Keys(known), func(a, b ast.Symbol) int { return strings.Compare(a.String(), b.String()) }) {
		if other.Name == symbol.Name {
			return fmt.Sprintf("; did you mean %v?", other)
		}
		if other.Arity == symbol.Arity {
			names = append(names, other.Name)
		}
	}
	return spell.Hint(symbol.Name, names)
}
