package builtin

import (
	"cmp"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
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
