package intern

import "slices"

// Rows is a set of sequences of terms, numbered from 0 in order of arrival.
// It holds no pointers for the collector to follow. The zero value is empty.
type Rows struct {
	// terms holds each row behind its number and its length, so that a lookup
	// finds all three in one place.
	terms  []Term
	starts []uint32
	// places is an open-addressed table of a row's hash beside its start.
	places []uint64
}

const header = 2

// Row returns a row, which the caller must not change.
func (r *Rows) Row(id int32) []Term { return r.rowAt(r.starts[id]) }

func (r *Rows) rowAt(start uint32) []Term { return r.terms[start : start+uint32(r.terms[start-1])] }

// Find returns the number of a row, if it is in the set.
func (r *Rows) Find(row []Term) (id int32, found bool) {
	if len(r.places) == 0 {
		return 0, false
	}
	if start := uint32(r.places[r.place(row, hashRow(row))]); start != 0 {
		return int32(r.terms[start-header]), true
	}
	return 0, false
}

// Add returns the number of a row, and copies it into the set if it is new.
func (r *Rows) Add(row []Term) (id int32, added bool) {
	if 3*len(r.starts) >= 2*len(r.places) {
		r.grow()
	}
	hash := hashRow(row)
	place := r.place(row, hash)
	if start := uint32(r.places[place]); start != 0 {
		return int32(r.terms[start-header]), false
	}
	id, start := int32(len(r.starts)), uint32(len(r.terms)+header)
	r.terms = append(append(r.terms, Term(id), Term(len(row))), row...)
	r.starts, r.places[place] = append(r.starts, start), uint64(hash)<<32|uint64(start)
	return id, true
}

// place returns where row is, or else where it belongs.
func (r *Rows) place(row []Term, hash uint32) uint32 {
	mask := uint32(len(r.places) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		entry := r.places[i]
		if entry == 0 || uint32(entry>>32) == hash && slices.Equal(r.rowAt(uint32(entry)), row) {
			return i
		}
	}
}

// grow doubles the table, and makes room for the rows that it will take.
func (r *Rows) grow() {
	old := r.places
	r.places = make([]uint64, max(16, 2*len(old)))
	r.terms, r.starts = slices.Grow(r.terms, len(r.terms)), slices.Grow(r.starts, len(r.starts))
	mask := uint32(len(r.places) - 1)
	for _, entry := range old {
		if entry == 0 {
			continue
		}
		i := uint32(entry>>32) & mask
		for r.places[i] != 0 {
			i = (i + 1) & mask
		}
		r.places[i] = entry
	}
}

func hashRow(row []Term) uint32 {
	var h uint64
	for _, t := range row {
		h = mix(h, t)
	}
	return uint32(h)
}

// mix is multiplicative hashing, with the good high bits folded into the low.
func mix(h uint64, t Term) uint64 {
	h = (h + uint64(t) + 1) * 0x9e3779b97f4a7c15
	return h ^ h>>32
}
