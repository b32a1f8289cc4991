package machine

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// copyToBag appends a copy of t to the bag, where backtracking leaves it alone.
// Its addresses count from the end of the image's ground terms, which it shares.
// Shared parts and cycles stay as they are, and variables come in textual order.
// It also reports whether t has any.
func (m *Machine) copyToBag(t cell) (copied cell, hasVariables bool, err error) {
	t = m.deref(t)
	ground := len(m.image.ground)
	if !t.isRef() && (!t.isStruct() || t.index() < ground) {
		return t, false, nil
	}
	start := len(m.bag)
	m.bag = append(m.bag, t)
	for m.places = append(m.places[:0], start); len(m.places) > 0 && err == nil; {
		place := pop(&m.places)
		c := m.deref(m.bag[place])
		next := len(m.bag) - start + ground
		switch {
		case c.tag() == slotTag: // a variable that has been copied
			c = cell(c.index())
		case c.isRef():
			hasVariables = true
			m.patch(c.index(), tagged(slotTag, next))
			c = cell(next)
			m.bag = append(m.bag, cell(next))
		case !c.isStruct() || c.index() < ground:
		case m.heap[c.index()].isStruct():
			c = m.heap[c.index()]
		default:
			err = m.appendToBag(m.heap[c.index():][:1+m.heap[c.index()].arity()])
			m.patch(c.index(), tagged(structTag, next))
			c = tagged(structTag, next)
		}
		m.bag[place] = c
	}
	m.unpatch()
	return m.bag[start], hasVariables, err
}

// appendToBag appends a compound, and leaves its arguments to be copied in turn.
func (m *Machine) appendToBag(compound []cell) (err error) {
	const chargeEvery = 1 << 14
	at := len(m.bag)
	if at/chargeEvery != (at+len(compound))/chargeEvery {
		err = m.charge(sizeOf[cell](chargeEvery) + sizeOf[patch](len(m.patches)) + sizeOf[int](len(m.places)))
		m.bag = reserved(m, m.bag, 2*chargeEvery+len(compound))
		m.patches = reserved(m, m.patches, len(m.patches)/8)
	}
	m.bag = append(m.bag, compound...)
	for i := len(compound) - 1; i > 0; i-- {
		if compound[i].tag() <= structTag || compound[i].tag() == slotTag {
			m.places = append(m.places, at+i)
		}
	}
	return err
}

// copyFromBag puts on the heap the term t, whose parts are cells.
func (m *Machine) copyFromBag(cells []cell, t cell) cell {
	ground := len(m.image.ground)
	start := len(m.heap)
	offset := cell(start - ground)
	m.reserveHeap(len(cells))
	m.heap = m.heap[:start+len(cells)]
	copies := m.heap[start:][:len(cells)]
	for i, c := range cells {
		if c.tag() <= structTag && c.index() >= ground {
			c += offset
		}
		copies[i] = c
	}
	if t.tag() <= structTag && t.index() >= ground {
		return t + offset
	}
	return t
}

// copyTerm returns t with new variables.
func (m *Machine) copyTerm(t cell) (cell, error) {
	start := len(m.bag)
	copied, hasVariables, err := m.copyToBag(t)
	cells := m.bag[start:]
	if err == nil && hasVariables {
		err = m.charge(sizeOf[cell](len(cells)))
	}
	if err == nil && hasVariables {
		t = m.copyFromBag(cells, copied)
	}
	m.bag = m.bag[:start]
	return t, err
}

// importTerm builds t. Its variables are those given, by ID, or else new ones.
// Shared parts stay shared.
func (m *Machine) importTerm(t ast.Term, given []cell) cell {
	if n, isNumber := arith.FromTerm(t); isNumber {
		return m.newNumber(n)
	}
	type hole struct {
		at   int
		term ast.Term
	}
	root := m.newVariable()
	built := map[ast.Term]cell{}
	for id, c := range given {
		built[ast.Var{ID: id}] = c
	}
	for todo := []hole{{root.index(), t}}; len(todo) > 0; {
		next := pop(&todo)
		if v, isVar := next.term.(ast.Var); isVar {
			next.term = ast.Var{ID: v.ID}
		}
		c, known := built[next.term]
		if !known {
			c = m.importRoot(next.term)
			built[next.term] = c
			for i := len(ast.Args(next.term)); i > 0; i-- {
				todo = append(todo, hole{c.index() + i, ast.Args(next.term)[i-1]})
			}
		}
		m.heap[next.at] = c
	}
	return m.heap[root]
}

// importGround builds a ground term as a tree, with no table of its parts.
func (m *Machine) importGround(t ast.Term) cell {
	whole := m.importRoot(t)
	for at := whole; ; {
		args := ast.Args(t)
		if args == nil {
			return whole
		}
		last := len(args) - 1
		for i, arg := range args[:last] {
			built := m.importGround(arg)
			m.heap[at.index()+1+i] = built
		}
		t = args[last]
		built := m.importRoot(t)
		m.heap[at.index()+1+last] = built
		at = built
	}
}

// importRoot builds t but for its arguments.
func (m *Machine) importRoot(t ast.Term) cell {
	switch t := t.(type) {
	case ast.Var:
		return m.newVariable()
	case ast.Atom:
		return symbolCell(m.names.id(string(t)), 0)
	case *ast.Compound:
		at := len(m.heap)
		m.heap = append(m.heap, symbolCell(m.names.id(t.Functor), len(t.Args)))
		m.heap = append(m.heap, make([]cell, len(t.Args))...)
		return tagged(structTag, at)
	case ast.Float:
		return floatCell(float64(t))
	}
	n, _ := arith.FromTerm(t)
	return m.newNumber(n)
}
