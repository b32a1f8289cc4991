package latticefile_test

import (
	"os"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// BenchmarkStart loads a file and checks the laws that a run asks for.
func BenchmarkStart(b *testing.B) {
	entries, err := os.ReadDir("testdata")
	if err != nil {
		b.Fatal(err)
	}
	for _, entry := range entries {
		if entry.IsDir() {
			continue
		}
		b.Run(entry.Name(), func(b *testing.B) {
			for b.Loop() {
				and, _ := load(b, entry.Name()).Lattice.Connective("&", 2)
				for _, law := range []degree.Laws{degree.Monotone, degree.BottomAbsorbs, degree.Positive, degree.TopIdentity} {
					and.Has(law)
				}
			}
		})
	}
}

// BenchmarkUnit runs one program on the built-in unit lattice and on files for it.
func BenchmarkUnit(b *testing.B) {
	const rules = `
		d(0.91). d(0.92). d(0.93). d(0.94). d(0.95). d(0.96). d(0.97). d(0.98). d(0.99). d(1.0).
		w(D) <- d(D) &godel D.
		p <- w(_) &prod @very(w(_)) &luka (w(_) |luka w(_)) &prod w(_).`
	for _, name := range []string{"built-in", "unit.lat.pl", "helpers.lat"} {
		b.Run(name, func(b *testing.B) {
			var options program.Options
			if name != "built-in" {
				options.LatticeFile = &program.Source{Name: name, Data: readFile(b, name)}
			}
			for b.Loop() {
				p, err := program.Load([]program.Source{{Name: "p.fpl", Data: []byte(rules)}}, options)
				if err != nil {
					b.Fatal(err)
				}
				search, err := eval.New(p).Query(b.Context(), "p", eval.Options{})
				if err != nil {
					b.Fatal(err)
				}
				if count, err := search.Count(0); count != 100_000 || err != nil {
					b.Fatalf("got %d answers, %v", count, err)
				}
			}
		})
	}
}
