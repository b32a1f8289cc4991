package credit

import (
	"bytes"
	"context"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/ui/cli"
)

// TestGeneratedCodeIsUpToDate runs the go:generate line of this package, but to standard output.
func TestGeneratedCodeIsUpToDate(t *testing.T) {
	_, line, _ := strings.Cut(string(read(t, "doc.go")), "cmd/fuzzpe ")
	var args []string
	for _, word := range regexp.MustCompile(`"[^"]*"|\S+`).FindAllString(line, -1) {
		args = append(args, strings.Trim(word, `"`))
	}
	args = append(args[:slices.Index(args, "-o")], "--package", "credit")
	var source, faults bytes.Buffer
	if status := cli.Main(t.Context(), args, cli.Streams{Out: &source, Err: &faults}); status != 0 {
		t.Fatalf("got status %d: %s", status, &faults)
	}
	if !bytes.Equal(source.Bytes(), read(t, "credit.go")) {
		t.Error("credit.go is out of date: run go generate ./examples/...")
	}
}

func read(t *testing.T, path string) []byte {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// byHand is the retail policy as a Go programmer would write it.
//
//go:noinline
func byHand(in ScoreIn) float64 {
	ramp := func(x, from, to float64) float64 { return max(0, min(1, (x-from)/(to-from))) }
	years := float64(in.Years)
	security := 0.0
	switch in.Security {
	case "house":
		security = 1
	case "deposit":
		security = 0.9
	case "car":
		security = 0.6
	}
	means := (3*ramp(in.Income, 1000, 4000) + ramp(years, 0, 5)) / 4
	return means * ramp(in.Debt/in.Income, 0.6, 0.2) * max(security, 0.8*ramp(years, 1, 3))
}

func applications() []ScoreIn {
	return []ScoreIn{{4200, 600, 8, "house"}, {2500, 900, 2, "car"}, {3100, 400, 4, "none"}, {1800, 500, 0, "deposit"}}
}

func TestScoresAsByHandWithoutAllocating(t *testing.T) {
	for _, in := range applications() {
		var supremum, answer float64
		allocations := testing.AllocsPerRun(10, func() {
			supremum, _ = ScoreDegree(context.Background(), in)
			for out := range Score(context.Background(), in) {
				answer = out.Degree
			}
		})
		if want := byHand(in); math.Abs(supremum-want) > 1e-12*want || answer != supremum || allocations > 0 {
			t.Errorf("%v: got %v and %v with %v allocations, want %v with none", in, supremum, answer, allocations, want)
		}
	}
}

// BenchmarkScore times generated and hand-written code in turns, and reports their ratio.
func BenchmarkScore(b *testing.B) {
	const calls = 10_000
	ctx, inputs := b.Context(), applications()
	var generated, written time.Duration
	var total float64
	b.ReportAllocs()
	for b.Loop() {
		start := time.Now()
		for i := range calls {
			degree, _ := ScoreDegree(ctx, inputs[i%4])
			total += degree
		}
		middle := time.Now()
		for i := range calls {
			total -= byHand(inputs[i%4])
		}
		generated += middle.Sub(start)
		written += time.Since(middle)
	}
	if math.Abs(total) > 1e-3 {
		b.Fatalf("the scores differ by %v in all", total)
	}
	b.ReportMetric(float64(generated)/float64(b.N*calls), "ns/op")
	b.ReportMetric(float64(written)/float64(b.N*calls), "ns/by-hand")
	b.ReportMetric(float64(generated)/float64(written), "ratio")
}
