package pe_test

import (
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/pe"
)

func TestNames(t *testing.T) {
	const grammar = `
s(Ws) :- parse(symbol(np), Ws, Rest), parse(symbol(NAME), Rest, []), parse(symbol(np), Ws, _).
parse(word(W), [W|Ws], Ws).
parse(symbol(S), Ws, Rest) :- rule(S, A, B), parse(A, Ws, Middle), parse(B, Middle, Rest).
parse(symbol(S), Ws, Rest) :- last_word(S, W), parse(word(W), Ws, Rest).
rule(np, word(old), symbol(np)).
rule(NAME, word(often), symbol(NAME)).
last_word(np, dogs).
last_word(NAME, bark).
`
	for _, c := range []struct{ name, text, entry, want string }{
		{"symbol.pl", strings.ReplaceAll(grammar, "NAME", "vp"), "s(Ws)", "\nvp("},
		{"built_in.pl", strings.ReplaceAll(grammar, "NAME", "length"), "s(Ws)", "\nparse_length("},
		{"imports.pl", ":- use_module(library(dcg/basics))." + strings.ReplaceAll(grammar, "NAME", "vp"), "s(Ws)", "\nparse_vp("},
		{"key.pl", `
p(Env, X, Y) :- write(x), fetch(sum, Env, X), write(x), drop(sum, Env, Y).
fetch(K, [K - X|_], X).
fetch(K, [_|Env], X) :- fetch(K, Env, X).
drop(K, [K - _|Env], Env).
drop(K, [B|Env], [B|Rest]) :- drop(K, Env, Rest).`, "p(Env, X, Y)", "\nfetch_sum("},
		{"environment.pl", `
p(N, Y) :- loop([count - N, total - 0], Y).
loop([count - X, total - Y], Z) :- (X > 0 -> A is X - 1, B is Y + X, loop([count - A, total - B], Z) ; Z = Y).`, "p(N, Y)", "Count > 0"},
		{"one_constant.fpl", "p(X) <- rating(alice, X). rating(_, X) <- D is X / 9, D.", "p(X)", "RatingAlice is X / 9"},
		{"library.fpl", "p(X, L) <- member(X, L).", "p(X, L)", "\nmember_1("},
		{"degree.fpl", `
p(X, Y) <- @aver(meets(rising(income), X), meets(rising(years), Y)).
meets(rising(_), X) <- ramp(X).
ramp(X) <- Degree is min(1, X / 9) & Degree.`, "p(X, Y)", "RisingYears is min(1, Y / 9) & RisingYears"},
	} {
		if got := specialize(t, c.name, c.text, pe.Options{Entries: []string{c.entry}}); !strings.Contains(got, c.want) {
			t.Errorf("%s: want %q in\n%s", c.name, c.want, got)
		}
	}
}
