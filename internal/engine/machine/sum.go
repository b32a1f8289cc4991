package machine

import "github.com/fuzzpe/fuzzpe/internal/lang/arith"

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
	case e.leaf.tag() == slotTag:
		s.terms = append(s.terms, signedSlot{e.leaf.slot(), sign})
	case e.right == nil || depth == maxSumDepth:
		return false
	case e.operator == add:
		return s.add(e.left, sign, depth+1) && s.add(e.right, sign, depth+1)
	default:
		return e.operator == subtract && s.add(e.left, sign, depth+1) && s.add(e.right, -sign, depth+1)
	}
	return true
}

// code returns the code of a test on s. Unless its slots hold small integers,
// general does the work.
//
//go:noinline
func (s sum) code(general testCode) testCode {
	constant := s.constant
	terms := s.terms
	wanted := s.wanted
	result := s.result
	switch {
	case len(terms) == 1 && terms[0].sign > 0:
		return s.offsetCode(general)
	case len(terms) == 2 && terms[0].sign > 0 && terms[1].sign < 0 && wanted != 0:
		left, right := terms[0].slot, terms[1].slot
		return func(m *Machine) bool {
			if a, b := m.deref(*m.slot(left)), m.deref(*m.slot(right)); a.isInt() && b.isInt() {
				return hasSign(a.int()-b.int()+constant, wanted)
			}
			return general(m)
		}
	}
	return func(m *Machine) bool {
		n := constant
		for _, term := range terms {
			c := m.deref(*m.slot(term.slot))
			if !c.isInt() {
				return general(m)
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
		if variable := m.deref(*m.slot(result.slot())); variable.isRef() {
			m.bind(variable, intCell(n))
			return true
		}
		return m.unify(*m.slot(result.slot()), intCell(n))
	}
}

// offsetCode is code for one slot plus a constant, as in "N > 0" and "M is N - 1".
//
//go:noinline
func (s sum) offsetCode(general testCode) testCode {
	constant := s.constant
	slot := s.terms[0].slot
	wanted := s.wanted
	result := s.result
	if wanted != 0 {
		return func(m *Machine) bool {
			if c := m.deref(*m.slot(slot)); c.isInt() {
				return hasSign(c.int()+constant, wanted)
			}
			return general(m)
		}
	}
	return func(m *Machine) bool {
		c := m.deref(*m.slot(slot))
		n := c.int() + constant
		switch {
		case !c.isInt() || !fitsCell(n):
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
