package tune_test

import (
	"math"
	"testing"
	"time"

	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/tune"
)

// plainLoop returns the time that running all tests under each of so many
// substitutions would take. It times the runs under one, and leaves loading out.
func plainLoop(b *testing.B, w *workload, substitutions int) time.Duration {
	p := w.mustLoad(b, w.truth)
	var goals []*eval.Goal
	for _, t := range w.tests {
		goal, err := eval.New(p).Prepare(t.goal, eval.Options{})
		if err != nil {
			b.Fatal(err)
		}
		goals = append(goals, goal)
	}
	fastest := time.Duration(math.MaxInt64)
	for range 10 {
		began := time.Now()
		for _, goal := range goals {
			if _, _, err := goal.Best(b.Context()); err != nil {
				b.Fatal(err)
			}
		}
		fastest = min(fastest, time.Since(began))
	}
	return fastest * time.Duration(substitutions)
}

func benchmarkExhaustive(b *testing.B, w *workload, substitutions int) {
	plain := plainLoop(b, w, substitutions)
	for b.Loop() {
		if result := w.fit(b, tune.Options{}); !result.Optimal {
			b.Fatal("the result is not proved optimal")
		}
	}
	b.ReportMetric(plain.Seconds()*float64(b.N)/b.Elapsed().Seconds(), "x-plain-loop")
}

// Each of these loads the program, reads the tests, tunes, and runs the tuned program.

func BenchmarkDisjunction(b *testing.B) { benchmarkExhaustive(b, weightedDisjunction(b), 395_307) }

func BenchmarkNetwork(b *testing.B) { benchmarkExhaustive(b, network(b), 1764) }

func BenchmarkContinuous(b *testing.B) {
	w := weightedRules(b, 6, 1000)
	var mean float64
	for b.Loop() {
		mean = w.fit(b, tune.Options{Continuous: true}).Deviation / float64(len(w.tests))
	}
	b.ReportMetric(mean, "mean-deviation")
}

// BenchmarkLatticeOfReals runs one program, whose degrees stay within [0,1], on the
// built-in lattice and on a file of all reals.
func BenchmarkLatticeOfReals(b *testing.B) {
	const rules = `
		d(0.11). d(0.12). d(0.13). d(0.14). d(0.15). d(0.16). d(0.17). d(0.18). d(0.19). d(0.2).
		w(D) <- d(D) & D.
		p <- (w(_) &prod w(_)) | (w(_) &prod w(_)) | (0.5 &prod w(_)).`
	for name, w := range map[string]*workload{
		"unit":  {problem: problem{text: "~tconorm = luka. ~tnorm = prod." + rules}},
		"reals": {problem: problem{text: rules, lattice: realsLattice(b)}},
	} {
		b.Run(name, func(b *testing.B) { benchmarkCount(b, w.mustLoad(b, nil)) })
	}
}

func benchmarkCount(b *testing.B, p *program.Program) {
	engine := eval.New(p)
	for b.Loop() {
		search, err := engine.Query(b.Context(), "p", eval.Options{})
		if err != nil {
			b.Fatal(err)
		}
		if count, err := search.Count(0); count != 100_000 || err != nil {
			b.Fatalf("got %d answers, %v", count, err)
		}
	}
}
