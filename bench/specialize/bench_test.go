package main

import (
	"context"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/pe"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func BenchmarkSpecialize(b *testing.B) {
	benchmarks, err := readBenchmarks(nil)
	if err != nil {
		b.Fatal(err)
	}
	for _, benchmark := range benchmarks {
		b.Run(benchmark.name, func(b *testing.B) { specialize(b, benchmark) })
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
