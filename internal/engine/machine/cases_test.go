package machine_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/engine/machine"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// A hardCase is a program and goals on which the machine must equal the reference.
type hardCase struct {
	name, program string
	goals         []string
	thresholds    []string
}

const (
	facts  = "t(a) <- 0.4. t(b) <- 0.9. u(c) <- 0.2. "
	prolog = ":- set_fasill_flag(failure_steps, false). "
	lists  = "upto(0, []). upto(N, [N|T]) <- N > 0 & M is N - 1 & upto(M, T). "
)

// numbered returns the text that format gives for each number below n.
func numbered(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i, i%7, i%3)
	}
	return text.String()
}

func degreeCases() []hardCase {
	return []hardCase{
		{"lukasiewicz ends a recursion", "p <luka p with 0.9. p <- 0.95.", []string{"p", "0.5 &prod @very(p)"}, []string{"0.2"}},
		{"a bound deep in mixed connectives", "p(N) <prod q &luka p(s(N)) with 0.99. p(_) <- 0.9. q <- 0.999.", []string{"p(_)"}, []string{"0.3"}},
		{"a bound deep on intervals", ":- lattice(interval). p <prod q &luka p with i(0.98, 0.99). p. q <- i(0.99, 0.999).", []string{"p"}, []string{"i(0.1, 0.3)"}},
		{"a bound that falls on the way back", lists + "w([]). w([_|T]) <- w(T) &prod (0.99 ; 0.2).", []string{"upto(100, _L) & w(_L)"}, []string{"0.3", "0.05"}},
		{"an average lifts", facts + "p(X) <- @aver(u(X) & t(X), 0.8, t(X)).", []string{"p(X)", "p(z)"}, []string{"0.45", "0.6"}},
		{"many arguments", ":- connective(@pref(X, Y, Z) = (3*X + 2*Y + Z) / 6). " + facts,
			[]string{"@pref(t(X), u(X) | 0.1, t(Y))", "0.9 &prod @pref(t(X), @pref(u(a), t(X), 0), @aver(t(Y), 0, 0.5 & @aver(u(Y), 1, t(_))))", "@pref(u(a), u(b), t(X) & fail)"}, []string{"0.2", "0.5"}},
		{"nothing is known under a falling connective", ":- connective(@not(X) = 1 - X). " + facts, []string{"@not(0 & t(X))", "@not(@not(t(X) &luka t(X)))"}, []string{"0.7"}},
		{"a connective fails", ":- connective(@ratio(X, Y) = X / Y). " + facts,
			[]string{"@ratio(t(X), t(Y))", `\+ @ratio(1, u(a))`, "catch(@ratio(t(b), t(a)), error(E, _), true)", "0 & @ratio(1, 0)", "t(X) & @ratio(1, 0)"}, []string{"0.5"}},
		{"a product underflows", lists + "h([]). h([_|T]) <prod h(T) with 0.001.", []string{"upto(120, _L) & h(_L) & true", "upto(100, _L) & h(_L)"}, nil},
		{"a bound underflows beside a failure", "p <- @aver(none, 0.00001 &prod p). p <- 0.5. q <- @aver(0.00001 &prod q, 0, none). q.", []string{"p", "q"}, nil},
		{"the program sees every digit", lists + "h([]). h([X|T]) <prod h(T) with 0.937. g([]). g([X|T]) <- D is 1 - 0.3 / X & (D &prod g(T)).",
			[]string{"upto(60, _L) & h(_L) on D & E is truncate(D * 10 ** 17)", "upto(60, _L) & g(_L) on D & E is truncate(D * 10 ** 17)"}, nil},
		{"short circuits", ":- set_fasill_flag(simplification_steps, true). :- connective(&mean(X, Y) = (X + Y) / 2). " + facts,
			[]string{"@aver(u(a) & (t(X) | t(Y)), 1) & X = Y", "&mean(t(X), u(X), t(Y) | 0.1) | 0.1", "@aver(fail &prod @very(t(X)), 1)"}, nil},
	}
}

func selectionCases() []hardCase {
	wide := numbered(60, "w(%[1]d, k%[2]d, f(g(%[3]d), %[1]d)) <- 0.5. ")
	return []hardCase{
		{"no head against no body", "p(X) <- X > 0. p(X) <- +(X < -5). q(f(X), X).", []string{"@aver(p(-1), 1)", "@aver(q(f(a), b), 1) & true", "@aver(q(f(X), g(X)), q(a, X))"}, nil},
		{"steps of rules that are ruled out early", prolog + "p(X) :- X > 0. p(X) :- X < 0. p(X) :- X < -1. p(X) :- X > 1. p(X) :- X = 0. q(X) :- p(X), !. q(_).",
			[]string{"p(1)", "p(2)", "q(1)", "once(p(1)), p(1), fail", `\+ \+ p(1)`, "catch((p(1), throw(x)), _, true)"}, nil},
		{"rules that are ruled out after a fact", "f(0, a). f(1, b). f(N, c) <- N > 1. f(N, d) <- N < 1. f(_, e) <- fail.",
			[]string{"f(0, X)", "f(1, X) & f(1, Y)", "once(f(1, X)) & f(2, Y)", "f(N, X)", "@aver(f(1, X), 1)"}, []string{"0.6"}},
		{"keys that lie close together", numbered(40, "n(1%[1]d, k%[2]d). ") + "n(_, k1). n(12, _). far(z).",
			[]string{"n(9, K)", "n(10, K)", "n(12, K)", "n(129, K)", "n(130, K)", "n(-1, K)", "n(N, k6)", "n(N, z)", "n(N, f(k1))", "n(N, 0.5)"}, nil},
		{"a later guard would raise", "p(X, a) <- X = 1. p(X, b) <- X > 0.", []string{"p(X, Y)", "once(p(X, Y))"}, nil},
		{"guards of residual programs", `p(a, X) <- 0.7 & q(X). p(X, Y) <- +(X \= a & Y \== b) & 0.4. p(X, _) <- \+ X = f(_) & 0.2. q(b).`,
			[]string{"p(X, Y)", "@aver(p(c, b), p(f(X), c))", "p(c, c)"}, []string{"0.3"}},
		{"indexes on any arguments", wide + "w(X, k3, X). " + wide,
			[]string{"w(7, K, F)", "w(N, k3, F)", "w(N, K, f(g(2), M))", "w(N, k1, f(g(1), _))", "w(a, k3, Z)", "w(9, k9, _)", "w(N, K, h)"}, nil},
		{"similarity in indexes", wide + "v(1, k2, x). k1 ~ k2 = 0.8. k2 ~ k3 = 0.5. g/1 ~ h/1 = 0.9. v/3 ~ w/3 = 0.7. ~tnorm = prod.",
			[]string{"w(N, k1, f(h(0), _))", "v(1, K, _)", "w(1, k3, F)", "v(N, k3, x)"}, []string{"0.25"}},
		{"weak unification goes left to right", ":- transitivity(no). a ~ b = 0.5. b ~ c = 0.6. p(f(g(X), X, X)).", []string{"p(f(g(a), b, c))", "p(f(g(b), a, c))"}, nil},
		{"a predicate that only similarity gives", "p(a) <- 0.9. p/1 ~ q/1 = 0.5.", []string{"q(X)", "G =.. [q, X] & G"}, nil},
		{"numbers as keys", numbered(40, "n(%[1]d). ") + "n(0.0). n(-0.0). n(1.0). n(140737488355328). n(18446744073709551616). z(0.0). z(1).",
			[]string{"n(0.0)", "X is -1 * 0.0 & n(X) & z(X)", "n(1.0)", "X is 2 ** 47 & n(X)", "X is 2 ** 64 & n(X)", "X is 2 ** 65 & n(X)"}, nil},
	}
}

func termCases() []hardCase {
	return []hardCase{
		{"integers grow and shrink", "f(0, 1). f(N, F) <- N > 0 & M is N - 1 & f(M, G) & F is N * G.",
			[]string{"f(30, F) & X is F // (F - 1) & X == 1", "X is 140737488355327 + 1 & Y is X - 1 & Y = 140737488355327", "X is -9223372036854775807 - 1 & Y is -X & integer(Y)",
				"X is 2 ** 61 & Y is 3 * 70368744177664 * 70368744177664 mod 1000003", "X is 2 ** 70 & functor(X, N, A) & X =.. L & \\+ compound(X)", "X is -7 mod 2 & Y is -7 // 2"}, nil},
		{"parts of terms", "t(f(a, _, 2)).",
			[]string{"t(T) & arg(3, T, X) & functor(T, N, A)", "t(T) & (arg(0, T, X) ; arg(4, T, X) ; arg(2, T, b))", "X is 2 ** 70 & arg(1, X, Y)", "t(T) & arg(_, T, _)",
				"t(T) & functor(T, X, X)", "functor(T, f, 2)", "b @> a & -1 @< 1 & 1.0 @< 1 & 1 @=< 1 & z @< f(a) & \\+ ab @>= b"}, nil},
		{"floats are compared", "c(X, Y, lt) <- X < Y. c(X, Y, eq) <- X =:= Y. c(X, Y, ne) <- X =\\= Y. c(X, _, big) <- X >= 0.5. c(_, Y, small) <- 1 > Y.",
			[]string{"c(0.5, 1, R)", "c(1, 1.0, R)", "c(-0.0, 0, R)", "c(2.5, -0.5, R)", "c(1 + 1, 0.5, R)", "c(9007199254740993, 9007199254740992.0, R)", "c(a, 0.5, R)", "c(0.5, _, R)"}, nil},
		{"cyclic terms", "e(X, X). a ~ b = 0.5.",
			[]string{"X = f(X)", "X = f(X) & Y = f(f(Y)) & X = Y & X == Y & e(X, Y)", "X = [a|X] & findall(X, true, [Y]) & Y = X", "_X = f(_X, a) & _Y = f(_Y, b) & e(_X, _Y)",
				"_X = f(_X) & copy_term(_X, _Y) & ground(_Y)", "G = (true & G) & G", "X = X + 1 & Y is X"}, nil},
		{"the occurs check", ":- set_fasill_flag(occurs_check, true). p(X, f(X)). q([X|X], X).",
			[]string{"@aver(p(Y, Y), 1)", "q(L, L)", "X = f(Y) & Y = g(X)", `f(X, Y) \= f(Y, g(X))`, "findall(f(A), true, [X]) & X = f(X)", "X =.. [f, X]"}, nil},
		{"variables are ordered by age", "p(L) <- q(A) & r(B) & L = [A, B] & (A = f(C) & C @< B -> true ; 0.5). q(f(_)). r(_). s(f(g(_), _)).",
			[]string{"p(L)", "s(f(G, Y)) & G = g(X) & X @< Y", "s(T) & T = f(g(X), Y) & X @< Y", "findall(f(g(_), _), true, [f(g(X), Y)]) & X @< Y"}, nil},
		{"only the goal orders variables", "p(A, B) <- q(A) & r(C) & B = g(C). q(f(_)). r(_).", []string{"p(f(X), g(Y)) & X @< Y", "p(A, B) & arg(1, A, X) & B @> A & B =.. [_, Y] & Y @< X"}, nil},
	}
}

func controlCases() []hardCase {
	return []hardCase{
		{"cuts", prolog + facts + "p(X, G) :- (t(X), G ; u(X)). p(z, _). q(X, C) :- (C ; u(X)). r(X) :- catch(throw(a), _, (t(X), !)). r(z).",
			[]string{"p(X, !)", "p(X, (true, !))", "G = (t(X), ! ; u(X)), (G ; X = y)", "q(X, (t(X) -> true))", "r(X)", "+((t(X), !)), t(Y)", "G = !, t(X), G"}, nil},
		{"formulas built at run time", facts + "run(G) <- G. both(A, B, A &prod B).",
			[]string{"both(t(X), 0.5, F) & run(F)", "run(@aver(t(X), D & D = 0.3))", "run(D = 0.3 & D)", "run({t(X)})", "run(1.5)", "run(&nope(t(a), 1))", "run(_)",
				"run(t(X) & 0)", "call(t(a), b)", "call(1, b)", "call(',', t(X), u(Y))", "run((X ; true))", "run(top) & run(bot)", "X = 0 & \\+ (Y is foo & X)"}, []string{"0.3"}},
		{"degrees built at run time", ":- lattice(interval). run(G) <- G. p <- i(0.2, 0.4).",
			[]string{"run(i(0.1, 0.5) &prod p)", "run(X = 0.1 & i(X, 0.5))", "run(i(X, 0.5))", "run(i(0.9, 0.1))", "X = 0.2 & once(i(X, 0.3))"}, nil},
		{"errors inside searches", facts + "p(L) <- findall(X, catch((t(X) & findall(Y, (t(Y) & (X == b -> throw(x) ; true)), _)), x, X = caught), L).",
			[]string{"p(L)", "catch(catch(throw(a), b, 0.1), a, 0.2)", "catch(t(X), _, 0.1) & throw(X)", "catch(throw(f(X, X, _)), B, true)", "findall(X, Y is X, L)"}, nil},
		{"dead ends are degrees", facts + "p(X, Y) <- t(X) & u(X) & t(Y).", []string{"p(X, Y) on D", "truth_degree((t(X) & u(X) & t(D)), D)", "@aver(t(X) on 0.5, 1)", "@aver(catch(p(X, Y), _, true), 1)"}, nil},
		{"the depth limit", ":- set_fasill_flag(depth_limit, 4). n(0). n(s(X)) <- n(X).", []string{"n(X)", "call(n, X)", "findall(X, n(X), L)", "n(X) & (true ; n(Y))", "n(X) on D"}, nil},
		{"unknown predicates", ":- set_fasill_flag(unknown, error). :- dynamic(d/0). p <- q.", []string{"p", "d | 0.5", "G = r(1) & G", "catch(p, error(E, _), true)"}, nil},
		{"several solutions", "", []string{"atom_concat(X, Y, abc)", "atom_concat(X, X, abab) & atom_concat(X, c, Z)", "@aver(atom_concat(X, X, abc), 1)"}, nil},
	}
}

func TestEqualsReferenceOnHardCases(t *testing.T) {
	for _, cases := range [][]hardCase{degreeCases(), selectionCases(), termCases(), controlCases()} {
		for _, c := range cases {
			t.Run(c.name, func(t *testing.T) { c.check(t, "case.fpl") })
		}
	}
}

func (c hardCase) check(t *testing.T, file string) {
	p := load(t, file, c.program)
	compiled := machine.Compile(p)
	limits := limit.Limits{Steps: 1000}
	variants := map[string]machine.Options{"plain": {Limits: limits}, "zeros": {Limits: limit.Limits{Steps: 300}, Zeros: true}}
	for _, text := range c.thresholds {
		threshold, _ := p.ParseThreshold(text)
		variants[text] = machine.Options{Limits: limits, Threshold: threshold}
	}
	answers := 0
	for _, goal := range c.goals {
		for name, options := range variants {
			events, report := disagreement(t, p, compiled, parseQuery(t, p, goal), options)
			answers += len(events) - 1
			if report != "" {
				t.Errorf("%s (%s), %s", goal, name, report)
			}
		}
	}
	if answers == 0 {
		t.Error("no goal has an answer")
	}
}
