package pe_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/textdiff"
	"github.com/fuzzpe/fuzzpe/internal/testkit/contract"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/pe"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

var update = flag.Bool("update", false, "rewrite the residuals in testdata")

// residualMark divides a file of testdata into a program and its residual.
const residualMark = "\n% ---- residual\n"

// TestPitfalls specializes programs on which a careless step changes an answer.
// Each names its options and further goals in comments.
func TestPitfalls(t *testing.T) {
	files, err := filepath.Glob("testdata/*")
	if err != nil || len(files) == 0 {
		t.Fatalf("no programs: %v", err)
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			data, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			text, want, _ := strings.Cut(string(data), residualMark)
			trial := readTrial(file, text)
			if _, err := trial.run(); err != nil {
				t.Fatal(err)
			}
			got := specialize(t, file, text, trial.options)
			if *update {
				want = got
				err = os.WriteFile(file, []byte(text+residualMark+got), 0o644)
			}
			if err != nil || got != want {
				t.Errorf("the residual has changed (%v):\n%s", err, textdiff.Unified(want, got))
			}
		})
	}
}

func readTrial(name, text string) trial {
	t := trial{contract.Check{Name: name, Original: text}, pe.Options{Explain: true}}
	for line := range strings.Lines(text) {
		switch key, value, _ := strings.Cut(strings.TrimSpace(line), ": "); key {
		case "% entry":
			t.options.Entries = append(t.options.Entries, value)
			t.check.Goals = append(t.check.Goals, value)
		case "% goal":
			t.check.Goals = append(t.check.Goals, value)
		case "% threshold":
			t.options.Threshold = value
		case "% depth":
			t.options.Depth, _ = strconv.Atoi(value)
		}
	}
	return t
}

func parse(t *testing.T, name, text string) *program.Program {
	t.Helper()
	p, err := program.Parse(name, text)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func specialize(t *testing.T, name, text string, options pe.Options) string {
	t.Helper()
	result, err := pe.Specialize(t.Context(), parse(t, name, text), options)
	if err != nil {
		t.Fatal(err)
	}
	return result.Program.String()
}

func TestBadOptions(t *testing.T) {
	p := parse(t, "p.fpl", "price(a, 1).")
	for want, options := range map[string]pe.Options{
		"no entry":                   {},
		"an entry is one atom":       {Entries: []string{"price(X, Y) & price(Y, X)"}},
		"entry:1:1: an entry is one": {Entries: []string{"X"}},
		"is/2 is built in":           {Entries: []string{"X is 1"}},
		"did you mean price/2?":      {Entries: []string{"price(X)"}},
		"entry:1:":                   {Entries: []string{"price(X,"}},
		"1.5 is not a degree":        {Entries: []string{"price(X, Y)"}, Threshold: "1.5"},
		"got the depth -1":           {Entries: []string{"price(X, Y)"}, Depth: -1},
	} {
		if _, err := pe.Specialize(t.Context(), p, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want an error that says %q", options, err, want)
		}
	}
}

// Each step of these calls walks or copies all that the earlier steps have built.
func TestEndlessCallsOnGrowingTerms(t *testing.T) {
	for _, text := range []string{
		"p :- d(a). d(X) :- ground(X), d(f(X, X)).",
		"p :- d(a). d(X) :- copy_term(X, Y), d(f(X, Y)).",
		"p :- d([a]). d(X) :- findall(Y, (Y = X ; Y = X), L), d(L).",
		"p :- d(a, a). d(X, Y) :- X == Y, d(s(X), s(Y)).",
	} {
		if got := specialize(t, "p.pl", text, pe.Options{Entries: []string{"p"}}); !strings.HasSuffix(got, "\n\np :- fail.\n") {
			t.Errorf("%s\ngot %s, want a p without answers", text, got)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := pe.Specialize(ctx, parse(t, "p.fpl", "p(X) <- q(X). q(a)."), pe.Options{Entries: []string{"p(X)"}})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want %v", err, context.Canceled)
	}
}

func TestConcurrentCallsGiveTheSameBytes(t *testing.T) {
	w := newWriter(property.Seeded(3))
	w.common()
	options := pe.Options{Entries: []string{w.interpreter(), w.matcher()}, Explain: true}
	p := parse(t, w.name(), w.text.String())
	texts := make([]string, 4)
	var running sync.WaitGroup
	for i := range texts {
		running.Go(func() {
			result, err := pe.Specialize(t.Context(), p, options)
			if err != nil {
				t.Error(err)
				return
			}
			texts[i] = result.Program.String()
		})
	}
	running.Wait()
	if distinct := slices.Compact(texts); len(distinct) != 1 {
		t.Errorf("got two programs:\n%s", textdiff.Unified(distinct[0], distinct[1]))
	}
}

// A faultyContext panics where the specializer polls it.
type faultyContext struct{ context.Context }

func (faultyContext) Err() error { panic("broken") }

func TestPanicLeavesTheProgramAsItIs(t *testing.T) {
	p := parse(t, "p.pl", "p(X) :- q(X). q(1).")
	result, err := pe.Specialize(faultyContext{t.Context()}, p, pe.Options{Entries: []string{"p(X)"}})
	if err != nil || result.Program != p || len(result.Warnings) != 1 || !strings.Contains(result.Warnings[0].Message, "broken") {
		t.Errorf("got %v and %v, want the original and a warning", result, err)
	}
}

// So many rules, with so little fuel, get the plain strategy and a brief clean-up.
func TestLargeProgramKeepsTheContract(t *testing.T) {
	const predicates = 2100
	var text strings.Builder
	for i := range predicates {
		fmt.Fprintf(&text, "p%d(X, left(Y)) <- 0.9 &prod p%d(X, Y).\n", i, 2*i+1)
		fmt.Fprintf(&text, "p%d(X, right(Y)) <- 0.8 &prod p%d(X, Y).\n", i, 2*i+2)
	}
	for i := predicates; i <= 2*predicates; i++ {
		fmt.Fprintf(&text, "p%d(_, %d).\n", i, i)
	}
	check := contract.Check{Name: "tree.fpl", Original: text.String(), Goals: []string{"p0(a, left(right(left(right(left(right(left(right(Y)))))))))"}}
	answers, err := trial{check, pe.Options{Entries: []string{"p0(X, Y)"}, Limits: limit.Limits{Steps: 10}}}.run()
	if err != nil || answers != 8 {
		t.Errorf("got %d answers, want 8: %.500v", answers, err)
	}
}
