package safety

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Crisp reports whether matching a pattern by similarity is plain unification:
// it repeats no variable, and has no symbol that is similar to another. Such a
// pattern adds no degree and commutes with other matches, so it may move into a
// head, and \= tests it exactly.
func Crisp(p *program.Program, pattern Pattern) bool {
	return p.Similarity == nil || Linear(pattern...) && rigid(p, pattern)
}

// rigid reports whether each symbol of the terms is similar to itself alone.
func rigid(p *program.Program, terms []ast.Term) bool {
	for _, t := range terms {
		for sub := range ast.Subterms(t) {
			if symbol, ok := ast.SymbolOf(sub); ok && !p.Similarity.Rigid(symbol) {
				return false
			}
		}
	}
	return true
}

// Apart reports, of an atom that does not match a head, whether no instance of
// it does. Without similarity none can. With it, q(X, X) fails on q(a, c) where
// q(b, b) need not, since b may be similar to two symbols that are not alike.
func Apart(p *program.Program, atom, head ast.Term) bool {
	if p.Similarity == nil || ast.Ground(atom) {
		return true
	}
	return Clash(p, atom, head) || rigid(p, slices.Concat(ast.Args(atom), ast.Args(head)))
}

// Clash reports whether a and b have, at some position, symbols that are not similar.
func Clash(p *program.Program, a, b ast.Term) bool {
	_, aIsVar := a.(ast.Var)
	_, bIsVar := b.(ast.Var)
	if aIsVar || bIsVar {
		return false
	}
	if rootsClash(p, a, b) {
		return true
	}
	for i, arg := range ast.Args(a) {
		if Clash(p, arg, ast.Args(b)[i]) {
			return true
		}
	}
	return false
}

// rootsClash is [Clash] at the roots of two terms that are no variables.
func rootsClash(p *program.Program, a, b ast.Term) bool {
	left, aHasSymbol := ast.SymbolOf(a)
	right, bHasSymbol := ast.SymbolOf(b)
	if !aHasSymbol || !bHasSymbol {
		return !ast.Equal(a, b)
	}
	_, similar := p.Similarity.Between(left, right)
	return left != right && !similar
}
