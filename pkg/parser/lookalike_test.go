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
		{"p.pl", "p(D) :- q(D.key).", "a dict of SWI-Prolog"},
		{"p.pl", "p(point{x: 1}).", "a dict of SWI-Prolog"},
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
