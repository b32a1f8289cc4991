package intern

import "slices"

// Rows is a set of sequences of terms, numbered from 0 in order of arrival.
// It holds no pointers for the collector to follow. The zero value is empty.
type Rows struct {
	// terms holds each row behind its length.
	terms  []Term
	starts []uint32
	// places is an open-addressed table.
	places []place
}

// A place is empty if start is 0. It holds the row's number too, so that a caller's
// data for the row can be fetched while the row is being compared.
type place struct {
	hash, start uint32
	id          int32
}

// Row returns a row, which the caller must not change.
func (r *Rows) Row(id int32) []Term { return r.rowAt(r.starts[id]) }

func (r *Rows) rowAt(start uint32) []Term { return r.terms[start : start+uint32(r.terms[start-1])] }

// Find returns the number of a row, if it is in the set.
func (r *Rows) Find(row []Term) (id int32, found bool) {
	if len(r.places) == 0 {
		return 0, false
	}
	p := r.place(row, hashRow(row))
	return p.id, p.start != 0
}

// Add returns the number of a row, and copies it into the set if it is new.
func (r *Rows) Add(row []Term) (id int32, added bool) {
	if 4*len(r.starts) >= 3*len(r.places) {
		r.grow()
	}
	hash := hashRow(row)
	p := r.place(row, hash)
	if p.start != 0 {
		return p.id, false
	}
	*p = place{hash, uint32(len(r.terms) + 1), int32(len(r.starts))}
	r.terms = append(append(r.terms, Term(len(row))), row...)
	r.starts = append(r.starts, p.start)
	return p.id, true
}

// place returns where row is, or else where it belongs.
func (r *Rows) place(row []Term, hash uint32) *place {
	mask := uint32(len(r.places) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		if p := &r.places[i]; p.start == 0 || p.hash == hash && slices.Equal(r.rowAt(p.start), row) {
			return p
		}
	}
}

// grow doubles the table, and makes room for the rows that it will take.
func (r *Rows) grow() {
	old := r.places
	r.places = make([]place, max(16, 2*len(old)))
	r.terms = slices.Grow(r.terms, len(r.terms))
	r.starts = slices.Grow(r.starts, len(r.starts))
	mask := uint32(len(r.places) - 1)
	for _, p := range old {
		if p.start == 0 {
			continue
		}
		i := p.hash & mask
		for r.places[i].start != 0 {
			i = (i + 1) & mask
		}
		r.places[i] = p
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
