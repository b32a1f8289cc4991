package eval_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A behaviour is a goal and its answers, each followed by its steps.
type behaviour struct {
	program, goal, want string
	options             eval.Options
}

const (
	facts  = "t(a) <- 0.4. t(b) <- 0.9. u(c) <- 0.2. "
	prolog = ":- set_fasill_flag(failure_steps, false). "
)

func TestControl(t *testing.T) {
	check(t, []behaviour{
		{program: facts, goal: "t(X) ; u(X)", want: "<0.4, {X/a}> 2, <0.9, {X/b}> 2, <0.2, {X/c}> 2"},
		{program: facts, goal: "(t(X) -> 0.7 ; u(X))", want: "<0.4, {X/a}> 1"},
		{program: facts, goal: "(t(z) -> true ; u(X))", want: "<0.2, {X/c}> 2"},
		{program: facts, goal: "@aver((t(z) -> true), 1)", want: "<0.5, {}> 1"},
		{program: facts, goal: `@aver(\+ t(a), once(t(X)))`, want: "<0.2, {X/a}> 2"},
		{program: facts, goal: "@aver(+(t(z)), 1)", want: ""},
		{program: facts, goal: "@aver(t(z), 1)", want: "<0.5, {}> 1"},
		{program: facts, goal: "call(t, b)", want: "<0.9, {}> 2"},
		{program: facts, goal: "G = @very(t(a)), G", want: "<0.16, {G/@very(t(a))}> 2"},
		{program: facts, goal: "t(z) on D", want: "<1.0, {D/0.0}> 1"},
		{program: facts, goal: "truth_degree(t(X), 0.9)", want: "<1.0, {X/b}> 1"},
		{program: facts, goal: "findall(X-_, t(X), L, T)", want: "<0.4, {L/[a-_1,b-_2|T]}> 1"},
		{program: facts, goal: "@aver(findall(X, t(z), L), 1)", want: "<0.5, {L/[]}> 1"},
		{program: facts, goal: "catch((t(X), X == b, throw(at(X))), at(Y), u(c))", want: "<0.2, {Y/b}> 2"},
		{program: facts, goal: "@aver(catch(t(z), _, true), 1)", want: "<0.5, {}> 1"},
		{program: facts, goal: "catch(G, error(E, _), true)", want: "<1.0, {E/instantiation_error}> 2"},
		{program: "not(_) <- 0.3. top <- 0.6.", goal: "not(x) | top", want: "<0.6, {}> 2"},
	})
}

func TestCut(t *testing.T) {
	check(t, []behaviour{
		{program: prolog + facts + "p(X) :- t(X), !. p(z).", goal: "p(X) ; X = y", want: "<0.4, {X/a}> 4, <1.0, {X/y}> 2"},
		{program: prolog + facts + "p(X) :- (t(X), ! ; u(X)). p(z).", goal: "p(X)", want: "<0.4, {X/a}> 4"},
		{program: prolog + facts + "p(X) :- call((t(X), !)). p(z).", goal: "p(X)", want: "<0.4, {X/a}> 4, <1.0, {X/z}> 1"},
		{program: prolog + facts + "p(X, G) :- t(X), G.", goal: "p(X, !)", want: "<0.4, {X/a}> 3, <0.9, {X/b}> 3"},
		// Pruning t(a) would let the cut choose t(b), which is no answer without a threshold.
		{program: prolog + facts + "p(X) :- t(X), !.", goal: "p(X)", want: "", options: eval.Options{Threshold: "0.5"}},
	})
}

func TestAbandoning(t *testing.T) {
	check(t, []behaviour{
		{program: "p <luka p with 0.6. p <- 1.", goal: "p", want: "<0.2, {}> 3, <0.6, {}> 2, <1.0, {}> 1"},
		{program: "p <prod p with 0.5. p <- 1.", goal: "p", want: "<0.5, {}> 2, <1.0, {}> 1", options: eval.Options{Threshold: "0.3"}},
		{program: "p <- 0.3 &luka (0.5 &luka X is foo).", goal: "p", want: ""},
		{program: "p <- q & 0. q <- q.", goal: "p", want: ""},
		{program: ":- connective(@not(X) = 1 - X). p <- @not(0 & q). q.", goal: "p", want: "<1.0, {}> 2"},
		{program: ":- connective(@not(X) = 1 - X). p <- @not(q). q <- 0.1.", goal: "p", want: "<0.9, {}> 2", options: eval.Options{Threshold: "0.8"}},
		{program: facts, goal: "0 & t(X)", want: "<0.0, {X/a}> 1, <0.0, {X/b}> 1", options: eval.Options{Zeros: true}},
	})
}

func TestSimilarity(t *testing.T) {
	check(t, []behaviour{
		{program: "q(1). r(2). q(3). p(4). p/1 ~ r/1 = 0.5. p/1 ~ q/1 = 0.6.", goal: "p(X)",
			want: "<1.0, {X/4}> 1, <0.6, {X/1}> 1, <0.5, {X/2}> 1, <0.6, {X/3}> 1"},
		{program: "e(X, X). a ~ b = 0.5. ~tnorm = prod.", goal: "e([a, a], [b, b])", want: "<0.25, {}> 1"},
		{program: "e(X, X). a ~ b = 0.5. ~tnorm = luka.", goal: "@aver(e([a, a], [b, b]), 1)", want: "<0.5, {}> 1"},
		{program: "a ~ b = 0.5. ~tnorm = prod. :- lambda_cut(0.3).", goal: `f(a, a) \~ f(b, b), a ~ b`, want: "<0.5, {}> 2"},
		{program: "p(a). a ~ b = 0.5. :- set_fasill_flag(weak_unification, false).", goal: "p(b) | a ~ b", want: "<0.5, {}> 2"},
		// The same pair of terms, met a thousand times, costs its degree each time.
		{program: "a ~ b = 0.999. ~tnorm = prod. copies(0, _, []). copies(N, X, [X|T]) <- N > 0, M is N - 1, copies(M, X, T).",
			goal: "once((copies(1000, f(a), _A), copies(1000, f(b), _B))), _A ~ _B", want: "<0.367695424771, {}> 2"},
	})
}

func TestFlags(t *testing.T) {
	check(t, []behaviour{
		{program: ":- set_fasill_flag(occurs_check, true).", goal: "X = f(X)", want: ""},
		{program: facts + ":- set_fasill_flag(simplification_steps, true).", goal: "@aver(t(z) & t(X), 1)", want: "<0.5, {}> 1"},
		{program: "n(z). n(s(X)) <- n(X). :- set_fasill_flag(depth_limit, 2).", goal: "n(X)", want: "<1.0, {X/z}> 1, <1.0, {X/s(z)}> 2"},
		{program: ":- set_fasill_flag(unknown, error).", goal: "catch(p, error(existence_error(_, P), _), true)", want: "<1.0, {P/p/0}> 2"},
	})
}

func TestBindings(t *testing.T) {
	check(t, []behaviour{
		{goal: "Y = X, Z = f(X, _W, _), _V = Y", want: "<1.0, {X/Y, Z/f(Y,_1,_2)}> 3"},
		{goal: "X = f(X)", want: "<1.0, {X/f(X)}> 1"},
		{program: "p(f(X), X) <- X = [X|c].", goal: "p(X, Y)", want: "<1.0, {X/f([Y|c]), Y/[Y|c]}> 2"},
		{program: "s(f(X), X).", goal: "s(Y, Y)", want: "<1.0, {Y/f(Y)}> 1"},
		{goal: "_X = [a|_X], _Y = [a, a|_Y], _X = _Y, findall(_X, true, [_Z]), _Z == _Y", want: "<1.0, {}> 5"},
		{program: ":- lattice(interval).", goal: "H is 1 / 2, i(0.1, H)", want: "<i(0.1,0.5), {H/0.5}> 1"},
	})
}

func check(t *testing.T, behaviours []behaviour) {
	t.Helper()
	for _, b := range behaviours {
		p, err := program.Parse("test.fpl", b.program)
		if err != nil {
			t.Fatal(err)
		}
		b.options.Limits = limit.Limits{Steps: 100_000}
		for _, b.options.Reference = range []bool{true, false} {
			if got := answers(t, eval.New(p), b.goal, b.options); strings.ReplaceAll(got, " ", "") != strings.ReplaceAll(b.want, " ", "") {
				t.Errorf("%s ?- %s (reference: %t)\n got %s\nwant %s", b.program, b.goal, b.options.Reference, got, b.want)
			}
		}
	}
}

func answers(t *testing.T, engine *eval.Engine, goal string, options eval.Options) string {
	t.Helper()
	search, err := engine.Query(t.Context(), goal, options)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for answer, err := range search.Answers() {
		if err != nil {
			got = append(got, err.Error())
			break
		}
		got = append(got, fmt.Sprint(answer, " ", answer.Steps))
	}
	return strings.Join(got, ", ")
}
