package machine

import "github.com/fuzzpe/fuzzpe/internal/arith"

// A sum is the commonest expression: small integers and slots, added or
// subtracted. It is too short to overflow.
type sum struct {
	constant int64
	terms    []signedSlot
}

type signedSlot struct {
	slot uint32
	sign int64
}

const maxSumDepth = 8

// add adds e with a sign, and reports whether it is a sum.
func (s *sum) add(e *expression, sign int64, depth int) bool {
	switch {
	case e.leaf.isInt():
		s.constant += sign * e.leaf.int()
	case e.leaf != 0:
		s.terms = append(s.terms, signedSlot{e.leaf.slot(), sign})
	case e.right == nil || depth == maxSumDepth:
		return false
	case e.name == "+":
		return s.add(e.left, sign, depth+1) && s.add(e.right, sign, depth+1)
	default:
		return e.name == "-" && s.add(e.left, sign, depth+1) && s.add(e.right, -sign, depth+1)
	}
	return true
}

// comparingSum compares s with 0. Unless its slots hold small integers, general does.
// Go inlines nothing into a closure whose maker it has inlined.
//
//go:noinline
func comparingSum(wanted arith.Comparison, s sum, general testCode) testCode {
	return func(m *Machine) bool {
		n := s.constant
		for _, term := range s.terms {
			c := *m.slot(term.slot)
			if !c.isInt() {
				if c = m.deref(c); !c.isInt() {
					return general(m)
				}
			}
			n += term.sign * c.int()
		}
		return hasSign(n, wanted)
	}
}

func hasSign(n int64, wanted arith.Comparison) bool {
	outcome := arith.Equal
	if n < 0 {
		outcome = arith.Less
	}
	if n > 0 {
		outcome = arith.Greater
	}
	return wanted&outcome != 0
}

// computingSum gives the value of s to a slot, which is new if fresh. Unless the
// case is as simple as that, general does.
//
//go:noinline
func computingSum(result uint32, fresh bool, s sum, general testCode) testCode {
	return func(m *Machine) bool {
		n := s.constant
		for _, term := range s.terms {
			c := *m.slot(term.slot)
			if !c.isInt() {
				if c = m.deref(c); !c.isInt() {
					return general(m)
				}
			}
			n += term.sign * c.int()
		}
		switch {
		case !fitsCell(n):
			return general(m)
		case fresh:
			*m.slot(result) = intCell(n)
			return true
		}
		return m.unify(*m.slot(result), intCell(n))
	}
}
