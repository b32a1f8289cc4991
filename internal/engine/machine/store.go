package machine

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// store is a machine as the built-ins see it. It is a [builtin.FastStore] and a [builtin.Charger].
type store struct{ m *Machine }

var _ interface {
	builtin.FastStore[cell]
	builtin.Charger
} = store{}

func (m *Machine) store() builtin.Store[cell] { return store{m} }

func (m *Machine) kind(c cell) builtin.Kind {
	switch {
	case c.isRef():
		return builtin.Variable
	case c.isSymbol():
		return builtin.Atom
	case c.isFloat():
		return builtin.Float
	case c.isInt() || m.isBig(c):
		return builtin.Integer
	}
	return builtin.Compound
}

func (s store) Deref(c cell) cell             { return s.m.deref(c) }
func (s store) Kind(c cell) builtin.Kind      { return s.m.kind(c) }
func (s store) Symbol(c cell) ast.Symbol      { return s.m.names.symbol(s.m.root(c)) }
func (s store) Arg(c cell, i int) cell        { return s.m.heap[c.index()+1+i] }
func (s store) Number(c cell) arith.Number    { return s.m.number(c) }
func (s store) Older(a, b cell) bool          { return a < b }
func (s store) NewNumber(n arith.Number) cell { return s.m.newNumber(n) }
func (s store) Unify(a, b cell) bool          { return s.m.unifyByFlag(a, b) }
func (s store) Unifiable(a, b cell) bool      { return s.m.unifiable(a, b) }
func (s store) Export(c cell) ast.Term        { return s.m.export(c, -1) }

func (s store) Compare(a, b cell) int                  { return s.m.order(a, b) }
func (s store) NewList(items []cell, tail cell) cell   { return s.m.newList(items, tail) }
func (s store) Skip(list cell) (length int, rest cell) { return s.m.skip(list) }

func (s store) Scratch(length int) []cell {
	s.m.items = slices.Grow(s.m.items[:0], length)[:length]
	return s.m.items
}

func (s store) Items(list cell, length int) []cell {
	m := s.m
	for i := range s.Scratch(length) {
		pair := m.deref(list).index()
		m.items[i] = m.deref(m.heap[pair+1])
		list = m.heap[pair+2]
	}
	return m.items
}

func (s store) ChargeArguments(count int) error {
	// Each argument takes a cell, and the symbols of lists half as many again.
	return s.m.charge(sizeOf[cell](count) * 3 / 2)
}

func (s store) NewVar() cell {
	s.m.reserveHeap(1)
	return s.m.newVariable()
}

func (s store) NewTerm(functor string, args []cell) cell {
	name := s.m.names.id(functor)
	if len(args) == 0 {
		return symbolCell(name, 0)
	}
	s.m.reserveHeap(1 + len(args))
	return s.m.newCompound(name, args...)
}

func (s store) UnifyWithOccursCheck(a, b cell) bool {
	trail := len(s.m.trail)
	return s.m.unify(a, b) && s.m.acyclic(trail)
}
