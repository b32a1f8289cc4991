package randprog

import (
	"fmt"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
)

// InDialect returns a fuzzy program in FASILL's, FLOPER's or Bousi~Prolog's dialect, or in
// fuzzpe's own. Its first predicate uses what is peculiar to that dialect, and the library.
func InDialect(s *property.Source, d dialect.Dialect) Program {
	g := &generator{Source: s, features: Similarity | Builtins | Control | Features(s.Uint())&(Recursion|Dynamic)}
	for _, name := range []string{"p", "q", "r", "s"} {
		g.predicates = append(g.predicates, predicate{name, property.Pick(s, 1, 1, 2)})
	}
	g.line(fmt.Sprintf(":- dialect(%v).", d))
	if d == dialect.Bousi {
		g.bousiPreamble()
	} else {
		g.preamble()
	}
	p := Program{Name: "random.fpl", Degrees: g.degrees}
	if g.has(Dynamic) {
		open := g.predicates[len(g.predicates)-1]
		g.line(fmt.Sprintf(":- dynamic(%s/%d).", open.name, open.arity))
		p.Later = g.fact(open) + "\n"
	}
	for i := range 3 {
		g.write(i, g.rule(g.atom(g.predicates[0]), g.peculiarBody(d, 2)))
	}
	for i := 1; i < len(g.predicates); i++ {
		g.rules(i)
	}
	p.Text = g.text.String()
	g.goals(&p)
	if d == dialect.Bousi {
		for _, atom := range p.Atoms {
			p.Goals = append(p.Goals, strings.NewReplacer("(a", "(very#a", "(b", "(n#5", " c)", " about#n#7)").Replace(atom))
		}
	}
	return p
}

// bousiPreamble may make the constants a, b and c fuzzy sets, whose similarity is not symmetric.
func (g *generator) bousiPreamble() {
	g.vocabulary = vocabularies()[0]
	g.cuts = g.OneIn(3)
	for _, directive := range []string{
		":- domain(n, 0, 10, units).\n:- fuzzy_set(n, [a(0, 0, 4, 9), b(3, 5, 7), c(4, 9, 10, 10)]).",
		g.Pick("a ~ b = 0.6.", "a ~ b = 0.8.\nb ~ c = 0.7.", "f ~ g = 0.7.\nq ~ r = 0.9."),
		"a ~> b = 0.8.\nb ~> c = 0.5.",
		":- fuzzy_logic(" + g.Pick("product", "product", "luka", "hamacher") + ").",
		g.Pick(":- lambda_cut(0.4).", ":- transitivity(product)."),
	} {
		if !g.OneIn(3) && g.Keep() {
			g.line(directive)
		}
	}
}

func (g *generator) peculiarBody(d dialect.Dialect, depth int) string {
	if depth == 0 {
		return g.body(g.predicates[1:], g.IntN(2))
	}
	return g.nest(func() string { return g.peculiarBody(d, depth-1-g.IntN(depth)) }, func(part func() string) string {
		switch {
		case g.OneIn(3):
			return g.join(part(), part())
		case g.OneIn(4) || d == dialect.Fuzzpe:
			return g.sharedGoal(part)
		case d == dialect.Fasill:
			return g.fasillGoal(part)
		case d == dialect.Floper:
			return g.floperGoal(part)
		}
		return g.bousiGoal(part)
	})
}

// sharedGoal is one that every fuzzy dialect reads.
func (g *generator) sharedGoal(part func() string) string {
	list := "[" + g.term(0) + ", " + g.term(1) + "]"
	switch g.IntN(6) {
	case 0:
		return apply(g.Pick("member", "memberchk"), g.term(0), list)
	case 1:
		return g.Pick("nth1(2, "+list+", X)", "append(Y, [_], "+list+")", "length("+list+", Y)", "delete("+list+", a, Y)")
	case 2:
		return apply("forall", "member(W, "+list+")", "("+part()+")")
	}
	return fmt.Sprintf("(guards (%s ~ %s -> (D &prod %s) ; %s -> (%s) ; ^(%s ~ _) -> (%s)) on D)",
		g.variable(), g.term(1), g.degree(), g.atom(g.predicates[3]), part(), g.variable(), part())
}

func (g *generator) fasillGoal(part func() string) string {
	switch g.IntN(6) {
	case 0:
		return apply("findall", g.Pick("'&'", "'|'", "'&prod'"), g.variable(), "("+part()+")", "Y")
	case 1:
		return apply("catch", g.Pick("throw("+g.term(0)+")", "("+part()+")", "_ is 1 / 0"), g.Pick("a", "X", "error(Y, _)"), "("+part()+")")
	case 2:
		return g.Pick("f(a) =.. [Y, X]", "Y is 4 / 2", "(E = 4 / 2 & Y is E)", "atom_length(ab, X)")
	}
	return "(" + part() + " -> " + part() + " ; " + part() + ")"
}

func (g *generator) floperGoal(part func() string) string {
	infix := func() string { return " " + g.Pick("&prod", "|godel", "|luka", "@aver", "&") + " " }
	switch g.IntN(4) {
	case 0:
		return "(" + g.atom(g.predicates[1]) + " {" + g.builtin() + "})"
	case 1:
		return "(W = " + g.degree() + " & td(W))"
	}
	return "(" + part() + infix() + part() + infix() + part() + ")"
}

func (g *generator) bousiGoal(part func() string) string {
	if g.OneIn(2) {
		return apply(g.Pick("not", "not", `\+`, "call", "once"), "("+part()+")")
	}
	return g.term(1) + g.Pick(" ~ ", " ~ ", " ~> ") + g.term(1) + g.Pick("", " = Y", " > 0.5", " =< 0.7")
}
