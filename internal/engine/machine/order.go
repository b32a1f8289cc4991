package machine

import (
	"cmp"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
)

// order is the standard order of two dereferenced terms. It leaves large and
// cyclic terms, and numbers of different sorts, to [builtin.Compare].
func (m *Machine) order(a, b cell) int {
	if a.isInt() && b.isInt() {
		return cmp.Compare(a.int(), b.int())
	}
	compounds := fewCompounds
	if outcome, known := m.orderSmall(a, b, &compounds); known {
		return outcome
	}
	m.pollSoon()
	return builtin.Compare(m.store(), a, b)
}

// orderSmall gives up once it has entered so many compounds.
func (m *Machine) orderSmall(a, b cell, compounds *int) (outcome int, known bool) {
	for a != b {
		switch {
		case a.isInt() && b.isInt():
			return cmp.Compare(a.int(), b.int()), true
		case a.isSymbol() && b.isSymbol():
			return m.orderSymbols(a, b), true
		case a.isRef() || b.isRef():
			// A variable is less than any other cell, and the older of two is less.
			return cmp.Compare(a, b), true
		case a.isFloat() && b.isFloat():
			return cmp.Compare(a.float(), b.float()), true
		case !a.isStruct() || !b.isStruct() || m.isBig(a) || m.isBig(b):
			left, right := m.kind(a), m.kind(b)
			return cmp.Compare(left, right), max(left, right) >= builtin.Atom
		case m.root(a) != m.root(b):
			return m.orderSymbols(m.root(a), m.root(b)), true
		case *compounds == 0:
			return 0, false
		}
		*compounds--
		left, right := m.arguments(a), m.arguments(b)
		last := len(left) - 1
		for i := range last {
			if left[i] == right[i] {
				continue
			}
			outcome, known = m.orderSmall(m.deref(left[i]), m.deref(right[i]), compounds)
			if outcome != 0 || !known {
				return outcome, known
			}
		}
		a, b = m.deref(left[last]), m.deref(right[last])
	}
	return 0, true
}

func (m *Machine) orderSymbols(a, b cell) int {
	if a.arity() != b.arity() {
		return cmp.Compare(a.arity(), b.arity())
	}
	return strings.Compare(m.names.text(a.name()), m.names.text(b.name()))
}
