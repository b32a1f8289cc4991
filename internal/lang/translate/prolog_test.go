package translate_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/pe"
)

func TestStringsRunAsCharacters(t *testing.T) {
	check(t, "s.pl", script{
		`greet(en, "hi"). first(C) :- "abc" = [C|_]. both(L) :- findall("a"-X, member(X, ["b"]), L). empty("").`,
		"greet(L, S)", "1.0 L=en S=[h,i]",
		`greet(L, "hi"), \+ greet(L, hi)`, "1.0 L=en",
		"first(C), both(L), empty(E)", "1.0 C=a L=[[a]-[b]] E=[]",
	}, script{
		`s("a"). :- set_prolog_flag(double_quotes, codes). c("a").`,
		`s(S), c(C), G = "b"`, "1.0 S=[a] C=[97] G=[98]",
	})
	check(t, "s.fpl", script{`:- set_prolog_flag(double_quotes, atom). p("a b").`, "p(X)", "1.0 X='a b'"})
}

func TestFactsAreFoundByAString(t *testing.T) {
	var facts strings.Builder
	for i := range 50 {
		fmt.Fprintf(&facts, "name(\"n%d\", %d, _).\n", i, i)
	}
	facts.WriteString(`name("last", N, _) :- N = "x".`)
	check(t, "s.pl", script{facts.String(), `name("n49", N, _), name(S, 7, _), name("last", L, _)`, "1.0 N=49 S=[n,'7'] L=[x]"})
	search, err := eval.New(load(t, "s.pl", facts.String())).Query(t.Context(), `name("n49", N, _)`, eval.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if count, err := search.Count(0); count != 1 || err != nil || search.TotalSteps() > 10 {
		t.Errorf("got %d answers in %d steps (%v), want 1, and no step for the facts that do not match", count, search.TotalSteps(), err)
	}
}

func TestResidualsKeepStrings(t *testing.T) {
	for _, c := range [][3]string{
		{`greet(en, "hi"). greet(fr, "salut").`, "greet(en, S)", `greet(en, "hi").`},
		{`p(X) :- q("a\"b", X). q(S, f(S)).`, "p(X)", `"a\"b"`},
		{`p(C) :- "ab" = [C|_].`, "p(C)", `"ab"`},
		{`p :- q("a"). q([_|_]). q([]).`, "p", `"a"`},
		{`p(X) :- format("~w~n", [X]).`, "p(1)", `format("~w~n", [1])`},
		{`p(S, S).`, `p("a", X)`, "p(X, X)."},
	} {
		p := load(t, "s.pl", c[0])
		result, err := pe.Specialize(context.Background(), p, pe.Options{Entries: []string{c[1]}})
		if err != nil {
			t.Fatal(err)
		}
		text := result.Program.String()
		if got, want := answers(t, load(t, "s.pl", text), c[1]), answers(t, p, c[1]); got != want || !strings.Contains(text, c[2]) || strings.Contains(text, "$") {
			t.Errorf("%s: the residual should hold %s and answer %q; it answers %q:\n%s", c[0], c[2], want, got, text)
		}
	}
}

func TestOrdinaryProlog(t *testing.T) {
	check(t, "p.pl", script{
		`:- module(m, [p/1, op(700, xfx, ===)]).
		 :- dynamic user:f/1, (g/1, h//0) as incremental.
		 m:p(1). (p(2) :- true). m:(p(3) :- m:true). (q --> []).
		 prolog:message(x) --> [].
		 r(X) :- lists:member(X, [a]), prolog:message(x, [], []).
		 bad :- \+ 3.`,
		"p(X)", "1.0 X=1; 1.0 X=2; 1.0 X=3",
		"r(X), q([], []), \\+ h(_, _)", "1.0 X=a",
		"bad", "!type error",
	}, script{
		`:- op(1200, xfx, <-), op(950, xfy, &), op(9, fy, ~).
		 a <- b & ~c. b <- true.
		 A & B :- A, B.
		 run(G) :- G.
		 kind((_ | _), bar). kind((_ ; _), or).`,
		"(a <- B)", "1.0 B=b & ~(c)",
		"true & X = 1", "1.0 X=1",
		"kind((a | b), K)", "1.0 K=bar",
		"run((fail -> X = 1 | X = 2)), (Y = 1 | fail)", "1.0 X=2 Y=1",
	}, script{
		`size([], N) => N = 0.
		 size([_|T], N) => size(T, M), N is M + 1.
		 max(X, Y, Z), X >= Y => Z = X.
		 max(_, Y, Z) => Z = Y.
		 same(X, X) => true.`,
		"size([a, b], N), max(3, 1, M), same(a, a)", "1.0 N=2 M=3",
		"max(3, 1, 1)", "",
		"size(L, N)", "!matching_rule",
		"same(X, Y)", "!matching_rule",
	}, script{
		`old.
		 :- if(current_prolog_flag(dialect, sicstus)).
		 p(sicstus here).
		 :- if(true). p(nested). :- endif.
		 :- elif((current_prolog_flag(version, V), V > 70000, current_predicate(old/0))).
		 p(swi).
		 :- else.
		 p(other).
		 :- endif.
		 :- if(\+ current_predicate(append/3)). append(_, _, _). :- endif.
		 end_of_file.
		 p(late).`,
		"p(X), append([], [], L)", "1.0 X=swi L=[]",
	}, script{
		"not(_). append(mine, _, _). lattice(X) :- X = 1. :- lattice(1).",
		"not(true), append(X, a, b)", "1.0 X=mine",
	})
	checkRefused(t, "p.pl", "p(f()).", "brackets are empty", "p(1r3).", "1:4", "p(_{a: 1}).", "a dict of SWI-Prolog")
	check(t, "p.pl", script{"term_expansion(a, b). a.", "a", "1.0", "b", "", "string_length(a, _)", "!string_length/2"})
	checkWarned(t, "p.pl",
		"atom(x). p.", "1:1: atom/1 is built in and cannot be defined; as in Prolog, this is left out",
		"p. q. a -> b.", "1:7: ->/2 is built in",
		"3 :- p. p.", "3 cannot be the head",
		`p :- "text".`, "",
		":- dynamic foo.", "want name/arity",
		":- if(shell(ls)). p. :- endif.", "1:7: this condition cannot be decided",
		":- if(true). p.", "has no endif",
		":- set_prolog_flag(occurs_check, error).", "no effect",
	)
	checkPrinted(t, "p.pl",
		":- dynamic(q/0). :- p. p.", ":- dynamic(q/0). p. :- p.",
		":- op(200, xfy, ∧). p(a ∧ b).", ":- op(200, xfy, '∧'). p('∧'(a, b)).",
	)
}
