package randprog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
)

// Intricate returns a program that is hard on an engine, where [New] aims at
// transformations. It has long tables, deep heads, guards, numbers of all kinds,
// connectives of many arguments, nested control, and formulas passed as data.
func Intricate(s *property.Source) Program {
	g := intricate{&generator{Source: s}}
	g.features = Features(g.Uint()) & Everything
	p := Program{Name: "random.fpl"}
	g.prolog = g.OneIn(5)
	if g.prolog {
		p.Name, g.cuts = "random.pl", true
		g.features &^= Lattices | Declared
	}
	for _, name := range []string{"p", "q", "r", "s"} {
		g.predicates = append(g.predicates, predicate{name, 1 + g.IntN(3)})
	}
	g.preamble()
	if g.has(Recursion) {
		// It squares at each level, so a bound soon underflows, which engines notice at different steps.
		g.labels = slices.DeleteFunc(slices.Clone(g.labels), func(label string) bool { return label == "hard" })
	}
	if g.OneIn(6) {
		g.line(":- set_fasill_flag(" + g.Pick("depth_limit, 2", "depth_limit, 5", "unknown, error", "occurs_check, true", "simplification_steps, true") + ").")
	}
	for i, pred := range g.predicates {
		callees := g.predicates[i+1:]
		for n := range []int{1, 2, 3, 4, 20, 50}[g.IntN(3+i)] {
			g.write(n, g.clause(pred, callees))
		}
		p.Atoms = append(p.Atoms, apply(pred.name, []string{"X", "Y", "Z"}[:pred.arity]...), g.atom(pred), g.atom(pred))
	}
	p.Goals = append(p.Goals, p.Atoms...)
	for range 6 {
		p.Goals = append(p.Goals, g.formula(g.predicates, 3))
	}
	p.Text = g.text.String()
	p.Degrees = g.degrees
	return p
}

type intricate struct{ *generator }

func (g intricate) clause(pred predicate, callees []predicate) string {
	if g.has(Recursion) && g.OneIn(6) {
		callees = g.predicates
	}
	switch n := g.IntN(6); {
	case n < 2 || len(callees) == 0 && n < 5:
		head := g.atom(pred)
		if !g.OneIn(4) {
			head = strings.NewReplacer("X", "a", "Y", "b", "Z", "1", "W", "c", "_", "[]").Replace(head)
		}
		if g.prolog {
			return head + "."
		}
		return head + " <- " + g.degree() + "."
	case n < 4 || len(callees) == 0:
		return g.rule(g.atom(pred), g.test(1)+g.and()+g.formula(callees, 1))
	}
	return g.rule(g.atom(pred), g.formula(callees, 3))
}

func (g intricate) and() string { return " " + g.conjunction() + " " }

func (g intricate) variable() string { return g.Pick("X", "X", "Y", "Y", "Z", "W", "_") }

func (g intricate) atom(pred predicate) string {
	return apply(pred.name, several(pred.arity, func() string { return g.term(2) })...)
}

func several(n int, one func() string) []string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = one()
	}
	return parts
}

func (g intricate) term(depth int) string {
	inner := func() string { return g.term(depth - 1) }
	switch n := g.IntN(20); {
	case n < 9:
		return g.variable()
	case n < 13:
		return g.Pick("a", "b", "c", "[]")
	case n < 15 || depth == 0:
		return g.number()
	case n < 17:
		return "[" + inner() + "|" + inner() + "]"
	case n < 18:
		return apply("h", several(2+g.IntN(2), inner)...)
	}
	return apply(g.Pick("f", "f", "g"), inner())
}

// number includes those around the sizes at which engines change representation.
func (g intricate) number() string {
	if g.OneIn(3) {
		return g.Pick("0.0", "-0.0", "0.5", "1.0", "-7", "140737488355327", "140737488355328", "-140737488355329",
			"4611686018427387904", "-9223372036854775808", "9223372036854775808", "340282366920938463463374607431768211456")
	}
	return g.Pick("0", "1", "1", "2")
}

func (g intricate) expression(depth int) string {
	switch n := g.IntN(10); {
	case n < 2:
		return g.Pick("X", "Y")
	case n < 5 || depth == 0:
		return "(" + g.number() + ")"
	case n < 6:
		return apply(g.Pick("-", "abs", "float", "foo"), g.expression(depth-1))
	}
	return fmt.Sprintf("(%s %s %s)", g.expression(depth-1), g.Pick("+", "+", "-", "-", "*", "*", "//", "mod", "/"), g.expression(depth-1))
}

func (g intricate) test(depth int) string {
	tests := func() string {
		return "(" + strings.Join(several(1+g.IntN(2), func() string { return g.test(depth - 1) }), g.and()) + ")"
	}
	switch n := g.IntN(20); {
	case n < 8:
		return g.term(1) + " " + g.Pick("=", "=", "=", `\=`, `\=`, "==", `\==`, "~", `\~`) + " " + g.term(2)
	case n < 11 && depth > 0:
		return apply(g.Pick("+", `\+`, "once"), tests())
	case n < 13:
		return g.term(0) + " is " + g.expression(2)
	case n < 14:
		return g.expression(1) + " " + g.Pick("<", ">=", "=:=", `=\=`) + " " + g.expression(1)
	case n < 16:
		return apply(g.Pick("var", "nonvar", "atomic", "integer", "float", "compound", "ground"), g.variable())
	case n < 17 && g.has(Dynamic):
		return g.term(1) + g.Pick(" @< ", " @>= ") + g.term(1)
	case n < 18 && g.cuts:
		return "!"
	}
	return g.Pick("true", "fail", "h(X, Y) =.. Z", "W =.. [f, X]", "copy_term(h(X, Y), Z)", "arg(1, h(X, a), W)",
		"atom_concat(X, Y, ab)", "atom_concat(a, Z, ab)", "unify_with_occurs_check(X, f(Y))")
}

func (g intricate) formula(callees []predicate, depth int) string {
	return g.nest(func() string { return "(" + g.formula(callees, depth-1) + ")" }, func(part func() string) string { return g.formulaOf(callees, depth, part) })
}

func (g intricate) formulaOf(callees []predicate, depth int, part func() string) string {
	switch n := g.IntN(20); {
	case depth > 0 && n < 5:
		return g.join(part(), part())
	case depth > 0 && n < 7 && !g.prolog:
		return apply(g.Pick("&"+g.Pick(g.labels...), "|"+g.Pick(g.labels...), g.binary[0]), several(1+g.IntN(4), part)...)
	case depth > 0 && n < 8 && g.unary != nil && !g.prolog:
		return apply(g.Pick(g.unary...), part())
	case depth > 0 && n < 13:
		return g.control(part)
	case depth > 0 && n < 15:
		goal := g.Pick("G", "H")
		return "(" + goal + " = " + part() + g.and() + g.Pick(goal, "call("+goal+")", g.join(part(), goal), g.control(func() string { return g.Pick(goal, part()) })) + ")"
	case n%4 == 0:
		return g.test(1)
	case n%8 == 1 && !g.prolog || len(callees) == 0:
		return g.degree()
	case g.cuts && g.OneIn(6):
		return "!"
	case g.OneIn(12):
		return g.Pick("undefined(X)", "throw(a)", "X", "call(f, a)")
	}
	callee := callees[g.IntN(len(callees))]
	if g.OneIn(8) {
		args := several(callee.arity, func() string { return g.term(1) })
		return apply("call", apply(callee.name, args[:callee.arity-1]...), args[callee.arity-1])
	}
	return g.atom(callee)
}

func (g intricate) control(part func() string) string {
	switch n := g.IntN(12); {
	case n < 3:
		return apply(g.Pick(`\+`, "once", "call", "+"), part())
	case n < 5:
		return "(" + part() + " ; " + part() + ")"
	case n < 8:
		arrow := " -> "
		if g.prolog && g.OneIn(3) {
			arrow = " *-> "
		}
		return "(" + g.Pick(part(), g.test(1)) + arrow + part() + g.Pick("", " ; "+part(), " ; "+part()) + ")"
	case n < 9:
		return apply("findall", g.term(1), part(), g.Pick("L", "Y", "[W|_]", "L, Z"))
	case n < 11:
		return apply("catch", part(), g.Pick("_", "_", "a", "error(W, _)"), part())
	}
	return "(" + apply("truth_degree", part(), g.Pick("D", "D", "X")) + g.Pick("", g.and()+"D") + ")"
}
