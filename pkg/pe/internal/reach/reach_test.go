package reach_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/reach"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// TestFind asks what main/1 needs, of programs that also have a/0, b/1 and c/2.
func TestFind(t *testing.T) {
	const all = "a b c"
	for text, want := range map[string]string{
		"main(X) :- b(X).":                                         "b",
		"main(X) :- call(X).":                                      all,
		"main(X) :- D is X / 2, D.":                                "",
		"main(X) :- t(X, W), W. t(k, 0.5).":                        "t",
		"main(X) :- t(X, G), G. t(k, a). t(c(1, 2), b(1)).":        "a b t",
		"main(X) :- t(X, G), G. t(G, G).":                          all + " t",
		"main(X) :- t(X, G), G. t(k, (a, \\+ b(_))).":              "a b t",
		":- dynamic(t/1). main(_) :- t(G), G.":                     all + " t",
		"main(X) :- sort(X, [Y|_]), forall(member(Z, Y), b(Z)).":   "b",
		"main(X) :- member(Y, X), member(G, [b, d]), call(G, Y).":  "b",
		"main(X) :- findall(F, t(F), [G|_]), call(G, X, X). t(c).": "c t",
		"main(X) :- t(F), G =.. [F, X], G. t(b). t(c).":            "b t",
		"main(X) :- G =.. [X, 1], G.":                              all,
		"main(X) :- atom_concat(X, '', G), G.":                     all,
		"main(X) :- setof(Y, Z^c(Y, Z), X).":                       "c",
		"main(X) :- limit(X, a), nb_setval(b, X).":                 "a",
		"main(X) :- maplist([Y]>>c(X, Y), X).":                     "c",
		`main(X) :- format("~w", [a]), format("~@", [b(X)]).`:      "b",
		"main(X) :- imported(f(b), X).":                            "b",
		"main(X) :- assertz((new(X) :- a)).":                       "a",
		"main(X) :- clause(b(X), _).":                              "b",
		"main(_) :- current_predicate(_/1).":                       all,
		"main(X) :- t(G), phrase(G, X). t(([x], c, {a})).":         "a c t",
		":- ensure_loaded(other). main(X) :- other(X).":            all,
		":- module(m, [b/1]). :- initialization(a). main(_).":      "a b",
		":- table(c/2). :- discontiguous(b/1). main(_).":           "c",
		"main(X) :- print(X). portray(X) :- b(X).":                 "b portray",
	} {
		p, err := program.Parse("p.pl", text+"\na. b(1). c(1, 2).")
		if err != nil {
			t.Fatal(err)
		}
		var kept []string
		for pred := range reach.Find(reach.Code{Original: bridge.Open(p), Verbatim: []ast.Symbol{{Name: "main", Arity: 1}}}).Kept {
			if !pred.InLibrary() && pred.Symbol.Name != "main" {
				kept = append(kept, pred.Symbol.Name)
			}
		}
		slices.Sort(kept)
		if got := strings.Join(kept, " "); got != want {
			t.Errorf("%s\ngot %q, want %q", text, got, want)
		}
	}
}
