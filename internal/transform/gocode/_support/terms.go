package support

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// A Term is an [Atom], an [Int], a [Float] or a *[Compound]. Its String is its
// source text. Terms may be shared, and must not be changed once they are in use.
type Term interface {
	fmt.Stringer
	isTerm()
}

// An Atom is a symbolic constant, without its quotes.
type Atom string

// An Int is an integer.
type Int int64

// A Float is a floating-point number. It is never the same term as an [Int].
type Float float64

// A Compound is a functor applied to one or more arguments.
type Compound struct {
	Functor string
	Args    []Term
}

func (Atom) isTerm()      {}
func (Int) isTerm()       {}
func (Float) isTerm()     {}
func (*Compound) isTerm() {}

func (t Atom) String() string      { return formatTerm(t, 0) }
func (t Int) String() string       { return formatTerm(t, 0) }
func (t Float) String() string     { return formatTerm(t, 0) }
func (t *Compound) String() string { return formatTerm(t, 0) }

// A list, as a term, is emptyList or a compound of consFunctor, a head and a tail.
const (
	emptyList   = Atom("[]")
	consFunctor = "."
)

// NewList returns the list of the items.
func NewList(items ...Term) Term {
	var result Term = emptyList
	for _, item := range slices.Backward(items) {
		result = consTerm(item, result)
	}
	return result
}

func compound(functor string, args ...Term) Term { return &Compound{functor, args} }

// consTerm makes a list cell in one allocation.
func consTerm(head, tail Term) Term {
	cell := &struct {
		Compound
		args [2]Term
	}{args: [2]Term{head, tail}}
	cell.Compound = Compound{consFunctor, cell.args[:]}
	return &cell.Compound
}

// prepend returns the items, followed by end.
func prepend(items *list[Term], end Term) Term {
	for _, item := range slices.Backward(items.slice()) {
		end = consTerm(item, end)
	}
	return end
}

// itemsOf returns the items of a list, and what it ends in.
func itemsOf(t Term) (items []Term, end Term) {
	for ; hasFunctor(t, consFunctor, 2); t = arg(t, 1) {
		items = append(items, arg(t, 0))
	}
	return items, t
}

func hasFunctor(t Term, functor string, arity int) bool {
	c, ok := t.(*Compound)
	return ok && len(c.Args) == arity && c.Functor == functor
}

// arg returns argument i, from 0, of a compound.
func arg(t Term, i int) Term { return t.(*Compound).Args[i] }

func argsOf(t Term) []Term {
	if c, ok := t.(*Compound); ok {
		return c.Args
	}
	return nil
}

// nameOf returns the name of an atom, or the functor of a compound.
func nameOf(t Term) string {
	if c, ok := t.(*Compound); ok {
		return c.Functor
	}
	name, _ := t.(Atom)
	return string(name)
}

// hasArity reports whether t is an atom or a compound with that many arguments.
func hasArity(t Term, arity int) bool { return !isNumber(t) && len(argsOf(t)) == arity }

func isAtom(t Term) bool {
	_, ok := t.(Atom)
	return ok
}

func isInteger(t Term) bool {
	_, ok := t.(Int)
	return ok
}

func isReal(t Term) bool {
	_, ok := t.(Float)
	return ok
}

func isNumber(t Term) bool { return isInteger(t) || isReal(t) }

func isCompound(t Term) bool {
	_, ok := t.(*Compound)
	return ok
}

// numberOf returns the value of a term that is a number.
func numberOf(t Term) number {
	if i, ok := t.(Int); ok {
		return intNumber(int64(i))
	}
	return floatNumber(float64(t.(Float)))
}

// indexKey returns a term that == can compare, and that equal terms share.
func indexKey(t Term) Term {
	if c, ok := t.(*Compound); ok {
		return Atom(c.Functor)
	}
	return t
}

// eachPair walks two terms side by side, left to right, as long as visit returns
// true. It goes on to the arguments of a pair, which must be as many on each side.
func eachPair(a, b Term, visit func(a, b Term) bool) bool {
	for pending := append(make([][2]Term, 0, 8), [2]Term{a, b}); len(pending) > 0; {
		pair := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if pair[0] == pair[1] {
			continue
		}
		if !visit(pair[0], pair[1]) {
			return false
		}
		for i, left := range slices.Backward(argsOf(pair[0])) {
			pending = append(pending, [2]Term{left, arg(pair[1], i)})
		}
	}
	return true
}

func equalTerms(a, b Term) bool {
	if !isCompound(a) {
		return a == b
	}
	return eachPair(a, b, func(a, b Term) bool { return isCompound(a) && hasFunctor(b, nameOf(a), len(argsOf(a))) })
}

// compareTerms gives the standard order: numbers by value (a float before an
// equal integer), then atoms, then compounds by arity, name and arguments.
func compareTerms(a, b Term) (result int) {
	eachPair(a, b, func(a, b Term) bool {
		result = compareRoots(a, b)
		return result == 0
	})
	return result
}

func compareRoots(a, b Term) int {
	switch {
	case isNumber(a) && isNumber(b):
		x, y := numberOf(a), numberOf(b)
		byValue := order(x, y)
		switch {
		case math.IsNaN(byValue):
			return cmp.Compare(x.float(), y.float())
		case byValue != 0 || x.isFloat == y.isFloat:
			return cmp.Compare(byValue, 0)
		case x.isFloat:
			return -1
		}
		return 1
	case isNumber(a):
		return -1
	case isNumber(b):
		return 1
	}
	return cmp.Or(cmp.Compare(len(argsOf(a)), len(argsOf(b))), cmp.Compare(nameOf(a), nameOf(b)))
}

// checkTerm returns a term that the caller gave for a variable, if it is whole and ground.
func checkTerm(variable string, t Term) Term {
	for pending := append(make([]Term, 0, 8), t); len(pending) > 0; {
		part := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if c, ok := part.(*Compound); ok && c != nil && len(c.Args) > 0 {
			pending = append(pending, c.Args...)
		} else if !isAtom(part) && !isNumber(part) {
			raise(errors.New(variable + ": got a term with a nil, a variable or a compound without arguments in it"))
		}
	}
	return t
}

// A thrown is an exception of throw/1.
type thrown struct{ ball Term }

func (t thrown) Error() string { return "uncaught exception: " + showTerm(t.ball) }

func wrongType(variable string, got Term, want string) abort {
	if got == nil {
		return abort{errors.New(variable + " is unbound in an answer, but has the type " + want)}
	}
	return abort{errors.New(variable + ": got " + showTerm(got) + ", want " + want)}
}

func wantInt(variable string, t Term) int64 {
	if !isInteger(t) {
		panic(wrongType(variable, t, "int"))
	}
	return int64(t.(Int))
}

func wantFloat(variable string, t Term) float64 {
	if !isNumber(t) {
		panic(wrongType(variable, t, "float"))
	}
	return numberOf(t).float()
}

func wantAtom(variable string, t Term) string {
	if !isAtom(t) {
		panic(wrongType(variable, t, "atom"))
	}
	return nameOf(t)
}

func wantList(variable string, t Term) []Term {
	items, end := itemsOf(t)
	if end != emptyList {
		panic(wrongType(variable, t, "list"))
	}
	return items
}
