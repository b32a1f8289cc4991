package tuning

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

func searchOf(t *testing.T, rules, tests string) *search {
	t.Helper()
	parsed, err := parser.ParseFile(&ast.File{Name: "p.fpl", Text: rules}, parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p, err := program.Check(program.Input{Clauses: parsed.Clauses})
	if err != nil {
		t.Fatal(err)
	}
	read, err := ReadTests(p, &ast.File{Name: "t.fpl", Text: tests})
	if err != nil {
		t.Fatal(err)
	}
	task, err := newTask(p, read, Options{})
	if err != nil {
		t.Fatal(err)
	}
	s, err := newSearch(t.Context(), task)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func (t *task) names(symbols []int) (names []string) {
	for _, i := range symbols {
		names = append(names, t.symbols[i].Name)
	}
	return names
}

func TestOnlyControllingSymbolsNeedValuesToDerive(t *testing.T) {
	for rules, want := range map[string]string{
		"p <- #a &prod (1 > 0 -> #b ; 0.2).":            "[]",
		"p <- r(0.5). r(X) <- #a &prod X.":              "[]",
		"p <- q(a). q(b) <- #a. a ~ b = #s.":            "[]",
		`p <- #a & \+ q. q <- #b.`:                      "[#b]",
		"p <- (q -> #a ; 0.2). q <- #b.":                "[#b]",
		"p <- #a & 0.4 > #b.":                           "[#b]",
		"p <- q(a). q(b) <- #a. a ~ b = #s. ~lcut=0.5.": "[#s]",
		"p <- q(a). q(b). a ~ b = #s. ~tnorm = #t.":     "[#&t]",
		"p <- #a & (q on D) & D > 0. q <- #b.":          "[#a #b]",
		"p <- (#a on D) & q(D). q(X) <- X.":             "[]",
		"p <- G = (\\+ q) & G. q <- #b.":                "[#b]",
	} {
		task := searchOf(t, rules, "0.5 -> p.").task
		if got := fmt.Sprint(task.names(task.derivations[0].controlling)); got != want {
			t.Errorf("%s: the controlling symbols are %s, want %s", rules, got, want)
		}
	}
}

func TestTestsShareStepsAndFallIntoGroups(t *testing.T) {
	s := searchOf(t, "base <- #a &prod #b. p(X) <- base |prod X. q <- #c. r <- 0.5.", "0.1 -> p(0.2). 0.3 -> q. 0.2 -> p(0.4). 0.9 -> r.")
	var got []string
	for _, g := range s.groups {
		got = append(got, fmt.Sprint(s.task.names(g.symbols), len(g.steps)))
	}
	// The product, a sum for each of two tests, and those tests.
	if want := []string{"[#a #b] 5", "[#c] 1", "[] 1"}; !slices.Equal(got, want) {
		t.Errorf("got the groups %q, want %q", got, want)
	}
}

// Local search has no part here, so a bound that prunes too much cannot hide behind it.
func TestBranchAndBoundAgreesWithAPlainLoop(t *testing.T) {
	property.Check(t, 15, func(r *property.Source) error {
		var formula func(depth int) string
		formula = func(depth int) string {
			if depth == 0 {
				return r.Pick("#a", "#b", "#c", "#d", "X", "Y")
			}
			return fmt.Sprintf("%s(%s, %s)", r.Pick("&prod", "&luka", "|prod", "|godel", "@aver", "@pref", "#?k"), formula(depth-1), formula(r.IntN(depth)))
		}
		rules := ":- connective(@pref(X, Y) = (3 * X + Y) / 4). p(X, Y) <- " + formula(3) + ". p(X, Y) <- " + formula(1) + "."
		tests := ""
		for range 4 {
			tests += fmt.Sprintf("0.%d -> p(0.%d, 0.%d). ", r.IntN(100), r.IntN(10), r.IntN(10))
		}
		s := searchOf(t, rules, tests)
		for _, g := range s.groups {
			for len(g.open) > 0 {
				s.exhaust(g)
			}
			if want := leastByLoop(s.worker(0), g, 0); math.Abs(g.best.cost.deviation-want) > 1e-9 {
				return fmt.Errorf("got %v, want %v for\n%s\n%s", g.best.cost.deviation, want, rules, tests)
			}
		}
		return nil
	})
}

func leastByLoop(w *worker, g *group, level int) float64 {
	if level == len(g.symbols) {
		total, _ := w.run(g.steps, cost{}, unlimited())
		return total.deviation
	}
	least := math.Inf(1)
	for _, candidate := range w.task.symbols[g.symbols[level]].candidates {
		w.values[g.symbols[level]] = candidate
		least = min(least, leastByLoop(w, g, level+1))
	}
	return least
}

func TestSolveDamped(t *testing.T) {
	got := solveDamped([][]float64{{4}, {2, 5}, {0, 1, 3}}, []float64{0, -5, 7}, 0)
	if want := []float64{1, -2, 3}; !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
		t.Errorf("got %v, want %v", got, want)
	}
}
