package randprog

import "fmt"

// rules writes predicate i. Without recursion it calls only later predicates.
func (g *generator) rules(i int) {
	pred, callable := g.predicates[i], g.predicates[i+1:]
	for n := range 1 + g.IntN(3) {
		callees := callable
		if g.has(Recursion) && g.OneIn(3) {
			callees = g.predicates
		}
		switch {
		case g.has(Recursion) && pred.arity > 0 && g.OneIn(5):
			g.write(n, g.structuralRule(pred, callable))
		case len(callees) == 0 || g.OneIn(4):
			g.write(n, g.fact(pred))
		default:
			g.write(n, g.rule(g.atom(pred), g.body(callees, 2)))
		}
	}
}

func (g *generator) fact(pred predicate) string {
	if g.prolog || g.OneIn(5) {
		return g.atom(pred) + "."
	}
	return g.atom(pred) + g.Pick(" <- ", " with ") + g.degree() + "."
}

func (g *generator) rule(head, body string) string {
	switch {
	case g.prolog:
		return head + " :- " + body + "."
	case g.OneIn(2):
		return fmt.Sprintf("%s <%s %s with %s.", head, g.Pick(g.labels...), body, g.degree())
	}
	return head + " <- " + body + "."
}

// structuralRule recurs on a smaller first argument, and so ends on ground goals.
func (g *generator) structuralRule(pred predicate, callable []predicate) string {
	outer := []string{g.Pick("f(X)", "[Z|X]"), g.term(1)}[:pred.arity]
	body := apply(pred.name, []string{"X", g.term(1)}[:pred.arity]...)
	if len(callable) > 0 {
		body = g.join(g.body(callable, 0), body)
	}
	return g.rule(apply(pred.name, outer...), body)
}

func (g *generator) degree() string {
	if g.OneIn(20) {
		return "bot"
	}
	return g.Pick(g.degrees...)
}

func (g *generator) atom(pred predicate) string {
	args := make([]string, pred.arity)
	for i := range args {
		args[i] = g.term(1)
	}
	return apply(pred.name, args...)
}

func (g *generator) term(depth int) string {
	switch n := g.IntN(20); {
	case n < 9:
		return g.variable()
	case n < 16 || depth == 0:
		return g.Pick("a", "a", "b", "b", "c")
	case n < 17:
		return g.Pick("1", "2", "[]")
	case n < 18:
		return "[" + g.term(depth-1) + "|" + g.term(depth-1) + "]"
	}
	return apply(g.Pick("f", "f", "g"), g.term(depth-1))
}

func (g *generator) variable() string { return g.Pick("X", "X", "X", "Y", "Y", "Z") }

func (g *generator) conjunction() string {
	if g.prolog {
		return ","
	}
	return g.Pick("&", "&"+g.Pick(g.labels...), "&"+g.Pick(g.labels...))
}

func (g *generator) join(a, b string) string {
	switch n := g.IntN(10); {
	case n < 6 || g.prolog:
		return "(" + a + " " + g.conjunction() + " " + b + ")"
	case n < 7:
		return "(" + a + " |" + g.Pick(g.labels...) + " " + b + ")"
	}
	return apply(g.Pick(g.binary...), a, b)
}

func (g *generator) body(callees []predicate, depth int) string {
	return g.nest(func() string { return g.body(callees, depth-1) }, func(part func() string) string { return g.bodyOf(callees, depth, part) })
}

func (g *generator) bodyOf(callees []predicate, depth int, part func() string) string {
	switch n := g.IntN(12); {
	case depth > 0 && n < 6:
		return g.join(part(), part())
	case depth > 0 && n < 7 && g.unary != nil && !g.prolog:
		return apply(g.Pick(g.unary...), part())
	case depth > 0 && n < 9 && g.has(Control):
		return g.control(callees, part)
	case g.has(Builtins) && g.OneIn(4):
		return g.builtin()
	case g.cuts && g.OneIn(6):
		return "!"
	case !g.prolog && g.OneIn(8):
		return g.degree()
	}
	return g.atom(callees[g.IntN(len(callees))])
}

func (g *generator) builtin() string {
	switch n := g.IntN(12); {
	case n < 6:
		return g.term(1) + " " + g.Pick("=", "=", `\=`, "==", `\==`) + " " + g.term(1)
	case n < 7 && !g.prolog:
		return g.term(1) + " " + g.Pick("~", `\~`) + " " + g.term(1)
	case n < 9:
		return apply(g.Pick("var", "nonvar", "atom", "ground", "compound"), g.variable())
	case n < 10:
		return g.variable() + " is " + g.Pick("1", "2 - 1", "1 + 1", g.variable()+" + 1")
	case n < 11:
		return g.Pick("1", "2", g.variable()) + g.Pick(" < ", " >= ") + g.Pick("1", "2")
	}
	return g.Pick("true", "fail", "f(X) =.. Y", "functor(X, f, 1)", "copy_term(X, Y)")
}

func (g *generator) control(callees []predicate, part func() string) string {
	bracketed := func() string { return "(" + part() + ")" }
	switch n := g.IntN(12); {
	case n < 3:
		return apply(g.Pick(`\+`, `\+`, "once", "call"), bracketed())
	case n < 5:
		return "(" + part() + " ; " + part() + ")"
	case n < 7:
		return "(" + part() + " -> " + part() + g.Pick("", " ; "+part(), " ; "+part()) + ")"
	case n < 8:
		return apply("findall", g.variable(), bracketed(), g.Pick("L", "Y"))
	case n < 9:
		return apply("catch", g.Pick(bracketed(), "throw("+g.term(0)+")"), g.Pick("_", "a"), bracketed())
	case n < 10:
		pred := callees[g.IntN(len(callees))]
		return "(G = " + g.atom(pred) + " " + g.conjunction() + " " + g.Pick("G", "call(G)") + ")"
	case g.prolog:
		return part()
	case n < 11:
		return apply("+", bracketed())
	}
	return "(" + apply("truth_degree", bracketed(), "D") + " & D)"
}
