package unfold_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/testkit/contract"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/unfold"
)

func ExampleProgram() {
	p, err := program.Parse("p.fpl", "p(X) <- @aver(q(X), 0.8). q(a) <- 0.6.")
	if err != nil {
		panic(err)
	}
	result, err := unfold.Program(context.Background(), p, unfold.Options{Rule: 1})
	if err != nil {
		panic(err)
	}
	fmt.Print(result.Program)
	// Output:
	// p(a) <- 0.7.
	// p(X) <- +(X \= a) & 0.4.
	//
	// q(a) <- 0.6.
}

func run(t *testing.T, name, text string, options unfold.Options) *unfold.Result {
	t.Helper()
	p, err := program.Parse(name, text)
	if err != nil {
		t.Fatal(err)
	}
	result, err := unfold.Program(t.Context(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

const (
	noFailureSteps = ":- set_fasill_flag(failure_steps, false). "
	simplification = ":- set_fasill_flag(simplification_steps, true). "
	// seen is a caller of p/1 under which bottom does not absorb.
	seen = " top(X) <- @aver(p(X), 1)."
)

func TestWhatTheFirstRuleBecomes(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"weights stay weights", "p(X) <prod q(X) & r(X) with 0.8. q(a) with 0.5. r(_).", "p(a) <prod 0.5 & r(a) with 0.8."},
		{"weights of one t-norm join", "p(X) <prod q(X) with 0.8. q(X) <prod r(X) with 0.5. r(a).", "p(X) <prod r(X) with 0.4."},
		{"other weights do not", "p(X) <prod q(X) with 0.8. q(X) <luka r(X) with 0.5. r(a).", "p(X) <prod 0.5 &luka r(X) with 0.8."},
		{"one guard for all heads", "p(X) <- q(X) | 0.2. q(a). q(f(_)). q(f(b)).", `p(a). p(f(_)). p(f(b)). p(X) <- +((X \= a & X \= f(_))) & 0.2.`},
		{"a guard on aliasing", "p(X, Y) <- q(X, Y) | 0.2. q(Z, Z).", `p(X, X). p(X, Y) <- +(Y \= X) & 0.2.`},
		{"a guard on two variables", "p(X, Y) <- q(X, Y) | 0.2. q(f(Z), g(Z)).", `p(f(Z), g(Z)). p(X, Y) <- +([X, Y] \= [f(A), g(A)]) & 0.2.`},
		{"a local variable needs no guard", "p(X) <- q(Y) | r(X, Y). q(a) <- 0.5. r(_, _).", "p(X) <- 0.5 | r(X, a)."},
		{"a general head needs no guard", "p(X) <- q(X) | 0.2. q(a). q(_) <- 0.1.", "p(a). p(_) <- 0.2."},
		{"bottom is kept for a caller", "p(X) <- q(X). p(b). q(a)." + seen, `p(a). p(X) <- +(X \= a) & 0.0.`},
		{"and for a caller's caller", "p(X) <- q(X). p(b). q(a). m(X) <- (true -> p(X)). t(X) <- m(X) | 0.1.", `p(a). p(X) <- +(X \= a) & 0.0.`},
		{"and for a similar predicate's", "p(X) <- q(X). q(a). p/1 ~ s/1 = 0.5. t(X) <- s(X) | 0.1.", `p(a). p(X) <- +(X \= a) & 0.0.`},
		{"and for an unknown call", "p(X) <- q(X). p(b). q(a). t(G, X) <- call(G, X) | 0.1.", `p(a). p(X) <- +(X \= a) & 0.0.`},
		{"and for a lawless &", ":- connective(&mean(X, Y) = (X + Y) / 2). p(X) <- q(X). p(b). q(a).", `p(a). p(X) <- +(X \= a) & 0.0.`},
		{"but not for an inner search", "p(X) <- q(X). p(b). q(a). t(X) <- once(p(X)) | 0.1.", "p(a)."},
		{"a sole rule's callers fail by themselves", "p(X) <- q(X). q(a)." + seen, "p(a)."},
		{"no guard without failure steps", noFailureSteps + "p(X) <- q(X) | 0.2. q(a).", "p(a)."},
		{"a failure step", "p(X) <- @aver(q(b), r(X)). q(a). r(_).", "p(X) <- @aver(0.0, r(X))."},
		{"a predicate stays defined", "p(X) <- q(b) & r(X). q(a). r(_).", "p(_) <- 0.0."},
		{"unification", "p(X) <- X = f(Y) | r(Y). r(_).", `p(f(Y)) <- 1.0 | r(Y). p(X) <- +(X \= f(_)) & r(_).`},
		{"arithmetic", "p(X) <- Y is 1 + 2 & r(X, Y). r(_, _).", "p(X) <- r(X, 3)."},
		{"a choice", "p(X) <- (q(X) ; 0.5). q(a).", "p(X) <- q(X). p(_) <- 0.5."},
		{"a closed search", "p(X) <- findall(Y, q(Y), L) & X = L. q(a). q(b).", "p(X) <- X = [a, b]."},
		{"a variable becomes a degree", "p(X) <- q(X, D) &prod D. q(_, 0.5) <- 0.5.", "p(_) <- 0.25."},
		{"a computed degree calls nothing", "p(X) <- q(X) & D is X / 2 & D. p(b). q(1).", "p(1) <- D is 1 / 2 & D."},
		{"out of order, binding nothing", "p(X) <- var(X) & q(X). q(Y) <- r(Y). r(a).", "p(X) <- var(X) & r(X)."},
		{"out of order, past a test", "p(X) <- X \\== a & q(X). q(_) <- 0.5. q(_) <- 0.6.", `p(X) <- X \== a & 0.5. p(X) <- X \== a & 0.6.`},
		{"a binding joins a guard", "p(X) <- +(X \\= a) & (q(X) | 0.2). q(a). q(b).", `p(X) <- +((X \= a & X = b)). p(X) <- +((X \= a & X \= b)) & 0.2.`},
		{"a guard rules out each head", "p(X) <- +(X \\= a) & (q(X) | 0.2). q(a).", `p(X) <- +(X \= a) & 0.2.`},
		{"a rigid symbol moves into the head", "a ~ b = 0.5. p(X) <- @very(q(X, a)). q(c, b).", "p(c) <- 0.25."},
		{"a similar symbol moves under the default &", "a ~ b = 0.5. p(X) <- q(X) & r. q(a) <- 0.9. r.", "p(a) <- 0.9 & r."},
		{"and so does a repeated variable", "a ~ b = 0.5. p([H|T], L, [H|R]) <- p(T, L, R). p([], L, L).", "p([H, H1|T], L, [H, H1|R]) <- p(T, L, R). p([H], L, [H|L])."},
		{"also where bottom shows, if no guard is needed", "a ~ b = 0.5. p(X) <- q(X). q(a). t(X) <- p(X) | 0.1.", "p(a)."},
		{"in either order", "a ~ b = 0.5. ~tnorm = prod. p(X, Y) <- q(Y, X). q(Z, Z).", "p(X, X)."},
		{"own rules before similar ones", "q/1 ~ r/1 = 0.5. p(X) <- q(X). r(a). q(b).", "p(b). p(a) <- 0.5."},
		{"once stands in for a redefined +", "p(X) <- q(X) | 0.2. q(a). +(_).", `p(a). p(X) <- once(X \= a) & 0.2.`},
	} {
		result := run(t, "p.fpl", c.text, unfold.Options{Rule: 1})
		if got := strings.Join(result.Steps[0].After, " "); got != c.want {
			t.Errorf("%s:\ngot  %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestWhyTheFirstRuleStays(t *testing.T) {
	for text, want := range map[string]string{
		"p(a).": "it is a fact",
		"p(X) <- @very(q(X)). q(a). a ~ b = 0.5.":                                     "binds X = a, and in the head that would be matched by similarity",
		"p(X, Y) <- @very(q(X, Y)). q(Z, Z). a ~ b = 0.5.":                            "would be matched by similarity",
		"p(X) <- q(X) & r(X). q(a). r(b). a ~ b = 0.5.":                               "could get another of the similar terms",
		"p(X, Y) <- q(Y, X). q(a, c). a ~ b = 0.5. b ~ c = 0.5.":                      "could get another of the similar terms",
		"p(X) <- q(X) &prod 0.5. q(a). a ~ b = 0.5.":                                  "moving a degree",
		"p(X) <- q(X). p(c). q(a). a ~ b = 0.5. t(X) <- p(X) | 0.1.":                  "a guard cannot test what is matched by similarity",
		"p(X) <- q(X). q(a). a ~ b = 0.5. ~tnorm = luka. t(X) <- p(X) | 0.1.":         "moving a degree",
		"p(a, X) <- q(X). q(a). a ~ b = 0.5. ~tnorm = prod. :- lambda_cut(0.4).":      "moving a degree",
		"p(X) <- X = a. a ~ b = 0.5.":                                                 "would be matched by similarity",
		"p(X) <- q(X, X). q(a, c). a ~ b = 0.5. b ~ c = 0.5. :- transitivity(no).":    "by similarity an instance might",
		"p(X) <- var(X) & q(X). q(a).":                                                "var(X) cannot be decided",
		"p(X) <- X \\= a & q(X). q(b).":                                               "cannot be decided",
		"p(X) <- \\+ q(X) & X = a. q(b).":                                             "cannot be decided",
		"p(X) <- d(X) & q. q <- 0.5. q <- 0.6. :- dynamic(d/1).":                      "d/1 is dynamic",
		"p(X) <- q(X). q(a). :- dynamic(d/1). d/1 ~ q/1 = 0.5.":                       "d/1 is dynamic",
		"p <- \\+ q. q <- d. :- dynamic(d/0).":                                        "cannot be decided",
		"p <- \\+ q. q <- q.":                                                         "does not end",
		"p(G) <- G.":                                                                  "G is not known until run time",
		"p(G) <- call((p(G) & G)).":                                                   "cannot be decided",
		"p <- _ is 1 / 0.":                                                            "raises an error",
		"p <- q. :- set_fasill_flag(unknown, error).":                                 "raises an error",
		"p(X) <- q(X, X). q(Y, f(Y)).":                                                "builds a cyclic term",
		"p <- q(G) & \\+ G. q(7).":                                                    "a term that is no formula",
		"p <- p.":                                                                     "the same rule again",
		"p <- q. q. :- set_fasill_flag(depth_limit, 1).":                              "depth_limit",
		"p(X) <luka q(X) with 0.5. q(a). q(b). t(D) <- (0.5 &luka p(_)) on D.":        "counts the abandoned derivations of p/1",
		"p(X) <- q(X). p(b). q(a). t(X, D) <- p(X) on D.":                             "abandoned before its guard is tested",
		"p(X) <- X > 1 & q. q <- 0. t <- catch(p(_), _, 0.5).":                        "X > 1 cannot be decided",
		"p(X) <- q(X). p(b). q(a). +(_)." + seen:                                      "the built-in +/1",
		"p(a) <- +(a \\= a)." + seen:                                                  "a call would take a failure step that shows",
		"p(X) <- q(X). p(b). q(a). " + simplification + seen:                          "a guard beside bottom is never tested",
		"p <- q. q <- ! & 0.5. q. " + noFailureSteps:                                  "q/0 has a cut",
		"p <- q. p <- !. q. " + noFailureSteps:                                        "p/0 has a cut",
		"p(G) <- q(G). q(G) <- (G ; true). " + noFailureSteps:                         "could be bound to a cut",
		"p <- young(9). :- domain(a, 0, 9, y). :- fuzzy_set(a, [young(0, 0, 3, 5)]).": "come from a flag or a directive",
	} {
		step := run(t, "p.fpl", text, unfold.Options{Rule: 1}).Steps[0]
		if step.Unfolded || len(step.After) != 1 || step.After[0] != step.Before || !strings.Contains(step.Explanation, want) {
			t.Errorf("%s: got %+v, want it to stay since %q", text, step, want)
		}
	}
}

func TestALibraryCallStays(t *testing.T) {
	result := run(t, "p.pl", "p(X) :- member(X, [a]).", unfold.Options{})
	if step := result.Steps[0]; step.Unfolded || !strings.Contains(step.Explanation, "member/2 is of the library") {
		t.Errorf("got %+v", step)
	}
}

func TestRounds(t *testing.T) {
	for _, c := range []struct{ name, text, goal, want string }{
		{"p.fpl", "p <luka p with 0.9.", "p", "p with 0.0.\n"},
		{"p.pl", "p(X) :- q(X), r(X), s. q(a). q(b). r(b). s.", "p(X)", "p(b).\n\nq(a).\nq(b).\n\nr(b).\n\ns.\n"},
		{"p.pl", "p :- q(b). q(a).", "p", "p :- fail.\n\nq(a).\n"},
		{
			"p.fpl", "s <- @aver(p(a), p(b)). p(X) <- @aver(q(X), 0.8). q(a) <- 0.6.", "s",
			"s <- 0.55.\n\np(a) <- 0.7.\np(X) <- +(X \\= a) & 0.4.\n\nq(a) <- 0.6.\n",
		},
	} {
		got := run(t, c.name, c.text, unfold.Options{Rounds: 1000}).Program.String()
		if got != c.want {
			t.Errorf("%s: got\n%swant\n%s", c.text, got, c.want)
		}
		if _, err := (contract.Check{Name: c.name, Original: c.text, Residual: got, Goals: []string{c.goal}}).Run(); err != nil {
			t.Error(err)
		}
	}
}

func TestClassicWarnsOnlyOfABreach(t *testing.T) {
	for text, want := range map[string]string{
		"p(X) <- @aver(q(X), 0.8). q(a).":         "that derivation is lost",
		"p(X) <- @very(q(X)). q(a). a ~ b = 0.5.": "moving a degree",
		"p(X) <- q(X) & 0.8. q(a).":               "",
	} {
		result := run(t, "p.fpl", text, unfold.Options{Classic: true})
		got := fmt.Sprint(result.Warnings)
		if after := result.Steps[0].After; len(after) != 1 || !strings.HasPrefix(after[0], "p(a)") || !strings.Contains(got, want) || want == "" && got != "[]" {
			t.Errorf("%s: got %v and the warnings %s, want %q", text, after, got, want)
		}
	}
}

func TestGrowthIsBounded(t *testing.T) {
	for _, text := range []string{"p(a). p(f(X)) <- p(X). p(g(X)) <- p(X).", "p(X) <- p(f(X, X))."} {
		result := run(t, "p.fpl", text, unfold.Options{Rounds: 1000, MaxGrowth: 500})
		if size := len(result.Program.String()); !result.Capped || size > 4000 {
			t.Errorf("%s: got %d bytes, capped %t", text, size, result.Capped)
		}
	}
}

// An interpreter matches each of its many rules with all the others, in vain
// once the program is at its limit.
func TestWorkInVainIsBounded(t *testing.T) {
	const text = "s(a). s(b). s(n(X)) <- @very(s(X)). s(o(X, Y)) <- s(X) | s(Y). s(m(X, Y)) <- @aver(s(X), s(Y)). s(c(X, Y)) <- s(X) & s(Y)."
	if result := run(t, "p.fpl", text, unfold.Options{Rounds: 50, MaxGrowth: 20_000, Limits: limit.Limits{Steps: 100_000}}); !result.Capped {
		t.Error("the program did not reach its growth limit")
	}
}

func TestAnEndlessSearchIsTriedOnce(t *testing.T) {
	const text = "t <- catch(rev(X, X, X), _, true). rev([], A, A). rev([H|T], A, R) <- rev(T, [H|A], R)."
	if first := run(t, "p.fpl", text, unfold.Options{Rounds: 4, Limits: limit.Limits{Steps: 900}}).Steps[0]; first.Unfolded {
		t.Errorf("got %+v, want the rule to stay", first)
	}
}

func TestErrors(t *testing.T) {
	p, err := program.Parse("p.fpl", ":- dynamic(d/0). a ~ b = 0.5. p <- q. q. q.")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := unfold.Program(t.Context(), p, unfold.Options{Rule: 4}); err == nil || !strings.Contains(err.Error(), "no rule 4: the program has 3") {
		t.Errorf("got %v, want an error that counts the rules", err)
	}
	if _, err := unfold.Program(t.Context(), p, unfold.Options{Limits: limit.Limits{Steps: 1}}); !errors.Is(err, limit.ErrSteps) {
		t.Errorf("got %v, want the step limit", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := unfold.Program(ctx, p, unfold.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}
