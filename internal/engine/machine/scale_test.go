package machine_test

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
	"sync"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/engine/machine"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// A job is a goal that is too large for the reference evaluator, and its answers.
type job struct{ name, program, goal, threshold, want string }

func (j job) run(t *testing.T, limits limit.Limits) {
	t.Run(j.name, func(t *testing.T) {
		p := load(t, "job.fpl", j.program)
		threshold, _ := p.ParseThreshold(j.threshold)
		m := machine.Compile(p).Query(t.Context(), parseQuery(t, p, j.goal), machine.Options{Threshold: threshold, Limits: limits})
		if got := summary(m); got != j.want {
			t.Errorf("got %.200s, want %s", got, j.want)
		}
	})
}

const yes = "<1.0, {}>"

// down is a recursion on N whose recursive call d(M) stands in body.
func down(body string) string {
	return "q <- 0.9999999. d(0). d(N) <- N > 0 & M is N - 1 & " + body + "."
}

func TestDeepRecursionTakesNoGoStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	nest := "nest(0, _, T, T). nest(N, F, T, U) <- N > 0 & M is N - 1 & S =.. [F, T, true] & nest(M, F, S, U). "
	for _, j := range []job{
		{"plain", down("d(M) & true"), "d(1000000)", "", yes},
		{"negation", down(`\+ \+ d(M)`), "d(100000)", "", yes},
		{"findall", down("findall(x, d(M), _)"), "d(100000)", "", yes},
		{"plus", down("+(d(M)) & true"), "d(100000)", "", yes},
		{"catch", "d(0) <- throw(up). d(N) <- N > 0 & M is N - 1 & catch(d(M), other, true).", "catch(d(100000), up, 0.5)", "", "<0.5, {}>"},
		{"a term that leans left", nest, "nest(100000, f, _, _T) & findall(_T, true, [_U]) & _T = _U & _T == _U & catch(throw(_T), _V, true) & _V ~ _U", "", yes},
		{"a goal that leans left", nest, "nest(30000, '&prod', 0.5, _G) & _G", "", "<0.5, {}>"},
		{"a sum that leans left", "sum(0, T, T). sum(N, T, U) <- N > 0 & M is N - 1 & sum(M, T + 1, U).", "sum(100000, 0, _T) & X is _T", "", "<1.0, {X/100000}>"},
	} {
		j.run(t, limit.Limits{})
	}
}

// These would take some 10^9 operations if each step walked its continuation.
func TestBoundsDoNotWalkTheContinuation(t *testing.T) {
	intervals := ":- lattice(interval). " + strings.Replace(down("(q &prod (d(M) &luka q))"), "0.9999999", "i(0.9999999, 1.0)", 1)
	for _, j := range []job{
		{"falling on the way down", down("(q &prod (q &luka d(M)))"), "d(50000) & 0.9", "0.5", "<0.9, {}>"},
		{"falling on the way up", down("(d(M) &prod q)"), "d(50000) & 0.9", "0.5", "<0.9, {}>"},
		{"a dead end at each level", down("(0.4 &prod true ; q &prod d(M) &prod true)"), "d(50000) & 0.9", "0.5", "<0.9, {}>"},
		{"no threshold", down("(q &prod (d(M) &luka true))"), "d(50000) & 0.9", "", "<0.9, {}>"},
		{"intervals", intervals, "d(50000) & i(0.9, 0.9)", "i(0.5, 0.5)", "<i(0.9,0.9), {}>"},
		{"a failure step at each level", down("@sup(none & true, d(M) & true)"), "d(100000)", "", yes},
		{"under a falling connective", ":- connective(@not(X) = 1 - X). d(0). d(N) <- +(N > 0) & M is N - 1 & (none &luka d(M) &luka true).", "@not(d(100000))", "0.5", yes},
	} {
		j.run(t, limit.Limits{})
	}
}

func TestLargeRules(t *testing.T) {
	length := "len([], N, N). len([_|T], N, L) <- M is N + 1 & len(T, M, L). "
	items := strings.Repeat("a, ", 50_000)
	for _, j := range []job{
		{"a ground list", length + "l([" + items + "z]).", "l(_L) & len(_L, 0, N)", "", "<1.0, {N/50001}>"},
		{"an open list", length + "l([" + items + "X], X).", "l(_L, z) & l(_L, X) & len(_L, 0, N)", "", "<1.0, {X/z, N/50001}>"},
		{"a long body", "s(X, Y) <prod Y is X + 1 with 0.99999. p(X0) <- " + chain(10_000) + " & 0.5.", "p(0)", "0.4", "<0.5, {}>"},
		{"a wide average", "q <- 0.8. p <- @aver(" + strings.Repeat("q, none, ", 5000) + "0.4).", "p", "0.3", "<0.4, {}>"},
		{"nested control", "p(X) <- " + strings.Repeat("once(", 5000) + "X = a" + strings.Repeat(")", 5000) + " & true.", "p(X)", "", "<1.0, {X/a}>"},
	} {
		j.run(t, limit.Limits{})
	}
}

func chain(atoms int) string {
	goals := make([]string, atoms)
	for i := range goals {
		goals[i] = fmt.Sprintf("s(X%d, X%d)", i, i+1)
	}
	return "(" + strings.Join(goals, " &prod ") + ")"
}

func TestLoopsTakeConstantMemory(t *testing.T) {
	const turns = "d(100000)"
	for _, j := range []job{
		{"weights of two kinds", "q <- 0.5. d(N) <prod N > 0 & M is N - 1 & q & d(M) with 1.0. d(N) <- N =< 0.", turns, "", "<0.5, {}>"},
		{"a threshold", down("(q &prod d(M))"), turns + " & 0.9", "0.5", "<0.9, {}>"},
		{"terms and numbers", down("X is N / 3 + 2 ** 80 & Y is N * 2 ** 80 & T = f(X, Y, [_, N]) & copy_term(T, _) & d(M)"), turns, "", yes},
		{"a list that the goal keeps", lists, "upto(100000, _L) & true", "", "memory limit reached"},
		{"a list that nobody keeps", lists + "p <- upto(100000, _) & true.", "p", "", yes},
		{"deep heads", "d(s(go, N)) <- M is N - 1 & (M > 0 -> d(s(go, M)) ; d(s(stop, M))). d(s(stop, _)).", "d(s(go, 100000))", "", yes},
		{"repeated variables", "d(I, N) <- I < N & J is I + 1 & d(J, N). d(N, N).", "d(0, 100000)", "", yes},
		{"a fact before a guarded rule", "s(0, a). s(N, b) <- N > 0. " + down("s(0, _) & d(M)"), turns, "", yes},
		{"cuts", prolog + "t(1). t(2). " + down("t(_), !, d(M)"), turns, "", yes},
		{"searches", facts + down(`+(t(b)) & \+ t(z) & once(t(_)) & findall(X, t(X), _) & catch(t(b), _, true) & d(M)`), turns, "", "<0.4, {}>"},
		{"formulas", down("G = (true & d(M)) & call(G)"), turns, "", yes},
		{"another lattice", ":- lattice(powerset([a, b])). d(0). d(N) <- N > 0 & M is N - 1 & d(M) with [a].", turns, "", "<[a], {}>"},
		{"a declared connective", ":- connective(&times(X, Y) = X * Y). d(0). d(N) <times N > 0 & M is N - 1 & d(M) with 0.9999999.", turns + " & 0.9", "", "<0.9, {}>"},
	} {
		j.run(t, limit.Limits{Memory: 200_000})
	}
}

func TestMemoryLimit(t *testing.T) {
	for _, j := range []job{
		{name: "heap", program: "p(X) <- p(f(X)).", goal: "p(a)"},
		{name: "frames", program: "p <- p & p.", goal: "p"},
		{name: "choice points", program: "p <- p. p.", goal: "p"},
		{name: "results", program: "n(_). n(X) <- n(X).", goal: "catch(findall(X, n(X), _), _, true)"},
		{name: "names", program: "p(A) <- atom_concat(A, x, B) & p(B).", goal: "p(a)"},
		{name: "wide terms", program: "p(L) <- functor(T, f, 100000) & p([T|L]).", goal: "p([])"},
		{name: "wide terms in one rule", program: "p <- " + strings.Repeat("functor(_, f, 100000) & ", 1000) + "true.", goal: "p"},
		{name: "copies", program: "p(T) <- copy_term(T, U) & p(f(T, U)).", goal: "p(_)"},
		{name: "integers", program: "p(N, L) <- M is N + 1 & p(M, [M|L]).", goal: "N is 2 ** 100000 & p(N, [])"},
		{name: "a ball", program: lists, goal: "upto(30000, _L) & catch(throw(_L), _, true)"},
		{name: "a shared formula", program: "p(0, G) <- G. p(N, G) <- N > 0 & M is N - 1 & p(M, G & G).", goal: "p(60, true)"},
	} {
		j.want = limit.ErrMemory.Error()
		j.run(t, limit.Limits{Memory: 1 << 20})
	}
}

func TestAnAnswerCountsTowardsTheMemoryLimit(t *testing.T) {
	p := load(t, "answer.fpl", lists)
	m := machine.Compile(p).Query(t.Context(), parseQuery(t, p, "upto(30000, L)"), machine.Options{Limits: limit.Limits{Memory: 1 << 20}})
	_, found, _ := m.Next()
	m.Values()
	if !found || !errors.Is(m.Err(), limit.ErrMemory) {
		t.Errorf("got an answer: %v, then %v; want one that is too large to export", found, m.Err())
	}
}

func TestAConnectiveErrorHasThePlaceOfItsUse(t *testing.T) {
	const text = ":- connective(@d(X, Y) = X / Y).\nz <- 0 | 0.\nfine <- @d(0.1, 0.5).\nr <- fine & @d(z, z).\n"
	p := load(t, "place.fpl", text)
	events, report := disagreement(t, p, machine.Compile(p), parseQuery(t, p, "r"), machine.Options{})
	if report != "" || events[0].end != "place.fpl:4:13: " {
		t.Errorf("got %v; %s", events, report)
	}
}

func TestCancellation(t *testing.T) {
	p := load(t, "loop.fpl", "p. p <- q. q <- q.")
	for _, goal := range []string{"p", "true ; G = call(G) & G", "true ; " + strings.Repeat("(true ; true) & ", 60) + "fail"} {
		ctx, cancel := context.WithCancel(t.Context())
		m := machine.Compile(p).Query(ctx, parseQuery(t, p, goal), machine.Options{Limits: limit.Limits{Steps: limit.None}})
		_, found, _ := m.Next()
		cancel()
		if _, _, err := m.Next(); !found || !errors.Is(err, context.Canceled) {
			t.Errorf("%.30s: got an answer: %v, then %v; want an answer, then cancellation", goal, found, err)
		}
	}
}

func TestStepsAllocateNothing(t *testing.T) {
	p := load(t, "steps.fpl", facts+numbered(50, "w(%[1]d, %[2]d). ")+"a ~ b = 0.5. "+
		down(`once(@aver(t(a), u(a), w(_, 3))) & X is N * 0.5 & \+ f(X) = g(_) & G = (t(b) & 0.9) & once(G) & d(M)`))
	compiled := machine.Compile(p)
	allocations := func(goal string) float64 {
		q := parseQuery(t, p, goal)
		return testing.AllocsPerRun(1, func() { summary(compiled.Query(t.Context(), q, machine.Options{})) })
	}
	if few, many := allocations("d(10)"), allocations("d(10000)"); many > few+100 {
		t.Errorf("got %v allocations for 10 turns and %v for 10000", few, many)
	}
}

func TestConcurrentQueries(t *testing.T) {
	p := load(t, "shared.fpl", numbered(200, "w(%[1]d, k%[2]d, f(%[3]d)) <- 0.5. ")+"k1 ~ k2 = 0.4. v/3 ~ w/3 = 0.3.")
	goals := []string{"w(8, K, F)", "w(N, k1, f(2))", "v(N, K, f(0)) & N < 9", "atom_concat(k, 2, K) & G = (w(9, K, _) &luka 0.9) & G", "w(5, K, F) & K @< F"}
	var want []string
	for _, goal := range goals {
		want = append(want, summary(machine.Compile(p).Query(t.Context(), parseQuery(t, p, goal), machine.Options{})))
	}
	compiled := machine.Compile(p)
	var group sync.WaitGroup
	for i := range 8 * len(goals) {
		q := parseQuery(t, p, goals[i%len(goals)])
		want := want[i%len(goals)]
		group.Go(func() {
			if got := summary(compiled.Query(t.Context(), q, machine.Options{})); got != want || !strings.HasPrefix(got, "<") {
				t.Errorf("got %q, want %q, and some answer", got, want)
			}
		})
	}
	group.Wait()
}
