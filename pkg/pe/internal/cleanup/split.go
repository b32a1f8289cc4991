package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// splitArguments passes the parts of a term in place of the term, where every head and
// every call has the same functor there: arity raising. A call may also have a fresh
// variable there, which every clause would bind to such a term.
func (p *cleaning) splitArguments() bool {
	// Weak unification would match similar functors too.
	if p.Original.Similarity != nil {
		return false
	}
	shapes := p.commonFunctors()
	if len(shapes) == 0 {
		return false
	}
	changed := p.editAll(func(e *editor, rest conjunction, at position) []program.Formula {
		return e.shapeResult(rest, at, shapes)
	})
	for _, pred := range p.Predicates {
		for _, clause := range pred.Clauses {
			p.eachCall(clause.Body, func(callee *Predicate, atom ast.Term) {
				for i, arg := range ast.Args(atom) {
					if symbol, _ := ast.SymbolOf(arg); symbol != shapes[argument{callee, i}] {
						delete(shapes, argument{callee, i})
					}
				}
			})
		}
	}
	if len(shapes) == 0 {
		return changed
	}
	for _, pred := range p.Predicates {
		p.shapeDefinition(pred, shapes)
	}
	p.rewriteArguments(func(pred *Predicate, args []ast.Term) (split []ast.Term) {
		for i, arg := range args {
			if _, isSplit := shapes[argument{pred, i}]; isSplit {
				split = append(split, ast.Args(arg)...)
			} else {
				split = append(split, arg)
			}
		}
		return split
	})
	return true
}

// maxSplitArity is the most arguments that splitting gives a predicate.
const maxSplitArity = 16

// commonFunctors returns the symbols that all the heads of a predicate have in one argument.
func (c *Code) commonFunctors() map[argument]ast.Symbol {
	shapes := map[argument]ast.Symbol{}
	for _, pred := range c.Predicates {
		arity := pred.symbol().Arity
		for i := 0; pred.Entry == nil && len(pred.Clauses) > 0 && i < pred.symbol().Arity; i++ {
			symbol, named := ast.SymbolOf(ast.Args(pred.Clauses[0].Head)[i])
			differs := func(clause local.Clause) bool {
				other, _ := ast.SymbolOf(ast.Args(clause.Head)[i])
				return other != symbol
			}
			if named && symbol.Name != "" && arity+symbol.Arity-1 <= maxSplitArity && !slices.ContainsFunc(pred.Clauses, differs) {
				shapes[argument{pred, i}] = symbol
				arity += symbol.Arity - 1
			}
		}
	}
	return shapes
}

// shapeResult puts a term of new variables in the place of a fresh variable that a call
// is certain to bind to such a term.
func (e *editor) shapeResult(rest conjunction, at position, shapes map[argument]ast.Symbol) []program.Formula {
	call, isGoal := rest.conjuncts[0].(*program.Goal)
	if !isGoal || e.callee(call.Term) == nil || !at.exposure.Fatal(e.Original) {
		return nil
	}
	for i, arg := range ast.Args(call.Term) {
		v, isVar := arg.(ast.Var)
		symbol, isShaped := shapes[argument{e.callee(call.Term), i}]
		if !isVar || !isShaped || occurrences(v, call.Term) > 1 || !at.isFresh(v) || at.isLive(v) || e.runs(v, rest.conjuncts...) {
			continue
		}
		return substitute(subst.Matching{v.ID: mostGeneral(symbol, &e.variables)}, rest.conjuncts...)
	}
	return nil
}

func mostGeneral(symbol ast.Symbol, variables *subst.Store) ast.Term {
	args := make([]ast.Term, symbol.Arity)
	for i := range args {
		args[i] = variables.Fresh("_")
	}
	return ast.New(symbol.Name, args...)
}

// shapeDefinition gives the parameters of pred the shapes that are about to be split.
func (c *Code) shapeDefinition(pred *Predicate, shapes map[argument]ast.Symbol) {
	d := &pred.Definition
	variables := subst.Store{Next: subst.Width(slices.Concat(termsOf(d.Body), d.Known, []ast.Term{d.Head})...)}
	values := subst.Matching{}
	for i, parameter := range ast.Args(d.Head) {
		if symbol, isSplit := shapes[argument{pred, i}]; isSplit {
			values[parameter.(ast.Var).ID] = mostGeneral(symbol, &variables)
		}
	}
	d.Head = values.Apply(d.Head)
	d.Body = program.MapTerms(d.Body, values.Apply)
	d.Known = ast.Args(values.Apply(ast.New("known", d.Known...)))
}
