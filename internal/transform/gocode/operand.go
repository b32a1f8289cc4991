package gocode

import (
	"math"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An operand is a Go expression, and the precedence of its outermost operator.
type operand struct {
	text       string
	precedence int
	// variadic names the function, min or max, that it is a call of.
	variadic string
}

// Go's precedences.
const (
	orLevel = iota + 1
	andLevel
	comparisonLevel
	sumLevel
	productLevel
	unaryLevel
	atomicLevel
)

func precedenceOf(operator string) int {
	switch operator {
	case "||":
		return orLevel
	case "&&":
		return andLevel
	case "+", "-", "|", "^":
		return sumLevel
	case "*", "/", "%", "&":
		return productLevel
	}
	return comparisonLevel
}

func atomic(text string) operand {
	if strings.HasPrefix(text, "-") || strings.HasPrefix(text, "&") {
		return operand{text: text, precedence: unaryLevel}
	}
	return operand{text: text, precedence: atomicLevel}
}

// at returns the text of o for a place that needs at least some precedence.
func (o operand) at(precedence int) string {
	if o.precedence < precedence {
		return "(" + o.text + ")"
	}
	return o.text
}

func binary(left operand, operator string, right operand) operand {
	level := precedenceOf(operator)
	return operand{text: left.at(level) + " " + operator + " " + right.at(level+1), precedence: level}
}

func unary(operator string, o operand) operand {
	return operand{text: operator + o.at(atomicLevel), precedence: unaryLevel}
}

func call(function string, args ...operand) operand {
	return atomic(function + "(" + commas(args, func(arg operand) string { return arg.text }) + ")")
}

// variadic writes min(a, b, c) for min(a, min(b, c)).
func variadic(function string, args ...operand) operand {
	result := atomic(function + "(" + commas(args, func(arg operand) string {
		if arg.variadic == function {
			return arg.text[len(function)+1 : len(arg.text)-1]
		}
		return arg.text
	}) + ")")
	result.variadic = function
	return result
}

// unfused keeps a product from being fused with a sum, which only some machines would do.
func unfused(o operand) operand {
	if o.precedence == productLevel && strings.Contains(o.text, "*") {
		return call("float64", o)
	}
	return o
}

func commas[Item any](items []Item, write func(Item) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = write(item)
	}
	return strings.Join(texts, ", ")
}

func floatLiteral(x float64) string {
	switch {
	case math.IsNaN(x):
		return "math.NaN()"
	case math.IsInf(x, 0):
		return "math.Inf(" + floatLiteral(math.Copysign(1, x)) + ")"
	case x == 0 && math.Signbit(x):
		return "math.Copysign(0, -1)"
	case x == math.Trunc(x) && math.Abs(x) < 1e15:
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// termLiteral writes a ground term as a Term.
func termLiteral(t ast.Term) string {
	switch t := t.(type) {
	case ast.Int:
		return "Int(" + strconv.FormatInt(int64(t), 10) + ")"
	case ast.Float:
		return "Float(" + floatLiteral(float64(t)) + ")"
	case *ast.Compound:
		if items, end := ast.Items(t); end == ast.Nil {
			return "NewList(" + commas(items, termLiteral) + ")"
		}
		return sprintf("compound(%s, %s)", strconv.Quote(t.Functor), commas(t.Args, termLiteral))
	}
	if t == ast.Nil {
		return "emptyList"
	}
	atom, _ := t.(ast.Atom)
	return "Atom(" + strconv.Quote(string(atom)) + ")"
}
