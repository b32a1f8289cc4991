package degree_test

import (
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

func parse(t *testing.T, text string) ast.Term {
	t.Helper()
	term, _, err := parser.ParseTerm(&ast.File{Text: text}, parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return term
}

func named(t *testing.T, text string) *degree.Lattice {
	t.Helper()
	l, err := degree.Named(parse(t, text))
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestStatedLawsHold(t *testing.T) {
	for _, name := range []string{
		"unit", "bool", "interval", "powerset([a])", "powerset([a, b, c])", "powerset([a, b, c, d, e, f, g, h, i, j])",
		"chains([[low, mid, high]])", "chains([[bot, x, top], [bot, y, top], [bot, z, top]])",
	} {
		for _, c := range named(t, name).Connectives() {
			for law := range degree.EachLaw() {
				if !c.Has(law) {
					continue
				}
				if witness, broken := c.Witness(law); broken {
					t.Errorf("%s: %s states law %b, which %v breaks", name, c.Name, law, witness)
				}
			}
		}
	}
}

func TestLawsOfUsersConnectivesAreChecked(t *testing.T) {
	const anyLaw = ^degree.Laws(0)
	for name, test := range map[string]struct {
		f          func(x, y float64) float64
		has, lacks degree.Laws
	}{
		"product": {func(x, y float64) float64 { return x * y }, anyLaw &^ (degree.Idempotent | degree.BottomIdentity), degree.Idempotent | degree.BottomIdentity},
		"lopsided": {func(x, y float64) float64 { return x * y * y }, degree.Monotone | degree.BottomAbsorbs,
			degree.Commutative | degree.Associative | degree.TopIdentity},
		"falling": {func(x, y float64) float64 { return x * (1 - y) }, 0, degree.Monotone | degree.BottomAbsorbs | degree.BelowInfimum | degree.Positive | degree.Distributes},
	} {
		c := degree.NewConnective("&test", 2, func(args []degree.Degree) (degree.Degree, error) {
			return degree.FromFloat(test.f(args[0].Float(), args[1].Float())), nil
		})
		degree.Unit().Define(c)
		for law := range degree.EachLaw() {
			if has := c.Has(law); has && test.lacks&law != 0 || !has && test.has&law != 0 {
				t.Errorf("%s: has law %b = %t", name, law, has)
			}
		}
	}
}

func TestConnectives(t *testing.T) {
	for _, test := range []struct{ lattice, formula, want string }{
		{"unit", "0.3 &luka 0.7", "0.0"},
		{"unit", "1 &luka 1.0e-20", "1.0e-20"},
		{"unit", "|prod(0.5, 0.5, 0.5)", "0.875"},
		{"unit", "@aver(0.1, 0.2, 0.9)", "0.4"},
		{"bool", "0 |bool top", "1"},
		{"interval", "@sup(i(0.1, 0.8), i(0.4, 0.5))", "i(0.4, 0.8)"},
		{"interval", "@very(i(0.5, 1))", "i(0.25, 1.0)"},
		{"powerset([a, b, c])", "[c] | [a]", "[a, c]"},
		{"chains([[low, x, high], [low, y, high]])", "x | y", "high"},
		{"chains([[x, high], [low, y, high], [low, x]])", "top & bot", "low"},
	} {
		l := named(t, test.lattice)
		formula := parse(t, test.formula).(*ast.Compound)
		args := make([]degree.Degree, len(formula.Args))
		for i, arg := range formula.Args {
			args[i], _ = l.Read(arg)
		}
		c, err := l.Connective(formula.Functor, len(args))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := c.Apply(args); err != nil || !ast.Equal(l.Source(got), parse(t, test.want)) {
			t.Errorf("%s: got %s, %v; want %s", test.formula, ast.Format(l.Source(got)), err, test.want)
		}
	}
}

func TestOrderForgivesRoundingButNotSmallness(t *testing.T) {
	l := degree.Unit()
	if !l.Equal(degree.FromFloat(0.504), degree.FromFloat(0.5039999999999999)) {
		t.Error("rounding noise makes two degrees differ")
	}
	if l.IsBottom(degree.FromFloat(1e-300)) || l.Leq(degree.FromFloat(2e-30), degree.FromFloat(1e-30)) {
		t.Error("tiny degrees are not told apart")
	}
}

func TestBadLattices(t *testing.T) {
	for text, want := range map[string]string{
		"intervall":                "did you mean interval?",
		"powerset(a)":              "takes a list",
		"powerset([])":             "at least one element",
		"powerset([a, b, a])":      "a stands twice",
		"powerset([X])":            "has a variable",
		"chains([[a, 1]])":         "lists of atoms",
		"chains([[a]])":            "at least two degrees",
		"chains([[a, b], [b, a]])": "a and b are each above the other",
		"chains([[a, b], [a, c]])": "b and c have no least upper bound",
		"chains([[a, c], [b, c]])": "a and b have no greatest lower bound",
	} {
		if _, err := degree.Named(parse(t, text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error that says %q", text, err, want)
		}
	}
}
