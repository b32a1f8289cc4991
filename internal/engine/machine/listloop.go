package machine

import (
	"math/bits"
	"slices"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A listLoop describes a procedure that searches a list, as member/2 does, or
// copies it, as append/3 does. The machine takes the steps for many items at once.
//
// On a list that is not empty, a search has two rules. The first needs the first
// item, or an argument of it, to unify with the argument other of the call. The
// second only calls the procedure again on the rest. A copy has one rule, which
// also starts the argument other with the item, and calls again on both rests.
type listLoop struct {
	copies bool
	// list and other are arguments of the call.
	list, other uint32
	// If within is a symbol, a search looks at argument arg of the items with that symbol.
	within cell
	arg    int
}

// findLoop returns the loop of p, whose table is t, or nil.
func (t *table) findLoop(p *procedure, im *image) *listLoop {
	for c := t.first; c != nil; c = c.next {
		set := c.rowsFor(consSymbol)
		if set == 0 || set&^t.simple != 0 {
			continue
		}
		last := t.rules[bits.Len32(set)-1]
		if !last.head.isPair(matchNewPair) || last.head.slot != c.arg {
			continue
		}
		rest := move{c.arg, last.head.second}
		switch rows, copied := bits.OnesCount32(set), last.head.next; {
		case rows == 2 && copied == nil && last.onlyCalls(p, rest):
			return searchFor(ast.Args(t.sources[bits.TrailingZeros32(set)].Head), c.arg, im)
		case rows == 1 && copied.isPair(matchKnownPair) && copied.first == last.head.first && copied.next == nil &&
			last.onlyCalls(p, rest, move{copied.slot, copied.second}):
			return &listLoop{copies: true, list: c.arg, other: copied.slot}
		}
	}
	return nil
}

// isPair reports whether op, which may be nil, is of a kind and takes a list apart into two variables.
func (op *matcher) isPair(kind matchKind) bool {
	return op != nil && op.kind == kind && op.operand == consSymbol && op.flat
}

// onlyCalls reports whether the body of r is just a call of p after the given moves.
func (r *rule) onlyCalls(p *procedure, moves ...move) bool {
	call := r.guarded
	return r.guards == nil && r.applications == 0 && call.op == opCall && call.procedure == p && call.inPlace && slices.Equal(call.moves, moves)
}

// searchFor returns the search whose first rule has a head with the given arguments, or nil.
func searchFor(head []ast.Term, list uint32, im *image) *listLoop {
	pair, isList := ast.Match(head[list], ast.Cons, 2)
	if !isList {
		return nil
	}
	position := func(t ast.Term) int {
		v, isVar := t.(ast.Var)
		return slices.IndexFunc(head, func(arg ast.Term) bool {
			other, ok := arg.(ast.Var)
			return isVar && ok && other.ID == v.ID
		})
	}
	if wanted := position(pair[0]); wanted >= 0 {
		return &listLoop{list: list, other: uint32(wanted)}
	}
	for i, arg := range ast.Args(pair[0]) {
		if wanted := position(arg); wanted >= 0 {
			return &listLoop{list: list, other: uint32(wanted), within: im.keyOfTerm(pair[0]), arg: i}
		}
	}
	return nil
}

// runLoop takes the plain steps that the call at env starts with, until a poll is due.
func (m *Machine) runLoop(loop *listLoop) {
	switch {
	case m.flags&(quiet|lenient) != quiet|lenient:
	case loop.copies:
		m.copyItems(loop)
	default:
		m.skipItems(loop)
	}
}

// copyItems copies items into an unbound variable. Only that needs the trail, since the later ones are new.
func (m *Machine) copyItems(loop *listLoop) {
	end := m.deref(*m.slot(loop.other))
	list := m.deref(*m.slot(loop.list))
	if !end.isRef() || !list.isStruct() || m.root(list) != consSymbol || m.total >= m.pollAt {
		return
	}
	m.trail = append(m.trail, uint32(end))
	heap := m.heap
	for ; m.total < m.pollAt && list.isStruct() && heap[list.index()] == consSymbol; m.total++ {
		heap[end] = tagged(structTag, len(heap))
		end = cell(len(heap) + 2)
		heap = append(heap, consSymbol, heap[list.index()+1], end)
		list = deref(heap, heap[list.index()+2])
	}
	m.heap = heap
	*m.slot(loop.list) = list
	*m.slot(loop.other) = end
}

// skipItems passes the items that plainly do not match the first rule of a search.
func (m *Machine) skipItems(s *listLoop) {
	heap := m.heap
	wanted := deref(heap, *m.slot(s.other))
	if wanted.isRef() || wanted.isZero() {
		return
	}
	list := deref(heap, *m.slot(s.list))
	for ; m.total < m.pollAt && list.isStruct() && heap[list.index()] == consSymbol; m.total++ {
		item := deref(heap, heap[list.index()+1])
		if s.within != 0 {
			if !item.isStruct() || heap[item.index()] != s.within {
				break
			}
			item = deref(heap, heap[item.index()+1+s.arg])
		}
		if item == wanted || item.isRef() {
			break
		}
		if wanted.isStruct() && item.isStruct() && seekClash(heap, wanted, item, maxScannedCompounds) != clash {
			break
		}
		list = deref(heap, heap[list.index()+2])
	}
	*m.slot(s.list) = list
}

// maxScannedCompounds bounds the work that is lost on an item that does match.
const maxScannedCompounds = 16

// seekClash looks for a place where two compounds have different symbols or numbers.
// It enters at most so many compounds, and returns how many it had left, or clash.
func seekClash(heap []cell, a, b cell, compounds int) (left int) {
	symbol := heap[a.index()]
	if symbol != heap[b.index()] {
		return clash
	}
	compounds--
	for i := 1; i <= min(symbol.arity(), maxShortcutArity); i++ {
		x := deref(heap, heap[a.index()+i])
		if x.isRef() {
			continue
		}
		switch y := deref(heap, heap[b.index()+i]); {
		case x == y || y.isRef():
		case !x.isStruct() || !y.isStruct():
			if !x.isZero() || !y.isZero() {
				return clash
			}
		case compounds > 0:
			compounds = seekClash(heap, x, y, compounds)
			if compounds == clash {
				return clash
			}
		}
	}
	return compounds
}
