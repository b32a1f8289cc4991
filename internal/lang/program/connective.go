package program

import (
	"fmt"
	"math"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Definition gives the value of a connective: Head is its spelling applied to variables.
type Definition struct{ Head, Value ast.Term }

// declareConnective obeys ":- connective(@name(X, ...) = Expression)."
func (c *checker) declareConnective(definition ast.Term, place ast.Place) {
	sides, ok := ast.Match(definition, "=", 2)
	var head ast.Symbol
	if ok {
		head, _ = ast.SymbolOf(sides[0])
	}
	if head.Arity == 0 || len(head.Name) < 2 || head.Name[0] == '#' || !degree.IsConnective(head.Name) {
		c.fail(place, "want a connective and its value, as in connective(@mean(X, Y) = (X + Y) / 2)")
		return
	}
	params := ast.Vars(sides[0])
	if len(params) != head.Arity || slices.ContainsFunc(ast.Args(sides[0]), func(t ast.Term) bool { _, ok := t.(ast.Var); return !ok }) {
		c.fail(place.Arg(0), "the arguments of "+head.Name+" must be distinct variables")
		return
	}
	if slices.Contains(c.declaredConnectives, head) || head.Name == "@sup" || head.Name == "@inf" {
		c.fail(place.Arg(0), head.Name+" is already defined; choose another name")
		return
	}
	c.declaredConnectives = append(c.declaredConnectives, head)
	if err := checkExpression(sides[1], place.Arg(1), params); err != nil {
		c.report(err)
		return
	}
	c.Definitions = append(c.Definitions, Definition{sides[0], sides[1]})
	switch {
	case c.Lattice.IsInterval():
		c.Lattice.Define(degree.BoundByBound(numericConnective(degree.Unit(), head, params, sides[1])))
	case c.Lattice.Numeric:
		c.Lattice.Define(numericConnective(c.Lattice, head, params, sides[1]))
	default:
		c.fail(place, fmt.Sprintf("a connective is declared by arithmetic, and the degrees of the lattice %s are not numbers", c.Lattice.Name))
	}
}

func checkExpression(t ast.Term, place ast.Place, params []ast.Var) error {
	if v, isVar := t.(ast.Var); isVar && !slices.Contains(params, v) {
		return Fault(place, v.Name+" is not an argument of the connective")
	}
	if symbol, ok := ast.SymbolOf(t); ok {
		if _, known := arith.Lookup(symbol); !known {
			return Fault(place, fmt.Sprintf("%v is not an arithmetic function", symbol))
		}
	}
	for i, arg := range ast.Args(t) {
		if err := checkExpression(arg, place.Arg(i), params); err != nil {
			return err
		}
	}
	return nil
}

// numericConnective returns the connective that evaluates an expression.
func numericConnective(l *degree.Lattice, head ast.Symbol, params []ast.Var, expression ast.Term) *degree.Connective {
	quick := floatFunction(expression, params)
	apply := func(args []degree.Degree) (degree.Degree, error) {
		if l.Reals && quick != nil {
			if x, ok := degree.UnitFloat(quick(args)); ok {
				return degree.FromFloat(x), nil
			}
		}
		value, err := arith.Eval(expression, func(v ast.Var) (arith.Number, bool) {
			return arith.FromTerm(l.Term(args[slices.Index(params, v)]))
		})
		if err == nil {
			if d, ok := l.Member(value.Term()); ok {
				return d, nil
			}
			err = fmt.Errorf("%s is not %s", ast.Format(degree.Round(value.Term(), degree.AnswerDigits)), l.Members)
		}
		terms := make([]ast.Term, len(args))
		for i, d := range args {
			terms[i] = degree.Round(l.Term(d), degree.AnswerDigits)
		}
		return degree.Degree{}, fmt.Errorf("%s has no degree: %w", ast.Format(ast.New(head.Name, terms...)), err)
	}
	return degree.NewConnective(head.Name, head.Arity, apply)
}

// floatFunction compiles the commonest expressions to run without allocating,
// and returns nil for others. Where an expression raises an error, it gives NaN.
func floatFunction(t ast.Term, params []ast.Var) func([]degree.Degree) float64 {
	if v, isVar := t.(ast.Var); isVar {
		i := slices.Index(params, v)
		return func(args []degree.Degree) float64 { return args[i].Float() }
	}
	if constant, err := arith.Eval(t, func(ast.Var) (arith.Number, bool) { return arith.Number{}, false }); err == nil {
		value := constant.Float64()
		return func([]degree.Degree) float64 { return value }
	}
	c, ok := t.(*ast.Compound)
	if !ok || len(c.Args) != 2 {
		return nil
	}
	left := floatFunction(c.Args[0], params)
	right := floatFunction(c.Args[1], params)
	op := floatOperator(c.Functor)
	if left == nil || right == nil || op == nil {
		return nil
	}
	return func(args []degree.Degree) float64 {
		if x := op(left(args), right(args)); !math.IsInf(x, 0) {
			return x
		}
		return math.NaN()
	}
}

func floatOperator(name string) func(x, y float64) float64 {
	switch name {
	case "+":
		return func(x, y float64) float64 { return x + y }
	case "-":
		return func(x, y float64) float64 { return x - y }
	case "*":
		return func(x, y float64) float64 { return x * y }
	case "/":
		return func(x, y float64) float64 { return x / y }
	case "min":
		return func(x, y float64) float64 { return min(x, y) }
	case "max":
		return func(x, y float64) float64 { return max(x, y) }
	}
	return nil
}
