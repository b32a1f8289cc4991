package builtin

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

func newAtom[T comparable](s Store[T], name string) T { return s.NewTerm(name, nil) }

func isNil[T comparable](s Store[T], t T) bool {
	return s.Kind(t) == Atom && s.Symbol(t).Name == string(ast.Nil)
}

func isCompound[T comparable](s Store[T], t T, functor string, arity int) bool {
	return s.Kind(t) == Compound && s.Symbol(t) == ast.Symbol{Name: functor, Arity: arity}
}

// skip is [FastStore.Skip] on any store.
func skip[T comparable](s Store[T], list T) (length int, rest T) {
	if fast, ok := s.(FastStore[T]); ok {
		return fast.Skip(list)
	}
	// Brent's algorithm: a cycle leads back to the cell at the last power of two.
	var earlier T
	for rest = s.Deref(list); rest != earlier && isCompound(s, rest, ast.Cons, 2); length++ {
		if length&(length-1) == 0 {
			earlier = rest
		}
		rest = s.Deref(s.Arg(rest, 1))
	}
	return length, rest
}

// listItems returns the dereferenced items of what must be a proper list.
// They are good until the next call.
func listItems[T comparable](s Store[T], list T, context ast.Symbol) ([]T, error) {
	length, rest := skip(s, list)
	switch {
	case s.Kind(rest) == Variable:
		return nil, Instantiation(context)
	case !isNil(s, rest):
		return nil, TypeError("list", s.Export(s.Deref(list)), context)
	}
	if fast, ok := s.(FastStore[T]); ok {
		return fast.Items(list, length), nil
	}
	items := make([]T, length)
	for i := range items {
		list = s.Deref(list)
		items[i] = s.Deref(s.Arg(list, 0))
		list = s.Arg(list, 1)
	}
	return items, nil
}

// scratch returns room for so many terms, which is good until the next call of it or of [listItems].
func scratch[T comparable](s Store[T], length int) []T {
	if fast, ok := s.(FastStore[T]); ok {
		return fast.Scratch(length)
	}
	return make([]T, length)
}

// newList returns the list of items that ends in tail. The caller has charged for it.
func newList[T comparable](s Store[T], items []T, tail T) T {
	if fast, ok := s.(FastStore[T]); ok {
		return fast.NewList(items, tail)
	}
	for _, item := range slices.Backward(items) {
		tail = s.NewTerm(ast.Cons, []T{item, tail})
	}
	return tail
}

// listArguments is the number of arguments that one item adds to a list.
const listArguments = 2

// unifyList unifies t with the proper list of items.
func unifyList[T comparable](s Store[T], t T, items []T) (bool, error) {
	if err := charge(s, listArguments*len(items)); err != nil {
		return false, err
	}
	return s.Unify(t, newList(s, items, newAtom(s, string(ast.Nil)))), nil
}

func isList[T comparable](s Store[T], args []T) (bool, error) {
	_, rest := skip(s, args[0])
	return isNil(s, rest), nil
}

// length is length/2. The cursor counts the items that are added to a partial list.
func length[T comparable](s Store[T], args []T, at *Cursor) (ok, more bool, err error) {
	context := ast.Symbol{Name: "length", Arity: 2}
	wanted, err := count(s, args[1], context)
	if err != nil {
		return false, false, err
	}
	known, rest := skip(s, args[0])
	switch {
	case isNil(s, rest):
		return s.Unify(args[1], newInt(s, known)), false, nil
	case s.Kind(rest) != Variable:
		return false, false, TypeError("list", s.Export(s.Deref(args[0])), context)
	case rest == s.Deref(args[1]) || wanted != unknown && wanted < known:
		return false, false, nil
	}
	added := wanted - known
	if wanted == unknown {
		added = int(at[0])
		at[0]++
	}
	if err := charge(s, (listArguments+1)*added); err != nil {
		return false, false, err
	}
	items := scratch(s, added)
	for i := range items {
		items[i] = s.NewVar()
	}
	ok, err = unifyList(s, rest, items)
	return ok && s.Unify(args[1], newInt(s, known+added)), wanted == unknown && err == nil, err
}
