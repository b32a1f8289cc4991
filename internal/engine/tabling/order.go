package tabling

import (
	"math"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// An order is a lattice, with the comparisons of the inner loops made quick.
type order struct {
	lattice *degree.Lattice
	reals   bool
	ranks   map[degree.Degree]float64
}

func newOrder(l *degree.Lattice) order { return order{l, l.Reals, map[degree.Degree]float64{}} }

func (o *order) leq(a, b degree.Degree) bool {
	if o.reals {
		return degree.LeqFloat(a.Float(), b.Float())
	}
	return a == b || o.lattice.Leq(a, b)
}

func (o *order) isBottom(d degree.Degree) bool {
	if o.reals {
		return d.Float() <= 0
	}
	return o.lattice.IsBottom(d)
}

// rank places a degree on a line, so that a greater one is never lower.
func (o *order) rank(d degree.Degree) float64 {
	switch l := o.lattice; {
	case o.reals:
		return d.Float()
	case l.IsInterval():
		return d.Float() + math.Float64frombits(d.B)
	case l.Numeric && l.Total && !l.Finite:
		return d.Float() * math.Copysign(1, l.Top.Float()-l.Bottom.Float())
	}
	rank, known := o.ranks[d]
	if !known {
		for _, sample := range o.lattice.Samples {
			if o.leq(sample, d) {
				rank++
			}
		}
		o.ranks[d] = rank
	}
	return rank
}

// ranksExactly reports whether a higher rank always means a greater degree.
func (o *order) ranksExactly() bool { return o.reals || o.lattice.Total && o.lattice.Finite }
