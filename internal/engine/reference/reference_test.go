package reference_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func load(t *testing.T, name, text, goal string) (*checked.Program, *checked.Query) {
	t.Helper()
	loaded, err := program.Parse(name, text)
	if err != nil {
		t.Fatal(err)
	}
	query, err := bridge.Open(loaded).ParseQuery("goal", goal)
	if err != nil {
		t.Fatal(err)
	}
	return bridge.Open(loaded).WithLibrary(query.Formula), query
}

// derivations lists each answer behind the labels of its steps, and last the error.
func derivations(p *checked.Program, query *checked.Query, meter *budget.Meter, options reference.Options) (string, error) {
	stepper := &reference.Stepper{Program: p, Meter: meter}
	start := stepper.Start(query.Formula, p.NewStore(query.Term))
	options.Trace = true
	var lines []string
	for answer, err := range stepper.Search(start, options).All() {
		if err != nil {
			return strings.Join(lines, "; "), reference.Uncaught(err)
		}
		line := ""
		state := start
		for _, step := range answer.Path {
			line += step.Label(state.Selected()) + " "
			state = step.State
		}
		lines = append(lines, line+p.Pair(p.Lattice.Source(answer.Degree), state.Bindings(query.Vars)))
	}
	return strings.Join(lines, "; "), nil
}

func TestDerivations(t *testing.T) {
	const average = "p(X) <- @aver(q(X), 0.8). q(a) <- 0.6."
	for _, c := range []struct {
		name, file, text, goal string
		zeros                  bool
		want                   string
	}{
		{"successful steps", "t.fpl", average, "p(X)", false, "R1 R2 <0.7, {X/a}>"},
		{"a failure step", "t.fpl", average, "p(b)", false, "R1 failure <0.4, {}>"},
		{"weak unification", "t.fpl", average + " a ~ b = 0.5.", "q(b)", false, "R2 <0.5, {}>"},
		{"rules in order", "t.fpl", "p(b) <- 0.2. p(a) <- 0.9.", "p(X)", false, "R1 <0.2, {X/b}>; R2 <0.9, {X/a}>"},
		{"bottom is abandoned", "t.fpl", "p <- q & p.", "p", false, ""},
		{"bottom is kept", "t.fpl", "p <- q & r. r.", "p", true, "R1 failure R2 <0.0, {}>"},
		{"a construct is one step", "t.fpl", "q(a). q(b) <- 0.5.", "findall(_X, q(_X), L)", false, "findall/3 <0.5, {L/[a,b]}>"},
		{"no failure step under +", "t.fpl", average, "@aver(+(q(b)), 1)", false, ""},
		{"the degree of a goal", "t.fpl", average, "q(b) on D", false, "on/2 <1.0, {D/0.0}>"},
		{"a cut", "t.pl", "p(X) :- q(X), !. p(c). q(a). q(b).", "p(X)", false, "R1 R3 !/0 <1.0, {X/a}>"},
		{"a caught error", "t.fpl", "", "catch(throw(a), E, 0.3)", false, "catch/3 <0.3, {E/a}>"},
	} {
		p, query := load(t, c.file, c.text, c.goal)
		got, err := derivations(p, query, budget.New(t.Context(), limit.Limits{Steps: 1000}), reference.Options{Zeros: c.zeros})
		if got != c.want || err != nil {
			t.Errorf("%s: got %q and %v, want %q", c.name, got, err, c.want)
		}
	}
}

func TestALackingBuiltInPassesCatch(t *testing.T) {
	p, query := load(t, "t.pl", "p :- catch(dif(a, b), _, true).", "p")
	_, err := derivations(p, query, budget.New(t.Context(), limit.Limits{}), reference.Options{})
	if !errors.As(err, new(reference.UnsupportedError)) || !strings.HasPrefix(err.Error(), "t.pl:1:12: dif/2") {
		t.Errorf("got %v, want an error at dif/2 that names it", err)
	}
}

func TestFindallCopiesSharedPartsOnce(t *testing.T) {
	p, query := load(t, "t.fpl", "d(0, a). d(N, f(T, T)) <- N > 0 & M is N - 1 & d(M, T).", "findall(_T, d(60, _T), _L) & catch(throw(_L), _, true)")
	if _, err := derivations(p, query, budget.New(t.Context(), limit.Limits{}), reference.Options{}); err != nil {
		t.Error(err)
	}
}

func TestOneStepCannotPassTheMemoryLimit(t *testing.T) {
	p, query := load(t, "t.fpl", "l(L) <- functor(T, f, 1000000) & l([T|L]).", "l([])")
	meter := budget.New(t.Context(), limit.Limits{Memory: 30 << 20})
	if _, err := derivations(p, query, meter, reference.Options{}); !errors.Is(err, limit.ErrMemory) || meter.Steps() > 2 {
		t.Errorf("got %v after %d steps, want the memory limit in the first call of functor/3", err, meter.Steps())
	}
}

func TestBlame(t *testing.T) {
	const text = `age(ann, 30). vip(cy). boss(ann, bob).
		power(X) <- boss(Y, X) & power(Y).
		count(N) <- N > 0 & M is N - 1 & count(M).
		loop <- loop.
		chief(ann). chief(X) <- boss(Y, X) & chief(Y).
		far(X) <- boss(X, Y) on _ & far(Y).
		idle <- (age(cy, _) | 0.5) & idle.`
	for goal, want := range map[string]string{
		"(age(cy, A) & A > 18) | vip(cy)":      "age(cy, A), in its conjunction",
		"@aver(age(cy, A), A > 18)":            "age(cy, A)",
		"age(cy, A) on _ & A > 18":             "age(cy, A)",
		"power(cy) | vip(cy)":                  "boss(Y, X), in its conjunction",
		"\\+ (count(3) | vip(cy))":             "N > 0, in its conjunction",
		"far(ann)":                             "boss(X, Y)",
		"idle":                                 "",
		"(age(cy, _) & vip(cy)) | loop":        "",
		"\\+ age(cy, A) & A > 18":              "",
		"(age(cy, A) & fail ; true) & A > 18":  "",
		"(+(age(cy, A)) & A > 18) | vip(cy)":   "",
		"(age(cy, _) | vip(cy)) & _Other > 18": "",
	} {
		p, query := load(t, "t.fpl", text, goal)
		got := ""
		if failure := reference.Blame(p, query, budget.New(t.Context(), limit.Limits{Steps: 500})); failure != nil {
			got = p.Show(failure.Goal.Term)
			if failure.InConjunction {
				got = fmt.Sprint(got, ", in its conjunction")
			}
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", goal, got, want)
		}
	}
	// This conjunction is left for each of its endless solutions, so a limit may fall outside it.
	p, query := load(t, "t.fpl", text, "chief(cy) | vip(cy)")
	for steps := range int64(8) {
		if reference.Blame(p, query, budget.New(t.Context(), limit.Limits{Steps: 500 + steps})) == nil {
			t.Errorf("no failure is blamed after %d steps", 500+steps)
		}
	}
}
