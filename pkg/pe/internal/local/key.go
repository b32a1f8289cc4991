package local

import (
	"encoding/binary"
	"math"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Key returns a string that two lists of terms share just if they are the same
// but for the names of their variables.
func Key(terms ...ast.Term) string {
	w := keyWriter{numbers: map[int]int{}}
	for _, t := range terms {
		w.term(t)
	}
	return string(w.key)
}

type keyWriter struct {
	key     []byte
	numbers map[int]int
}

func (w *keyWriter) term(t ast.Term) {
	switch t := t.(type) {
	case ast.Var:
		if _, seen := w.numbers[t.ID]; !seen {
			w.numbers[t.ID] = len(w.numbers)
		}
		w.number('v', uint64(w.numbers[t.ID]))
	case ast.Int:
		w.number('i', uint64(t))
	case ast.Float:
		w.number('f', math.Float64bits(float64(t)))
	case ast.BigInt:
		w.text('b', t.Value().String())
	case ast.Atom:
		w.text('a', string(t))
	case *ast.Compound:
		w.number('c', uint64(len(t.Args)))
		w.text('a', t.Functor)
		for _, arg := range t.Args {
			w.term(arg)
		}
	}
}

func (w *keyWriter) number(tag byte, n uint64) { w.key = binary.AppendUvarint(append(w.key, tag), n) }

func (w *keyWriter) text(tag byte, text string) {
	w.number(tag, uint64(len(text)))
	w.key = append(w.key, text...)
}
