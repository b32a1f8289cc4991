package machine_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/engine/machine"
)

func TestShortcutsEqualReference(t *testing.T) {
	const terms = "t(_). t(a). t(0). t(2). t(-1). t(1.5). t(18446744073709551616). t(f(X, Y, X, Y)). t([]). t([g, a]). t([1]). t([f|_]). t(<). "
	const lists = "l([b, 2, X, 1.5, f(Y), a, 2, 2.0, Y, X, -1, 0, 18446744073709551616, b]). l([2-b, a-_, 0-c, 2-a, _-d, a-1, 1.5-x, 0-a]). " +
		"l([2-a, f(1, 2)]). l([a, 2|_]). l([a|b]). l([104, 105]). l([h, i]). l([104, i]). l([241]). l([-1]). l([hi]). l([18446744073709551616]). "
	const searches = "in([], _) :- fail. in([X|_], X). in([_|T], X) :- in(T, X). value(K, [K-V|_], V) :- V \\== a. value(K, [_|T], V) :- value(K, T, V). " +
		"weighted(X, [X|_]). weighted(X, [_|T]) :- 0.9, weighted(X, T). "
	rules := numbered(40, "r(k%[1]d(X), X, %[2]d). ") + "r(_, open, 0). r(k1(a), Y, Y) :- !. r(0.0, Z, Z). r(18446744073709551616, Z, Z). " +
		numbered(40, "r(wide, w%[1]d, N) :- N = %[3]d. ")
	for _, c := range []hardCase{
		{name: "each pair of terms", program: terms + "both(G) :- t(A), t(B), catch(call(G, A, B), error(_, _), fail), fail. both(_).",
			goals: []string{"both(=..)", "both(copy_term)", "both(length)", "both(arg(1))", "both(functor(_))", "both(compare(<))", "both(between(0))",
				"both(term_variables)"}},
		{name: "sorting", program: terms + lists + "each(G, R) :- ( l(L) ; t(L) ), catch(call(G, L, R), error(R, _), true).", goals: []string{
			"each(sort, R)", "each(msort, R)", "each(keysort, R)", "each(sort(0, @>=), R)", "each(sort(1, @<), R)", "each(sort(2, @>), R)", "each(sort(1, @=<), R)",
			"each(sort(3, @<), R)", "each(sort(0, <), R)", "each(sort(-1, @<), R)", "each(sort(0, up), R)", "each(term_variables, R)",
			"findall(K-I, (between(1, 300, I), K is I * 37 mod 11), _L), keysort(_L, A), sort(1, @>=, _L, B), sort(1, @>, _L, C)",
		}},
		{name: "text", program: terms + lists + "t('año'). t(''). each(G, A, L) :- ( t(A) ; l(L) ; t(L) ), catch(call(G, A, L), error(_, _), fail).", goals: []string{
			"each(atom_codes, A, L)", "each(atom_chars, A, L)", "atom_codes(A, [91, 93]), A == []", "atom_chars(A, [n, e, w]), atom_codes(B, [110, 101, 119]), A == B",
		}},
		{name: "copies of a list", program: terms + lists + "twin([], []). twin([X|T], [X|U]) :- twin(T, U). swap([], []). swap([X|T], [X|U]) :- swap(U, T). ", goals: []string{
			"l(L), t(T), append(L, T, R)", "l(L), t(T), append(L, [z], T)", "l(L), append(L, _, [2|R])", "l(L), twin(L, R)", "swap([a, b], R)", "append([a, X|T], [], T)",
			"append([X, Y], Z, X), fail", "numlist(1, 3000, _L), append(_L, [z], _R), last(_R, Z)", "( append([a, b], T, R), fail ; true )", "_L = [a|_L], append(_L, [], _)",
		}},
		{name: "arguments in a loop", program: terms + "a(I, T, B) :- arg(I, T, A), B = A.", goals: []string{"t(I), t(T), catch(a(I, T, A), error(E, _), true)"}},
		{name: "searches of a list", program: terms + lists + searches, goals: []string{
			"t(X), l(L), member(X, L)", "t(X), l(L), memberchk(X, L)", "t(X), l(L), in(L, X)", "t(K), l(L), value(K, L, V)", "t(X), l(L), weighted(X, L)",
			"l(A), l(L), member(A, [[2|_], f(_), L])", "member(f(A, b, A), [f(1, a, 1), f(1, b, 2), f(2, B, 2)])", "numlist(1, 3000, _L), member(2999, _L)",
			"member(-0.0, [1, 0.0])", "member(f(-0.0), [f(0), f(0.0)])", "_L = [a, b|_L], member(c, _L)", "t(X), l(L), truth_degree(in(L, X), D)",
		}},
		{name: "new variables", program: terms, goals: []string{
			"t(T), catch(functor(T, F, N), error(E, _), true)", "t(F), catch(functor(T, F, 2), error(E, _), true)", "t(T), catch(T =.. L, error(E, _), true)",
			"t(L), catch(T =.. L, error(E, _), true)", "t(T), copy_term(T, C)", "t(T), compare(O, T, 2)", "t(O), catch(compare(O, 1, 2), error(E, _), true)",
		}},
		{name: "variables that occur twice", program: "a :- functor(T, T, 0). b(X) :- functor(f(a), N, N) ; X = no. c(Y) :- copy_term(X, X), copy_term(Z, Y), Z == X ; Y = apart.",
			goals: []string{"a", "b(X)", "c(Y)"}},
		{name: "several solutions", program: ":- set_fasill_flag(failure_steps, true).", goals: []string{
			"between(1, 3, X)", "@aver(between(3, 1, X), 1)", "@aver(sub_atom(abc, N, N, 2, S), 1)", "@aver(atom_concat(X, X, abab), 1)", "length(L, N)", "between(1, inf, X), X < 0",
		}},
		{name: "a partitioned table", program: rules, goals: []string{
			"r(k1(A), B, C)", "r(k7(A), B, C)", "r(none, B, C)", "r(-0.0, B, C)", "r(18446744073709551616, B, C)", "r(wide, w9, N)", "r(wide, W, 1)", "r(K, b, 1)",
		}},
		{name: "the ages of variables in heads", program: "h(f(g(A, _), B, k(C, A)), [B, C|D], D). n(X, L) :- Y is 1 + 1, Z = f(W, Y), msort([Z, W, X], L).", goals: []string{
			"h(T, L, E), term_variables(T-L-E, Vs), msort(Vs, S)", "h(f(P, Q, R), L, E), term_variables(R-P-L, Vs), msort(Vs, S)", "n(X, L)",
		}},
	} {
		t.Run(c.name, func(t *testing.T) { c.check(t, "case.pl") })
	}
}

// The machine computes on cells where it can, in rules and in terms that are built at run time.
func TestOperatorsEqualReference(t *testing.T) {
	values := strings.Fields("0 1 -1 7 -7 2 63 140737488355327 -140737488355328 140737488355328 0.0 -0.0 2.0 -0.5 1.0e308 1.0Inf 1.5NaN a")
	for _, expression := range strings.Fields(`X+Y X-Y X*Y X/Y min(X,Y) max(X,Y) X//Y mod(X,Y) rem(X,Y) X<<min(Y,99) X>>max(Y,-99) X/\Y X\/Y abs(X)-(-Y) sqrt(X)+gcd(Y,6)`) {
		p := load(t, "operators.pl", fmt.Sprintf("p(X, Y, A, B, C) :- A is %[1]s, E = %[1]s, B is E, ( %[1]s < Y -> C = less ; C = other ).", expression))
		compiled := machine.Compile(p)
		for _, x := range values {
			for _, y := range values {
				q := parseQuery(t, p, fmt.Sprintf("p(%s, %s, A, B, C)", x, y))
				want := byReference(t, p, q, machine.Options{})
				if got := byMachine(compiled.Query(t.Context(), q, machine.Options{})); fmt.Sprint(got) != fmt.Sprint(want) {
					t.Errorf("%s on %s and %s: got %v, want %v", expression, x, y, got, want)
				}
			}
		}
	}
}
