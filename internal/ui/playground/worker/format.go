package worker

import (
	"cmp"

	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// format lays out the text of one editor. That needs its syntax only, so the
// program need not load.
func (t *task) format() error {
	text, options := t.sources()
	switch cmp.Or(t.Source, "program") {
	case "lattice":
		text = program.Source{Name: "lattice.lat", Data: []byte(t.Lattice)}
		options.LatticeFile = nil
	case "similarity":
		text = options.Similarity[0]
	}
	formatted, err := program.Format([]program.Source{text}, options)
	if err == nil {
		t.result.Formatted = &formatted[0]
	}
	return err
}
