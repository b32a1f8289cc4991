package narrowing_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/narrowing"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/unfold"
)

// An outcome is the top of a narrowing tree.
type outcome struct {
	// lengths has those of each answer's derivations, shortest first.
	lengths map[string][]int
	// ended says that the tree has no more, and crowded that it was too wide to see.
	ended, crowded bool
}

// explore goes down to a depth. Under head it keeps only the root of a value,
// since unfolding may have evaluated more of the rest.
func explore(t *testing.T, s *narrowing.System, goal ast.Term, head bool) outcome {
	const depth, width = 7, 100
	n := narrower(t, s, goal, narrowing.Options{Head: head})
	o := outcome{lengths: map[string][]int{}}
	for open := []narrowing.State{n.Start()}; len(open) > 0; open = open[1:] {
		state := open[0]
		o.crowded = len(open) > width
		if o.crowded || state.Steps > depth {
			return o
		}
		if state.Final() {
			value, bindings, _ := n.Result(state)
			if _, isVar := value.(ast.Var); head && !isVar {
				value = ast.Atom(root(value).Name)
			}
			key := canonical(s.Program.Lattice.Source(state.Degree), instance(goal, bindings), value)
			o.lengths[key] = append(o.lengths[key], state.Steps)
		}
		for _, step := range must(n.Successors(state)) {
			open = append(open, step.Next)
		}
	}
	o.ended = true
	return o
}

// breach says how after breaks the promise of unfolding, or returns "".
func breach(before, after outcome, sameNumber bool) string {
	if before.crowded || after.crowded {
		return ""
	}
	for key, lengths := range before.lengths {
		switch now := after.lengths[key]; {
		case len(now) == 0:
			return "lost " + key
		case now[0] > lengths[0]:
			return "a longer derivation for " + key
		case before.ended && sameNumber && len(now) != len(lengths):
			return "another number of " + key
		}
	}
	if before.ended && (!after.ended || len(after.lengths) != len(before.lengths)) {
		return "no end, or a new answer"
	}
	return ""
}

func unfolded(t *testing.T, s *narrowing.System, rounds int) *unfold.Result {
	t.Helper()
	result, err := unfold.Program(t.Context(), bridge.Seal(s.Program), unfold.Options{Rounds: rounds})
	if err != nil {
		t.Fatalf("%v in\n%v", err, s.Program)
	}
	return result
}

func TestUnfoldingKeepsAnswersAndLaziness(t *testing.T) {
	shorter := map[bool]int{}
	property.Check(t, 600, func(s *property.Source) error {
		g := newGenerator(s)
		text := g.program(g.setting(), pick(g, 0, 0.2, 0.2, 0.4))
		original := compile(t, text)
		residual := unfolded(t, original, 1+s.IntN(2)).Program.String()
		if residual == original.Program.String() {
			return nil
		}
		reloaded := compile(t, residual)
		similarFunctions := strings.Contains(text, "f ~ g") || strings.Contains(text, "h ~ k")
		for i := range 16 {
			goal := g.call()
			head := i%2 == 0
			before := explore(t, original, goal, head)
			after := explore(t, reloaded, goal, head)
			if fault := breach(before, after, !similarFunctions); fault != "" {
				return fmt.Errorf("%s, head %t: %s\nbefore %v\nafter  %v\n%s\n%s", ast.Format(goal), head, fault, before, after, text, residual)
			}
			if before.ended && fmt.Sprint(before) != fmt.Sprint(after) {
				shorter[original.Program.Similarity != nil]++
			}
		}
		return nil
	})
	if shorter[false] < 150 || shorter[true] < 150 {
		t.Errorf("too few goals got shorter, without and with similarity: %v", shorter)
	}
}

const peano = "add(z, N) -> N.\nadd(s(M), N) -> s(add(M, N)).\n"

// Each case is about its first rule.
func TestUnfoldingOneRule(t *testing.T) {
	for _, c := range []struct{ name, program, into, reason string }{
		{name: "by cases", program: "double(X) -> add(X, X).\n" + peano,
			into: "double(z) -> z. double(s(M)) -> s(add(M, s(M)))."},
		{name: "an inner needed call", program: "sum(X, Y, Z) -> add(add(X, Y), Z).\n" + peano,
			into: "sum(z, Y, Z) -> add(Y, Z). sum(s(M), Y, Z) -> add(s(add(M, Y)), Z)."},
		{name: "under a constructor", program: "from(N) -> [N|from(s(N))].", into: "from(N) -> [N, s(N)|from(s(s(N)))]."},
		{name: "a similar constructor that is used up", program: "f(X) -> g(X). g(a) -> yes. a ~ b = 0.5.", into: "f(a) -> yes."},
		{name: "beside similar functions", program: "f(X) -> add(X, z). g(a) -> a. h(b) -> b. g ~ h = 0.5.\n" + peano,
			into: "f(z) -> z. f(s(M)) -> s(add(M, z))."},
		{name: "a binding under a constructor", program: "f(X) -> s(add(X, z)).\n" + peano, reason: "under a constructor"},
		{name: "another order", program: "f(X, a) -> add(X, z).\n" + peano, reason: "in another order"},
		{name: "a degree", program: "f(X) -> tone(X). colour(car) -> red. colour ~ tone = 0.8.", reason: "no place for a degree"},
		{name: "copies that choose", program: "double(X) -> add(X, X). coin -> z. flip -> s(z). coin ~ flip = 0.5.\n" + peano, reason: "X occurs twice"},
		{name: "copies of a similar constructor", program: "f(X) -> g(X, X). g(a, Y) -> Y. a ~ b = 0.5.", reason: "X occurs twice"},
		{name: "a new wait beside a similar function", program: "f(X) -> add(X, z). g(_) -> a. f ~ g = 0.5.\n" + peano, reason: "would wait"},
		{name: "a degree paid at each step", program: "f(X) -> add(X, z). add ~ plus = 0.5. ~tnorm = prod.\n" + peano, reason: "how many steps"},
		{name: "a depth limit", program: "f(X) -> add(X, z). :- set_fasill_flag(depth_limit, 3).\n" + peano, reason: "depth_limit"},
		{name: "failure", program: "f(X) -> add(a, X).\n" + peano, reason: "no rule applies"},
		{name: "a loop", program: "loop -> loop.", reason: "the same rule again"},
	} {
		t.Run(c.name, func(t *testing.T) {
			step := unfolded(t, compile(t, c.program), 1).Steps[0]
			if c.into == "" && (step.Unfolded || !slices.Equal(step.After, []string{step.Before})) ||
				c.into != "" && strings.Join(step.After, " ") != c.into || !strings.Contains(step.Explanation, c.reason) {
				t.Errorf("got %q because %s; want %q because of %q", step.After, step.Explanation, c.into, c.reason)
			}
		})
	}
}
