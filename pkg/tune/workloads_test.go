package tune_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/tune"
)

// A workload is a symbolic program with tests. They expect the degrees that it
// has under some values, plus noise.
type workload struct {
	problem
	truth map[string]string
}

func (w *workload) expect(tb testing.TB, goals []string, noise func() float64) *workload {
	tb.Helper()
	engine := eval.New(w.mustLoad(tb, w.truth))
	for _, goal := range goals {
		w.tests = append(w.tests, test{fmt.Sprintf("%.9f", min(1, max(0, firstDegree(tb.Context(), engine, goal)+noise()))), goal})
	}
	return w
}

func (w *workload) mustLoad(tb testing.TB, values map[string]string) *program.Program {
	tb.Helper()
	p, err := w.load(w.text, values)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

// fit loads the program and tunes it.
func (w *workload) fit(tb testing.TB, options tune.Options) *tune.Result {
	tb.Helper()
	options.Tests = []program.Source{w.testFile()}
	result, err := tune.Fit(tb.Context(), w.mustLoad(tb, nil), options)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// weightedDisjunction has four weights and three connectives, so 11⁴ × 3³ = 395,307
// substitutions, and 20 tests. Their noise is large, which keeps pruning from having it easy.
func weightedDisjunction(tb testing.TB) *workload {
	random := rand.New(rand.NewPCG(1, 1))
	w := &workload{truth: map[string]string{"#w1": "0.3", "#w2": "0.8", "#w3": "0.5", "#w4": "0.2", "#|c1": "prod", "#|c2": "luka", "#|c3": "godel"}}
	w.text = "score(X) <- (#w1 &prod f1(X)) #|c1 ((#w2 &prod f2(X)) #|c2 ((#w3 &prod f3(X)) #|c3 (#w4 &prod f4(X)))).\n"
	var goals []string
	for item := range 20 {
		for feature := 1; feature <= 4; feature++ {
			w.text += fmt.Sprintf("f%d(i%d) <- %.2f.\n", feature, item, 0.01+0.98*random.Float64())
		}
		goals = append(goals, fmt.Sprintf("score(i%d)", item))
	}
	return w.expect(tb, goals, func() float64 { return random.Float64() - 0.5 })
}

func realsLattice(tb testing.TB) *program.Source {
	tb.Helper()
	text, err := os.ReadFile("testdata/reals.lat.pl")
	if err != nil {
		tb.Fatal(err)
	}
	return &program.Source{Name: "reals.lat.pl", Data: text}
}

// network has 4 inputs, 8 hidden nodes and 3 outputs, over all reals. The activation
// of the hidden layer and two of its biases are open: 4 × 21² = 1,764 substitutions.
// There is a test for each output on each of 150 inputs.
func network(tb testing.TB) *workload {
	random := rand.New(rand.NewPCG(2, 2))
	w := &workload{truth: map[string]string{"#@act": "tanh", "#b0": "0.3", "#b1": "-0.6"}}
	w.lattice = realsLattice(tb)
	weight := func() string { return fmt.Sprintf("%.3f", 2*random.Float64()-1) }
	layer := func(bias string, inputs []string) string {
		for _, input := range inputs {
			bias += fmt.Sprintf(" |add (%s &prod %s)", weight(), input)
		}
		return bias
	}
	const inputs = "(A, B, C, D)"
	var hidden []string
	for i := range 8 {
		bias := weight()
		if i < 2 {
			bias = fmt.Sprintf("#b%d", i)
		}
		hidden = append(hidden, fmt.Sprintf("hidden%d%s", i, inputs))
		w.text += fmt.Sprintf("%s <- #@act(%s).\n", hidden[i], layer(bias, []string{"A", "B", "C", "D"}))
	}
	for i := range 3 {
		w.text += fmt.Sprintf("out%d%s <- %s.\n", i, inputs, layer(weight(), hidden))
		w.text += fmt.Sprintf("class%[1]d%[2]s <- @softmax(out%[1]d%[2]s, out0%[2]s, out1%[2]s, out2%[2]s).\n", i, inputs)
	}
	var goals []string
	for range 150 {
		args := strings.Join([]string{weight(), weight(), weight(), weight()}, ", ")
		for i := range 3 {
			goals = append(goals, fmt.Sprintf("class%d(%s)", i, args))
		}
	}
	return w.expect(tb, goals, func() float64 { return (random.Float64() - 0.5) / 2 })
}

// weightedRules has rules of three weighted inputs each, and a weight for each
// rule. They meet in a probabilistic sum. The tests are exact.
func weightedRules(tb testing.TB, rules, rows int) *workload {
	random := rand.New(rand.NewPCG(3, 3))
	w := &workload{truth: map[string]string{}}
	weight := func() string {
		name := fmt.Sprintf("#w%d", len(w.truth))
		w.truth[name] = fmt.Sprintf("%.4f", 0.1+0.7*random.Float64())
		return name
	}
	var inputs, parts []string
	input := func() string {
		inputs = append(inputs, fmt.Sprintf("X%d", len(inputs)))
		return weight() + " &prod " + inputs[len(inputs)-1]
	}
	for i := range rules {
		or := []string{"|luka", "|godel", "|prod"}[i%3]
		parts = append(parts, fmt.Sprintf("(%s &prod %s(%s, %s, %s))", weight(), or, input(), input(), input()))
	}
	w.text = fmt.Sprintf("risk(%s) <- %s.\n", strings.Join(inputs, ", "), strings.Join(parts, " |prod "))
	var goals []string
	for range rows {
		cells := make([]string, len(inputs))
		for i := range cells {
			cells[i] = fmt.Sprintf("%.3f", random.Float64())
		}
		goals = append(goals, "risk("+strings.Join(cells, ", ")+")")
	}
	return w.expect(tb, goals, func() float64 { return 0 })
}
