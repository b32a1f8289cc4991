package builtin

import (
	"math"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// integer reads an argument that is an integer, or else must be unbound.
func integer[T comparable](s Store[T], t T, context ast.Symbol) (n arith.Number, known bool, err error) {
	t = s.Deref(t)
	if s.Kind(t) == Integer {
		return s.Number(t), true, nil
	}
	return n, false, wantOrUnbound(s, t, "integer", context)
}

// between is between/3. The cursor counts from the lower bound.
func between[T comparable](s Store[T], args []T, at *Cursor) (ok, more bool, err error) {
	context := ast.Symbol{Name: "between", Arity: 3}
	first := s.Deref(args[0])
	last := s.Deref(args[1])
	if s.Kind(first) != Integer {
		return false, false, want(s, first, "integer", context)
	}
	low := s.Number(first)
	high := arith.Float(math.Inf(1))
	switch kind := s.Kind(last); {
	case kind == Integer:
		high = s.Number(last)
	case kind != Atom || s.Symbol(last).Name != "inf" && s.Symbol(last).Name != "infinite":
		return false, false, want(s, last, "integer", context)
	}
	n, known, err := integer(s, args[2], context)
	if known || err != nil {
		return known && arith.Compare(low, n) <= 0 && arith.Compare(n, high) <= 0, false, err
	}
	n, err = arith.Add(low, arith.Int(at[0]))
	if err != nil {
		return false, false, Arithmetic(err, context)
	}
	at[0]++
	order := arith.Compare(n, high)
	return order <= 0 && s.Unify(args[2], s.NewNumber(n)), order < 0, nil
}

// successor is succ/2.
func successor[T comparable](s Store[T], args []T) (bool, error) {
	context := ast.Symbol{Name: "succ", Arity: 2}
	before, err := count(s, args[0], context)
	if err != nil {
		return false, err
	}
	after, err := count(s, args[1], context)
	switch {
	case err != nil || before == unknown && after == 0:
		return false, err
	case before != unknown:
		return unifyResult(s, args[1], arith.Add, s.Number(s.Deref(args[0])), arith.Int(1), context)
	case after != unknown:
		return unifyResult(s, args[0], arith.Subtract, s.Number(s.Deref(args[1])), arith.Int(1), context)
	}
	return false, Instantiation(context)
}

// plus is plus/3.
func plus[T comparable](s Store[T], args []T) (bool, error) {
	context := ast.Symbol{Name: "plus", Arity: 3}
	var n [3]arith.Number
	var known [3]bool
	for i := range n {
		var err error
		n[i], known[i], err = integer(s, args[i], context)
		if err != nil {
			return false, err
		}
	}
	switch {
	case known[0] && known[1]:
		return unifyResult(s, args[2], arith.Add, n[0], n[1], context)
	case known[0] && known[2]:
		return unifyResult(s, args[1], arith.Subtract, n[2], n[0], context)
	case known[1] && known[2]:
		return unifyResult(s, args[0], arith.Subtract, n[2], n[1], context)
	}
	return false, Instantiation(context)
}

func unifyResult[T comparable](s Store[T], t T, f func(x, y arith.Number) (arith.Number, error), x, y arith.Number, context ast.Symbol) (bool, error) {
	n, err := f(x, y)
	if err != nil {
		return false, Arithmetic(err, context)
	}
	return s.Unify(t, s.NewNumber(n)), nil
}
