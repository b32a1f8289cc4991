package latticefile

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/load/latticefile/compiler"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// MaxDegreeSize bounds the size of one degree, roughly in bytes. A connective
// that keeps both its arguments can double it at each step.
const MaxDegreeSize = 1 << 20

var errHugeDegree = fmt.Errorf("its result is past the degree size limit of %d bytes", MaxDegreeSize)

// firstListed is the second word of the first degree that is no plain number. See
// [compiler.FromNumber] for the others.
const firstListed = compiler.SpeltAsInteger + 1

// A catalogue numbers the degrees that are not plain numbers as it meets them.
// It is safe for concurrent use.
type catalogue struct {
	mutex  sync.RWMutex
	terms  []ast.Term
	places map[string]degree.Degree
}

// fromNumber is [compiler.FromNumber] with one zero.
func fromNumber(n arith.Number) (degree.Degree, bool) {
	d, plain := compiler.FromNumber(n)
	return unsigned(d), plain
}

// unsigned makes -0.0 zero.
func unsigned(d degree.Degree) degree.Degree {
	if d.Float() == 0 {
		d.A = 0
	}
	return d
}

func (c *catalogue) encode(t ast.Term) (degree.Degree, error) {
	n, isNumber := arith.FromTerm(t)
	d, plain := fromNumber(n)
	if isNumber && plain {
		return d, nil
	}
	key := appendKey(make([]byte, 0, 64), t)
	if len(key) > MaxDegreeSize {
		return degree.Degree{}, errHugeDegree
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if listed, ok := c.places[string(key)]; ok {
		return listed, nil
	}
	d.B = firstListed + uint64(len(c.terms))
	c.terms = append(c.terms, grounded(t))
	c.places[string(key)] = d
	return d, nil
}

func (c *catalogue) decode(d degree.Degree) ast.Term {
	if n, ok := compiler.ToNumber(d); ok {
		return n.Term()
	}
	c.mutex.RLock()
	defer c.mutex.RUnlock()
	return c.terms[d.B-firstListed]
}

// unbound takes the place of a variable in a degree, as in bot(info(0, _)).
const unbound = ast.Atom("_")

func grounded(t ast.Term) ast.Term {
	return ast.Substitute(t, func(ast.Var) ast.Term { return unbound })
}

// appendKey spells t so that only equal terms are spelt alike. It stops soon
// after [MaxDegreeSize].
func appendKey(key []byte, t ast.Term) []byte {
	for sub := range ast.Subterms(t) {
		if len(key) > MaxDegreeSize {
			break
		}
		switch sub := sub.(type) {
		case ast.Float:
			key = binary.BigEndian.AppendUint64(append(key, 'f'), math.Float64bits(float64(sub)+0))
		case ast.Int:
			key = binary.AppendVarint(append(key, 'i'), int64(sub))
		case ast.BigInt:
			key = appendName(append(key, 'b'), sub.Value().Text(16))
		case ast.Var:
			key = appendName(append(key, 'a'), string(unbound))
		case ast.Atom:
			key = appendName(append(key, 'a'), string(sub))
		case *ast.Compound:
			key = appendName(binary.AppendUvarint(append(key, 'c'), uint64(len(sub.Args))), sub.Functor)
		}
	}
	return key
}

func appendName(key []byte, name string) []byte {
	return append(binary.AppendUvarint(key, uint64(len(name))), name...)
}

// mapLeaves returns t with each part that is no compound changed.
func mapLeaves(t ast.Term, change func(ast.Term) ast.Term) ast.Term {
	c, ok := t.(*ast.Compound)
	if !ok {
		return change(t)
	}
	args := slices.Clone(c.Args)
	for i, arg := range args {
		args[i] = mapLeaves(arg, change)
	}
	return ast.New(c.Functor, args...)
}

// asIntegers spells each whole number of t as an integer.
func asIntegers(t ast.Term) ast.Term {
	return mapLeaves(t, func(leaf ast.Term) ast.Term {
		if f, ok := leaf.(ast.Float); ok && math.Abs(float64(f)) <= 1<<53 && f == ast.Float(int64(f)) {
			return ast.Int(f)
		}
		return leaf
	})
}

// withFloats spells each integer of t as a float.
func withFloats(t ast.Term) ast.Term {
	return mapLeaves(t, func(leaf ast.Term) ast.Term {
		if i, ok := leaf.(ast.Int); ok {
			return ast.Float(i)
		}
		return leaf
	})
}

// snapped returns t with each number that is, but for rounding or spelling, the
// one at the same place in model replaced by that one.
func snapped(t, model ast.Term) ast.Term {
	if c, ok := t.(*ast.Compound); ok {
		others, same := ast.Match(model, c.Functor, len(c.Args))
		if !same {
			return t
		}
		args := slices.Clone(c.Args)
		for i, arg := range args {
			args[i] = snapped(arg, others[i])
		}
		return ast.New(c.Functor, args...)
	}
	x, isNumber := arith.FromTerm(t)
	if y, ok := arith.FromTerm(model); ok && isNumber && near(x, y) {
		return model
	}
	return t
}

func near(x, y arith.Number) bool {
	a, b := x.Float64(), y.Float64()
	return (x.IsFloat() || y.IsFloat()) && (a == b || math.Abs(a-b) <= degree.Tolerance*min(math.Abs(a), math.Abs(b)))
}

// alike reports whether two terms differ only in rounding and spelling.
func alike(a, b ast.Term) bool { return ast.Equal(snapped(a, b), b) }

// distinct joins lists of degrees, and keeps the first of each.
func distinct(lists ...[]degree.Degree) []degree.Degree {
	seen := map[degree.Degree]bool{}
	return slices.DeleteFunc(slices.Concat(lists...), func(d degree.Degree) bool {
		repeated := seen[d]
		seen[d] = true
		return repeated
	})
}
