package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/pe"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func BenchmarkSpecialize(b *testing.B) {
	suites, err := readSuites(nil)
	if err != nil {
		b.Fatal(err)
	}
	for _, s := range suites {
		for _, benchmark := range s.benchmarks {
			b.Run(benchmark.name, func(b *testing.B) { specialize(b, benchmark) })
		}
	}
}

func specialize(b *testing.B, benchmark benchmark) {
	p, err := program.Parse(benchmark.name, benchmark.text)
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if _, err := pe.Specialize(context.Background(), p, benchmark.options); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkLargeRuleBase specializes 10,000 rules that call one another in layers.
func BenchmarkLargeRuleBase(b *testing.B) {
	const predicates, facts, reach = 3334, 300, 400
	r := rand.New(rand.NewPCG(1, 1))
	var text strings.Builder
	for i := range 3 * predicates {
		head := i / 3
		if head >= predicates-facts {
			fmt.Fprintf(&text, "p%d(c%d, d%d) <- 0.%d.\n", head, r.IntN(20), r.IntN(5), 5+r.IntN(5))
			continue
		}
		callee := func() int { return head + 1 + r.IntN(min(reach, predicates-head-1)) }
		fmt.Fprintf(&text, []string{
			"p%d(X, M) <prod p%d(X, M) & p%d(X, _) with 0.9.\n",
			"p%d(X, M) <- @aver(p%d(X, M), p%d(X, d1)).\n",
			"p%d(X, d0) <- p%d(X, d0) &prod p%d(_, d2).\n",
		}[r.IntN(3)], head, callee(), callee())
	}
	specialize(b, benchmark{name: "layers.fpl", text: text.String(), options: pe.Options{Entries: []string{"p0(X, M)"}}})
}
