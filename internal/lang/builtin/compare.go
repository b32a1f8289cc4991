package builtin

import (
	"cmp"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Compare returns -1, 0 or 1 by the standard order of terms: variables by age,
// then numbers by value (a float before an equal integer), then atoms
// alphabetically, then compounds by arity, name and arguments.
func Compare[T comparable](s Store[T], a, b T) int {
	var met visited[[2]T]
	for pending := append(make([][2]T, 0, 16), [2]T{a, b}); len(pending) > 0; {
		pair := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		a, b := s.Deref(pair[0]), s.Deref(pair[1])
		if a == b {
			continue
		}
		if order := compareRoots(s, a, b); order != 0 {
			return order
		}
		if s.Kind(a) == Compound && met.first([2]T{a, b}) {
			for i := s.Symbol(a).Arity - 1; i >= 0; i-- {
				pending = append(pending, [2]T{s.Arg(a, i), s.Arg(b, i)})
			}
		}
	}
	return 0
}

func (k Kind) isNumber() bool { return k == Integer || k == Float }

func compareRoots[T comparable](s Store[T], a, b T) int {
	switch kindA, kindB := s.Kind(a), s.Kind(b); {
	case kindA.isNumber() && kindB.isNumber():
		return cmp.Or(arith.Compare(s.Number(a), s.Number(b)), cmp.Compare(kindB, kindA))
	case kindA != kindB:
		return cmp.Compare(kindA, kindB)
	case kindA != Variable:
		x, y := s.Symbol(a), s.Symbol(b)
		return cmp.Or(cmp.Compare(x.Arity, y.Arity), cmp.Compare(x.Name, y.Name))
	case s.Older(a, b):
		return -1
	}
	return 1
}

func ordered[T comparable](test arith.Comparison) run[T] {
	return func(s Store[T], args []T) (bool, error) {
		return test.Holds(arith.Int(int64(Compare(s, args[0], args[1]))), arith.Int(0)), nil
	}
}

// compare is compare/3.
func compare[T comparable](s Store[T], args []T) (bool, error) {
	context := ast.Symbol{Name: "compare", Arity: 3}
	outcomes := [...]string{"<", "=", ">"}
	wanted := s.Deref(args[0])
	if err := wantOrUnbound(s, wanted, "atom", context); err != nil {
		return false, err
	}
	if s.Kind(wanted) == Atom && !slices.Contains(outcomes[:], s.Symbol(wanted).Name) {
		return false, domainError("order", s.Export(wanted), context)
	}
	return s.Unify(wanted, newAtom(s, outcomes[1+Compare(s, args[1], args[2])])), nil
}

// comparer returns the fastest [Compare] of dereferenced terms of s.
func comparer[T comparable](s Store[T]) func(a, b T) int {
	if fast, ok := s.(FastStore[T]); ok {
		return fast.Compare
	}
	return func(a, b T) int { return Compare(s, a, b) }
}
