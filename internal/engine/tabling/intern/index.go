package intern

import (
	"math/bits"
	"slices"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Columns is a set of argument positions. Those from 64 on are never in it.
type Columns uint64

// GroundColumns returns the positions of the ground terms in a row.
func GroundColumns(row []Term) (columns Columns) {
	for i, t := range row {
		if t.Ground() {
			columns |= 1 << i
		}
	}
	return columns
}

// A Relation is a list of rows of one length, all ground in the same columns.
// It is indexed on each set of columns when that is first asked for, and takes
// no more rows after that.
type Relation struct {
	Arity  int
	Ground Columns

	terms   []Term
	size    int
	indexes []index
}

// An index holds the numbers of the rows, sorted into buckets by their hash.
type index struct {
	columns Columns
	starts  []int32
	rows    []int32
}

// Grow makes room for that many more rows.
func (r *Relation) Grow(rows int) { r.terms = slices.Grow(r.terms, rows*r.Arity) }

// Add appends a row.
func (r *Relation) Add(row []Term) {
	r.terms = append(r.terms, row...)
	r.size++
}

// Row returns a row, which the caller must not change.
func (r *Relation) Row(i int32) []Term { return r.terms[int(i)*r.Arity:][:r.Arity] }

// fewRows is as many as are quicker tried than looked up.
const fewRows = 4

// Candidates returns, in order, the numbers of the rows that may match the
// settled terms args, by similarity too. The caller must not change them.
func (s *Space) Candidates(r *Relation, args []Term) []int32 {
	var columns Columns
	if r.size > fewRows {
		columns = r.Ground & GroundColumns(args)
	}
	x := s.index(r, columns)
	bucket := s.bucket(x, args)
	return x.rows[x.starts[bucket]:x.starts[bucket+1]]
}

func (s *Space) index(r *Relation, columns Columns) *index {
	for i := range r.indexes {
		if r.indexes[i].columns == columns {
			return &r.indexes[i]
		}
	}
	buckets := 1
	if columns != 0 {
		buckets = 1 << bits.Len(uint(r.size))
	}
	x := index{columns, make([]int32, buckets+1), make([]int32, r.size)}
	for i := range int32(r.size) {
		x.starts[s.bucket(&x, r.Row(i))]++
	}
	for bucket := range buckets {
		x.starts[bucket+1] += x.starts[bucket]
	}
	for i := int32(r.size) - 1; i >= 0; i-- {
		start := &x.starts[s.bucket(&x, r.Row(i))]
		*start--
		x.rows[*start] = i
	}
	r.indexes = append(r.indexes, x)
	return &r.indexes[len(r.indexes)-1]
}

func (s *Space) bucket(x *index, row []Term) int {
	var hash uint64
	for columns := uint64(x.columns); columns != 0; columns &= columns - 1 {
		t := row[bits.TrailingZeros64(columns)]
		if s.similar != nil && s.traits(t).loose {
			t = s.class(s.Symbol(t))
		}
		hash = mix(hash, t)
	}
	return int(hash & uint64(len(x.starts)-2))
}

// class returns one functor for all the symbols that similarities connect.
func (s *Space) class(symbol ast.Symbol) Term {
	if class, known := s.classes[symbol]; known {
		return class
	}
	class := s.functor(symbol.Name)
	s.classes[symbol] = class
	for open := []ast.Symbol{symbol}; len(open) > 0; open = open[1:] {
		for _, neighbour := range s.similar.Neighbours(open[0]) {
			next := ast.Symbol{Name: neighbour.Name, Arity: symbol.Arity}
			if _, known := s.classes[next]; !known {
				s.classes[next] = class
				open = append(open, next)
			}
		}
	}
	return class
}
