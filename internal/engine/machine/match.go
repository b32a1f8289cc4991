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
	// root is where that compound starts in template.
	root int
}

type matchKind uint8

const (
	// matchNewPair and matchKnownPair are for the commonest compounds, as in
	// [H|T]: the second argument is new, and the first is new or has a slot.
	matchNewPair matchKind = iota
	matchKnownPair
	matchCompound
	matchSlot
	matchConstant
	// matchCopy sets the slot operand. matchBuilt builds template and unifies it;
	// matchNothing only builds it.
	matchCopy
	matchBuilt
	matchNothing
)

// match runs a chain of matchers.
func (m *Machine) match(op *matcher) bool {
	for op != nil {
		if op.kind > matchConstant {
			if !m.matchOther(op) {
				return false
			}
			op = op.next
			continue
		}
		heap, slots, env := m.heap, m.slots, m.env
		t := deref(heap, slots[env+op.slot])
		switch at := len(heap); {
		case op.kind <= matchKnownPair && t.isStruct() && heap[t.index()] == op.operand:
			second, first := heap[t.index()+2], heap[t.index()+1]
			slots[env+op.second] = second
			if op.kind == matchNewPair {
				slots[env+op.first] = first
			} else if known := slots[env+op.first]; first != known && !m.unifyAs(op.weak, first, known) {
				return false
			}
		case op.kind <= matchKnownPair && t.isRef() && op.flat:
			if op.kind == matchNewPair {
				slots[env+op.first] = cell(at + 1)
			}
			slots[env+op.second], heap[t] = cell(at+2), tagged(structTag, at)
			m.heap = append(m.heap, op.operand, slots[env+op.first], cell(at+2))
			m.trail = append(m.trail, uint32(t))
		case op.kind == matchConstant:
			if t.isRef() {
				m.bind(t, op.operand)
			} else if t != op.operand && !m.unifyAs(op.weak, t, op.operand) {
				return false
			}
		case op.kind == matchSlot:
			if other := slots[env+op.operand.slot()]; t != other && !m.unifyAs(op.weak, t, other) {
				return false
			}
		case t.isRef():
			m.bind(t, tagged(structTag, m.build(op.template)+op.root))
			op = op.beyond
			continue
		case !m.matchCompound(op, t):
			return false
		}
		op = op.next
	}
	return true
}

func (m *Machine) matchOther(op *matcher) bool {
	if op.kind == matchCopy {
		*m.slot(op.operand.slot()) = *m.slot(op.slot)
		return true
	}
	built := tagged(structTag, m.build(op.template))
	return op.kind == matchNothing || m.unifyAs(op.weak, *m.slot(op.slot), built)
}

// matchCompound reads t, which is no variable.
func (m *Machine) matchCompound(op *matcher, t cell) bool {
	if !t.isStruct() {
		return false
	}
	if symbol := m.heap[t.index()]; symbol != op.operand && !(op.weak && m.weakenBy(symbol, op.operand)) {
		return false
	}
	args := m.heap[t.index()+1:][:len(op.args)]
	for i, operand := range op.args {
		switch operand.tag() {
		case freshTag:
			*m.slot(operand.slot()) = args[i]
			continue
		case voidTag:
			continue
		case slotTag:
			operand = *m.slot(operand.slot())
		}
		if args[i] != operand && !m.unifyAs(op.weak, args[i], operand) {
			return false
		}
	}
	return true
}
