package embedding

import (
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

func term(t *testing.T, text string) ast.Term {
	t.Helper()
	parsed, _, err := parser.ParseTerm(&ast.File{Name: "test", Text: text}, parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}

func TestGrows(t *testing.T) {
	order := New(term(t, "star(alt(x, y))"))
	for _, c := range []struct {
		earlier, later string
		want           bool
	}{
		{"p(X)", "p(Y)", true},
		{"p", "p", true},
		{"p(X)", "q(X)", false},
		{"p(X)", "q(p(X))", false},
		{"rev(L, [])", "rev(T, [H])", true},
		{"p([a, b])", "p([b])", false},
		{"p(f(a, b))", "p(f(g(a), h(c, b)))", true},
		{"p(f(a, b))", "p(f(b, a))", false},
		{"p(X)", "p(a)", false},
		{"p(3)", "p(4)", true},
		{"p(3)", "p(-4)", true},
		{"p(4)", "p(3)", false},
		{"p(1000)", "p(999)", true},
		{"p(0.5)", "p(0.25)", true},
		{"p(alt(x, y))", "p(star(alt(x, y)))", false},
		{"p(alt(x, y))", "p(star(star(alt(x, y))))", false},
		{"p(alt(x, y))", "p(plus(alt(x, y)))", true},
	} {
		if got := order.Grows(order.Shape(term(t, c.earlier)), order.Shape(term(t, c.later))); got != c.want {
			t.Errorf("Grows(%s, %s) = %v, want %v", c.earlier, c.later, got, c.want)
		}
	}
}

func TestGeneralize(t *testing.T) {
	for _, c := range [][3]string{
		{"rev(L, [], R)", "rev(T, [H], R)", "rev(A, B, C)"},
		{"p(a, a, b)", "p(c, c, c)", "p(X, X, Y)"},
		{"p(f(X, k), 1)", "p(f(g(Y), k), 1.0)", "p(f(A, k), B)"},
		{"p(X, X)", "p(X, Y)", "p(A, B)"},
	} {
		if got := Generalize(term(t, c[0]), term(t, c[1])); !subst.Variant(got, term(t, c[2])) {
			t.Errorf("Generalize(%s, %s) = %s, want %s", c[0], c[1], ast.Format(got), c[2])
		}
	}
}
