package threshold_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/threshold"
)

func ExampleReduce() {
	p, err := program.Parse("rights.fpl", `
		:- lattice(powerset([read, write, share])).
		may(ana) <- editor(ana).
		may(ana) <- auditor(ana).
		may(_) <- [read].
		editor(ana) <- [read, write].
		auditor(ana) <- [share].`)
	if err != nil {
		panic(err)
	}
	r, err := threshold.Reduce(context.Background(), p, "may(ana)", threshold.ReductantOptions{})
	if err != nil {
		panic(err)
	}
	fmt.Println(r.Rule)
	// Output: may(ana) <- @sup([read, write], [share]).
}

func reduceText(t *testing.T, text, atom string, options threshold.ReductantOptions) (*threshold.Reductant, error) {
	t.Helper()
	p, err := program.Parse("p.fpl", text)
	if err != nil {
		t.Fatal(err)
	}
	return threshold.Reduce(t.Context(), p, atom, options)
}

func TestReductantRules(t *testing.T) {
	type options = threshold.ReductantOptions
	for _, c := range []struct {
		name, text string
		options    options
		want       string
	}{
		{"a light rule under an average", "p <- 0.6. p <- @aver(q, 1.0). q <- 0.4.", options{}, "p <- 0.7."},
		{"a light rule under a disjunction", "p <- 0.6. p <- q |luka q. q <- 0.4.", options{}, "p <- 0.8."},
		{"no bound under a falling connective", ":- connective(@not(X) = 1 - X). p <- 0.6. p <- @not(0.9 &prod q). q <- 0.1.", options{}, "p <- 0.91."},
		{"a failure step", "p <- @aver(q(b), 0.8). q(a).", options{}, "p <- 0.4."},
		{"similar heads", "a ~ b = 0.5. p <- q(b). q(a) <- 0.9.", options{}, "p <- 0.5."},
		{"nothing above bottom", "p <- q(b). q(a).", options{}, "p <- 0.0."},
		{"leaves renamed apart", "p <- q(X, X). p <- r(X) & r(X). q(a, a). r(a).", options{Depth: 1}, "p <- @sup(q(X, X), (r(X1) & r(X1)))."},
		{"a repeated call is no recursion", "p <- q &prod q. q <- 0.5.", options{}, "p <- 0.25."},
		{"a counter runs down", "p <- n(9). n(0) <- 0.5. n(N) <- N > 0 & M is N - 1 & n(M).", options{}, "p <- 0.5."},
		{"a counter that runs up stops", "p <- n(0). n(N) <- M is N + 1 & n(M).", options{}, "p <- 1.0 & n(1)."},
		{"recursion is pruned by a threshold", "p <prod p with 0.5. p <- 0.7.", options{}, "p <- 0.7."},
		{"a late threshold prunes a leaf", "p <prod p with 0.5. p <- q. q <- 0.7.", options{}, "p <- 0.7."},
		{"no pruning keeps every leaf", "p <prod p with 0.5. p <- 0.7. p <- 0.2.", options{NoPruning: true}, "p <- @sup((0.5 &prod p), 0.7, 0.2)."},
		{"a variable is no step", "p <- d(D) & D. d(0.3).", options{Depth: 2}, "p <- 0.3."},
		{"facts may come later", ":- dynamic(q/0). p <- 0.5. p <- q. p <- \\+ q.", options{}, `p <- @sup(0.5, q, \+ q).`},
		{"an endless negation stays", "p <- \\+ q. q <- q.", options{}, `p <- \+ q.`},
		{"a cyclic term stays", "p <- X = f(X) & q(X). q(_).", options{}, "p <- X = f(X) & q(X)."},
		{"a leaf that may have no derivation", "p <- 0.5. p <- +(q).", options{Depth: 1}, "p <- @sup(0.5, (+q ; 0.0))."},
		{
			"a predicate that cuts stays", ":- set_fasill_flag(failure_steps, false). p <- 0.5. p <- q. q <- ! & 0.2. q.",
			options{}, "p <- @sup(0.5, (q ; 0.0)).",
		},
	} {
		if r, err := reduceText(t, c.text, "p", c.options); err != nil || r.Rule != c.want {
			t.Errorf("%s: got %+v, %v; want %s", c.name, r, err, c.want)
		}
	}
}

func TestOrderAndStrategyChangeOnlyTheNodes(t *testing.T) {
	const text = "p <godel a with 0.8. p <- b. p <- 0.5. a <- c. b <- 0.9. c <- d. d <- 0.3. d <- 0.4."
	for nodes, options := range map[int]threshold.ReductantOptions{
		9: {NoPruning: true},
		7: {},
		6: {BreadthFirst: true},
	} {
		r, err := reduceText(t, text, "p", options)
		if err != nil || r.Nodes != nodes || fmt.Sprint(r.Thresholds) != "[0.9]" {
			t.Errorf("%+v: got %+v, %v; want %d nodes and the threshold 0.9", options, r, err, nodes)
		}
	}
	for nodes, factsFirst := range map[int]bool{3: false, 2: true} {
		r, err := reduceText(t, "p <godel q with 0.4. p <- 0.5. q.", "p", threshold.ReductantOptions{FactsFirst: factsFirst})
		if err != nil || r.Nodes != nodes {
			t.Errorf("facts first %t: got %+v, %v; want %d nodes", factsFirst, r, err, nodes)
		}
	}
}

func TestLargeTreesAreCapped(t *testing.T) {
	for _, text := range []string{"p <- p. p <- p.", "p <- q(a). q(X) <- q(f(X, X))."} {
		r, err := reduceText(t, text, "p", threshold.ReductantOptions{Depth: 200, MaxNodes: 100})
		if err != nil || !r.Capped || len(r.Leaves) == 0 {
			t.Errorf("%s: got %v, want a capped tree with open leaves", text, err)
		}
	}
	_, err := reduceText(t, "p <- p.", "p", threshold.ReductantOptions{Depth: 200, Limits: limit.Limits{Steps: 10}})
	if !errors.Is(err, limit.ErrSteps) {
		t.Errorf("got %v, want the step limit", err)
	}
}

func TestAnErrorLeavesItsLeafOpen(t *testing.T) {
	r, err := reduceText(t, "p <- 0.5.\np <- X > 1.", "p", threshold.ReductantOptions{})
	if err != nil || len(r.Leaves) != 1 || len(r.Warnings) != 1 || !strings.HasPrefix(r.Warnings[0].Error(), "p.fpl:2:") {
		t.Errorf("got %+v, %v; want one leaf, and a warning at line 2", r, err)
	}
}

func TestAtomsWithoutAReductant(t *testing.T) {
	for atom, want := range map[string]string{
		"p(X)":        "a reductant is for a ground atom: give X a value",
		"p(a) & p(b)": "want a ground atom",
		"1 < 2":       "want a ground atom",
		"0.5":         "want a ground atom",
		"q":           "q/0 has a cut",
	} {
		_, err := reduceText(t, ":- set_fasill_flag(failure_steps, false). p(a). q <- !.", atom, threshold.ReductantOptions{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", atom, err, want)
		}
	}
}
