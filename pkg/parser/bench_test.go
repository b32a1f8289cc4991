package parser

import (
	"fmt"
	"strings"
	"testing"
)

func BenchmarkParseFile(b *testing.B) {
	var facts, rules strings.Builder
	g := newGenerator(1)
	for range 200_000 {
		fmt.Fprintf(&facts, "edge(n%d,n%d) <- 0.%d.\n", g.IntN(20_000), g.IntN(20_000), g.IntN(100))
	}
	for i := range 10_000 {
		fmt.Fprintf(&rules, "p%d(X, Y) <prod q%d(X, Z) &godel @aver(r(Z, a), s(Y)) & Z > 3 with 0.8.\n", i, i)
	}
	for _, c := range [][2]string{
		{"one rule", "p(X) <- q(X)."},
		{"200000 facts", facts.String()},
		{"10000 rules", rules.String()},
		{"list of 500000", "p(X, [" + strings.Repeat("a, ", 499_999) + "a])."},
		{"numeral of 100000", "n -> " + strings.Repeat("s(", 100_000) + "z" + strings.Repeat(")", 100_000) + "."},
		{"body of 50000", "p(X) <- " + strings.Repeat("q(X, a) & ", 49_999) + "q."},
	} {
		b.Run(c[0], func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := parse(c[1], Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
