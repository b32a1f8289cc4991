package randprog

import "fmt"

// A vocabulary is what a lattice gives a program to write with.
type vocabulary struct {
	directive string
	// degrees are above bottom. labels are those of & and |.
	degrees, labels []string
	// unary and binary are aggregators.
	unary, binary []string
}

func vocabularies() []vocabulary {
	arithmetic := []string{"godel", "prod", "luka"}
	godel := []string{"godel"}
	bounds := []string{"@sup", "@inf"}
	very := []string{"@very"}
	aver := []string{"@aver", "@aver", "@sup", "@inf"}
	return []vocabulary{
		{"", []string{"0.2", "0.3", "0.5", "0.6", "0.7", "0.8", "0.9", "1.0"}, arithmetic, very, aver},
		{"interval", []string{"i(0.2, 0.9)", "i(0.5, 0.6)", "i(0.8, 1.0)", "i(0.0, 0.7)", "top"}, arithmetic, very, aver},
		{"bool", []string{"1"}, []string{"bool"}, nil, bounds},
		{"powerset([u, v, w])", []string{"[u]", "[v]", "[u, v]", "[v, w]", "[u, w]", "top"}, godel, nil, bounds},
		{"chains([[bot, x, top], [bot, y, top], [bot, z, top]])", []string{"x", "y", "z", "top"}, godel, nil, bounds},
		{"chains([[bot, x, y, top], [bot, z, top]])", []string{"x", "y", "z", "top"}, godel, nil, bounds},
	}
}

func (g *generator) preamble() {
	all := vocabularies()
	if g.has(Lattices) && !g.OneIn(4) {
		g.preambleFor(all[1+g.IntN(len(all)-1)])
	} else {
		g.preambleFor(all[0])
	}
}

func (g *generator) preambleFor(lattice vocabulary) {
	g.vocabulary = lattice
	if g.directive != "" {
		g.line(":- lattice(" + g.directive + ").")
	}
	if g.has(Declared) && g.directive == "" {
		g.line(":- connective(@not(X) = 1 - X).")
		g.line(":- connective(@pref(X, Y) = (3*X + Y) / 4).")
		g.line(":- connective(&hard(X, Y) = X * Y * Y).")
		g.line(":- connective(|hard(X, Y) = max(X, Y / 2)).")
		g.unary = append(g.unary, "@not")
		g.binary = append(g.binary, "@pref")
		g.labels = append(g.labels, "hard")
	}
	if g.has(Similarity) {
		g.equations()
	}
	if g.has(Flags) && !g.prolog {
		flag := g.Pick("failure_steps, false", "failure_steps, false", "occurs_check, true", "simplification_steps, true", "weak_unification, false")
		g.line(":- set_fasill_flag(" + flag + ").")
		g.cuts = flag == "failure_steps, false" && g.OneIn(2)
	}
}

func (g *generator) equations() {
	pairs := []string{"a ~ b", "b ~ c", "f/1 ~ g/1"}
	for i, left := range g.predicates {
		for _, right := range g.predicates[i+1:] {
			if left.arity == right.arity && g.OneIn(2) {
				pairs = append(pairs, fmt.Sprintf("%s/%d ~ %s/%[2]d", left.name, left.arity, right.name))
			}
		}
	}
	for _, pair := range pairs {
		if g.OneIn(2) {
			g.line(pair + " = " + g.Pick(g.degrees...) + ".")
		}
	}
	if g.OneIn(2) {
		g.line("~tnorm = " + g.Pick(g.labels[:min(len(g.labels), 3)]...) + ".")
	}
	if g.has(Flags) && g.OneIn(3) {
		g.line(g.Pick(":- transitivity(no).", ":- lambda_cut("+g.Pick(g.degrees...)+")."))
	}
}
