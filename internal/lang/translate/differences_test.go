package translate_test

import (
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// These tests hold the rows of "What still differs" in the pages docs/from-*.md.

func TestWhatStillDiffersFromFasill(t *testing.T) {
	check(t, "p.fpl", script{
		fasill + `p <prod true with 0.5. word("ab"). s --> [a]. down(N) <- N > 0 & M is N - 1 & down(M).`,
		"0.0", "",
		"down(3)", "",
		"guards(on(X ~ a -> 0.5, _)), X == a", "0.5 X=a",
		"0.3 &luka 0.7", "",
		"X is 1 / 3, X", "0.333333333333 X=0.333333333333",
		"p, word(W), phrase(s, L), last(W, X)", "0.5 W=[a,b] L=[a] X=b",
		"set_fasill_flag(occurs_check, true)", "",
	}, script{
		fasill + ":- set_fasill_flag(failure_steps, false). p(1) <- !. p(2).", "p(X)", "1.0 X=1",
	})
	checkWarned(t, "p.fpl",
		fasill+"<- set_fasill_flag(trace, true).", "the flag trace has no effect",
		fasill+"<- consult('a.fpl').", "loads nothing",
		fasill+"<- p. p.", "is not run",
	)
	checkRefused(t, "p.fpl",
		fasill+"a ~ b = 0.5. b ~ a = 0.6.", "conflicting equations",
		fasill+"a/1 ~ b/2 = 0.5.", "their arities differ",
		fasill+"p <- !.", "a cut needs failure steps",
		"<- p. p.", "unknown directive",
	)
}

func TestWhatStillDiffersFromFloper(t *testing.T) {
	check(t, "p.fpl", script{
		floper + "q with 0.4. r(X) :- X = 1, true.",
		"{q}", "0.4",
		"@aver({1 > 2}, 0.8)", "0.4",
		"{assertz(a)}", "!assertz/1",
		"r(X)", "1.0 X=1",
		"q &luka 0.6", "",
	})
	checkRefused(t, "p.fpl", floper+"$ r(1) :- true. $", "2:")

	const lattice = `member(X) :- number(X), 0 =< X, X =< 1. bot(0). top(1). leq(X, Y) :- X =< Y.
		tnorm(luka). and_luka(X, Y, Z) :- Z is max(0, X + Y - 1). and_godel(X, Y, Z) :- Z is min(X, Y).
		or_godel(X, Y, Z) :- Z is max(X, Y).
		agr_either(X, _, X). agr_either(_, Y, Y). agr_big(_, 7). agr_never(X, X) :- X > 2.`
	for dialect, goals := range map[string]script{
		"floper": {"0.75 & 0.5", "0.5", "0.25 @either 0.5", "0.25", "@big(0.5)", "!agr_big(0.5, Z)", "@never(0.5)", "!agr_never(0.5, Z)"},
		"fuzzpe": {"0.75 & 0.5", "0.25"},
	} {
		sources := []program.Source{{Name: "p.fpl", Data: []byte("p.")}, {Name: "l.lat.pl", Data: []byte(lattice)}}
		p, err := program.Load(sources, program.Options{Dialect: dialect})
		if err != nil {
			t.Fatal(err)
		}
		for i := 0; i < len(goals); i += 2 {
			checkGoal(t, p, goals[i], goals[i+1])
		}
	}
}

func TestWhatStillDiffersFromBousi(t *testing.T) {
	check(t, "p.bpl", script{
		"a ~ b = 0.7. p(a). run(G) :- G.",
		"assertz(p(c))", "!assertz/1",
		"run(a ~ b), run(call(p(b)))", "0.7",
		"run(not(p(b)))", "",
	})
	checkWarned(t, "p.bpl", ":- include('a.bpl').", "loads nothing", ":- wn_connect.", "is not run")
	checkRefused(t, "p.bpl", "a ~ b = 0.5. b ~ a = 0.6.", "conflicting equations")
}

func TestWhatStillDiffersFromProlog(t *testing.T) {
	check(t, "p.pl", script{
		"p(1). p(2).",
		"missing", "",
		"retract(p(1))", "!retract/1",
		"catch(dif(a, b), _, true)", "!dif/2",
		"nb_setval(a, 1)", "!nb_setval/2",
		"halt", "!halt/0",
		`write(a), nl, format("~w", [a])`, "1.0",
		"atom([]), functor([a], F, _)", "1.0 F='.'",
		"top", "1.0",
		"bot", "",
		"arg(N, f(a), _)", "!instantiation",
		"(p(X) *-> true ; X = 0)", "1.0 X=1; 1.0 X=2",
		"X = f(X)", "1.0 X=f(X)",
	}, script{
		":- set_prolog_flag(unknown, error). bot.", "missing", "!missing/0", "bot", "1.0",
	})
	checkWarned(t, "p.pl", "p :- missing.", "missing/0 has no rules", "p :- nl.", "nl/0 succeeds and prints nothing")
	checkRefused(t, "p.pl", ":- use_module(mine). p(a ===> b).", "===>")
}

func TestPrologOperatorsAreThoseOfSWI(t *testing.T) {
	check(t, "p.pl", script{"p.", "(a | b) =.. L, m:a+b =.. M, X is 1 + 2 xor 3", "1.0 L=['|',a,b] M=[:,m,a+b] X=2"})
}
