package threshold_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/compare"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/threshold"
)

const sets = ":- lattice(powerset([a, b])).\n"

// shapes are programs that grow by two clauses at a time, in which %[1]d is the
// number of the pair and %[2]d that of the pair before.
var shapes = []struct{ name, start, pair string }{
	{"chain", "q0(a) <- 0.9.", "p%[1]d(X) <- q%[2]d(X) & 0.9. q%[1]d(X) <- p%[1]d(X)."},
	{"separate", "", "f%[1]d(c%[2]d) <- 0.9. p%[1]d(X) <- @aver(f%[1]d(X), 0.0)."},
	{"facts", sets + "g(X) <- f(X).", "f(c%[2]d) <- [a]. f(c%[2]d) <- [b]."},
	{"joins", sets, "p%[2]d <- [a]. p%[2]d <- [b]."},
	{"open-joins", sets + "q(a).", "p%[2]d(_) <- [a]. p%[2]d(_) <- [b]."},
	{"chain-of-joins", sets + "p0.", "p%[1]d <- p%[2]d & [a]. p%[1]d <- p%[2]d & [b]."},
}

// bySize runs work on each shape at two sizes. Ten times the clauses are to take at
// most 15 times as long.
func bySize(b *testing.B, work func(*program.Program) error) {
	for _, shape := range shapes {
		for _, clauses := range []int{2000, 20_000} {
			var text strings.Builder
			fmt.Fprintln(&text, shape.start)
			for i := range clauses / 2 {
				fmt.Fprintf(&text, shape.pair+"\n", i+1, i)
			}
			b.Run(fmt.Sprint(shape.name, "/", clauses), func(b *testing.B) {
				for b.Loop() {
					p, err := program.Parse("scale.fpl", text.String())
					if err == nil {
						err = work(p)
					}
					if err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func BenchmarkCompleteScales(b *testing.B) {
	bySize(b, func(p *program.Program) error {
		_, err := threshold.Complete(b.Context(), p, threshold.CompleteOptions{})
		return err
	})
}

// BenchmarkCompareScales compares as the command does when it is given no goals.
func BenchmarkCompareScales(b *testing.B) {
	bySize(b, func(p *program.Program) error {
		goals, _ := compare.Goals(p, p)
		options := compare.Options{First: 1000, Limits: limit.Limits{Steps: max(500, min(20_000, 5_000_000/int64(len(goals))))}}
		for _, err := range compare.Programs(b.Context(), p, p, goals, options) {
			if err != nil {
				return err
			}
		}
		return nil
	})
}
