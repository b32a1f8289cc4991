package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// reuseResults takes the value of an expression, or the results of a call, from an
// earlier goal that worked them out: a compiler's common subexpression elimination.
func (p *cleaning) reuseResults() bool {
	functions := map[calling]bool{}
	return p.editAll(func(e *editor, rest conjunction, at position) []program.Formula {
		g, isGoal := rest.conjuncts[0].(*program.Goal)
		switch {
		case !isGoal:
			return nil
		case operands(g) != nil:
			return e.reuseArithmetic(g, rest, at)
		case e.callee(g.Term) != nil:
			return e.reuseCall(g, rest, at, functions)
		}
		return nil
	})
}

func (e *editor) reuseArithmetic(g *program.Goal, rest conjunction, at position) []program.Formula {
	k := e.knowledge(at)
	if holds, decided := k.decides(g); decided && !holds {
		return rest.replacing(e.failure())
	} else if decided {
		e.save(1, at)
		return rest.replacing(e.top())
	}
	symbol, _ := ast.SymbolOf(g.Term)
	sides := slices.Clone(ast.Args(g.Term))
	if holder := k.holder(sides[1]); holder != nil && symbol.Name == "is" {
		v, isVar := sides[0].(ast.Var)
		if !isVar || !e.runs(v, e.clause.Body) {
			return rest.replacing(newGoal("=", sides[0], holder))
		}
		// An equation would hide that the goal is a number.
		later, ok := e.eliminate(holder, v, rest.conjuncts[1:], at)
		if !ok {
			return nil
		}
		e.save(1, at)
		return append([]program.Formula{e.top()}, later...)
	}
	for i := len(sides) - len(operands(g)); i < len(sides); i++ {
		sides[i] = k.reusing(sides[i])
	}
	if changed := newGoal(symbol.Name, sides...); !ast.Equal(changed.Term, g.Term) {
		return rest.replacing(changed)
	}
	return nil
}

// decides gives the outcome of arithmetic that earlier goals on the same operands imply.
func (k *knowledge) decides(g *program.Goal) (holds, decided bool) {
	if !isFunctional(operands(g)...) {
		return false, false
	}
	wanted, compares := outcomes(g, operands(g))
	possible := arith.Less | arith.Equal | arith.Greater | arith.Unordered
	for _, earlier := range k.passed {
		if ast.Equal(earlier.Term, g.Term) {
			return true, true
		}
		if passing, same := outcomes(earlier, operands(g)); same {
			possible &= passing
		}
	}
	for _, earlier := range k.failed {
		if passing, same := outcomes(earlier, operands(g)); same {
			possible &^= passing
		}
	}
	return possible&wanted != 0, compares && (possible&wanted == 0 || possible&^wanted == 0)
}

// outcomes returns those of comparing two expressions for which f holds, if it is a comparison of just those.
func outcomes(f program.Formula, expressions []ast.Term) (passing arith.Comparison, same bool) {
	own := operands(f)
	if len(own) != 2 || len(expressions) != 2 {
		return 0, false
	}
	symbol, _ := ast.SymbolOf(f.(*program.Goal).Term)
	passing, _ = arith.LookupComparison(symbol.Name)
	if ast.Equal(own[0], expressions[0]) && ast.Equal(own[1], expressions[1]) {
		return passing, true
	}
	return passing.Mirrored(), ast.Equal(own[0], expressions[1]) && ast.Equal(own[1], expressions[0])
}

// holder returns the variable or number that is known to be the value of an expression, or nil.
func (k *knowledge) holder(expression ast.Term) ast.Term {
	if len(ast.Args(expression)) == 0 {
		return nil
	}
	for _, g := range k.passed {
		if v, computed, ok := k.code.assignment(g); ok && ast.Equal(computed, expression) && isFunctional(expression) {
			return v
		}
	}
	return nil
}

// reusing returns an expression with variables for the parts whose values they hold.
func (k *knowledge) reusing(expression ast.Term) ast.Term {
	if holder := k.holder(expression); holder != nil {
		return holder
	}
	symbol, _ := ast.SymbolOf(expression)
	if _, evaluable := arith.Lookup(symbol); !evaluable || symbol.Arity == 0 {
		return expression
	}
	args := slices.Clone(ast.Args(expression))
	for i := range args {
		args[i] = k.reusing(args[i])
	}
	return ast.New(symbol.Name, args...)
}

// isFunctional reports whether expressions have only the functions that fuzzpe
// knows. Those of another Prolog may read a clock or draw a random number.
func isFunctional(expressions ...ast.Term) bool {
	return !slices.ContainsFunc(expressions, func(t ast.Term) bool {
		symbol, named := ast.SymbolOf(t)
		_, known := arith.Lookup(symbol)
		return named && !known || !isFunctional(ast.Args(t)...)
	})
}

// reuseCall unifies the results of a call with those of an earlier one on the same inputs.
func (e *editor) reuseCall(g *program.Goal, rest conjunction, at position, functions map[calling]bool) []program.Formula {
	callee := e.callee(g.Term)
	if !at.exposure.Fatal(e.Original) || at.exposure.Has(safety.Counted) || e.Original.Similarity != nil || !e.conjoins() || callee.symbol().Arity > maxInputs {
		return nil
	}
	for _, earlier := range e.knowledge(at).passed {
		if e.callee(earlier.Term) != callee {
			continue
		}
		call := calling{pred: callee}
		equations := []program.Formula{e.top()}
		for i, arg := range ast.Args(g.Term) {
			if result := ast.Args(earlier.Term)[i]; ast.Equal(arg, result) {
				call.inputs |= 1 << i
			} else {
				equations = append(equations, newGoal("=", arg, result))
			}
		}
		if e.isFunction(call, functions) && e.spend(max(len(equations)-2, 0), at) {
			return rest.replacing(equations...)
		}
	}
	return nil
}
