package bench_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/bench"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func sources(t testing.TB, w bench.Workload) []program.Source {
	text, err := bench.Programs.ReadFile("programs/" + w.Program)
	if err != nil {
		t.Fatal(err)
	}
	return []program.Source{{Name: w.Program, Data: text}, {Name: "facts.fpl", Data: w.Data().Fuzzy.Bytes()}}
}

func load(t testing.TB, sources []program.Source) *eval.Engine {
	p, err := program.Load(sources, program.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return eval.New(p)
}

func count(t testing.TB, engine *eval.Engine, goal string, options eval.Options) (answers, steps int64) {
	search, err := engine.Query(t.Context(), goal, options)
	if err == nil {
		answers, err = search.Count(0)
	}
	if err != nil {
		t.Fatal(err)
	}
	return answers, search.TotalSteps()
}

// BenchmarkRun times the search alone. Its profile guides the compiler: see "make profile".
func BenchmarkRun(b *testing.B) {
	for _, w := range slices.Concat(bench.Headline(), bench.Further(), bench.Classic(), []bench.Workload{bench.Loop(10_000_000)}) {
		if w.Command != "run" || w.Name == "load" {
			continue
		}
		b.Run(w.Name, func(b *testing.B) {
			engine := load(b, sources(b, w))
			total := int64(0)
			b.ReportAllocs()
			for b.Loop() {
				_, steps := count(b, engine, w.Goal, eval.Options{})
				total += steps
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(total), "ns/step")
		})
	}
}

// BenchmarkLoad times the way from text to the answers of a first query.
func BenchmarkLoad(b *testing.B) {
	for _, w := range []bench.Workload{bench.Load(200_000), bench.StartUp()} {
		b.Run(w.Name, func(b *testing.B) {
			text := sources(b, w)
			b.ReportAllocs()
			for b.Loop() {
				count(b, load(b, text), w.Goal, eval.Options{})
			}
		})
	}
}

// BenchmarkQuery times a small query on an engine that is kept.
func BenchmarkQuery(b *testing.B) {
	w := bench.Load(200_000)
	engine := load(b, sources(b, w))
	count(b, engine, w.Goal, eval.Options{})
	b.ReportAllocs()
	for b.Loop() {
		count(b, engine, w.Goal, eval.Options{})
	}
}

func TestSmallWorkloadsAgreeWithTheReference(t *testing.T) {
	for _, w := range []bench.Workload{bench.Qsort(50), bench.Similar(20), bench.Load(500), bench.Loop(500), bench.StartUp()} {
		engine := load(t, sources(t, w))
		if w.Name == "similar" {
			w.Goal = "close_to(u1, W)"
		}
		answers, steps := count(t, engine, w.Goal, eval.Options{})
		wantAnswers, wantSteps := count(t, engine, w.Goal, eval.Options{Reference: true})
		if answers == 0 || answers != wantAnswers || steps != wantSteps {
			t.Errorf("%s: got %d answers in %d steps, want %d in %d, and some", w.Name, answers, steps, wantAnswers, wantSteps)
		}
	}
}

func TestClassicProgramsSucceed(t *testing.T) {
	for _, w := range slices.Concat(bench.Classic(), bench.HeldOut()) {
		if strings.HasPrefix(w.Program, "classic/") {
			if answers, _ := count(t, load(t, sources(t, w)), "once(top)", eval.Options{}); answers != 1 {
				t.Errorf("%s does not find its result", w.Name)
			}
		}
	}
}
