package randprog

import "fmt"

// rules writes predicate i. Without recursion it calls only later predicates.
func (g *generator) rules(i int) {
	pred, callable := g.predicates[i], g.predicates[i+1:]
	for range 1 + g.IntN(3) {
		callees := callable
		if g.has(Recursion) && g.oneIn(3) {
			callees = g.predicates
		}
		switch {
		case g.has(Recursion) && pred.arity > 0 && g.oneIn(5):
			g.line(g.structuralRule(pred, callable))
		case len(callees) == 0 || g.oneIn(4):
			g.line(g.fact(pred))
		default:
			g.line(g.rule(g.atom(pred), g.body(callees, 2)))
		}
	}
}

func (g *generator) fact(pred predicate) string {
	if g.prolog || g.oneIn(5) {
		return g.atom(pred) + "."
	}
	return g.atom(pred) + g.pick(" <- ", " with ") + g.degree() + "."
}

func (g *generator) rule(head, body string) string {
	switch {
	case g.prolog:
		return head + " :- " + body + "."
	case g.oneIn(2):
		return fmt.Sprintf("%s <%s %s with %s.", head, g.pick(g.labels...), body, g.degree())
	}
	return head + " <- " + body + "."
}

// structuralRule recurs on a smaller first argument, and so ends on ground goals.
func (g *generator) structuralRule(pred predicate, callable []predicate) string {
	outer := []string{g.pick("f(X)", "[Z|X]"), g.term(1)}[:pred.arity]
	body := apply(pred.name, []string{"X", g.term(1)}[:pred.arity]...)
	if len(callable) > 0 {
		body = g.join(g.body(callable, 0), body)
	}
	return g.rule(apply(pred.name, outer...), body)
}

func (g *generator) degree() string {
	if g.oneIn(20) {
		return "bot"
	}
	return g.pick(g.degrees...)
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
		return g.pick("a", "a", "b", "b", "c")
	case n < 17:
		return g.pick("1", "2", "[]")
	case n < 18:
		return "[" + g.term(depth-1) + "|" + g.term(depth-1) + "]"
	}
	return apply(g.pick("f", "f", "g"), g.term(depth-1))
}

func (g *generator) variable() string { return g.pick("X", "X", "X", "Y", "Y", "Z") }

func (g *generator) conjunction() string {
	if g.prolog {
		return ","
	}
	return g.pick("&", "&"+g.pick(g.labels...), "&"+g.pick(g.labels...))
}

func (g *generator) join(a, b string) string {
	switch n := g.IntN(10); {
	case n < 6 || g.prolog:
		return "(" + a + " " + g.conjunction() + " " + b + ")"
	case n < 7:
		return "(" + a + " |" + g.pick(g.labels...) + " " + b + ")"
	}
	return apply(g.pick(g.binary...), a, b)
}

func (g *generator) body(callees []predicate, depth int) string {
	part := func() string { return g.body(callees, depth-1) }
	switch n := g.IntN(12); {
	case depth > 0 && n < 6:
		return g.join(part(), part())
	case depth > 0 && n < 7 && g.unary != nil && !g.prolog:
		return apply(g.pick(g.unary...), part())
	case depth > 0 && n < 9 && g.has(Control):
		return g.control(callees, part)
	case g.has(Builtins) && g.oneIn(4):
		return g.builtin()
	case g.cuts && g.oneIn(6):
		return "!"
	case !g.prolog && g.oneIn(8):
		return g.degree()
	}
	return g.atom(callees[g.IntN(len(callees))])
}

func (g *generator) builtin() string {
	switch n := g.IntN(12); {
	case n < 6:
		return g.term(1) + " " + g.pick("=", "=", `\=`, "==", `\==`) + " " + g.term(1)
	case n < 7 && !g.prolog:
		return g.term(1) + " " + g.pick("~", `\~`) + " " + g.term(1)
	case n < 9:
		return apply(g.pick("var", "nonvar", "atom", "ground", "compound"), g.variable())
	case n < 10:
		return g.variable() + " is " + g.pick("1", "2 - 1", "1 + 1", g.variable()+" + 1")
	case n < 11:
		return g.pick("1", "2", g.variable()) + g.pick(" < ", " >= ") + g.pick("1", "2")
	}
	return g.pick("true", "fail", "f(X) =.. Y", "functor(X, f, 1)", "copy_term(X, Y)")
}

func (g *generator) control(callees []predicate, part func() string) string {
	bracketed := func() string { return "(" + part() + ")" }
	switch n := g.IntN(12); {
	case n < 3:
		return apply(g.pick(`\+`, `\+`, "once", "call"), bracketed())
	case n < 5:
		return "(" + part() + " ; " + part() + ")"
	case n < 7:
		return "(" + part() + " -> " + part() + g.pick("", " ; "+part(), " ; "+part()) + ")"
	case n < 8:
		return apply("findall", g.variable(), bracketed(), g.pick("L", "Y"))
	case n < 9:
		return apply("catch", g.pick(bracketed(), "throw("+g.term(0)+")"), g.pick("_", "a"), bracketed())
	case n < 10:
		pred := callees[g.IntN(len(callees))]
		return "(G = " + g.atom(pred) + " " + g.conjunction() + " " + g.pick("G", "call(G)") + ")"
	case g.prolog:
		return part()
	case n < 11:
		return apply("+", bracketed())
	}
	return "(" + apply("truth_degree", bracketed(), "D") + " & D)"
}
