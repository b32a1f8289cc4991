package safety

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Mentions reports whether any of vars occurs in t.
func Mentions(t ast.Term, vars []ast.Var) bool {
	return slices.ContainsFunc(ast.Vars(t), func(v ast.Var) bool {
		return slices.ContainsFunc(vars, func(other ast.Var) bool { return other.ID == v.ID })
	})
}

// Among reports whether v is one of vars.
func Among(vars []ast.Var, v ast.Var) bool {
	return slices.ContainsFunc(vars, func(other ast.Var) bool { return other.ID == v.ID })
}

// IsVar reports whether t is a variable.
func IsVar(t ast.Term) bool {
	_, ok := t.(ast.Var)
	return ok
}

// Linear reports whether no variable occurs twice in the terms.
func Linear(terms ...ast.Term) bool {
	var occurrences Pattern
	for _, t := range terms {
		for sub := range ast.Subterms(t) {
			if IsVar(sub) {
				occurrences = append(occurrences, sub)
			}
		}
	}
	return occurrences.General()
}
