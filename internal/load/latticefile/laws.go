package latticefile

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// A Fault is a law of orders that leq/2 breaks.
type Fault struct {
	Law     string
	Witness []degree.Degree
	// Message says what the witness shows.
	Message string
}

// The laws of orders. Defined means that leq/2 ends without an error.
const (
	Defined       = "defined"
	Reflexive     = "reflexive"
	Antisymmetric = "antisymmetric"
	Transitive    = "transitive"
	Bounded       = "bounded"
)

// checkOrder takes from the lattice the laws that rest on one its order breaks.
func (f *File) checkOrder() {
	l := f.Lattice
	r := f.relate(l.Samples)
	for _, fault := range r.faults() {
		switch fault.Law {
		case Transitive, Bounded:
			// Top for each pending atom bounds nothing.
			l.Void |= degree.Monotone | degree.BelowInfimum | degree.Distributes
		case Antisymmetric:
			// Degrees that count as equal print differently, so no rewriting is exact.
			l.Void |= degree.TopIdentity | degree.BottomIdentity | degree.Associative | degree.Commutative | degree.Idempotent | degree.Distributes
		}
	}
	form := f.order.leq.tree.Form()
	l.Total = l.Void == 0 && r.total() && (l.Finite || f.order.numeric && (form == "x1=<x2" || form == "x2=<x1"))
}

// OrderFaults checks the laws of orders on degrees, and returns a witness for
// each that is broken.
func (f *File) OrderFaults(degrees []degree.Degree) []Fault {
	if f.Lattice.Reals {
		return nil
	}
	return f.relate(degrees).faults()
}

// A relation is the order on some degrees: bit j of above[i] says that degree i
// is at most degree j.
type relation struct {
	*order
	degrees []degree.Degree
	above   []big.Int
	found   []Fault
}

func (f *File) relate(degrees []degree.Degree) *relation {
	r := &relation{order: f.order, degrees: degrees, above: make([]big.Int, len(degrees))}
	for i, a := range degrees {
		for j, b := range degrees {
			switch err := r.leq.test(a, b); {
			case err != nil && err != errNoSolution:
				r.note(Defined, "leq(%s, %s) counts as false: "+strings.ReplaceAll(err.Error(), "%", "%%"), a, b)
			case err != nil && i == j:
				r.note(Reflexive, "leq(%[1]s, %[1]s) fails", a)
			}
			if r.Leq(a, b) {
				r.above[i].SetBit(&r.above[i], j, 1)
			}
		}
	}
	return r
}

// note records a fault, unless the law has a witness already.
func (r *relation) note(law, format string, witness ...degree.Degree) {
	for _, fault := range r.found {
		if fault.Law == law {
			return
		}
	}
	shown := make([]any, len(witness))
	for i, d := range witness {
		shown[i] = r.show(r.Term(d))
	}
	r.found = append(r.found, Fault{law, witness, fmt.Sprintf(format, shown...)})
}

func (r *relation) faults() []Fault {
	var missed big.Int
	for i, a := range r.degrees {
		for _, pair := range [][]degree.Degree{{r.bottom, a}, {a, r.top}} {
			if !r.Leq(pair[0], pair[1]) {
				r.note(Bounded, "leq(%s, %s) fails", pair...)
			}
		}
		for j, b := range r.degrees {
			if i == j || r.above[i].Bit(j) == 0 {
				continue
			}
			if r.above[j].Bit(i) == 1 && !alike(r.Term(a), r.Term(b)) {
				r.note(Antisymmetric, "%s and %s differ, yet each is at most the other", a, b)
			}
			if missed.AndNot(&r.above[j], &r.above[i]).Sign() != 0 {
				r.note(Transitive, "leq(%[1]s, %[2]s) and leq(%[2]s, %[3]s) hold, but leq(%[1]s, %[3]s) fails", a, b, r.degrees[missed.TrailingZeroBits()])
			}
		}
	}
	return r.found
}

func (r *relation) total() bool {
	for i := range r.degrees {
		for j := range i {
			if r.above[i].Bit(j) == 0 && r.above[j].Bit(i) == 0 {
				return false
			}
		}
	}
	return true
}
