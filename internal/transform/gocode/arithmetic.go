package gocode

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// arithmetic writes an evaluable function: by Go's own operator where that
// cannot go wrong, and else by a function of the support that checks.
func (x *expressions) arithmetic(e *modes.Expr) operand {
	args := x.each(e.Args)
	t := e.Args[0].Type
	symbol := ast.Symbol{Name: e.Name, Arity: len(args)}
	if plain, ok := plainArithmetic(e, args); ok {
		return plain
	}
	if round := map[string]string{"integer": "Round", "round": "Round", "truncate": "Trunc", "trunc": "Trunc", "floor": "Floor", "ceiling": "Ceil"}[e.Name]; round != "" {
		return call("round"+typeWord(t), atomic("math."+round), args[0])
	}
	stems := map[string]string{
		"+/2": "add", "-/2": "sub", "*/2": "mul", "//2": "div", "**/2": "pow", "^/2": "pow", "-/1": "neg",
		"abs/1": "abs", "sign/1": "sign", "min/2": "min", "max/2": "max",
		"///2": "quo", "div/2": "div", "rem/2": "rem", "mod/2": "mod", "gcd/2": "gcd", "msb/1": "msb",
	}
	switch stem := stems[symbol.String()]; {
	case e.Name == "^" && t.Is(modes.Number):
		return call("caretNumber", args...)
	case stem != "":
		return call(stem+typeWord(t), args...)
	}
	switch symbol.String() {
	case "<</2":
		return call("shiftLeft", args...)
	case ">>/2":
		return call("shiftRight", args...)
	case "log/2":
		return call("logToBase", args...)
	case "log/1", "log2/1", "log10/1":
		return call("logarithm", atomic("math."+CamelCase(e.Name)), args[0])
	case "atan/2", "atan2/2":
		return call("applyFloats", atomic("math.Atan2"), args[0], args[1])
	case "copysign/2":
		return call("math.Copysign", args...)
	case "cot/1":
		return call("applyFloat", atomic("cotangent"), args[0])
	case "float_fractional_part/1":
		return call("applyFloat", atomic("fractionalPart"), args[0])
	case "float_integer_part/1":
		return call("math.Trunc", args...)
	}
	return call("applyFloat", atomic("math."+CamelCase(e.Name)), args[0])
}

// plainArithmetic writes an operation that needs no check, if Go has it.
func plainArithmetic(e *modes.Expr, args []operand) (operand, bool) {
	t := e.Args[0].Type
	if e.Raises || t.Is(modes.Number) {
		return operand{}, false
	}
	switch e.Name {
	case "float":
		return args[0], true
	case "abs":
		return call("math.Abs", args...), true
	case `\`:
		return unary("^", args[0]), true
	case "min", "max":
		return variadic(e.Name, args...), t.Is(modes.Int) || zerosAgree(e)
	case "+", "-":
		if len(args) == 1 {
			return unary("-", args[0]), true
		}
		return binary(unfused(args[0]), e.Name, unfused(args[1])), true
	}
	operator := map[string]string{"*": "*", "/": "/", "//": "/", "rem": "%", `/\`: "&", `\/`: "|", "xor": "^"}[e.Name]
	return binary(args[0], operator, args[len(args)-1]), operator != ""
}

// zerosAgree reports whether Go's min or max, which puts -0.0 below 0.0, picks the same float as Prolog's.
func zerosAgree(e *modes.Expr) bool {
	isNonzero := func(arg *modes.Expr) bool { return arg.Op == modes.Constant && arg.Value != ast.Float(0) }
	first := e.Args[0]
	return slices.ContainsFunc(e.Args, isNonzero) || e.Name == "max" && first.Op == modes.Constant && floatLiteral(float64(first.Value.(ast.Float))) == "0"
}
