package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// Arithmetic is never reassociated: each operation that is left gets the operands
// that it had, so floats round as they did.

// foldArithmetic computes what it can of each expression, and drops an assignment
// that has nothing to compute or no use.
func (p *cleaning) foldArithmetic() bool { return p.editAll((*editor).foldArithmetic) }

func (e *editor) foldArithmetic(rest conjunction, at position) []program.Formula {
	expressions := operands(rest.conjuncts[0])
	if expressions == nil {
		return nil
	}
	g := rest.conjuncts[0].(*program.Goal)
	symbol, _ := ast.SymbolOf(g.Term)
	sides := slices.Clone(ast.Args(g.Term))
	for i := len(sides) - len(expressions); i < len(sides); i++ {
		sides[i] = e.simplified(sides[i])
	}
	if folded := ast.New(symbol.Name, sides...); !ast.Equal(folded, g.Term) {
		return rest.replacing(&program.Goal{Term: folded, Place: g.Place})
	}
	if symbol.Name != "is" {
		return nil
	}
	if isNumberTerm(sides[1]) || safety.IsVar(sides[1]) && e.knowledge(at).knows(sides[1], isNumber) {
		return rest.replacing(newGoal("=", sides...))
	}
	v, isVar := sides[0].(ast.Var)
	unused := isVar && !mentions(v, rest.conjuncts[1:]...) && !at.isLive(v) && at.isFresh(v)
	if unused && !at.exposure.Has(safety.Caught) && isFunctional(sides[1]) && e.knowledge(at).areEvaluated(sides[1]) {
		e.save(1, at)
		return rest.replacing(e.top())
	}
	return nil
}

// simplified returns an expression that has the same value as t, or the same error.
func (c *Code) simplified(t ast.Term) ast.Term {
	symbol, _ := ast.SymbolOf(t)
	if _, evaluable := arith.Lookup(symbol); !evaluable || symbol.Arity == 0 {
		return t
	}
	args := slices.Clone(ast.Args(t))
	for i := range args {
		args[i] = c.simplified(args[i])
	}
	t = ast.New(symbol.Name, args...)
	if symbol.Name == "/" && !safety.PortableExpression(c.Original, ast.New("/", ast.Int(1), ast.Int(1))) {
		// A flag of the program changes what division gives.
		return t
	}
	if slices.ContainsFunc(args, func(arg ast.Term) bool { return !isNumberTerm(arg) }) {
		return withoutIdentity(t)
	}
	if value, err := arith.Eval(t, nil); err == nil && local.Readable(value.Term()) && safety.PortableExpression(c.Original, t) {
		return value.Term()
	}
	return t
}

// withoutIdentity applies the laws that hold of every integer and float. X + 0 is
// not one of them, since it turns -0.0 into 0.0.
func withoutIdentity(t ast.Term) ast.Term {
	symbol, _ := ast.SymbolOf(t)
	if symbol.Arity != 2 {
		return t
	}
	left, right := ast.Args(t)[0], ast.Args(t)[1]
	n, isInt := right.(ast.Int)
	switch {
	case symbol.Name == "-" && right == ast.Int(0), (symbol.Name == "*" || symbol.Name == "/") && right == ast.Int(1):
		return left
	case symbol.Name == "*" && left == ast.Int(1):
		return right
	case symbol.Name == "-" && isInt && n < 0 && -n > 0:
		return ast.New("+", left, -n)
	}
	return t
}

// joinArithmetic turns "T is X + 1, R is T * 2" into "R is (X + 1) * 2", and
// "T is X + 1, R = T" into "R is X + 1", where nothing else uses T.
func (p *cleaning) joinArithmetic() bool { return p.editAll((*editor).joinArithmetic) }

// maxExpression is the most symbols of a joined expression, to keep it readable.
const maxExpression = 60

func (e *editor) joinArithmetic(rest conjunction, at position) []program.Formula {
	v, expression, assigns := e.assignment(rest.conjuncts[0])
	later := rest.conjuncts[1:]
	if !assigns || at.exposure.Has(safety.Caught) || occurrences(v, expression) > 0 || occurrences(v, termsOf(later...)...) != 1 || at.isLive(v) || !at.isFresh(v) {
		return nil
	}
	if result, copies := e.otherSide(later[0], v); copies && (safety.IsVar(result) || isNumberTerm(result)) {
		e.save(1, at)
		return append([]program.Formula{newGoal("is", result, expression)}, later[1:]...)
	}
	user := e.evaluator(v, later)
	if user == nil || !isFunctional(expression) {
		return nil
	}
	if _, fits := safety.Size(maxExpression, expression, user); !fits {
		return nil
	}
	e.save(1, at)
	return substitute(subst.Matching{v.ID: expression}, later...)
}

func isNumberTerm(t ast.Term) bool {
	_, ok := arith.FromTerm(t)
	return ok
}

// evaluator returns the goal that evaluates v, if only arithmetic and tests come
// before it in formulas. It may be in the test of a conditional or a negation.
func (c *Code) evaluator(v ast.Var, formulas []program.Formula) ast.Term {
	for _, f := range formulas {
		for g := range program.Goals(f) {
			if occurrences(v, operands(g)...) > 0 {
				return g.Term
			}
			if b, ok := c.branching(g); ok && b.test != nil {
				return c.evaluator(v, []program.Formula{b.test})
			}
			if negated, ok := c.argument(g, builtin.Not); ok {
				return c.evaluator(v, []program.Formula{negated})
			}
			if !c.isDeterminate(g) {
				return nil
			}
		}
	}
	return nil
}
