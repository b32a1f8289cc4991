package randprog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
)

// A ModedEntry is a predicate, and the types of the arguments that its caller gives.
type ModedEntry struct {
	// Goal has the variables A, B and so on for the inputs, and then Out if there is a result.
	Goal string
	// Inputs holds "int", "float", "atom", "term" or "[]int" for each input.
	Inputs []string
}

// LatticeCount returns how many lattices [WellModed] can write programs for.
func LatticeCount() int { return len(vocabularies()) }

// WellModed returns a program for one lattice in which each variable is bound to
// a ground term before it is read, unless a failure step leaves it unbound. It has
// arithmetic, recursion over integers and lists, tables and control constructs.
func WellModed(s *property.Source, lattice int) (Program, []ModedEntry) {
	g := &moded{generator: &generator{Source: s}}
	g.features = Features(g.Uint()) & (Similarity | Declared | Dynamic | Flags)
	p := Program{Name: "random.fpl"}
	g.prolog = lattice == 0 && g.OneIn(4)
	if g.prolog {
		p.Name, g.cuts = "random.pl", true
		g.features &= Dynamic
	}
	g.preambleFor(vocabularies()[lattice])
	g.signatures = []signature{{"tab", []string{"atom"}, "int"}}
	if g.has(Dynamic) {
		g.line(":- dynamic(tab/2).")
		p.Later = g.row() + "\n" + g.row() + "\n"
	}
	for range property.Pick(s, 2, 4, 12) {
		g.line(g.row())
	}
	var entries []ModedEntry
	for _, name := range []string{"p", "q", "r", "s", "t", "u"} {
		sig := signature{name, several(1+g.IntN(2), g.typeName), g.Pick("", g.typeName(), g.typeName())}
		for i := range 1 + g.IntN(3) {
			g.write(i, g.clause(sig))
		}
		g.signatures = append(g.signatures, sig)
		entries = append(entries, ModedEntry{sig.atom([]string{"A", "B"}[:len(sig.inputs)], "Out"), sig.inputs})
	}
	p.Text = g.text.String()
	return p, entries
}

// Value returns a ground term of one of the types of [ModedEntry].
func Value(s *property.Source, typeName string) string {
	switch typeName {
	case "int":
		return s.Pick("0", "1", "2", "3", "5", "-2")
	case "float":
		return s.Pick("0.0", "0.25", "0.5", "1.0", "2.5", "-1.5")
	case "atom":
		return s.Pick("a", "b", "c")
	case "[]int":
		return "[" + strings.Join(several(s.IntN(4), func() string { return Value(s, "int") }), ",") + "]"
	}
	return s.Pick("a", "b", "1", "0.5", "f(a)", "g(b)", "f(f(c))", "[a]", "[]", "1+2")
}

type signature struct {
	name   string
	inputs []string
	// output is a type, or empty.
	output string
}

func (s signature) atom(inputs []string, output string) string {
	if s.output != "" {
		inputs = append(slices.Clone(inputs), output)
	}
	return apply(s.name, inputs...)
}

type moded struct {
	*generator
	signatures []signature
	// bound holds the variables of the current rule that have values, by type.
	bound map[string][]string
	count int
}

func (g *moded) typeName() string { return g.Pick("int", "int", "float", "atom", "term", "[]int") }

func (g *moded) row() string {
	head := apply("tab", Value(g.Source, "atom"), Value(g.Source, "int"))
	if g.prolog {
		return head + "."
	}
	return head + " <- " + g.degree() + "."
}

// fresh returns a new variable, which counts as bound from here on.
func (g *moded) fresh(typeName string) string {
	g.count++
	name := fmt.Sprint("V", g.count)
	g.bound[typeName] = append(g.bound[typeName], name)
	return name
}

// value returns a term whose variables are bound.
func (g *moded) value(typeName string) string {
	switch known := g.bound[typeName]; {
	case typeName == "term" && g.OneIn(3):
		return g.Pick(g.value(g.typeName()), "f("+g.value("atom")+")")
	case typeName == "[]int" && g.OneIn(3):
		return "[" + g.value("int") + "|" + g.value(typeName) + "]"
	case known != nil && !g.OneIn(5):
		return g.Pick(known...)
	}
	return "(" + Value(g.Source, typeName) + ")"
}

// pattern returns a term that a value is matched against.
func (g *moded) pattern(typeName string) string {
	switch n := g.IntN(8); {
	case n == 0:
		return g.value(typeName)
	case n < 3 && typeName == "[]int":
		return "[" + g.fresh("int") + "|" + g.fresh(typeName) + "]"
	case n < 3 && typeName == "term":
		return apply(g.Pick("f", "g"), g.fresh(typeName))
	}
	return g.fresh(typeName)
}

func (g *moded) and() string { return " " + g.conjunction() + " " }

func (g *moded) clause(sig signature) string {
	g.bound, g.count = map[string][]string{}, 0
	inputs := make([]string, len(sig.inputs))
	for i, typeName := range sig.inputs {
		inputs[i] = g.pattern(typeName)
	}
	var goals []string
	switch recursive := g.OneIn(2); {
	case recursive && sig.inputs[0] == "int":
		goals = []string{inputs[0] + " > 0", "Next is " + inputs[0] + " - 1", g.formula(1), g.call(sig, "Next")}
	case recursive && sig.inputs[0] == "[]int":
		inputs[0] = "[" + g.fresh("int") + "|Rest]"
		g.bound = map[string][]string{"int": {fmt.Sprint("V", g.count)}}
		for i := 1; i < len(inputs); i++ {
			inputs[i] = g.pattern(sig.inputs[i])
		}
		goals = []string{g.formula(1), g.call(sig, "Rest")}
	default:
		goals = several(g.IntN(3), func() string { return g.formula(2) })
	}
	if g.OneIn(4) || len(goals) == 0 {
		goals = append(goals, g.formula(0))
	}
	output := ""
	if sig.output != "" {
		output = g.value(sig.output)
	}
	return g.rule(sig.atom(inputs, output), strings.Join(goals, g.and()))
}

// call returns an atom. Its first input is given, unless that is empty.
func (g *moded) call(sig signature, first string) string {
	inputs := make([]string, len(sig.inputs))
	for i, typeName := range sig.inputs {
		inputs[i] = g.value(typeName)
	}
	if first != "" {
		inputs[0] = first
	}
	if sig.name == "tab" && g.OneIn(3) {
		inputs[0] = g.fresh("atom")
	}
	if sig.output == "" || g.OneIn(6) {
		return sig.atom(inputs, "_")
	}
	return sig.atom(inputs, g.pattern(sig.output))
}

func (g *moded) expression(typeName string, depth int) string {
	if depth == 0 || g.OneIn(3) {
		return g.value(typeName)
	}
	inner := func() string { return g.expression(g.Pick(typeName, typeName, "int"), depth-1) }
	switch {
	case g.OneIn(4):
		return apply(g.Pick("min", "max"), inner(), inner())
	case g.OneIn(6) && typeName == "int":
		return apply(g.Pick("abs", "sign", "-", "truncate", "round"), g.expression(g.Pick("int", "float", "term"), depth-1))
	case typeName == "int":
		return "(" + inner() + " " + g.Pick("+", "-", "*", "//", "mod", "div", "rem") + " " + inner() + ")"
	}
	return "(" + inner() + " " + g.Pick("+", "-", "*", "/") + " " + inner() + ")"
}

// local returns a formula whose bindings do not count afterwards.
func (g *moded) local(depth int) string {
	before := map[string][]string{}
	for typeName, names := range g.bound {
		before[typeName] = slices.Clip(names)
	}
	defer func() { g.bound = before }()
	return "(" + g.formula(depth) + ")"
}

func (g *moded) formula(depth int) string {
	part := func() string { return g.formula(depth - 1) }
	switch n := g.IntN(16); {
	case depth > 0 && n < 5:
		return g.join(part(), part())
	case depth > 0 && n < 6 && g.unary != nil && !g.prolog:
		return apply(g.Pick(g.unary...), part())
	case depth > 0 && n < 10:
		return g.construct(depth - 1)
	case g.cuts && g.OneIn(6):
		return "!"
	case !g.prolog && g.OneIn(6):
		return g.degree()
	case g.OneIn(2):
		return g.test()
	}
	return g.call(property.Pick(g.Source, g.signatures...), "")
}

func (g *moded) test() string {
	numeric, typeName := g.Pick("int", "float"), g.typeName()
	switch n := g.IntN(10); {
	case n < 3:
		return g.expression(numeric, 1) + " " + g.Pick("<", "=<", ">", ">=", "=:=", `=\=`) + " " + g.expression(g.Pick("int", "float"), 1)
	case n < 5:
		value := g.expression(numeric, 2)
		return g.fresh(numeric) + " is " + value
	case n < 6 && g.directive == "" && !g.prolog:
		value := g.expression("float", 1)
		name := g.fresh("float")
		return "(" + name + " is max(0, min(1, " + value + ")) & " + name + ")"
	case n < 7:
		return g.value(typeName) + " = " + g.pattern(typeName)
	case n < 8:
		return apply(g.Pick("atom", "integer", "float", "number", "compound", "atomic", "var"), g.value(typeName))
	}
	return g.value(typeName) + " " + g.Pick(`\=`, "==", `\==`, "@<", "@>=", "~", `\~`) + " " + g.value(g.Pick(typeName, typeName, "term"))
}

func (g *moded) construct(depth int) string {
	switch n := g.IntN(10); {
	case n < 1:
		return apply(`\+`, g.local(depth))
	case n < 2:
		return apply(g.Pick("once", "call", "+"), "("+g.formula(depth)+")")
	case n < 4:
		return "(" + g.local(depth) + " ; " + g.local(depth) + ")"
	case n < 6:
		return "(" + g.local(depth) + " -> " + g.local(depth) + g.Pick("", " ; "+g.local(depth)) + ")"
	case n < 7:
		typeName := g.typeName()
		yes, no, condition := g.value(typeName), g.value(typeName), g.local(depth)
		return fmt.Sprintf("(%s -> %s = %s ; %[2]s = %[4]s)", condition, g.fresh(typeName), yes, no)
	case n < 8:
		key := g.Pick(g.value("atom"), "_")
		return apply("findall", "Item", "tab("+key+", Item)", g.fresh("[]int"))
	case n < 9 || g.prolog:
		return apply("catch", g.Pick(g.local(depth), "throw("+g.value("atom")+")"), g.Pick("_", "a", "error(_, _)"), g.local(depth))
	}
	goal := "(" + g.formula(depth) + ")"
	name := g.fresh("term")
	return "(" + apply("truth_degree", goal, name) + g.Pick("", g.and()+name) + ")"
}
