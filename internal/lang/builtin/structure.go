package builtin

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// MaxArity bounds the terms that functor/3 and =../2 build, since one call
// could otherwise ask for more memory than there is.
const MaxArity = 1 << 20

func newInt[T comparable](s Store[T], n int) T { return s.NewNumber(arith.Int(int64(n))) }

// want returns the error, if any, of an input t that must be of the given sorts.
func want[T comparable](s Store[T], t T, sort string, context ast.Symbol) error {
	kinds, _ := TypeTest(ast.Symbol{Name: sort, Arity: 1})
	switch kind := s.Kind(t); {
	case kind == Variable:
		return Instantiation(context)
	case !kinds.Has(kind):
		return TypeError(sort, s.Export(t), context)
	}
	return nil
}

// wantOrUnbound is [want] for an argument that may also be a variable.
func wantOrUnbound[T comparable](s Store[T], t T, sort string, context ast.Symbol) error {
	if s.Kind(t) == Variable {
		return nil
	}
	return want(s, t, sort, context)
}

const (
	// unknown is the count of an unbound variable.
	unknown = -1
	// maxCount is more than the items or characters of any term.
	maxCount = 1<<30 - 1
)

// count reads an integer that is not negative, or a variable. A huge one counts as maxCount.
func count[T comparable](s Store[T], t T, context ast.Symbol) (int, error) {
	t = s.Deref(t)
	if s.Kind(t) != Integer {
		return unknown, wantOrUnbound(s, t, "integer", context)
	}
	n := s.Number(t).Float64()
	if n < 0 {
		return unknown, domainError("not_less_than_zero", s.Export(t), context)
	}
	return int(min(n, maxCount)), nil
}

// root returns the name and the arity of a term that is no variable.
func root[T comparable](s Store[T], t T) (name T, arity int) {
	if s.Kind(t) != Compound {
		return t, 0
	}
	symbol := s.Symbol(t)
	return s.NewTerm(symbol.Name, nil), symbol.Arity
}

// build unifies t with the term made of name and arity arguments.
func build[T comparable](s Store[T], t, name T, arity int, arg func(int) T, context ast.Symbol) (bool, error) {
	if err := want(s, name, "atomic", context); err != nil {
		return false, err
	}
	if arity == 0 {
		return s.Unify(t, name), nil
	}
	if err := want(s, name, "atom", context); err != nil {
		return false, err
	}
	if arity > MaxArity {
		return false, raise(ast.New("representation_error", ast.Atom("max_arity")), context)
	}
	if err := charge(s, arity); err != nil {
		return false, err
	}
	args := make([]T, arity)
	for i := range args {
		args[i] = arg(i)
	}
	return s.Unify(t, s.NewTerm(s.Symbol(name).Name, args)), nil
}

func functor[T comparable](s Store[T], args []T) (bool, error) {
	context := ast.Symbol{Name: "functor", Arity: 3}
	t, count := s.Deref(args[0]), s.Deref(args[2])
	if s.Kind(t) != Variable {
		name, arity := root(s, t)
		return s.Unify(args[1], name) && s.Unify(count, newInt(s, arity)), nil
	}
	if err := want(s, count, "integer", context); err != nil {
		return false, err
	}
	arity := min(s.Number(count).Float64(), MaxArity+1)
	if arity < 0 {
		return false, domainError("not_less_than_zero", s.Export(count), context)
	}
	return build(s, t, s.Deref(args[1]), int(arity), func(int) T { return s.NewVar() }, context)
}

func arg[T comparable](s Store[T], args []T) (bool, error) {
	context := ast.Symbol{Name: "arg", Arity: 3}
	index, t := s.Deref(args[0]), s.Deref(args[1])
	if err := want(s, index, "integer", context); err != nil {
		return false, err
	}
	if err := want(s, t, "compound", context); err != nil {
		return false, err
	}
	i, small := s.Number(index).Int64()
	return small && 1 <= i && i <= int64(s.Symbol(t).Arity) && s.Unify(args[2], s.Arg(t, int(i-1))), nil
}

func univ[T comparable](s Store[T], args []T) (bool, error) {
	context := ast.Symbol{Name: "=..", Arity: 2}
	t := s.Deref(args[0])
	if s.Kind(t) != Variable {
		name, arity := root(s, t)
		items := append(make([]T, 0, 1+arity), name)
		for i := range arity {
			items = append(items, s.Arg(t, i))
		}
		return unifyList(s, args[1], items)
	}
	items, err := listItems(s, args[1], context)
	if err != nil {
		return false, err
	}
	if len(items) == 0 {
		return false, domainError("non_empty_list", ast.Nil, context)
	}
	return build(s, t, s.Deref(items[0]), len(items)-1, func(i int) T { return items[i+1] }, context)
}
