package builtin_test

import (
	"os"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func readFile(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func parse(t *testing.T, text string) ast.Term {
	t.Helper()
	term, _, err := parser.ParseTerm(&ast.File{Name: "test", Text: text}, parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return term
}

// TestGoals runs tests that are written in Prolog, of the built-ins and of the
// library on top of them, on both evaluators.
func TestGoals(t *testing.T) {
	p, err := program.Parse("prelude.pl", readFile(t, "prelude.pl"))
	if err != nil {
		t.Fatal(err)
	}
	engine := eval.New(p)
	for line := range strings.Lines(readFile(t, "builtins.goals") + readFile(t, "library.goals")) {
		goal := strings.TrimSpace(line)
		if goal == "" || goal[0] == '%' {
			continue
		}
		for _, reference := range []bool{false, true} {
			search, err := engine.Query(t.Context(), goal, eval.Options{Reference: reference})
			if err != nil {
				t.Fatal(err)
			}
			if count, err := search.Count(1); count != 1 {
				t.Errorf("%s\nhas no answer (reference: %t; error: %v)", goal, reference, err)
			}
		}
	}
}

func TestEveryBuiltinRunsOneWay(t *testing.T) {
	for _, symbol := range builtin.Symbols() {
		b, _ := builtin.Find[ast.Term](symbol)
		ways := 0
		for _, set := range []bool{b.Run != nil, b.Solutions != nil, b.Control != builtin.None} {
			if set {
				ways++
			}
		}
		if ways != 1 {
			t.Errorf("%v runs in %d ways", symbol, ways)
		}
	}
}

func TestDecided(t *testing.T) {
	for want, goals := range map[bool][]string{
		true: {
			"nonvar(f(X))", `a \== b`, "f(X) == f(X)", "X is 1 + 2", "f(X) =.. L", "T =.. [f, X]", `a \= b`, "X = Y",
			`f(X, X) \= f(a, b)`, "f(X, a) @< f(X, b)", "functor(T, f, 2)", "arg(1, f(X), A)", "atom_concat(X, Y, ab)",
		},
		false: {
			"var(X)", `X \== Y`, "X < 3", `X \= a`, `X \= f(X)`, `f(X, Y, X) \= f(g(X), g(Y), Y)`, "ground(f(X))",
			"f(X, a) @< f(Y, b)", "T =.. [f|L]", "functor(T, F, 2)", "copy_term(f(X), Y)", "atom_concat(X, Y, a1)",
			"unify_with_occurs_check(X, f(Y))", "throw(a)", "once(true)",
		},
	} {
		for _, text := range goals {
			goal := parse(t, text)
			symbol, _ := ast.SymbolOf(goal)
			if info, _ := builtin.Describe(symbol); info.Decided(ast.Args(goal)) != want {
				t.Errorf("Decided(%s) is not %t", text, want)
			}
		}
	}
}

func TestMessages(t *testing.T) {
	for text, want := range map[string]string{
		"X is Y + 1":            "is/2: instantiation error: an argument is unbound where its value is needed",
		"1 < foo":               "</2: type error: foo/0 is not a number or an arithmetic function",
		"X is 1.5 mod 2":        "is/2: type error: got 1.5, want integer",
		"X is 1 / 0":            "is/2: evaluation error: division by zero",
		"X is 9 ** (9 ** 12)":   "is/2: resource error: the result would pass the integer size limit of 4194304 bits",
		"functor(T, f, -1)":     "functor/3: domain error: got -1, want not less than zero",
		"throw(oops('A', [1]))": "uncaught exception: oops('A', [1])",
	} {
		goal := parse(t, text)
		symbol, _ := ast.SymbolOf(goal)
		b, _ := builtin.Find[ast.Term](symbol)
		store := subst.Store{Next: subst.Width(goal)}
		if _, err := b.Run(store.ForBuiltins(), ast.Args(goal)); err == nil || err.Error() != want {
			t.Errorf("%s: got the error %v, want %s", text, err, want)
		}
	}
}

func TestImportRenamesVariables(t *testing.T) {
	store := subst.Store{Next: 10}
	term := parse(t, "f(X, [g(Y), 1.5|X], 100000000000000000000)")
	imported := builtin.Import(store.ForBuiltins(), term, nil)
	if !subst.Variant(term, imported) || ast.Vars(imported)[0].ID < 10 {
		t.Errorf("got %s, want a variant with new variables", ast.Format(imported))
	}
}
