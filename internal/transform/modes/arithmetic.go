package modes

import (
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An unsupported says why only the engine can evaluate an expression.
type unsupported string

func (reason unsupported) Error() string { return string(reason) }

// evaluate returns the value of an arithmetic expression, as an Int, a Float or
// a Number. An error says that it never has one, or is an unsupported.
func (w *walker) evaluate(s state, t ast.Term) (*Expr, error) {
	t = s.resolve(t)
	if ast.Ground(t) {
		n, err := arith.Eval(t, nil)
		if err == nil && hasBigInteger(n.Term()) {
			err = unsupported(bigInteger)
		}
		if err != nil {
			return nil, err
		}
		return constant(n.Term()), nil
	}
	if v, isVar := t.(ast.Var); isVar {
		switch value := w.values[v.ID]; {
		case value == nil:
			return nil, arith.Unbound()
		case value.Type.isNumeric():
			return value, nil
		default:
			return raising(primitive("evaluate", Type{Kind: Number}, value.asTerm())), nil
		}
	}
	symbol, _ := ast.SymbolOf(t)
	if _, known := arith.Lookup(symbol); !known {
		return nil, arith.NotEvaluable(symbol)
	}
	args := make([]*Expr, symbol.Arity)
	for i, arg := range ast.Args(t) {
		var err error
		args[i], err = w.evaluate(s, arg)
		if err != nil {
			return nil, err
		}
	}
	if value := function(symbol.Name, args); value != nil {
		return value, nil
	}
	return nil, unsupported("uses " + symbol.String() + ", which only the engine evaluates")
}

// A signature says how the type of a function's value follows from those of its arguments.
type signature uint8

const (
	// sameType gives the one type that has all arguments.
	sameType signature = iota
	// floatWins is sameType, but gives a Float if any argument is one.
	floatWins
	// quotient gives a Float if any argument is one, and else a Number.
	quotient
	onIntegers
	onFloats
	rounding
	// derived marks a function that is written in terms of others.
	derived
)

// functions lists the evaluable functions of an arity, by signature.
func functions(arity int) []string {
	if arity == 1 {
		return []string{
			sameType: "- abs sign", onIntegers: `\ msb`, rounding: "integer round truncate trunc floor ceiling", derived: "+ succ",
			onFloats: "float float_integer_part float_fractional_part sqrt exp log log2 log10 erf sin cos tan cot asin acos atan sinh cosh tanh asinh acosh atanh",
		}
	}
	return []string{
		sameType: "min max", floatWins: "+ - * ^", quotient: "/ **",
		onIntegers: `// rem div mod gcd << >> /\ \/ xor`, onFloats: "atan2 atan copysign log",
	}
}

// Functions yields the name of each evaluable function that takes these arguments, and its value on them.
func Functions(args []*Expr) iter.Seq2[string, *Expr] {
	return func(yield func(string, *Expr) bool) {
		for name := range strings.FieldsSeq(strings.Join(functions(len(args)), " ")) {
			if !yield(name, function(name, args)) {
				return
			}
		}
	}
}

// function types one application of an evaluable function, or returns nil for one that it does not know.
func function(name string, args []*Expr) *Expr {
	found := slices.IndexFunc(functions(len(args)), func(names string) bool { return slices.Contains(strings.Fields(names), name) })
	if found < 0 || len(args) > 2 {
		return nil
	}
	common := join(args[0].Type, args[len(args)-1].Type).Kind
	hasFloat := slices.ContainsFunc(args, func(arg *Expr) bool { return arg.Type.Is(Float) })
	switch sig := signature(found); {
	case sig == derived && name == "succ":
		return function("+", []*Expr{args[0], constant(ast.Int(1))})
	case sig == derived, sig == rounding && common == Int:
		return args[0]
	case sig == rounding:
		return arithmetic(name, common, Int, args)
	case sig == onIntegers:
		return arithmetic(name, Int, Int, args)
	case sig == onFloats, hasFloat && sig != sameType:
		return arithmetic(name, Float, Float, args)
	case sig == quotient:
		return arithmetic(name, Number, Number, args)
	}
	return arithmetic(name, common, common, args)
}

// arithmetic applies a function to arguments of the kind operand.
func arithmetic(name string, operand, result Kind, args []*Expr) *Expr {
	e := &Expr{Op: Arithmetic, Type: Type{Kind: result}, Name: name}
	for _, arg := range args {
		switch {
		case operand == Float:
			arg = toFloat(arg)
		case operand == Int && !arg.Type.Is(Int):
			arg = raising(primitive("integerOf", Type{Kind: Int}, arg.As(Type{Kind: Number})))
		}
		e.Args = append(e.Args, arg.As(Type{Kind: operand}))
	}
	e.Raises = !isTotal(e)
	return e
}

// negligible is the size of a float that is lost when it is added to the greatest one.
const negligible = 1e290

// isTotal reports whether an operation has a value for all its arguments.
func isTotal(e *Expr) bool {
	first, last := e.Args[0], e.Args[len(e.Args)-1]
	isFloat, isInt := first.Type.Is(Float), first.Type.Is(Int)
	switch e.Name {
	case "min", "max", "sign", "float", `/\`, `\/`, "xor", `\`:
		return true
	case "abs":
		return isFloat
	case "+", "-":
		return isFloat && (len(e.Args) == 1 || min(magnitude(first), magnitude(last)) < negligible)
	case "*":
		shrinks := func(factor *Expr) bool { return 0 < sizeOf(factor) && sizeOf(factor) <= 1 }
		return isFloat && (shrinks(first) || shrinks(last) || magnitude(e) < negligible)
	case "/":
		return isFloat && 1 <= sizeOf(last) && sizeOf(last) < negligible
	case "//", "rem", "div", "mod":
		return isInt && sizeOf(last) > 1
	}
	return false
}

// sizeOf returns the absolute value of a constant, and NaN for anything else.
func sizeOf(e *Expr) float64 {
	if n, ok := e.number(); ok {
		return math.Abs(n.Float64())
	}
	return math.NaN()
}

// magnitude bounds the absolute value of a float that is made of constants, integers and degrees.
func magnitude(e *Expr) float64 {
	e = e.defined()
	switch {
	case e.isDegree:
		return 1
	case e.Type.Is(Int) && e.Op != Constant:
		return 1 << 63
	case e.Op == Convert:
		return magnitude(e.Args[0])
	case e.Op == Constant && !math.IsNaN(sizeOf(e)):
		return sizeOf(e)
	case e.Op == Arithmetic && len(e.Args) == 2 && slices.Contains([]string{"+", "-", "min", "max"}, e.Name):
		return magnitude(e.Args[0]) + magnitude(e.Args[1])
	case e.Op == Arithmetic && e.Name == "*":
		return max(1, magnitude(e.Args[0])) * max(1, magnitude(e.Args[1]))
	}
	return math.Inf(1)
}

// number returns the value of a constant number.
func (e *Expr) number() (arith.Number, bool) {
	if e.Op != Constant || e.Value == nil {
		return arith.Number{}, false
	}
	return arith.FromTerm(e.Value)
}

// exactIntegers is the size below which every integer is a float too.
const exactIntegers = 1 << 53

// integerBound returns how large a number can be where it is an integer.
func integerBound(e *Expr) float64 {
	e = e.defined()
	n, isConstant := e.number()
	switch {
	case e.Type.Is(Float) || isConstant && n.IsFloat():
		return 0
	case isConstant:
		return math.Abs(n.Float64())
	case e.Op == Convert:
		return integerBound(e.Args[0])
	case e.Op != Arithmetic:
		return math.Inf(1)
	}
	first, last := integerBound(e.Args[0]), integerBound(e.Args[len(e.Args)-1])
	switch e.Name {
	case "min", "max", "abs":
		return clampedBound(e, max(first, last))
	case "+", "-":
		return first + last
	case "*":
		return max(first, 1) * max(last, 1)
	case "/":
		return first
	}
	return math.Inf(1)
}

// clampedBound lowers the bound of "max(Low, min(High, X))", and of its mirror image.
func clampedBound(e *Expr, bound float64) float64 {
	limitOf := func(e *Expr) (limit float64, other *Expr) {
		for i, arg := range e.Args {
			if n, ok := arg.number(); ok && len(e.Args) == 2 {
				return math.Abs(n.Float64()), e.Args[1-i].defined()
			}
		}
		return math.Inf(1), e
	}
	outer, inner := limitOf(e)
	if inner.Op != Arithmetic || inner.Name == e.Name || inner.Name != "min" && inner.Name != "max" {
		return bound
	}
	limit, _ := limitOf(inner)
	return min(bound, max(outer, limit))
}

// toFloat returns a number as a float. Where that gives the same value, the
// operations that make it are done on floats too.
func toFloat(e *Expr) *Expr {
	if n, ok := e.number(); ok {
		return constant(ast.Float(n.Float64()))
	}
	switch {
	case e.Type.Is(Float):
		return e
	case e.Op == Convert:
		return toFloat(e.Args[0])
	case e.Op == Arithmetic && e.Type.Is(Number):
		isExact := slices.Contains([]string{"+", "-", "*"}, e.Name) && integerBound(e) < exactIntegers
		if isExact || slices.Contains([]string{"min", "max", "abs", "/"}, e.Name) {
			return arithmetic(e.Name, Float, Float, e.Args)
		}
	}
	return &Expr{Op: Convert, Type: Type{Kind: Float}, Args: []*Expr{e}}
}

// compareNumbers compares exactly, and on floats or integers wherever that is exact.
func compareNumbers(outcomes arith.Comparison, a, b *Expr) *Expr {
	x, aIsConstant := a.number()
	y, bIsConstant := b.number()
	isSmall := func(n arith.Number) bool { return math.Abs(n.Float64()) < exactIntegers }
	switch {
	case aIsConstant && bIsConstant:
		return boolean(outcomes.Holds(x, y))
	case a.Type.Is(Int) && b.Type.Is(Int):
		return compare(outcomes, a, b)
	case aIsConstant && isSmall(x), bIsConstant && isSmall(y), max(integerBound(a), integerBound(b)) < exactIntegers:
		return compare(outcomes, toFloat(a), toFloat(b))
	}
	return compare(outcomes, a.As(Type{Kind: Number}), b.As(Type{Kind: Number}))
}
