package randprog

import (
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
)

// A Datalog is a function-free program, as recursive as it likes, whose least
// model can be found by trying every ground instance of every rule.
type Datalog struct {
	Program
	// Strata holds the names of the predicates, the lowest first. A negation or a
	// falling connective calls only a lower stratum.
	Strata [][]string
	// Tests says that some body has a leaf whose degree does not rise as its
	// variables are bound, such as a negation.
	Tests bool
}

type datalogGenerator struct {
	*generator
	lower, own []predicate
	tests      bool
}

// NewDatalog returns a function-free program. Of the features it
// knows Lattices, Similarity, Builtins, Control and Declared.
func NewDatalog(s *property.Source, allowed Features) Datalog {
	g := datalogGenerator{generator: &generator{Source: s}}
	g.features = allowed & Features(g.Uint()) &^ Flags
	strata := [][]predicate{g.stratum("r", "s", "t"), g.stratum("p", "q")}
	g.predicates = strata[g.IntN(2)]
	g.preamble()
	if g.has(Similarity) && g.OneIn(4) {
		g.line(g.Pick(":- transitivity(no).", ":- lambda_cut("+g.Pick(g.degrees...)+")."))
	}
	if g.falls() {
		g.line(":- connective(@but(X, Y) = X * (1 - Y)).")
		g.line(":- connective(@odd(X, Y) = X * Y * (1.5 - Y)).")
	}
	g.unary = slices.DeleteFunc(slices.Clone(g.unary), func(name string) bool { return name == "@not" })
	d := Datalog{Program: Program{Name: "random.fpl", Degrees: g.degrees}}
	for _, g.own = range strata {
		var names []string
		for _, pred := range g.own {
			names = append(names, pred.name)
			g.rules(pred)
			d.Entries = append(d.Entries, apply(pred.name, []string{"X", "Y"}[:pred.arity]...))
			d.Atoms = append(d.Atoms, g.atom(pred), g.atom(pred))
		}
		d.Strata, g.lower = append(d.Strata, names), slices.Concat(g.lower, g.own)
	}
	g.line("constant(a).")
	d.Strata[0] = append(d.Strata[0], "constant")
	d.Atoms = append(d.Atoms, d.Entries...)
	d.Goals = append(slices.Clone(d.Atoms), g.join(g.Pick(d.Atoms...), g.Pick(d.Atoms...)), g.join(g.Pick(d.Atoms...), g.Pick(d.Atoms...)))
	d.Text = g.text.String()
	d.Tests = g.tests
	return d
}

func (g *datalogGenerator) falls() bool { return g.has(Declared) && g.directive == "" }

func (g *datalogGenerator) stratum(names ...string) (predicates []predicate) {
	for _, name := range names {
		predicates = append(predicates, predicate{name, []int{0, 1, 1, 2, 2}[g.IntN(5)]})
	}
	return predicates
}

func (g *datalogGenerator) rules(pred predicate) {
	factsOnly := g.lower == nil && g.OneIn(3)
	for n := range 1 + g.IntN(4) {
		if factsOnly || g.OneIn(3) {
			g.write(n, g.atom(pred)+" <- "+g.degree()+".")
		} else {
			g.write(n, g.rule(g.atom(pred), g.body(slices.Concat(g.own, g.lower), 2)))
		}
	}
}

func (g *datalogGenerator) atom(pred predicate) string {
	args := make([]string, pred.arity)
	for i := range args {
		args[i] = g.term(0)
	}
	return apply(pred.name, args...)
}

func (g *datalogGenerator) body(callees []predicate, depth int) string {
	return g.nest(func() string { return g.body(callees, depth-1) }, func(part func() string) string { return g.bodyOf(callees, depth, part) })
}

func (g *datalogGenerator) bodyOf(callees []predicate, depth int, part func() string) string {
	switch n := g.IntN(14); {
	case depth > 0 && n < 7:
		return g.join(part(), part())
	case depth > 0 && n < 8 && len(g.unary) > 0:
		return apply(g.Pick(g.unary...), part())
	case depth > 0 && n < 9 && g.has(Control):
		return "(" + part() + " ; " + part() + ")"
	case n == 9 && g.has(Control) && g.lower != nil:
		g.tests = true
		return fmt.Sprintf(`(\+ %s)`, g.body(g.lower, depth-1))
	case n == 10 && g.falls() && g.lower != nil:
		g.tests = true
		if g.OneIn(2) {
			return apply(g.Pick("@but", "@odd"), g.body(g.lower, depth-1), g.body(g.lower, depth-1))
		}
		return apply("@not", g.body(g.lower, depth-1))
	case n == 11 && g.has(Builtins):
		g.tests = true
		return g.term(0) + " " + g.Pick("=", "=", `\=`, "==", `\==`, "@<", "~") + " " + g.term(0)
	case n == 12 && g.has(Control):
		return apply(g.Pick("call", "+"), g.atom(callees[g.IntN(len(callees))]))
	case g.OneIn(8):
		return g.degree()
	}
	return g.atom(callees[g.IntN(len(callees))])
}
