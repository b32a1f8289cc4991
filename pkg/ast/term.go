// Package ast is the syntax of fuzzy logic programs: terms, the clauses made
// of them, their places in a file, and a printer whose output reparses to the
// same tree.
//
// A formula is a term, since programs pass goals around as data. A connective
// is a compound whose functor is its spelling: "&prod", "|luka", "@aver", or
// "&", "|" and "," for the defaults. So is a symbolic one: "#&c". The symbolic
// degree #w is the term '$symbol'(w).
//
// Terms are immutable and may be shared.
package ast

import (
	"math/big"
	"strconv"
)

// A Term is a [Var], [Atom], [Int], [BigInt], [Float] or *[Compound].
type Term interface{ isTerm() }

// A Var is a logic variable. Its ID is its identity within one clause or goal;
// the parser numbers variables from 0 in order of appearance. Name is a hint
// for printing, "_" for an anonymous variable.
type Var struct {
	ID   int
	Name string
}

// An Atom is a name, without its quotes.
type Atom string

// An Int is an integer that fits 64 bits.
type Int int64

// A BigInt is an integer that does not fit an [Int]. Make one with [Integer].
type BigInt struct{ value *big.Int }

// A Float is a floating-point number.
type Float float64

// A Compound is a functor applied to one or more arguments.
type Compound struct {
	Functor string
	Args    []Term
}

func (Var) isTerm()       {}
func (Atom) isTerm()      {}
func (Int) isTerm()       {}
func (BigInt) isTerm()    {}
func (Float) isTerm()     {}
func (*Compound) isTerm() {}

// Nil is the empty list.
const Nil Atom = "[]"

// Cons is the functor of a list that has a head and a tail.
const Cons = "."

// Integer returns n as an [Int] if it fits one, else as a [BigInt].
// The caller must not change n afterwards.
func Integer(n *big.Int) Term {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	return BigInt{n}
}

// Value returns the integer, which the caller must not change.
func (b BigInt) Value() *big.Int { return b.value }

// New returns functor(args...), which is an [Atom] if there are no arguments.
func New(functor string, args ...Term) Term {
	if len(args) == 0 {
		return Atom(functor)
	}
	return &Compound{functor, args}
}

// List returns the list of items that ends in tail, usually [Nil].
func List(items []Term, tail Term) Term {
	for i := len(items) - 1; i >= 0; i-- {
		tail = &Compound{Cons, []Term{items[i], tail}}
	}
	return tail
}

// Items undoes [List]. The tail of a proper list is [Nil].
func Items(list Term) (items []Term, tail Term) {
	for {
		args, ok := Match(list, Cons, 2)
		if !ok {
			return items, list
		}
		items = append(items, args[0])
		list = args[1]
	}
}

// Match returns the arguments of t if it has the given functor and arity.
func Match(t Term, functor string, arity int) (args []Term, ok bool) {
	if symbol, ok := SymbolOf(t); !ok || symbol != (Symbol{functor, arity}) {
		return nil, false
	}
	return Args(t), true
}

// Args returns the arguments of a compound, and nil for any other term.
func Args(t Term) []Term {
	if c, ok := t.(*Compound); ok {
		return c.Args
	}
	return nil
}

// A Symbol names a predicate, a function or a constant.
type Symbol struct {
	Name  string
	Arity int
}

// SymbolOf returns the symbol at the root of an atom or a compound.
func SymbolOf(t Term) (Symbol, bool) {
	switch t := t.(type) {
	case Atom:
		return Symbol{string(t), 0}, true
	case *Compound:
		return Symbol{t.Functor, len(t.Args)}, true
	}
	return Symbol{}, false
}

// String returns "name/arity".
func (s Symbol) String() string { return s.Name + "/" + strconv.Itoa(s.Arity) }

// A Binding is the value that an answer gives to a variable of the goal.
type Binding struct {
	Name  string
	Value Term
}
