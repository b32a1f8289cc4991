package tune_test

import (
	"fmt"
	"iter"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/load/latticefile"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/lattice"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// fewDegrees is the unit lattice with few candidates, so that a program may have
// several symbols. @not falls, and @ratio is undefined on many degrees.
const fewDegrees = `
member(X) :- number(X), 0 =< X, X =< 1.
members([0.0, 0.3, 0.6, 1.0]).
bot(0.0). top(1.0).
leq(X, Y) :- X =< Y.
distance(X, Y, D) :- D is abs(Y - X).
and_godel(X, Y, Z) :- Z is min(X, Y).
and_prod(X, Y, Z) :- Z is X * Y.
and_luka(X, Y, Z) :- Z is max(0, X + Y - 1).
or_godel(X, Y, Z) :- Z is max(X, Y).
or_luka(X, Y, Z) :- Z is min(1, X + Y).
agr_aver(X, Y, Z) :- Z is (X + Y) / 2.
agr_ratio(X, Y, Z) :- Z is X / Y.
agr_very(X, Z) :- Z is X * X.
agr_not(X, Z) :- Z is 1 - X.
`

// A problem is a random symbolic program, with tests.
type problem struct {
	*property.Source
	text string
	// lattice and loaded are both nil for the built-in unit lattice.
	lattice *program.Source
	loaded  *lattice.Lattice
	tests   []test
	// degrees and connectives are the symbols that it may use.
	degrees, connectives []string
	// controls says that it may have constructs in which a value changes the derivation.
	controls bool
}

// A test without an expected degree is a precondition.
type test struct{ expected, goal string }

// loadFewDegrees loads that lattice once for all substitutions, which saves most of their time.
func loadFewDegrees(t *testing.T) *lattice.Lattice {
	t.Helper()
	file, err := latticefile.Load(&ast.File{Name: "few.lat.pl", Text: fewDegrees})
	if err != nil {
		t.Fatal(err)
	}
	return (*lattice.Lattice)(degree.NewHandle(file.Lattice))
}

func newProblem(s *property.Source, few *lattice.Lattice) *problem {
	p := &problem{Source: s, degrees: []string{"#a", "#b"}, controls: !s.OneIn(3)}
	p.connectives = []string{s.Pick("#&c", "#|d", "#@m", "#&c")}
	if !s.OneIn(3) {
		p.loaded = few
		p.degrees = append(p.degrees, "#e")
		p.connectives = append(p.connectives, s.Pick("#&c", "#|d", "#?k"))
	}
	var clauses []string
	for _, clause := range slices.Concat(p.preamble(), p.rules()) {
		if s.Keep() {
			clauses = append(clauses, clause)
		}
	}
	p.text = strings.Join(clauses, "\n") + "\n"
	for i := range 2 + s.IntN(5) {
		t := test{fmt.Sprintf("0.%d", s.IntN(100)), p.call(len(predicates), s.Pick("a", "b", "c", "X"))}
		if i > 0 && s.OneIn(10) {
			t = test{"", p.formula(len(predicates), "a", 1)}
		}
		if i == 0 || s.Keep() {
			p.tests = append(p.tests, t)
		}
	}
	return p
}

func (p *problem) preamble() (clauses []string) {
	if p.OneIn(3) {
		clauses = append(clauses, "a ~ b = "+p.Pick("#a", "#b", "0.7")+".", "b ~ c = "+p.Pick("#b", "0.5")+".")
		if p.OneIn(3) {
			clauses = append(clauses, "f/1 ~ k/1 = "+p.Pick("#a", "0.6")+".", "k(b) <- 0.7.")
		}
		if p.OneIn(3) {
			clauses = append(clauses, "~lcut = 0.45.")
		}
	}
	if p.OneIn(3) {
		clauses = append(clauses, "~tnorm = "+p.Pick("prod", "luka", "#c")+".")
	}
	if p.controls && p.OneIn(6) {
		clauses = append(clauses, ":- set_fasill_flag("+p.Pick("failure_steps, false", "simplification_steps, true")+").")
	}
	return clauses
}

// predicates each call only those before them.
var predicates = []string{"f", "g", "h", "p"}

func (p *problem) rules() (rules []string) {
	for i, name := range predicates {
		for range 1 + p.IntN(3) {
			arg := p.Pick("a", "b", "c", "X", "X")
			body := p.formula(i, arg, min(i, 2))
			if p.OneIn(8) {
				rules = append(rules, fmt.Sprintf("%s(%s) %s %s with %s.", name, arg, p.Pick("<prod", "#<c"), body, p.degree()))
			} else {
				rules = append(rules, fmt.Sprintf("%s(%s) <- %s.", name, arg, body))
			}
		}
	}
	rules = append(rules, "mix(X, Y) <- X |luka (0.5 &prod Y).")
	return append(rules, "n(0) <- "+p.degree()+".", "n(N) <- +(N > 0) & M is N - 1 & ("+p.degree()+" &prod n(M)).")
}

func (p *problem) degree() string {
	if p.OneIn(2) {
		return p.Pick(p.degrees...)
	}
	return p.Pick("0.0", "0.2", "0.5", "0.8", "0.9", "1.0")
}

func (p *problem) call(callable int, arg string) string {
	return predicates[p.IntN(callable)] + "(" + arg + ")"
}

func (p *problem) formula(callable int, arg string, depth int) string {
	if depth == 0 || p.OneIn(5) {
		switch {
		case callable == 0 || p.OneIn(4):
			return p.degree()
		case p.OneIn(15):
			return "n(2)"
		}
		return p.call(callable, p.Pick(arg, arg, arg, "Y", "b"))
	}
	a, b := p.formula(callable, arg, depth-1), p.formula(callable, arg, depth-1)
	shapes := []string{"(A & B)", "(A &prod B)", "(A &luka B)", "(A |luka B)", "@aver(A, B)", "@very(A)", "(A ; B)"}
	name := fmt.Sprintf("N%d", p.IntN(8))
	shapes = append(shapes, "((A on "+name+") & @aver("+name+", B))", "((A on "+name+") & mix("+name+", "+name+"))")
	for _, c := range p.connectives {
		shapes = append(shapes, c+"(A, B)", c+"(A, B)")
	}
	if p.loaded != nil {
		shapes = append(shapes, "@not(A)", "@ratio(A, B)")
	}
	if p.controls && p.OneIn(2) {
		shapes = []string{
			`(\+(A) & B)`, "+(A)", "once(A)", "(A -> B ; 0.4)", "(Y = b -> A ; B)", "findall(Y, A, _)", "((A on D) & D > 0.4 & B)",
			"(#a > 0.4 & B)", "(W = #b & W)", "(G = A & G)", "(A & throw(oops))", "catch((A & throw(oops)), _, B)", "(Y ~ a & A)",
		}
	}
	return p.Shrink(strings.NewReplacer("A", a, "B", b).Replace(p.Pick(shapes...)), a, b)
}

func (p *problem) testFile() program.Source {
	var text strings.Builder
	for _, t := range p.tests {
		if t.expected != "" {
			text.WriteString(t.expected + " -> ")
		}
		text.WriteString("(" + t.goal + ").\n")
	}
	return program.Source{Name: "tests.fpl", Data: []byte(text.String())}
}

func (p *problem) String() string {
	return fmt.Sprintf("%s%% tests\n%s%% with few degrees: %t", p.text, p.testFile().Data, p.loaded != nil)
}

func (p *problem) load(text string, values map[string]string) (*program.Program, error) {
	return program.Load([]program.Source{{Name: "p.fpl", Data: []byte(text)}}, program.Options{LatticeFile: p.lattice, Lattice: p.loaded, Values: values})
}

var symbolPattern = regexp.MustCompile(`#[&|@?]?[a-z]`)

// candidates returns those of each symbol that the problem has.
func (p *problem) candidates() map[string][]string {
	of := map[string][]string{
		"#":  {"0.0", "0.1", "0.2", "0.3", "0.4", "0.5", "0.6", "0.7", "0.8", "0.9", "1.0"},
		"#&": {"&godel", "&prod", "&luka"}, "#|": {"|godel", "|prod", "|luka"}, "#@": {"@aver"},
	}
	if p.loaded != nil {
		of["#"] = []string{"0.0", "0.3", "0.6", "1.0"}
		of["#|"] = []string{"|godel", "|luka"}
		of["#@"] = []string{"@aver", "@ratio"}
		of["#?"] = slices.Concat(of["#&"], of["#|"], of["#@"])
	}
	text := strings.NewReplacer("#<c", "#&c", "= #c", "= #&c").Replace(p.String())
	candidates := map[string][]string{}
	for _, symbol := range symbolPattern.FindAllString(text, -1) {
		candidates[symbol] = of[symbol[:len(symbol)-1]]
	}
	return candidates
}

// substitutions yields each choice of a candidate for each symbol. The map is reused.
func substitutions(candidates map[string][]string) iter.Seq[map[string]string] {
	symbols := slices.Sorted(maps.Keys(candidates))
	count := 1
	for _, values := range candidates {
		count *= len(values)
	}
	return func(yield func(map[string]string) bool) {
		values := map[string]string{}
		for number := range count {
			for _, symbol := range symbols {
				values[symbol] = candidates[symbol][number%len(candidates[symbol])]
				number /= len(candidates[symbol])
			}
			if !yield(values) {
				return
			}
		}
	}
}
