package machine

import "github.com/fuzzpe/fuzzpe/internal/arith"

// A sum is the commonest expression: small integers and slots, added or
// subtracted. It is too short to overflow.
type sum struct {
	constant int64
	terms    []signedSlot
	// The sum is compared with 0 for an outcome in wanted, or else goes to the slot result.
	wanted arith.Comparison
	result cell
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

// code returns the code of a test on s. Unless its slots hold small integers,
// general does the work. Go inlines nothing into a closure whose maker it inlines.
//
//go:noinline
func (s sum) code(general testCode) testCode {
	constant, terms, wanted, result := s.constant, s.terms, s.wanted, s.result
	return func(m *Machine) bool {
		n := constant
		for _, term := range terms {
			c := *m.slot(term.slot)
			if !c.isInt() {
				if c = m.deref(c); !c.isInt() {
					return general(m)
				}
			}
			n += term.sign * c.int()
		}
		switch {
		case wanted != 0:
			return hasSign(n, wanted)
		case !fitsCell(n):
			return general(m)
		case result.tag() == freshTag:
			*m.slot(result.slot()) = intCell(n)
			return true
		}
		return m.unify(*m.slot(result.slot()), intCell(n))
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
