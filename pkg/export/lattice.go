package export

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// isBuiltIn tells the built-in lattices from those of a file or of Go code,
// which do not state their laws.
func isBuiltIn(l *degree.Lattice) bool {
	sup, err := l.Connective("@sup", 2)
	return err == nil && sup.Stated != nil && slices.Contains([]string{"unit", "bool", "interval", "powerset", "chains"}, l.Name)
}

// takesList reports whether c has any arity and is no fold, as the average is.
func takesList(c *degree.Connective) bool { return c.Arity == degree.AnyArity && c.Binary == nil }

// connectiveName is the spelling of c, which no predicate of a program can have.
// One that is declared beside another of the same name is told by its arity.
func (e *exporter) connectiveName(c *degree.Connective) string {
	namesake := func(other *degree.Connective) bool { return other != c && other.Name == c.Name }
	if c.Stated == nil && c.Arity != degree.AnyArity && slices.ContainsFunc(e.Lattice.Connectives(), namesake) {
		return c.Name + "_" + strconv.Itoa(c.Arity)
	}
	return c.Name
}

// arityOf is the number of degrees that the predicate of c takes, counting a list as one.
func arityOf(c *degree.Connective) int {
	if c.Binary != nil {
		return 2
	}
	return max(c.Arity, 1)
}

// connective defines the predicate of a connective.
func (e *exporter) connective(connective *degree.Connective) (string, error) {
	c := e.newClause(0)
	name := e.connectiveName(connective)
	function, err := e.function(connective)
	if err != nil {
		return "", err
	}
	variables := func(name string) []ast.Term {
		terms := make([]ast.Term, arityOf(connective)+1)
		for i := range terms {
			terms[i] = c.variable(name + strconv.Itoa(i+1))
		}
		return terms
	}
	if !e.Lattice.IsInterval() {
		args := variables("D")
		args[len(args)-1] = c.variable("Value")
		return c.text(ast.New(name, args...), function(args)), nil
	}
	lows, highs := variables("Low"), variables("High")
	args := make([]ast.Term, len(lows))
	last := len(lows) - 1
	for i := range args {
		args[i] = ast.New("i", lows[i], highs[i])
	}
	goals := []ast.Term{function(lows), function(highs)}
	if takesList(connective) {
		args[0] = c.variable("Intervals")
		goals = slices.Insert(goals, 0, ast.New("fz_split", args[0], lows[0], highs[0]))
	}
	if connective.Stated == nil {
		goals = append(goals, ast.New("fz_ordered", ast.Atom(connective.Name), lows[last], highs[last]))
	}
	return c.text(ast.New(name, args...), goals...), nil
}

// A function returns the goal that computes the last of some terms from the others.
type function func(args []ast.Term) ast.Term

// function returns the truth function of c or, for intervals, that of each bound.
func (e *exporter) function(c *degree.Connective) (function, error) {
	if f, ok := e.fromFile(c); ok {
		return f, nil
	}
	if c.Stated == nil {
		return e.declared(c)
	}
	by := func(name string) function { return func(args []ast.Term) ast.Term { return ast.New(name, args...) } }
	is := func(value func(x, y ast.Term) ast.Term) function {
		return func(args []ast.Term) ast.Term {
			return ast.New("is", args[len(args)-1], value(args[0], args[len(args)-2]))
		}
	}
	operator := func(name string) function { return is(func(x, y ast.Term) ast.Term { return ast.New(name, x, y) }) }
	switch builtInName(c) {
	case "&prod", "@very":
		return operator("*"), nil
	case "&luka":
		return by("fz_lukasiewicz"), nil
	case "|prod":
		return by("fz_probabilistic_sum"), nil
	case "|luka":
		return is(func(x, y ast.Term) ast.Term { return ast.New("min", ast.Float(1), ast.New("+", x, y)) }), nil
	case "@aver":
		return by("fz_mean"), nil
	}
	arithmetic := e.Lattice.Numeric || e.Lattice.IsInterval()
	isInfimum := c.Has(degree.BottomAbsorbs)
	switch {
	case arithmetic && isInfimum:
		return operator("min"), nil
	case arithmetic:
		return operator("max"), nil
	case isInfimum:
		return by("fz_inf"), nil
	}
	return by("fz_sup"), nil
}

// declared finds the expression of a connective that the program declares.
func (e *exporter) declared(c *degree.Connective) (function, error) {
	for _, definition := range e.Definitions {
		if params, ok := ast.Match(definition.Head, c.Name, arityOf(c)); ok {
			return func(args []ast.Term) ast.Term {
				actual := subst.Matching{}
				actual.Match(ast.List(params, ast.Nil), ast.List(args[:len(params)], ast.Nil))
				return ast.New("fz_value", ast.Atom(c.Name), actual.Apply(definition.Value), args[len(params)])
			}, nil
		}
	}
	return nil, fmt.Errorf("cannot export the connective %s: declare it in the program itself", c.Name)
}

// ceiling defines the bound of a connective on the bounds of its arguments.
func (e *exporter) ceiling() string {
	var out strings.Builder
	for _, connective := range e.Lattice.Connectives() {
		if connective.Has(degree.Monotone) {
			continue
		}
		c := e.newClause(0)
		frame := c.generalCall(ast.Symbol{Name: e.connectiveName(connective), Arity: arityOf(connective)})
		bound := c.crisp()
		if connective.Has(degree.BottomAbsorbs) {
			bound = c.conditional("->", ast.New("fz_in", c.bottom(), ast.List(ast.Args(frame), ast.Nil)), code{degree: c.bottom()}, bound)
		}
		degree := c.degree()
		out.WriteString(c.text(ast.New("fz_ceiling", frame, degree), ast.Atom("!"), c.into(degree, bound)))
	}
	if out.Len() > 0 {
		return "% Nothing is known of a connective that is not monotone until it has its arguments.\n" + out.String() + plainCeiling
	}
	return plainCeiling
}

const plainCeiling = "fz_ceiling(Frame, D) :- call(Frame, D).\n"

// cones lists, for each degree of a finite order, those that stand to it as
// related says, nearest first.
func (e *exporter) cones(name string, related func(a, b degree.Degree) bool) string {
	if !e.Lattice.Finite {
		return name + "(_, []).\n"
	}
	cones := map[degree.Degree][]degree.Degree{}
	for _, a := range e.Lattice.Samples {
		cones[a] = slices.DeleteFunc(slices.Clone(e.Lattice.Samples), func(b degree.Degree) bool { return !related(a, b) })
	}
	var out strings.Builder
	for _, a := range e.Lattice.Samples {
		var members []ast.Term
		for _, b := range slices.SortedStableFunc(slices.Values(cones[a]), func(x, y degree.Degree) int { return len(cones[y]) - len(cones[x]) }) {
			members = append(members, e.constant(b))
		}
		out.WriteString(e.fact(name, e.constant(a), ast.List(members, ast.Nil)))
	}
	return out.String()
}

func (e *exporter) fact(name string, args ...ast.Term) string {
	return e.newClause(0).text(ast.New(name, args...))
}
