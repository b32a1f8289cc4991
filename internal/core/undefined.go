package core

import (
	"fmt"

	"github.com/fuzzpe/fuzzpe/internal/builtin"
	"github.com/fuzzpe/fuzzpe/internal/spell"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// maxHints bounds the warnings that search all names for a near one.
const maxHints = 50

// Undefined returns a warning for the first call of each predicate that has no
// rules, is not dynamic, and is similar to no predicate.
func (p *Program) Undefined(formulas ...Formula) []*ast.Diagnostic {
	var warnings []*ast.Diagnostic
	seen := map[ast.Symbol]bool{}
	for _, f := range formulas {
		for g := range p.Calls(f) {
			symbol, _ := ast.SymbolOf(g.Term)
			if g.Late || seen[symbol] {
				continue
			}
			seen[symbol] = true
			if _, isBuiltin := p.Builtin(symbol); isBuiltin || len(p.Matching(symbol)) > 0 {
				continue
			}
			message := fmt.Sprintf("%v has no rules, so %s", symbol, p.fateOfUndefined())
			if len(warnings) < maxHints {
				message += p.nearName(symbol)
			}
			warnings = append(warnings, Fault(g.Place, message))
		}
	}
	return warnings
}

func (p *Program) fateOfUndefined() string {
	switch {
	case p.Flags.UnknownIsError:
		return "calling it is an error"
	case p.Flags.FailureSteps:
		return "it is bottom"
	}
	return "it fails"
}

// nearName suggests the same name at another arity, or a name spelt alike.
func (p *Program) nearName(symbol ast.Symbol) string {
	var known []ast.Symbol
	for _, pred := range p.Predicates {
		known = append(known, pred.Symbol)
	}
	for _, d := range p.Lattice.Samples {
		if atom, ok := p.Lattice.Term(d).(ast.Atom); ok {
			known = append(known, ast.Symbol{Name: string(atom)})
		}
	}
	var names []string
	for _, other := range append(known, builtin.Symbols()...) {
		if other.Name == symbol.Name {
			return fmt.Sprintf("; did you mean %v?", other)
		}
		if other.Arity == symbol.Arity {
			names = append(names, other.Name)
		}
	}
	return spell.Hint(symbol.Name, names)
}
