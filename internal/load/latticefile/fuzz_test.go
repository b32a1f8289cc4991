package latticefile_test

import (
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/load/latticefile"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// FuzzLoad holds that a text is refused with a diagnostic, or else gives a
// lattice whose connectives give errors or degrees that can be read back.
func FuzzLoad(f *testing.F) {
	for _, name := range []string{"unit.lat.pl", "drastic.lat.pl", "table.lat.pl", "real.lat.pl", "cost.lat.pl", "diamond.lat.pl", "covers.lat.pl", "pairs.lat.pl", "traced.lat.pl", "sets.lat.pl"} {
		f.Add(string(readFile(f, name)))
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := latticefile.Load(&ast.File{Name: "fuzz.lat", Text: text})
		if err != nil {
			if source.Diagnostics(err) == nil {
				t.Fatalf("the error %v is no diagnostic", err)
			}
			return
		}
		l := file.Lattice
		if _, err := l.Connective("&", 2); err != nil {
			t.Fatalf("no default &: %v", err)
		}
		for _, c := range l.Connectives() {
			arity := c.Arity
			if arity == degree.AnyArity {
				arity = 2
			}
			for args := range degree.Tuples(l.Samples, arity, 10) {
				if d, err := c.Apply(args); err == nil {
					if again, ok := l.Member(l.Term(d)); !ok || !l.Equal(again, d) {
						t.Fatalf("%s gives %s, which does not read back", c.Name, ast.Format(l.Term(d)))
					}
				}
			}
		}
	})
}
