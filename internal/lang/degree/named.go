package degree

import (
	"errors"
	"fmt"

	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Named returns the built-in lattice that a term describes, such as unit or
// powerset([a, b]).
func Named(t ast.Term) (*Lattice, error) {
	symbol, _ := ast.SymbolOf(t)
	switch symbol {
	case ast.Symbol{Name: "unit"}:
		return Unit(), nil
	case ast.Symbol{Name: "bool"}:
		return Bool(), nil
	case ast.Symbol{Name: "interval"}:
		return Interval(), nil
	case ast.Symbol{Name: "powerset", Arity: 1}:
		elements, tail := ast.Items(ast.Args(t)[0])
		if tail != ast.Nil {
			return nil, errors.New("powerset takes a list, as in powerset([a, b, c])")
		}
		return Powerset(elements)
	case ast.Symbol{Name: "chains", Arity: 1}:
		chains, ok := atomLists(ast.Args(t)[0])
		if !ok {
			return nil, errors.New("chains takes lists of atoms, as in chains([[bot, x, top], [bot, y, top]])")
		}
		return Chains(chains)
	}
	return nil, fmt.Errorf("unknown lattice %s: want unit, bool, interval, powerset([...]) or chains([[...], ...])%s",
		ast.Format(t), spell.Hint(symbol.Name, []string{"unit", "bool", "interval", "powerset", "chains"}))
}

func atomLists(t ast.Term) ([][]ast.Atom, bool) {
	lists, tail := ast.Items(t)
	atoms := make([][]ast.Atom, len(lists))
	for i, list := range lists {
		items, end := ast.Items(list)
		for _, item := range items {
			if atom, ok := item.(ast.Atom); ok {
				atoms[i] = append(atoms[i], atom)
			}
		}
		if end != ast.Nil || len(atoms[i]) != len(items) {
			return nil, false
		}
	}
	return atoms, tail == ast.Nil
}
