package tabling_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/tabling"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

const (
	diamond = ":- lattice(chains([[bot, x, top], [bot, y, top], [bot, z, top]])). "
	falling = ":- connective(@not(X) = 1 - X). :- connective(@but(X, Y) = X * (1 - Y)). "
)

func TestAnswers(t *testing.T) {
	for _, c := range []struct{ name, program, goal, want string }{
		{"a supremum before a connective that does not distribute", diamond + "p <- q & z. q <- x. q <- y.", "p", "<z, {}>"},
		{"the same for a choice", diamond + "p <- (q ; r) & z. q <- x. r <- y.", "p", "<z, {}>"},
		{"the same for a similarity", diamond + "p(a) <- (q ; r). q <- x. r <- y. a ~ b = z.", "p(b)", "<z, {}>"},
		{"no supremum before the similarity of facts", diamond + "p(a) <- x. p(a) <- y. a ~ b = z.", "p(b)", ""},
		{"a supremum where open answers overlap", diamond + "p(X, Y) <- q(X, Y) & z. q(a, _) <- x. q(_, b) <- y.", "p(X, Y)", "<z, {X/a, Y/b}>"},
		{"an overlap is no answer of its own", diamond + "q(a, _) <- x. q(_, b) <- y.", "q(X, Y)", "<y, {Y/b}> <x, {X/a}>"},
		{"no supremum across instances", diamond + "p <- q(X) & z. q(a) <- x. q(b) <- y.", "p", ""},
		{"a redundant instance", "p(a) <- 0.3. p(_) <- 0.5. p(f(_)) <- 0.6. p(f(b)) <- 0.6.", "p(X)", "<0.6, {X/f(_1)}> <0.5, {}>"},
		{"subsumption ends a recursion", "p(_). p(f(X)) <- p(X).", "p(X)", "<1, {}>"},
		{"anonymous variables are joined over", "e(a, b) <- 0.2. e(a, c) <- 0.7.", "e(X, _)", "<0.7, {X/a}>"},
		{"aliased variables", "eq(X, X).", "eq(A, B)", "<1, {B/A}>"},
		{"the occurs check", "p <- X = f(X). q(X, f(X)).", "p ; q(Y, Y)", ""},

		{"similar instances", "p(X) <- @very(q(X)). q(a) <- 0.9. a ~ b = 0.5.", "p(X)", "<0.81, {X/a}> <0.25, {X/b}>"},
		{"a repeated variable", "eq(X, X). a ~ b = 0.5.", "eq(X, Y)", "<1, {Y/X}> <0.5, {X/a, Y/b}> <0.5, {X/b, Y/a}>"},
		{"similar functions", "eq(X, X). a ~ b = 0.5. f/1 ~ g/1 = 0.7. ~tnorm = prod.", "eq(f(a), Y)", "<1, {Y/f(a)}> <0.7, {Y/g(a)}> <0.5, {Y/f(b)}> <0.35, {Y/g(b)}>"},
		{"similarity through an index", "e(a, 1). e(c, 2). e(d, 3). e(f, 4). e(g, 5). e(h, 6). a ~ b = 0.5.", "e(b, N)", "<0.5, {N/1}>"},

		{"negation", "p(X) <- \\+ q(X) & r(X). q(a) <- 0.1. r(a). r(b) <- 0.6.", "p(X)", "<0.6, {X/b}>"},
		{"a variable local to a negation", "lonely(X) <- r(X) & \\+ e(X, _). r(a). r(b). e(a, b).", "lonely(X)", "<1, {X/b}>"},
		{"negation of a recursion", "t(Y) <- t(X) & e(X, Y). t(a). e(a, b). e(b, a). e(c, a).", "e(X, _) & \\+ t(X)", "<1, {X/c}>"},
		{"a falling connective sees the greatest degree", falling + "p <- @not(q). q <- 0.2. q <- @aver(q, 0.6).", "p", "<0.4, {}>"},
		{"a falling connective over compounds", falling + "q(f(a)) <- 0.8. r(f(a)) <- 0.5. r(f(b)).", "@but(q(X), r(X))", "<0.4, {X/f(a)}>"},
		{"guards under an & that is not monotone", ":- connective(&odd(X, Y) = X * Y * (1.5 - Y)). p(R) <- q(N) &odd N > 0 &odd R is 6 // N. q(0). q(2).", "p(R)", "<0.5, {R/3}>"},
		{"a test waits for its variables", "p(X) <- X > 1 & q(X). q(1). q(2).", "p(X)", "<1, {X/2}>"},
		{"a condition", "v(K, V) <- (e(K, W) -> V = W ; V = none). e(a, 1) <- 0.5.", "v(a, V) & v(b, U)", "<0.5, {V/1, U/none}>"},
		{"once takes every answer", "q(a) <- 0.2. q(b) <- 0.4.", "once(q(X))", "<0.4, {X/b}> <0.2, {X/a}>"},
		{"a findall that shares a variable under a negation", "q(a). q(b). r(a, c). p(Y, L) <- findall(X, q(X) & \\+ r(X, Y), L).", "p(d, L)", "<1, {L/[a,b]}>"},
		{"findall", "q(b) <- 0.7. q(a) <- 0.5. q(a) <- 0.6.", "findall(_X, q(_X), L)", "<0.6, {L/[a,b]}>"},
		{"truth_degree", "q <- 0.5. q <- 0.6.", "truth_degree(q, D) & truth_degree(r, E)", "<1, {D/0.6, E/0.0}>"},
		{"goals made at run time", "no(G) <- \\+ G. on(P, X, Y) <- call(P, X) & Y. q(a) <- 0.5.", "on(q, X, 0.4 &prod no(q(b)))", "<0.4, {X/a}>"},
		{"a degree made at run time", ":- lattice(interval). p(i(L, H)) <- i(L, H) & L = 0.2 & H = 0.5.", "p(_)", "<i(0.2,0.5), {}>"},
		{"failure steps do not matter", ":- set_fasill_flag(failure_steps, false). p <- @aver(q, 0.8).", "p", "<0.4, {}>"},
		{"a lost derivation raises nothing", "p <- (0.3 &luka q) & X is foo. q <- 0.7.", "p", ""},
		{"a fuzzy set", ":- domain(age, 0, 99, y). :- fuzzy_set(age, [young(0, 0, 30, 50)]).", "young(45)", "<0.25, {}>"},

		{"rounding noise does not grow", "p <- 0.3. p <- (p |luka p) &luka 0.7.", "p", "<0.3, {}>"},
		{"a slow limit", "p <- (p &prod 0.999999999) |luka 0.0000000003.", "p", "<0.3, {}>"},
		{"a limit that is only touched", "p <- @aver(q &prod p, 1). q <- p.", "p", "<1, {}>"},
		{"a limit that another one feeds", "p <- @aver(p, 1). q <- @very(@aver(p, q)).", "q", "<1, {}>"},
		{"a slow limit of intervals", ":- lattice(interval). p <- (p &prod i(0.999999, 0.999999)) |luka i(0.0000003, 0.0000006).", "p", "<i(0.3,0.6), {}>"},

		{"the threshold of a call spares a loop", "p <prod deep(z) with 0.5. p <prod q with 0.9. q <- r. r <- 0.8. deep(N) <- deep(s(N)).", "p", "<0.72, {}>"},
		{"a rule without tables goes first", "t <- p &prod 0.5. p <- deep(z). p <- q. q. deep(N) <- deep(s(N)).", "t", "<0.5, {}>"},
		{"a light rule raises nothing", "p <prod X is foo with 0.5. p <- q. q <- r. r <- 0.8.", "p", "<0.8, {}>"},
		{"a bound in mid-body spares a loop", "p <- 0.5. p <- q & deep(z). q <- 0.4. deep(N) <- deep(s(N)).", "p", "<0.5, {}>"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := load(t, "test.fpl", c.program)
			result, err := solve(t, p, c.goal, tabling.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if got := strings.ReplaceAll(show(p, slices.Collect(result.Answers())), "<1.0,", "<1,"); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct{ name, program, goal, want string }{
		{"test.fpl", "w(X) <- m(X, Y) & \\+ l(Y). l(X) <- a(X). a(X) <- w(X).", "w(a)", "1:19: recursion through negation has no least model: w/1 -> l/1 -> a/1 -> w/1"},
		{"test.fpl", falling + "p <- @not(q). q <- p.", "q", "recursion through @not, which is not monotone, has no least model: p/0 -> q/0 -> p/0"},
		{"test.fpl", "p <- \\+ q. r <- p. q/0 ~ r/0 = 0.5.", "p", "p/0 -> q/0 -> p/0"},
		{"test.fpl", "p <- (p -> 0.1 ; 0.2).", "p", "recursion through negation"},
		{"test.fpl", "p(L) <- findall(X, p(X), L).", "p(L)", "recursion through findall/3"},
		{"test.fpl", "p <- G = (\\+ p) & G.", "p", "recursion through negation has no least model: p/0 -> p/0"},
		{"test.pl", "p(X) :- q(X), !.", "p(X)", "1:15: a cut has no meaning"},
		{"test.fpl", "p <- catch(q, _, true).", "p", "1:6: catch/3 has no meaning"},
		{"test.fpl", "p(X) <- X > 3.", "p(X)", "1:11: >/2: instantiation error"},
		{"test.fpl", "p(X) <- X.", "p(7)", "1:9: call/1: type error: got 7"},
		{"test.fpl", ":- set_fasill_flag(unknown, error). p <- q.", "p", "1:42: unknown predicate q/0"},
		{"test.fpl", ":- connective(@sum(X, Y) = X + Y). p <- @sum(q, q). q <- 0.6.", "p", "@sum(0.6, 0.6) has no degree"},
	} {
		result, err := solve(t, load(t, c.name, c.program), c.goal, tabling.Options{})
		if result != nil || err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got the error %v, want %q", c.program, err, c.want)
		}
	}
}

func TestOnlyWhatTheGoalReachesIsRefused(t *testing.T) {
	p := load(t, "test.pl", "p(N) :- length([a, b], N). q :- \\+ q, !.")
	result, err := solve(t, p, "p(N)", tabling.Options{})
	if err != nil || show(p, slices.Collect(result.Answers())) != "<1.0, {N/2}>" {
		t.Errorf("got the error %v, want one answer", err)
	}
}

func TestModelHasWhatGroundCallsFind(t *testing.T) {
	for _, c := range []struct{ name, program, want, warning string }{
		{name: "constants that do not suit", program: `small(X) :- \+ big(X), X > 0. big(X) :- X > 3. q(a). q(2). q(5).`, want: "small(2) small(3) big(5) q(2) q(5) q(a)"},
		{name: "only a variable", program: "free(X) :- var(X). q(a).", want: "q(a)"},
		{name: "past the first match", program: "in(X) :- memberchk(X, [a, b]). via(X) :- in(X).", want: "in(a) in(b) via(a) via(b)"},
		{name: "a later pair", program: "at(K, V) :- memberchk(K-V, [a-x, b-y, a-y]).", want: "at(a, x) at(a, y) at(b, y)"},
		{name: "inside a list", program: "drops(X) :- subtract([a, b], [X], [_]).", want: "drops(a) drops(b)"},
		{name: "a test of type", program: "goal(X) :- callable(X). q(a). q(1).", want: "goal(a) q(1) q(a)"},
		{name: "the standard order", program: "late(X) :- compare(>, X, a). q(b).", want: "late(b) q(b)"},
		{name: "a local variable", program: "second(Y) :- memberchk(X, [a, b]), X = Y.", want: "second(a)"},
		{name: "results are not tried", program: "n(A, A, A, A, A, A, A, A, N) :- A = a, length([b, c, d, e], N).", want: "n(a, a, a, a, a, a, a, a, 4)"},
		{
			name: "too many to try", program: "w(A, A, A, A, A, A, A, A) :- memberchk(A, [a, b, c, d, e]).",
			want: "w(a, a, a, a, a, a, a, a)", warning: "some atoms of w/8 may be missing",
		},
	} {
		p := load(t, "test.pl", c.program)
		result, err := tabling.Model(p, budget.New(t.Context(), limit.Limits{}), tabling.Options{Proofs: true})
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		var atoms []string
		for a := range result.Answers() {
			atoms = append(atoms, p.Show(a.Atom))
		}
		if got := strings.Join(atoms, " "); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
		if got := fmt.Sprint(result.Warnings()); !strings.Contains(got, c.warning) || c.warning == "" && got != "[]" {
			t.Errorf("%s: got the warnings %s, want %q", c.name, got, c.warning)
		}
	}
}

func TestGrowthNamesThePredicate(t *testing.T) {
	for _, c := range []struct{ program, goal, want string }{
		{"top(X) <- n(X). n(z). n(s(X)) <- n(X).", "top(X)", "n/1 seems to have infinitely many answers"},
		{"n(0). n(N) <- n(M) & N is M + 1.", "n(X)", "n/1 seems to have infinitely many answers"},
		{"l([]). l([_|T]) <- l(T).", "l(X)", "l/1 seems to have infinitely many answers"},
		{"d(N) <- d(s(N)).", "d(z)", "d/1 seems to call itself on ever deeper terms"},
		{"d(X) <- d(f(X, X)).", "d(X)", "d/1 seems to build ever larger terms"},
		{"d(N) <- d(s(N)).", "d(X)", "d/1 seems to call itself on ever deeper terms"},
	} {
		result, err := solve(t, load(t, "test.fpl", c.program), c.goal, tabling.Options{Growth: 1000})
		if result == nil || !errors.Is(err, tabling.ErrGrowth) || err.Error() != c.want {
			t.Errorf("%s: got the error %v, want %q", c.program, err, c.want)
		}
	}
}

func TestFirstAndThresholdEndAnEndlessTable(t *testing.T) {
	p := load(t, "test.fpl", "n(z). n(s(X)) <prod n(X) with 0.5.")
	for _, options := range []tabling.Options{{First: 2}, {Threshold: must(p.ParseThreshold("0.5"))}} {
		result, err := solve(t, p, "n(X)", options)
		if got := show(p, slices.Collect(result.Answers())); err != nil || got != "<1.0, {X/z}> <0.5, {X/s(z)}>" {
			t.Errorf("%+v: got %s and the error %v", options, got, err)
		}
	}
}

// Steps show the order of the work without a clock.
func TestWorkIsLinear(t *testing.T) {
	const n = 5000
	var ladder, body, criteria, scores, doubling strings.Builder
	for i := range n {
		// Taken in any order but best first, each rung would be improved many times.
		fmt.Fprintf(&ladder, "e(%d, %d) <- 0.99999. e(0, %d) <- %.6f.\n", i, i+1, n-i, 0.1+0.1*float64(i)/n)
		fmt.Fprintf(&body, "q(X%d, X%d) & ", i, i+1)
	}
	for i := range 30 {
		fmt.Fprintf(&criteria, "c%d(X, _Y%[1]d), ", i)
		fmt.Fprintf(&scores, "c%d(a, u) <- 0.5. c%[1]d(a, v) <- 0.6.\n", i)
	}
	for i := range 28 {
		fmt.Fprintf(&doubling, "X%d = f(X%d, X%[2]d, X%[2]d) & ", i, i+1)
	}
	for _, c := range []struct {
		name, program, goal string
		steps               int64
	}{
		{"left recursion", "t(0). t(Y) <- t(X) &prod e(X, Y).\n" + ladder.String(), "t(Y)", 4 * n},
		{"right recursion", fmt.Sprintf("t(%d). t(X) <- e(X, Y) &prod t(Y).\n", n) + ladder.String(), "t(0)", 8 * n},
		{"a chain of subgoals", "d(0). d(N) <- N > 0 & M is N - 1 & d(M).", fmt.Sprintf("d(%d)", n), 5 * n},
		{"a long list", "l(0, []). l(N, [N|T]) <- N > 0 & M is N - 1 & l(M, T).", fmt.Sprintf("l(%d, L)", n), 5 * n},
		{"a long body", "q(X, X) <- 0.9. p(X0) <- " + body.String() + "true.", "p(a)", 2 * n},
		{"a term with shared parts", "q(_). p <- " + doubling.String() + "X28 = a & q(X0).", "p", 200},
		{"an average of many criteria", "p(X) <- @aver(" + criteria.String() + "0.5).\n" + scores.String(), "p(a)", 2000},
	} {
		result, err := solve(t, load(t, "test.fpl", c.program), c.goal, tabling.Options{})
		if err != nil || len(slices.Collect(result.Answers())) == 0 || result.Size().Steps > c.steps {
			t.Errorf("%s: got %d steps and the error %v, want answers within %d", c.name, result.Size().Steps, err, c.steps)
		}
	}
}

func TestAnAnswerTooLargeToPrint(t *testing.T) {
	p := load(t, "test.fpl", "d(0, a). d(N, f(T, T)) <- N > 0 & M is N - 1 & d(M, T).")
	result, err := solve(t, p, "d(60, T)", tabling.Options{Forest: true})
	if !errors.Is(err, subst.ErrAnswerSize) || result.Len() != 0 {
		t.Fatalf("got the error %v, want %v and no answer", err, subst.ErrAnswerSize)
	}
	if text := strings.Join(result.Forest().Lines(p), "\n"); !strings.Contains(text, "...") {
		t.Error("the forest is not abridged")
	}
}
