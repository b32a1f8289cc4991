package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// indexFirstArguments moves to the front the input that chooses the clause, since
// that is the argument on which every Prolog indexes.
func (p *cleaning) indexFirstArguments() bool {
	// Weak unification goes from left to right.
	if !p.Original.LikeProlog() || p.Original.Similarity != nil {
		return false
	}
	m := p.findModes()
	first := map[*Predicate]int{}
	for _, pred := range p.Predicates {
		if at := m.indexed(pred); at > 0 && pred.Entry == nil {
			first[pred] = at
		}
	}
	if len(first) == 0 {
		return false
	}
	p.rewriteArguments(func(pred *Predicate, args []ast.Term) []ast.Term {
		at := first[pred]
		if at == 0 {
			return args
		}
		return slices.Concat(args[at:at+1], args[:at], args[at+1:])
	})
	return true
}

// indexed returns the first argument that is no output and tells some clauses apart, or 0.
func (m modes) indexed(pred *Predicate) int {
	for i := range pred.symbol().Arity {
		roots := map[string]bool{}
		for _, clause := range pred.Clauses {
			arg := ast.Args(clause.Head)[i]
			if symbol, named := ast.SymbolOf(arg); named {
				roots[symbol.String()] = true
			} else if !safety.IsVar(arg) {
				roots[local.Key(arg)] = true
			}
		}
		if len(roots) > 1 && !m.isOutput[argument{pred, i}] {
			return i
		}
	}
	return 0
}
