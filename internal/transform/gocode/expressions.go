package gocode

import (
	"strconv"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// expressions writes the expressions of one function. Code is written from its
// end to its start, so that used tells which variables need a definition.
type expressions struct {
	*file
	variables map[*modes.Expr]string
	used      map[*modes.Expr]bool
	// rows holds the table of each row.
	rows map[*modes.Expr]*modes.Table
}

func (f *file) expressions() *expressions {
	return &expressions{f, map[*modes.Expr]string{}, map[*modes.Expr]bool{}, map[*modes.Expr]*modes.Table{}}
}

// define gives a variable a name in a scope, under which it is not yet used.
func (x *expressions) define(v *modes.Expr, names *scope) string {
	fallback := "v"
	if v.Type.IsList() {
		fallback = "items"
	}
	x.variables[v] = names.declare(unexported(v.Name, fallback))
	x.used[v] = false
	return x.variables[v]
}

// as writes a value for a place of type t.
func (x *expressions) as(e *modes.Expr, t modes.Type) operand { return x.write(e.As(t)) }

func (x *expressions) each(args []*modes.Expr) []operand {
	written := make([]operand, len(args))
	for i, arg := range args {
		written[i] = x.write(arg)
	}
	return written
}

// typed writes a value for a place that does not give it its type.
func (x *expressions) typed(e *modes.Expr) operand {
	value := x.write(e)
	if e.Op == modes.Constant && e.Type.IsList() && e.Value == ast.Nil {
		return call("("+x.goType(e.Type)+")", value)
	}
	return value
}

func (x *expressions) write(e *modes.Expr) operand {
	if e.Type.Is(modes.Bool) && e.Op != modes.Variable {
		return x.condition(e, true)
	}
	switch e.Op {
	case modes.Variable:
		x.used[e] = true
		return atomic(x.variables[e])
	case modes.Constant:
		if e.Type.Is(modes.Degree) {
			return atomic(x.degree(e.Degree))
		}
		return atomic(x.constant(e.Value, e.Type))
	case modes.Convert:
		return x.convert(x.write(e.Args[0]), e.Args[0].Type, e.Type)
	case modes.Cons:
		return atomic(sprintf("&list[%s]{%s, %s}", x.goType(e.Type.Item()), x.write(e.Args[0]).text, x.write(e.Args[1]).text))
	case modes.Compound:
		if e.Name == ast.Cons && len(e.Args) == 2 {
			return call("consTerm", x.each(e.Args)...)
		}
		return call("compound", append([]operand{atomic(strconv.Quote(e.Name))}, x.each(e.Args)...)...)
	case modes.Select:
		if e.Args[0].Type.IsList() {
			return atomic(x.write(e.Args[0]).at(atomicLevel) + []string{".head", ".tail"}[e.Index])
		}
		return call("arg", x.write(e.Args[0]), atomic(strconv.Itoa(e.Index)))
	case modes.Column:
		return atomic(x.write(e.Args[0]).text + "." + columnName(x.rows[e.Args[0]], e.Index))
	case modes.Arithmetic:
		return x.arithmetic(e)
	case modes.Combine:
		return x.combine(e.Connective, x.each(e.Args))
	case modes.Truth:
		return call("truth", x.write(e.Args[0]))
	case modes.Narrow:
		return x.narrow(e)
	}
	return x.primitive(e)
}

func (x *expressions) primitive(e *modes.Expr) operand {
	args := make([]operand, len(e.Args))
	for i, arg := range e.Args {
		args[i] = x.typed(arg)
	}
	return call(e.Name, args...)
}

func (x *expressions) narrow(e *modes.Expr) operand {
	function, least := "narrow", atomic("aboveBottom")
	if x.lattice.isUnit() {
		function, least = "narrowReals", atomic("0")
	}
	if len(e.Args) > 2 {
		least = x.write(e.Args[2])
	}
	x.variables[e.Args[0]] = "answer"
	degreeType := x.lattice.goType()
	return call(function, least, atomic(sprintf("func(answer %s) %s { return %s }", degreeType, degreeType, x.write(e.Args[1]).text)))
}

// condition writes a condition or, unless holds is set, its opposite.
func (x *expressions) condition(e *modes.Expr, holds bool) operand {
	choose := func(yes, no string) string {
		if holds {
			return yes
		}
		return no
	}
	negatable := func(o operand) operand {
		if holds {
			return o
		}
		return unary("!", o)
	}
	switch e.Op {
	case modes.Not:
		return x.condition(e.Args[0], !holds)
	case modes.And:
		if len(e.Args) == 0 {
			return atomic(strconv.FormatBool(holds))
		}
		result := x.condition(e.Args[0], holds)
		for _, part := range e.Args[1:] {
			result = binary(result, choose("&&", "||"), x.condition(part, holds))
		}
		return result
	case modes.HasFunctor:
		if e.Args[0].Type.IsList() {
			return binary(x.write(e.Args[0]), choose("!=", "=="), atomic("nil"))
		}
		return negatable(call("hasFunctor", x.write(e.Args[0]), atomic(strconv.Quote(e.Name)), atomic(strconv.Itoa(e.Index))))
	case modes.Equal:
		if function, args := equality(e.Args[0], e.Args[1]); function != "" {
			return negatable(call(function, x.typed(args[0]), x.typed(args[1])))
		}
		return binary(x.write(e.Args[0]), choose("==", "!="), x.write(e.Args[1]))
	case modes.Compare:
		return x.comparison(e, holds)
	case modes.Viable:
		d := x.write(e.Args[0])
		switch isUnit := x.lattice.isUnit(); {
		case isUnit && len(e.Args) == 1:
			return binary(d, choose(">", "=="), atomic("0"))
		case isUnit:
			return binary(d, choose(">", "<="), x.write(e.Args[1]))
		case len(e.Args) == 1:
			return binary(d, choose("!=", "=="), atomic("bottom"))
		}
		return negatable(call("exceeds", d, x.write(e.Args[1])))
	}
	if e.Name == "isCaught" {
		return binary(x.write(e.Args[0]), choose("!=", "=="), atomic("nil"))
	}
	return negatable(x.primitive(e))
}

// equality returns the function that compares two values and its arguments, or "" if == does.
func equality(a, b *modes.Expr) (function string, args []*modes.Expr) {
	term := modes.Type{Kind: modes.Term}
	switch {
	case a.Type.Nesting == 1 && a.Type.Kind != modes.Term:
		return "equalLists", []*modes.Expr{a, b}
	case a.Type.IsList():
		return "equalTerms", []*modes.Expr{a.As(term), b.As(term)}
	case !a.Type.Is(modes.Term) || b.Op == modes.Constant && ast.Args(b.Value) == nil && a.Op != modes.Convert:
		return "", nil
	}
	return "equalTerms", []*modes.Expr{a, b}
}

func (x *expressions) comparison(e *modes.Expr, holds bool) operand {
	a, b := x.write(e.Args[0]), x.write(e.Args[1])
	t := e.Args[0].Type
	switch {
	case t.Is(modes.Number):
		a, b = call("order", a, b), atomic("0")
	case t.Is(modes.Term):
		a, b = call("compareTerms", a, b), atomic("0")
	}
	const ordered = arith.Less | arith.Equal | arith.Greater
	operators := map[arith.Comparison]string{
		arith.Less: "<", arith.Less | arith.Equal: "<=", arith.Equal: "==",
		arith.Greater | arith.Equal: ">=", arith.Greater: ">", arith.Less | arith.Greater: "!=",
	}
	outcomes := e.Outcomes & ordered
	mayBeNaN := t.Is(modes.Float) || t.Is(modes.Number)
	switch {
	case holds:
		return binary(a, operators[outcomes], b)
	case mayBeNaN && operators[outcomes] != "==" && operators[outcomes] != "!=":
		return unary("!", binary(a, operators[outcomes], b))
	}
	return binary(a, operators[outcomes^ordered], b)
}
