package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// An argument is a position in the head of a predicate.
type argument struct {
	of *Predicate
	at int
}

// dropIdleArguments drops the arguments that no clause looks at, but at most
// passes on as another such argument.
func (p *polishing) dropIdleArguments() bool {
	busy, feeds := map[argument]bool{}, map[argument][]argument{}
	var pending []argument
	employ := func(a argument) {
		if !busy[a] {
			busy[a] = true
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
					employ(argument{pred, i})
					continue
				}
				for _, target := range passed[v.ID] {
					feeds[target] = append(feeds[target], argument{pred, i})
				}
			}
		}
		for i := 0; pred.Entry != nil && i < pred.symbol().Arity; i++ {
			employ(argument{pred, i})
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		for _, source := range feeds[pending[0]] {
			employ(source)
		}
	}
	if len(busy) == arguments {
		return false
	}
	filter := func(pred *Predicate, args []ast.Term) ast.Term {
		i := -1
		return ast.New(pred.symbol().Name, slices.DeleteFunc(slices.Clone(args), func(ast.Term) bool {
			i++
			return !busy[argument{pred, i}]
		})...)
	}
	p.rewrite(filter)
	for _, pred := range p.Predicates {
		pred.Definition.Head = filter(pred, ast.Args(pred.Definition.Head))
	}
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
