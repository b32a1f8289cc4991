package translate_test

import "testing"

func TestGrammarRulesAreSpeltOut(t *testing.T) {
	checkPrinted(t, "g.pl",
		"a --> [x], [y].", "a([x, y|S], S).",
		"a --> [].", "a(S, S).",
		"a(X) --> [X], !, b, {g(X)}, c.", "a(X, [X|S0], S) :- !, b(S0, S1), g(X), c(S1, S).",
		"a --> b, !.", "a(S0, S) :- b(S0, S1), !, S = S1.",
		`a --> "x" | \+ b, call(c, 1).`, `a(S0, S) :- (S0 = [120|S] ; \+ b(S0, _), call(c, 1, S0, S)).`,
		"a, [x] --> b.", "a(S0, S) :- b(S0, S1), S = [x|S1].",
		"a(G) --> (b -> G ; m:c).", "a(G, S0, S) :- (b(S0, S1) -> phrase(G, S1, S) ; m:c(S0, S)).",
		"p(L) :- phrase((a, [x]), L).", "p(L) :- a(L, S0), S0 = [x].",
		"p(L) :- phrase((a, !), L, R), q(R).", "p(L) :- call((a(L, S0), !, R = S0)), q(R).",
		"p(L) :- setof(L, phrase((a, b), L), _).", "p(L) :- setof(L, S0^(a(L, S0), b(S0, [])), _).",
		"p :- phrase((a -> b), []) ; c.", "p :- (true, (a([], S0) -> b(S0, [])) ; c).",
		"a --> [], (b -> c) ; d.", "a(S0, S) :- (true, (b(S0, S1) -> c(S1, S)) ; d(S0, S)).",
		"phrase(_, _). p :- phrase(a, []).", "phrase(_, _). p :- phrase(a, []).",
	)
	checkPrinted(t, "g.fpl",
		"a --> 0.5 &prod b, top with 0.9.", "a(S0, S) <- 0.5 &prod (b(S0, S1), top, S = S1) with 0.9.",
		"(a --> b).", "(a --> b).",
	)
}

func TestGrammarsRun(t *testing.T) {
	check(t, "g.pl", script{
		`:- dynamic(extra//1).
		 digits([D|Ds]) --> [D], {D >= 0'0, D =< 0'9}, !, digits(Ds).
		 digits([]) --> [].
		 peek(X), [X] --> [X].
		 twice(G) --> G, G.
		 ab --> "a" ; "b".`,
		"phrase(digits(Ds), `12x`, Rest)", "1.0 Ds=[49,50] Rest=[120]",
		"phrase(digits([]), `1`, `1`)", "1.0",
		"phrase((peek(X), [Y]), [k])", "1.0 X=k Y=k",
		`phrase(twice(ab), "ba")`, "1.0",
		`phrase(twice(([x] ; \+ [x], [_], {true})), [x, y])`, "1.0",
		"phrase(twice(([x], ! | [y])), L)", "1.0 L=[x,x]",
		"phrase(twice(([x] -> [y] ; [])), [x, y])", "1.0",
		"extra(X, [], [])", "",
		"phrase(G, [])", "!instantiation",
		"G = 3, phrase(G, [])", "!type error",
		"phrase([a|T], [a, b])", "1.0 T=[b]",
	}, script{
		"append(mine, _, _). word([H|T]) --> [H|T], [stop].",
		"phrase(word(W), [a, b, stop])", "1.0 W=[a,b]",
	})
	check(t, "g.fpl", script{
		`hi ~ hello = 0.6.
		 greeting --> [hello], name with 0.9.
		 name --> [ana] with 0.5.
		 name --> [eva], [hello] | [eva].
		 mean --> @aver(greeting, name).
		 either --> name |luka ([_], 0.25).`,
		"phrase(greeting, [hello, eva])", "0.9",
		"phrase(greeting, [hi, eva])", "0.6",
		"phrase(name, [eva, hi])", "0.6",
		"phrase(mean, [hello, eva, ana], [])", "0.7",
		"phrase(either, [ana])", "0.75; 0.25; 0.25",
	})
}

func TestBadGrammarRules(t *testing.T) {
	checkRefused(t, "g.fpl",
		"X --> [a].", "1:1: X cannot be the head",
		"[a] --> [a].", "1:1: the head of a grammar rule is a nonterminal",
		"a --> b, 7.", "1:10: this is no part of a grammar rule",
		"a --> b, [x|_].", "1:10: a list of terminals",
		"a, b --> c.", "1:4: what a grammar rule pushes back",
		"a --> b, !.", "1:10: a cut needs failure steps",
	)
	checkWarned(t, "g.pl", "a --> b, [x|y].", "1:10: a list of terminals")
	check(t, "g.pl", script{"a --> [x|y]. a --> [y]. a --> 7.", "phrase(a, L)", "1.0 L=[y]"})
	checkWarned(t, "g.fpl", "a --> [x], noun.", "1:12: noun/2 has no rules")
}
