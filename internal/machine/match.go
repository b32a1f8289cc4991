package machine

// A matcher unifies a slot with one part of a head.
type matcher struct {
	kind matchKind
	// weak says that symbols may be similar. flat says that a compound has none inside.
	weak, flat bool
	// first and second are the slots of the arguments of a pair.
	slot, first, second uint32
	// operand is the term to unify with, or the symbol of the compound.
	operand cell
	// next follows this matcher, and beyond follows those of its subterms, which
	// are the next inner ones.
	next, beyond *matcher
	inner        int
	// args read a compound that is there; template builds one that is not.
	args, template []cell
}

type matchKind uint8

const (
	// matchNewPair and matchKnownPair are for the commonest compounds, as in
	// [H|T]: the second argument is new, and the first is new or has a slot.
	matchNewPair matchKind = iota
	matchKnownPair
	matchCompound
	matchConstant
	matchSlot
	// matchCopy sets the slot operand. matchBuilt builds template and unifies it;
	// matchNothing only builds it.
	matchCopy
	matchBuilt
	matchNothing
)

// match runs a chain of matchers. It calls nothing in the commonest cases, so
// that the compiler keeps its variables in registers.
func (m *Machine) match(op *matcher, env []cell) bool {
	for op != nil {
		heap := m.heap
		if op.kind > matchKnownPair {
			if op = m.matchOther(op, env); op == mismatch {
				return false
			}
			continue
		}
		t := deref(heap, env[op.slot])
		switch at := len(heap); {
		case t.isStruct() && heap[t.index()] == op.operand:
			first, second := heap[t.index()+1], heap[t.index()+2]
			if env[op.second] = second; op.kind == matchNewPair {
				env[op.first] = first
			} else if first != env[op.first] && !m.unifyAs(op.weak, first, env[op.first]) {
				return false
			}
			op = op.next
		case t.isRef() && op.flat && at+3 <= cap(heap) && len(m.trail) < cap(m.trail):
			if op.kind == matchNewPair {
				env[op.first] = cell(at + 1)
			}
			m.heap = m.heap[:at+3]
			pair := (*[3]cell)(m.heap[at:])
			pair[0], pair[1], pair[2], env[op.second] = op.operand, env[op.first], cell(at+2), cell(at+2)
			m.trail = m.trail[:len(m.trail)+1]
			heap[t], m.trail[len(m.trail)-1] = tagged(structTag, at), uint32(t)
			op = op.next
		default:
			if op = m.matchCompound(op, t, env); op == mismatch {
				return false
			}
		}
	}
	return true
}

// mismatch stands in for the next matcher when one has failed. It is never written to.
var mismatch = new(matcher)

func (m *Machine) matchOther(op *matcher, env []cell) (next *matcher) {
	other := op.operand
	switch op.kind {
	case matchCompound:
		return m.matchCompound(op, m.deref(env[op.slot]), env)
	case matchSlot:
		other = env[other.index()]
	case matchCopy:
		env[other.index()] = env[op.slot]
		return op.next
	case matchBuilt:
		other = tagged(structTag, m.build(op.template, env))
	case matchNothing:
		m.build(op.template, env)
		return op.next
	}
	if env[op.slot] == other || m.unifyAs(op.weak, env[op.slot], other) {
		return op.next
	}
	return mismatch
}

func (m *Machine) matchCompound(op *matcher, t cell, env []cell) (next *matcher) {
	if t.isRef() {
		m.bind(t, tagged(structTag, m.build(op.template, env)))
		return op.beyond
	}
	if !t.isStruct() {
		return mismatch
	}
	if symbol := m.heap[t.index()]; symbol != op.operand && !(op.weak && m.weakenBy(symbol, op.operand)) {
		return mismatch
	}
	args := m.heap[t.index()+1:][:len(op.args)]
	for i, operand := range op.args {
		switch operand.tag() {
		case freshTag:
			env[operand.index()] = args[i]
			continue
		case voidTag:
			continue
		case slotTag:
			operand = env[operand.index()]
		}
		if args[i] != operand && !m.unifyAs(op.weak, args[i], operand) {
			return mismatch
		}
	}
	return op.next
}
