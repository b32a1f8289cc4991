package cleanup

import (
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// An argument is a position in the head of a predicate.
type argument struct {
	of *Predicate
	at int
}

// dropUnusedArguments drops the arguments that no clause looks at, but at most
// passes on as another such argument.
func (p *cleaning) dropUnusedArguments() bool {
	used, sources := map[argument]bool{}, map[argument][]argument{}
	var pending []argument
	use := func(a argument) {
		if !used[a] {
			used[a] = true
			pending = append(pending, a)
		}
	}
	arguments := 0
	for _, pred := range p.Predicates {
		arguments += pred.symbol().Arity
		for _, clause := range pred.Clauses {
			counts := clause.Occurrences()
			passed := p.passedOn(clause)
			for i, arg := range ast.Args(clause.Head) {
				v, isVar := arg.(ast.Var)
				if !isVar || counts[v.ID] > 1+len(passed[v.ID]) {
					use(argument{pred, i})
					continue
				}
				for _, target := range passed[v.ID] {
					sources[target] = append(sources[target], argument{pred, i})
				}
			}
		}
		for i := 0; pred.Entry != nil && i < pred.symbol().Arity; i++ {
			use(argument{pred, i})
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		for _, source := range sources[pending[0]] {
			use(source)
		}
	}
	if len(used) == arguments {
		return false
	}
	p.rewriteArguments(func(pred *Predicate, args []ast.Term) (kept []ast.Term) {
		for i, arg := range args {
			if used[argument{pred, i}] {
				kept = append(kept, arg)
			}
		}
		return kept
	})
	return true
}

// passedOn returns, by variable, the arguments of calls in which it occurs.
func (c *Code) passedOn(clause local.Clause) map[int][]argument {
	passed := map[int][]argument{}
	c.eachCall(clause.Body, func(callee *Predicate, atom ast.Term) {
		for i, arg := range ast.Args(atom) {
			for t := range ast.Subterms(arg) {
				if v, isVar := t.(ast.Var); isVar {
					passed[v.ID] = append(passed[v.ID], argument{callee, i})
				}
			}
		}
	})
	return passed
}
