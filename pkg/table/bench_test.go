package table_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"runtime/metrics"
	"strings"
	"testing"
	"time"

	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/table"
)

const (
	trust = `trusts(Y) <- edge(n0, Y).
trusts(Z) <prod trusts(Y) &prod edge(Y, Z) with 0.99.
`
	towards = `reaches(X) <- edge(X, n0).
reaches(X) <prod edge(X, Y) &prod reaches(Y) with 0.99.
`
	widest = `path(X, Y) <- edge(X, Y).
path(X, Z) <- path(X, Y) &godel edge(Y, Z).
`
	rank = `rank(n0).
rank(Y) <- @aver(rank(X) &prod edge(X, Y), 0.2).
`
	countdown = `down(0).
down(N) <prod N > 0 & M is N - 1 & down(M) with 0.999999.
`
)

// graph returns random edges, six for each node.
func graph(edges int) string {
	var text strings.Builder
	random := rand.New(rand.NewPCG(1, 1))
	for range edges {
		fmt.Fprintf(&text, "edge(n%d, n%d) <- 0.%02d.\n", random.IntN(edges/6), random.IntN(edges/6), 5+random.IntN(95))
	}
	return text.String()
}

func parse(tb testing.TB, text string) *program.Program {
	tb.Helper()
	p, err := program.Parse("test.fpl", text)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

func best(tb testing.TB, p *program.Program, goal string) *table.Result {
	tb.Helper()
	result, err := table.Best(tb.Context(), p, goal, table.Options{})
	if err != nil || result.Count() == 0 {
		tb.Fatalf("%s has no answers: %v", goal, err)
	}
	return result
}

// BenchmarkBest times tabulation alone, on a program that is already loaded.
func BenchmarkBest(b *testing.B) {
	for _, c := range []struct {
		name, rules, goal string
		edges             int
	}{
		{"trust", trust, "trusts(Y)", 60_000},
		{"widest", widest, "path(X, Y)", 1500},
		{"table-per-node", towards, "reaches(n1)", 60_000},
		{"averages", rank, "rank(Y)", 60_000},
		{"chain", countdown, "down(1000000)", 0},
	} {
		b.Run(c.name, func(b *testing.B) {
			p := parse(b, c.rules+graph(c.edges))
			b.ReportAllocs()
			var steps int64
			for b.Loop() {
				steps += best(b, p, c.goal).TotalSteps()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(steps), "ns/step")
		})
	}
}

// BenchmarkScale loads a graph and finds the most trusted routes from one source,
// over 100,000 edges and over ten times as many. Memory is what is held at the end.
func BenchmarkScale(b *testing.B) {
	small, large := trust+graph(100_000), trust+graph(1_000_000)
	for b.Loop() {
		smallTime, smallMemory := measure(b, small)
		largeTime, largeMemory := measure(b, large)
		b.ReportMetric(largeTime.Seconds(), "s/million-edges")
		b.ReportMetric(largeMemory/(1<<20), "MiB/million-edges")
		b.ReportMetric(largeTime.Seconds()/smallTime.Seconds(), "time-ratio")
		b.ReportMetric(largeMemory/smallMemory, "memory-ratio")
	}
}

func measure(b *testing.B, text string) (elapsed time.Duration, held float64) {
	before := liveHeap()
	start := time.Now()
	result := best(b, parse(b, text), "trusts(Y)")
	elapsed = time.Since(start)
	defer runtime.KeepAlive(result)
	return elapsed, liveHeap() - before
}

func liveHeap() float64 {
	runtime.GC()
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return float64(sample[0].Value.Uint64())
}
