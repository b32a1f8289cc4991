package symbolic_test

import (
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

func TestValuesReplaceSymbols(t *testing.T) {
	values, err := symbolic.ParseValues(map[string]string{"#w": "0.5", "v": "top", "#&c": "prod", "#/d": "|luka", "#@m/1": "@very", "#?k": "@aver"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	for written, want := range map[string]string{
		"p(#w) <- #v #&c (q #|d #open).":   "p(0.5) <- top &prod (q |luka #open).",
		"p <- #@m(#@m(a, b)) & #?k(a, b).": "p <- @very(#@m(a, b)) & @aver(a, b).",
		"p #<c q with #w.":                 "p <prod q with 0.5.",
		"a ~ b = #w.":                      "a ~ b = 0.5.",
		"~tnorm = #c.":                     "~tnorm = prod.",
	} {
		file := &ast.File{Text: written + " % #w"}
		parsed, err := parser.ParseFile(file, parser.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := (ast.Printer{}).Clause(values.Clauses(parsed.Clauses)[0]); got != want {
			t.Errorf("%s becomes %s, want %s", written, got, want)
		}
		edited := &ast.File{Text: values.Text(file, parsed.Clauses, ast.Printer{})}
		if got, err := parser.Format(edited, parser.Options{}); got != want+" % #w\n" {
			t.Errorf("the text %s becomes %q (%v), want %s and its comment", written, got, err, want)
		}
	}
}

func TestBadValues(t *testing.T) {
	for _, c := range [][3]string{
		{"#W", "0.5", "is no symbol"},
		{"#w/2", "0.5", "is no symbol"},
		{"#w", "X", "want a degree"},
		{"#w", "#v", "want a degree"},
		{"#&c", "|prod", "want a connective such as &prod"},
		{"#?k", "prod", "want a connective"},
	} {
		if _, err := symbolic.ParseValues(map[string]string{c[0]: c[1]}, nil); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s=%s: got %v, want %s", c[0], c[1], err, c[2])
		}
	}
}

func connective(t *testing.T, l *degree.Lattice, spelling string) *degree.Connective {
	t.Helper()
	c, err := l.Connective(spelling, 2)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestASymbolHasTheLawsThatItsValuesShare(t *testing.T) {
	l := symbolic.Lift(degree.Unit(), symbolic.Transforming)
	for spelling, want := range map[string]degree.Laws{
		"#&c": degree.Monotone | degree.BottomAbsorbs | degree.BelowInfimum | degree.Distributes | degree.TopIdentity | degree.Associative | degree.Commutative,
		"#?k": degree.Monotone | degree.Distributes | degree.Commutative,
	} {
		if got := connective(t, l, spelling).Laws(); got != want {
			t.Errorf("%s has the laws %b, want %b", spelling, got, want)
		}
	}
}

func TestFormulasAreSimplifiedExceptInAnswers(t *testing.T) {
	for purpose, want := range map[symbolic.Purpose]string{symbolic.Transforming: "#w", symbolic.Tuning: "#w", symbolic.Answering: "#w #&c 1.0"} {
		l := symbolic.Lift(degree.Unit(), purpose)
		w, _ := l.Member(symbolic.Written(ast.Symbol{Name: "#w"}))
		d, err := connective(t, l, "#&c").Apply2(w, l.Top)
		if got := ast.Format(l.Term(d)); got != want || err != nil {
			t.Errorf("for purpose %d: got %s, %v; want %s", purpose, got, err, want)
		}
		if again, _ := connective(t, l, "#&c").Apply2(w, l.Top); again != d || l.IsBottom(d) || l.IsTop(d) {
			t.Errorf("for purpose %d: %s is not one degree between bottom and top", purpose, want)
		}
	}
}
