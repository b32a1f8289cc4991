package local

import (
	"math"

	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// printable reports whether what the steps computed is fit to stand in a program.
func (u *Unfolder) printable(c call, steps []reference.Move) bool {
	vars := ast.Vars(c.Term)
	for _, s := range steps {
		r := resolver{store: &s.Store}
		for _, v := range vars {
			value := r.value(v)
			if _, fits := safety.Size(u.maxSize, value); !fits || r.cyclic {
				return false
			}
			for t := range ast.Subterms(value) {
				if !Readable(t) {
					return false
				}
			}
		}
	}
	return true
}

// The longest constants that are better written out than computed.
const maxIntegerBits, maxAtomBytes = 1024, 1024

// Readable reports whether a computed constant may be written into a program.
func Readable(t ast.Term) bool {
	switch t := t.(type) {
	case ast.Float:
		return !math.IsInf(float64(t), 0) && !math.IsNaN(float64(t))
	case ast.BigInt:
		return t.Value().BitLen() <= maxIntegerBits
	case ast.Atom:
		return len(t) <= maxAtomBytes
	}
	return true
}
