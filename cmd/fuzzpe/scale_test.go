//go:build unix

package main

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

const sets = ":- lattice(powerset([a, b])).\n"

// shapes are programs that grow by two clauses at a time, in which %[1]d is the
// number of the pair and %[2]d that of the pair before.
var shapes = []struct{ name, start, pair string }{
	{"chain", "q0(a) <- 0.9.", "p%[1]d(X) <- q%[2]d(X) & 0.9. q%[1]d(X) <- p%[1]d(X)."},
	{"chain-of-choices", "p0 <- 0.9.", "p%[1]d <- p%[2]d & 0.8. p%[1]d <- 0.1."},
	{"separate", "", "f%[1]d(c%[2]d) <- 0.9. p%[1]d(X) <- @aver(f%[1]d(X), 0.0)."},
	{"graph", "r(n0). r(Y) <- r(X) & e(X, Y).", "e(n%[2]d, n%[1]d) <- 0.9. e(n%[1]d, n%[2]d) <- 0.8."},
	{"facts", sets + "g(X) <- f(X).", "f(c%[2]d) <- [a]. f(c%[2]d) <- [b]."},
	{"joins", sets, "p%[2]d <- [a]. p%[2]d <- [b]."},
	{"open-joins", sets + "q(a).", "p%[2]d(_) <- [a]. p%[2]d(_) <- [b]."},
	{"chain-of-joins", sets + "p0.", "p%[1]d <- p%[2]d & [a]. p%[1]d <- p%[2]d & [b]."},
}

// BenchmarkScales reports how many times the processor time of a command grows from
// 2,000 clauses to 20,000. It is to be at most 15.
func BenchmarkScales(b *testing.B) {
	for _, line := range []string{"complete p.fpl", "compare p.fpl p.fpl"} {
		args := strings.Fields(line)
		for _, shape := range shapes {
			folderOf := func(clauses int) string {
				var text strings.Builder
				fmt.Fprintln(&text, shape.start)
				for i := range clauses / 2 {
					fmt.Fprintf(&text, shape.pair+"\n", i+1, i)
				}
				folder := b.TempDir()
				write(b, folder, "p.fpl", text.String())
				return folder
			}
			b.Run(args[0]+"/"+shape.name, func(b *testing.B) {
				folders := [2]string{folderOf(2000), folderOf(20_000)}
				var busy [2]time.Duration
				for b.Loop() {
					for i, folder := range folders {
						got := start(b, folder, "", args...)
						if got.status != 0 {
							b.Fatalf("got status %d: %.300s", got.status, got.notes)
						}
						busy[i] += got.busy
					}
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(busy[1].Seconds()/float64(b.N), "s/20000-clauses")
				b.ReportMetric(busy[1].Seconds()/busy[0].Seconds(), "times")
			})
		}
	}
}
