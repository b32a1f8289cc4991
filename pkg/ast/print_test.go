package ast_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

func ExamplePrinter_Clause() {
	x, y := ast.Var{ID: 0, Name: "X"}, ast.Var{ID: 1}
	rule := &ast.Rule{
		Head:   ast.New("p", x),
		Label:  "prod",
		Body:   ast.New("&godel", ast.New("q", x, y), ast.New("r", y)),
		Weight: ast.Float(0.8),
	}
	fmt.Println(ast.Printer{}.Clause(rule))
	// Output: p(X) <prod q(X, A) &godel r(A) with 0.8.
}

func TestTerm(t *testing.T) {
	a := ast.Atom("a")
	b := ast.Atom("b")
	x := ast.Var{Name: "X"}
	for want, term := range map[string]ast.Term{
		"0.8 &prod (a &godel b)": ast.New("&prod", ast.Float(0.8), ast.New("&godel", a, b)),
		"a & b & a":              ast.New("&", a, ast.New("&", b, a)),
		`+(X \= a) & 0.4`:        ast.New("&", ast.New("+", ast.New(`\=`, x, a)), ast.Float(0.4)),
		"X is X - (1 - -1)":      ast.New("is", x, ast.New("-", x, ast.New("-", ast.Int(1), ast.Int(-1)))),
		"@aver(a, (a | b))":      ast.New("@aver", a, ast.New("|", a, b)),
		`\+ (a, b)`:              ast.New(`\+`, ast.New(",", a, b)),
		"-(1)":                   ast.New("-", ast.Int(1)),
		"(-) = -inf":             ast.New("=", ast.Atom("-"), ast.New("-", ast.Atom("inf"))),
		"dynamic(a/1)":           ast.New("dynamic", ast.New("/", a, ast.Int(1))),
		`['A b', 'it\'s', é|X]`:  ast.List([]ast.Term{ast.Atom("A b"), ast.Atom("it's"), ast.Atom("é")}, x),
		"f(1.0, 1.0e-5, 2.5e20)": ast.New("f", ast.Float(1), ast.Float(1e-5), ast.Float(2.5e20)),
		"f(X, X2, _1, _, X1)":    ast.New("f", x, ast.Var{ID: 1, Name: "X"}, ast.Var{ID: 2}, ast.Var{ID: 3, Name: "_"}, ast.Var{ID: 4, Name: "X1"}),
	} {
		if got := ast.Format(term); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestPrinterOptions(t *testing.T) {
	term := ast.New("&prod", ast.Float(0.5039999999999999), ast.New("f", ast.New("-", ast.Atom("a"), ast.Int(1)), ast.Nil))
	for want, printer := range map[string]ast.Printer{
		"0.5039999999999999 &prod f(a - 1, [])": {},
		"0.504 &prod f(a-1,[])":                 {Digits: 12, Compact: true},
		"'&prod'(0.504, f(a - 1, []))":          {Digits: 15, Prolog: true},
	} {
		if got := printer.Term(term); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestTidy(t *testing.T) {
	lone := ast.Var{ID: 0, Name: "X"}
	hidden := ast.Var{ID: 1, Name: "_Rest"}
	anonymous := ast.Var{ID: 2, Name: "_"}
	rule := &ast.Rule{Head: ast.New("p", lone, hidden, anonymous), Body: ast.New("q", hidden, anonymous)}
	if got, want := (ast.Printer{}).Clause(ast.Tidy(rule)), "p(_, Rest, A) <- q(Rest, A)."; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLongRuleIsBroken(t *testing.T) {
	long := ast.Atom(strings.Repeat("x", 50))
	body := ast.New("&", ast.New("@aver", ast.New("q", long), ast.New("r", long)), ast.New("&", ast.Atom("s"), ast.New("|luka", long, long)))
	got := ast.Printer{}.Clause(&ast.Rule{Head: ast.Atom("p"), Label: "prod", Body: body, Weight: ast.Float(0.5)})
	want := `p <prod
    @aver(q(x),
          r(x)) &
    s &
    (x |luka
     x)
    with 0.5.`
	got = strings.ReplaceAll(got, string(long), "x")
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
