package reductant_test

import (
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/transform/reductant"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func build(t *testing.T, text, atom string, options reductant.Options) *reductant.Tree {
	t.Helper()
	loaded, err := program.Parse("test.fpl", text)
	if err != nil {
		t.Fatal(err)
	}
	goal, err := reductant.ParseAtom(bridge.Open(loaded), atom)
	if err != nil {
		t.Fatal(err)
	}
	tree, err := reductant.Build(t.Context(), bridge.Open(loaded), goal, options)
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

func TestTrees(t *testing.T) {
	const light = "p <- 0.6. p <- 0.5 & q. q <- 0.9."
	for _, c := range []struct {
		name, text string
		options    reductant.Options
		// statuses has a letter for each node, parents first: Open, Unfolded, Evaluated or Pruned.
		statuses, rule string
	}{
		{"a threshold prunes a lighter rule", light, reductant.Options{}, "UEP", "p <- 0.6."},
		{"Definition 3.2 keeps every leaf", light, reductant.Options{NoPruning: true}, "UEUE", "p <- @sup(0.6, 0.5)."},
		{"one step is the classical reductant", light, reductant.Options{NoPruning: true, Depth: 1}, "UEO", "p <- @sup(0.6, (0.5 & q))."},
		{"a light rule under an average can win", "p <- 0.6. p <- @aver(q, 1). q <- 0.4.", reductant.Options{}, "UEUE", "p <- 0.7."},
		{"thresholds that are not comparable", ":- lattice(powerset([a, b, c])). p <- [a]. p <- [b]. p <- [a, c].", reductant.Options{}, "UEEE", "p <- @sup([b], [a, c])."},
		{"step (iv) removes an earlier leaf", ":- dynamic(d/0). p <- 0.5 & d. p <- q. q <- 0.7.", reductant.Options{}, "UPUE", "p <- 0.7."},
		{"a recursion stays open", "p <- 0.2. p <- 0.9 &prod p.", reductant.Options{}, "UEO", "p <- @sup(0.2, (0.9 &prod p))."},
		{"a failure step", "p <- @aver(q(b), 0.8). q(a).", reductant.Options{}, "UUE", "p <- 0.4."},
		{"an error leaves its leaf open", "p <- 0.2. p <- _ > 1.", reductant.Options{}, "UEO", "p <- @sup(0.2, _ > 1)."},
	} {
		tree := build(t, c.text, "p", c.options)
		var statuses strings.Builder
		for node := range tree.All() {
			statuses.WriteByte("OUEP"[node.Status])
		}
		rule, _ := tree.Reductant()
		if got := tree.Program.Printer().Clause(rule.Source); got != c.rule || statuses.String() != c.statuses {
			t.Errorf("%s: got %s and %s, want %s and %s", c.name, statuses.String(), got, c.statuses, c.rule)
		}
	}
}

func TestATreeStopsAtItsSizeLimit(t *testing.T) {
	tree := build(t, "p <- p & p. p <- p | p.", "p", reductant.Options{Depth: 1000, MaxNodes: 50})
	if !tree.Capped || tree.Nodes > 52 {
		t.Errorf("got %d nodes, capped: %t; want it to stop at 50", tree.Nodes, tree.Capped)
	}
}

func TestParseAtomWantsAGroundAtom(t *testing.T) {
	loaded, err := program.Parse("test.pl", "p(a). c :- !.")
	if err != nil {
		t.Fatal(err)
	}
	for atom, want := range map[string]string{"p(X)": "give X a value", "p(a), p(a)": "want a ground atom", "1 < 2": "want a ground atom", "c": "has a cut"} {
		if _, err := reductant.ParseAtom(bridge.Open(loaded), atom); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", atom, err, want)
		}
	}
}
