package score_test

import (
	"bytes"
	"io"
	"os"
	"testing"

	"github.com/fuzzpe/fuzzpe/bench"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/score"
)

const retail = "score(retail, app(Income, Debt, Years, Security))"

func credit(t testing.TB) *program.Program {
	text, err := os.ReadFile("../../examples/credit.fpl")
	if err != nil {
		t.Fatal(err)
	}
	return parse(t, string(text))
}

func parse(t testing.TB, text string) *program.Program {
	p, err := program.Parse("p.fpl", text)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// BenchmarkWriteCSV times a table from its bytes to those of its scores, specializing included.
func BenchmarkWriteCSV(b *testing.B) {
	b.Run("run", func(b *testing.B) { benchmarkWriteCSV(b, 200_000, score.Options{}) })
	b.Run("best", func(b *testing.B) { benchmarkWriteCSV(b, 5_000, score.Options{Best: true}) })
}

func benchmarkWriteCSV(b *testing.B, rows int, options score.Options) {
	p := credit(b)
	var table bytes.Buffer
	bench.WriteApplications(&table, rows)
	b.ReportAllocs()
	for b.Loop() {
		scorer, err := score.New(b.Context(), p, retail, score.Table{Data: bytes.NewReader(table.Bytes())}, options)
		if err == nil {
			err = scorer.WriteCSV(b.Context(), io.Discard)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/row")
}
