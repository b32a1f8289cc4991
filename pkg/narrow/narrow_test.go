package narrow_test

import (
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/narrow"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

const peano = "add(z, N) -> N.\nadd(s(M), N) -> s(add(M, N)).\n"

func load(t testing.TB, text string) (*narrow.Engine, error) {
	t.Helper()
	p, err := program.Parse("test.fpl", text)
	if err != nil {
		t.Fatal(err)
	}
	return narrow.New(p)
}

func engine(t testing.TB, text string) *narrow.Engine {
	t.Helper()
	e, err := load(t, text)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func query(t testing.TB, e *narrow.Engine, goal string, options narrow.Options) *narrow.Search {
	t.Helper()
	search, err := e.Query(t.Context(), goal, options)
	if err != nil {
		t.Fatal(err)
	}
	return search
}

// take returns up to most answers, and the error that came instead of more.
func take(search *narrow.Search, most int) (texts []string, err error) {
	for answer, err := range search.Answers() {
		if err != nil {
			return texts, err
		}
		texts = append(texts, answer.String())
		if len(texts) == most {
			break
		}
	}
	return texts, nil
}

func TestAnswers(t *testing.T) {
	const (
		from    = "from(N) -> [N|from(s(N))].\n"
		colours = "colour(car) -> red. id(X) -> X. colour ~ tone = 0.8. car ~ van = 0.5.\n"
	)
	for _, c := range []struct {
		name, program, goal string
		options             narrow.Options
		first               int
		want                string
	}{
		{name: "a value", program: peano, goal: "s(X)", want: "<1.0, s(X), {}>"},
		{name: "a variable", program: peano, goal: "X", want: "<1.0, X, {}>"},
		{name: "failure", program: peano, goal: "s(add(a, z))"},
		{name: "inversion", program: peano + "two(s(s(z))) -> yes.", goal: "two(add(X, Y))",
			want: "<1.0, yes, {X/z, Y/s(s(z))}> <1.0, yes, {X/s(z), Y/s(z)}> <1.0, yes, {X/s(s(z)), Y/z}>"},
		{name: "hidden variables", program: "f([X|Y], Z) -> p(Y, X, Z).", goal: "f(L, _Z)", want: "<1.0, p(_1,_2,_3), {L/[_2|_1]}>"},
		{name: "an argument that is not needed", program: "loop -> loop. first(X, _) -> X.", goal: "first(a, loop)", want: "<1.0, a, {}>"},
		{name: "head", program: from, goal: "from(z)", options: narrow.Options{Head: true}, want: "<1.0, [z|from(s(z))], {}>"},
		{name: "an endless branch first", program: "f(a) -> f(a). f(b) -> g. g -> done.", goal: "f(X)", first: 1, want: "<1.0, done, {X/b}>"},
		{name: "copies choose apart", program: "coin -> h. flip -> t. coin ~ flip = 0.5. twice(X) -> p(X, X).", goal: "twice(coin)",
			want: "<1.0, p(h,h), {}> <0.5, p(h,t), {}> <0.5, p(t,h), {}> <0.5, p(t,t), {}>"},
		{name: "numbers are constructors", program: "f(1) -> int. f('1') -> atom. f(1.0) -> float. f(99999999999999999999) -> big.",
			goal: "[f(1.0), f('1'), f(1), f(99999999999999999999)]", want: "<1.0, [float,atom,int,big], {}>"},
		{name: "many constructors", program: "f(a)->1. f(b)->2. f(c)->3. f(d)->4. f(e)->5. f(g)->6. f(h)->7. f(i)->8. f(j)->9. j ~ k = 0.5.",
			goal: "p(f(i), f(k))", want: "<0.5, p(8,9), {}>"},
		{name: "the infimum", program: colours, goal: "tone(id(van))", want: "<0.5, red, {}>"},
		{name: "another t-norm, at each step", program: colours + "~tnorm = prod.", goal: "tone(id(van))", want: "<0.32, red, {}>"},
		{name: "a cut", program: colours + ":- lambda_cut(0.6).", goal: "tone(van)"},
		{name: "weak unification off", program: colours + ":- set_fasill_flag(weak_unification, false).", goal: "tone(car)"},
		{name: "a threshold ends a branch", program: "f -> a. g -> g. f ~ g = 0.5.", goal: "f", options: narrow.Options{Threshold: "0.6"}, want: "<1.0, a, {}>"},
		{name: "a depth limit", program: peano + ":- set_fasill_flag(depth_limit, 2).", goal: "add(X, z)", want: "<1.0, z, {X/z}> <1.0, s(z), {X/s(z)}>"},
		{name: "intervals", program: ":- lattice(interval). f(a) -> yes. f ~ g = i(0.2, 0.9). a ~ b = i(0.5, 0.6).", goal: "g(b)", want: "<i(0.2,0.6), yes, {}>"},
		{name: "incomparable degrees", program: ":- lattice(chains([[bot, x, top], [bot, y, top]])). f(a) -> yes. f ~ g = x. a ~ b = y.", goal: "p(g(a), f(b))"},
	} {
		t.Run(c.name, func(t *testing.T) {
			c.options.Limits.Steps = 1000
			got, err := take(query(t, engine(t, c.program), c.goal, c.options), c.first)
			if strings.Join(got, " ") != c.want || err != nil {
				t.Errorf("got %v, %v; want %s", got, err, c.want)
			}
		})
	}
}

// The branches of a derivation must not see each other's bindings, however many
// came before the fork.
func TestForksAfterManyBindings(t *testing.T) {
	const length = 50
	e := engine(t, arithmetic+"ones([]) -> z. ones([a|Xs]) -> ones(Xs). ones([b|Xs]) -> s(ones(Xs)).")
	var variables []string
	for i := range length {
		variables = append(variables, fmt.Sprint("V", i))
	}
	got, err := take(query(t, e, "equal(s(z), ones(["+strings.Join(variables, ",")+"]))", narrow.Options{}), 0)
	if distinct := slices.Compact(slices.Sorted(slices.Values(got))); len(distinct) != length || len(got) != length || err != nil {
		t.Fatalf("got %d answers, %v; want %d distinct ones", len(got), err, length)
	}
	for _, answer := range got {
		if strings.Count(answer, "/b") != 1 || strings.Count(answer, "/a") != length-1 {
			t.Errorf("got %s, want one b and the rest a", answer)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"or(t, _) -> t.\nor(_, t) -> t.":                           "2:1: or/2 has no definitional tree: rule 1 (or(t, _) -> t) and rule 2 (or(_, t) -> t) overlap",
		"c -> a.\nc -> b.":                                         "2:1: c/0 has no definitional tree: rule 1 (c -> a) and rule 2 (c -> b) overlap",
		"f(a, b, _) -> 1.\nf(b, _, a) -> 2.\nf(_, a, b) -> 3.":     "1:1: f/3 has no definitional tree: there is no position at which all of rule 1",
		"same(X, X) -> yes.":                                       "1:9: rule 1 (same(X, X) -> yes) is not left-linear: X occurs twice",
		"g(a) -> a.\nf(s(g(X))) -> X.":                             "2:5: rule 2 (f(s(g(X))) -> X) has the defined function g/1 inside a pattern",
		"f(X) -> p(X, Y).":                                         "1:14: rule 1 (f(X) -> p(X, Y)) has an extra variable: Y",
		"f(s(X)) -> X.\nf/1 ~ s/1 = 0.5.":                          "1:3: rule 1 (f(s(X)) -> X) matches the constructor s/1, but an equation makes it similar to the function f/1",
		"colour(car) -> red.\neq(colour, red) = 0.5.":              "2:1: the function colour/1 cannot be similar to the constructor red/0",
		"colour(car) -> red.\ncolour ~ x = 0.5.\nx ~ car = 0.5.\n": "3:1: the function colour/1 cannot be similar to the constructor car/0",
		"X -> a.":     "1:1: X cannot be the left side of a rule",
		"[X|_] -> X.": "1:1: [X|_] cannot be the left side of a rule",
		"p(a).":       "1:1: this is a rule of a logic program",
	} {
		if _, err := load(t, text); err == nil || !strings.HasPrefix(err.Error(), "test.fpl:"+want) {
			t.Errorf("%s\ngot  %v\nwant %s", text, err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	e := engine(t, peano+"grow(z, X) -> X. grow(s(N), X) -> grow(N, p(X, X)).")
	got, err := take(query(t, e, "add(X, z)", narrow.Options{Limits: limit.Limits{Steps: 3}}), 0)
	if len(got) != 2 || !errors.Is(err, limit.ErrSteps) {
		t.Errorf("within 3 steps got %v, %v; want two answers and the step limit", got, err)
	}
	// The value is small while its halves are shared, but its text is not.
	_, err = take(query(t, e, "grow("+numeral(80)+", a)", narrow.Options{Limits: limit.Limits{Memory: 16 << 20}}), 0)
	if !errors.Is(err, limit.ErrMemory) {
		t.Errorf("for a value of 2^80 symbols got %v, want the memory limit", err)
	}
}

func TestSearchResumes(t *testing.T) {
	search := query(t, engine(t, peano), "add(X, z)", narrow.Options{})
	if count, err := search.Count(2); count != 2 || err != nil {
		t.Fatalf("counted %d, %v", count, err)
	}
	if got, _ := take(search, 1); !slices.Equal(got, []string{"<1.0, s(s(z)), {X/s(s(z))}>"}) {
		t.Errorf("got %v, want the third answer", got)
	}
}

func TestConcurrentQueries(t *testing.T) {
	e := engine(t, peano+"add ~ plus = 0.5. z ~ zero = 0.7.")
	var group sync.WaitGroup
	for range 4 {
		search := query(t, e, "plus(s(zero), stranger)", narrow.Options{})
		group.Go(func() {
			if got, err := take(search, 0); !slices.Equal(got, []string{"<0.5, s(stranger), {}>"}) {
				t.Errorf("got %v, %v", got, err)
			}
		})
	}
	group.Wait()
}

func numeral(n int) string { return strings.Repeat("s(", n) + "z" + strings.Repeat(")", n) }

// arithmetic builds large terms from short goals. In each of its shapes, the
// term around a step grows to the size of the number.
const arithmetic = peano + `
	add ~ plus = 0.9.
	tenfold(z) -> z.
	tenfold(s(N)) -> s(s(s(s(s(s(s(s(s(s(tenfold(N))))))))))).
	nested(z) -> z.
	nested(s(N)) -> plus(nested(N), z).
	equal(z, z) -> yes.
	equal(s(M), s(N)) -> equal(M, N).
`

func power(digits int) string {
	return strings.Repeat("tenfold(", digits) + "s(z)" + strings.Repeat(")", digits)
}

type shape struct{ name, goal string }

func shapes() []shape {
	return []shape{{"add", "add(%[1]s, %[1]s)"}, {"nested", "nested(%s)"}, {"solve", "equal(X, %s)"}}
}

func solve(t testing.TB, e *narrow.Engine, goal string) (steps int64) {
	search := query(t, e, goal, narrow.Options{})
	answers := 0
	for _, err := range search.Answers() {
		answers++
		if err != nil {
			t.Fatal(err)
		}
	}
	if answers != 1 {
		t.Fatalf("%s has %d answers, want 1", goal, answers)
	}
	return search.TotalSteps()
}

// Work on an immutable term allocates, so allocations count it without a clock.
func TestStepCostIsFlatAndNeedsNoStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(256 << 10))
	e := engine(t, arithmetic)
	for _, s := range shapes() {
		cost := func(digits int) float64 {
			var steps int64
			allocations := testing.AllocsPerRun(1, func() { steps = solve(t, e, fmt.Sprintf(s.goal, power(digits))) })
			return allocations / float64(steps)
		}
		if small, large := cost(3), cost(4); large > 1.25*small {
			t.Errorf("%s: %.1f allocations a step at 1,000, but %.1f at 10,000", s.name, small, large)
		}
	}
}
