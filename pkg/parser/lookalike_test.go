package parser

import (
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

func TestLookalikesAreNamed(t *testing.T) {
	for _, c := range [][3]string{
		{"p.fpl", "p < prod q with 0.5.", "write <prod"},
		{"p.fpl", "p <- q & luka r.", "write &luka"},
		{"p.fpl", "p <- @ aver(q, r).", "write @aver"},
		{"p.fpl", "p <- @1(q, r).", "starts in lower case"},
		{"p.fpl", "p <- @Very(q).", "starts in lower case"},
		{"p.fpl", "~tnorm = &prod.", "write ~tnorm = prod"},
		{"p.fpl", "$ q :- r.", "FLOPER's $ signs"},
		{"p.bpl", "a ~1~ b = 0.5.", "~1~ is one of Bousi~Prolog's other"},
		{"p.bpl", "a ~> b = 0.5.", "~> is one of"},
		{"p.bpl", ":- fuzzy_rel(~2~, [symmetric]).", "~2~ is one of"},
		{"p.bpl", "age(ana, very#young).", "very#young has a modifier"},
		{"p.bpl", "age(ana, age#35).", "age#35 has a modifier"},
		{"p.bpl", "p :- a ~ b >= 0.5.", "on D, D >= ..."},
		{"p.fpl", "p <- q & prod, r s.", "got s, want an operator"},
	} {
		_, err := ParseFile(&ast.File{Name: c[0], Text: c[1]}, Options{})
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: got %v; want an error with %q", c[1], err, c[2])
		}
	}
}

func TestDeclarationsNeedNoBrackets(t *testing.T) {
	for text, want := range map[string]string{
		":- mode p(+, ?), q(-).":     "mode(p(+,?),q(-))",
		":- meta_predicate\n  p(0).": "meta_predicate(p(0))",
		":- public p/1.":             "public(p/1)",
		":- mode(p(+)).":             "mode(p(+))",
		":- public, p.":              "public,p",
	} {
		result, err := ParseFile(&ast.File{Name: "p.pl", Text: text}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := ast.Format(result.Clauses[0].(*ast.Directive).Goal); strings.ReplaceAll(got, " ", "") != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
