// Package randprog writes small random programs and goals for property tests.
// Few symbols are used, so that heads overlap, atoms fail, and variables repeat.
// A program shrinks by losing rules, and by having formulas replaced by their parts.
package randprog

import (
	"fmt"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
)

// Features say what a program may hold besides facts, weighted rules,
// aggregators, function symbols and repeated variables.
type Features uint

const (
	// Lattices other than unit: bool, intervals, sets, and orders that do not distribute.
	Lattices Features = 1 << iota
	// Similarity between constants, functions and predicates, under any t-norm.
	Similarity
	// Recursion, which need not end.
	Recursion
	// Builtins: unification, comparison, arithmetic and type tests.
	Builtins
	// Control constructs and variables as goals.
	Control
	// Declared connectives, some of which break the laws.
	Declared
	// Dynamic predicates, with facts in [Program.Later].
	Dynamic
	// Flags, plain Prolog and cuts.
	Flags
	// Everything is all of the above.
	Everything Features = 1<<iota - 1
)

// A Program is source text, and goals to try on it.
type Program struct {
	// Name is a file name that gives the dialect.
	Name string
	Text string
	// Later holds facts for the dynamic predicates, to load after a transformation.
	Later string
	// Entries are the most general calls of the predicates.
	Entries []string
	// Atoms are atomic goals; Goals are those and some conjunctions of them.
	Atoms, Goals []string
	// Degrees are some of the lattice's, for thresholds.
	Degrees []string
}

// String shows the program in a test's report.
func (p Program) String() string {
	return fmt.Sprintf("%% %s\n%s%% later\n%s", p.Name, p.Text, p.Later)
}

type predicate struct {
	name  string
	arity int
}

type generator struct {
	*property.Source
	vocabulary
	features   Features
	predicates []predicate
	// prolog writes a plain Prolog program; cuts allows "!".
	prolog, cuts bool
	text         strings.Builder
}

// New returns a program that has each allowed feature about half the time.
func New(s *property.Source, allowed Features) Program {
	g := &generator{Source: s}
	g.features = allowed & Features(g.Uint())
	for _, name := range []string{"p", "q", "r", "s", "t"}[:3+g.IntN(3)] {
		g.predicates = append(g.predicates, predicate{name, []int{0, 1, 1, 1, 2, 2}[g.IntN(6)]})
	}
	p := Program{Name: "random.fpl"}
	g.prolog = g.has(Flags) && g.OneIn(3)
	if g.prolog {
		p.Name, g.cuts = "random.pl", g.OneIn(2)
		g.features &^= Lattices | Similarity | Declared
	}
	g.preamble()
	if g.has(Dynamic) {
		open := g.predicates[len(g.predicates)-1]
		g.line(fmt.Sprintf(":- dynamic(%s/%d).", open.name, open.arity))
		p.Later = g.fact(open) + "\n" + g.fact(open) + "\n"
	}
	for i := range g.predicates {
		g.rules(i)
	}
	p.Text = g.text.String()
	p.Degrees = g.degrees
	g.goals(&p)
	return p
}

func (g *generator) has(feature Features) bool { return g.features&feature != 0 }
func (g *generator) line(text string)          { g.text.WriteString(text + "\n") }

// write writes rule number i of a predicate. Shrinking may drop any but the first.
func (g *generator) write(i int, rule string) {
	if i == 0 || g.Keep() {
		g.line(rule)
	}
}

// nest returns the formula that build makes of parts, each of which may take its place.
func (g *generator) nest(part func() string, build func(part func() string) string) string {
	var parts []string
	whole := build(func() string {
		parts = append(parts, part())
		return parts[len(parts)-1]
	})
	return g.Shrink(whole, parts...)
}

func (g *generator) goals(p *Program) {
	for _, pred := range g.predicates {
		entry := apply(pred.name, []string{"X", "Y"}[:pred.arity]...)
		p.Entries, p.Atoms = append(p.Entries, entry), append(p.Atoms, entry)
		for range 2 * pred.arity {
			p.Atoms = append(p.Atoms, g.atom(pred))
		}
	}
	p.Goals = append(p.Goals, p.Atoms...)
	for range 3 {
		p.Goals = append(p.Goals, g.Pick(p.Atoms...)+" "+g.conjunction()+" "+g.Pick(p.Atoms...))
	}
}

func apply(name string, args ...string) string {
	if len(args) == 0 {
		return name
	}
	return name + "(" + strings.Join(args, ", ") + ")"
}
