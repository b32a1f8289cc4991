package global_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/global"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func specialize(t *testing.T, text, entry string) global.Result {
	t.Helper()
	parsed, err := program.Parse("p.pl", text)
	if err != nil {
		t.Fatal(err)
	}
	p := bridge.Open(parsed)
	query, err := p.ParseEntry("entry", entry)
	if err != nil {
		t.Fatal(err)
	}
	result, err := global.Specialize(t.Context(), p, global.Options{Entries: []ast.Term{query.Term}, Verify: true})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestReasons(t *testing.T) {
	for text, want := range map[string]string{
		"p(X) :- q(X).\n:- dynamic(q/1).\nq(1).":                                        "q/1 stays as it is: it is dynamic.",
		"p(X) :- q(X).\n:- table(q/1).\nq(1).":                                          "q/1 stays as it is: it is tabled.",
		"p(X) :- t(X).\n:- table(t/1).\nt(X) :-\nq(X).\nq(1).":                          "t/1, which stays, calls it at line 4.",
		"p(X) :- r(true), s(X).\nr(G) :- G.\ns(G) :- ( q(G) -> true\n; \\+ G ).\nq(1).": "q/1 stays as it is: the goal at line 4 is only known at run time",
		"p(X) :-\nmaplist(X, [1]).\nq(1).":                                              "q/1 stays as it is: maplist/2 at line 2 runs a goal that is only known at run time",
		"p(X) :- nl,\nclause(q(X), _).\nq(1).":                                          "q/1 stays as it is: clause/2 at line 2 may read or change its rules",
		"p(X) :- nl,\nimported(q(X)).\nq(1).":                                           "q/1 stays as it is: imported/1 at line 2 cannot run here, and may call it.",
		"p(X) :- freeze(X, nl), q(X).\nq(1).":                                           "is not specialized: the program runs goals when a variable is bound, through freeze/2.",
		"p(_).\n:- initialization(q(1)).\nq(1).":                                        "q/1 stays as it is: the directive at line 2 needs it.",
		"p(X) :- q(X).\nq(1).\nq(X) :- ( nl *-> X = 2 ; true ).":                        "q/1 stays as it is: its rule at line 3 has a soft cut",
		"p(X) :- q(X), setarg(1, X, a).\nq(f(1)).":                                      "is not specialized: the program tells a term from its copy, through setarg/3.",
	} {
		notes := specialize(t, text, "p(X)").Notes
		if !slices.ContainsFunc(notes, func(note global.Note) bool { return strings.Contains(note.Text, want) }) {
			t.Errorf("%s\ngot %v, want a note that says %q", text, notes, want)
		}
	}
}

func TestEntriesWithoutAnswers(t *testing.T) {
	const text = "p(K, X) :- q(K, X). q(a, 1). q(b, X) :- nl, X > 0, fail."
	for entry, want := range map[string]int{"p(a, X)": 0, "p(a, 2)": 1, "p(c, X)": 1, "q(c, X)": 1, "p(K, X)": 0} {
		if got := specialize(t, text, entry).Empty; len(got) != want {
			t.Errorf("%s: got %v without answers, want %d", entry, got, want)
		}
	}
}
