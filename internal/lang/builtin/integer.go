package builtin

import (
	"math"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// operand reads an argument of between/3, succ/2 or plus/3 that may be unbound.
// Where SWI-Prolog wants an integer, any expression that has a value will do.
func operand[T comparable](s Store[T], t T, context ast.Symbol) (n arith.Number, known bool, err error) {
	t = s.Deref(t)
	if s.Kind(t) == Variable {
		return n, false, nil
	}
	n, err = Evaluate(s, t, context)
	if err != nil {
		return n, false, want(s, t, "integer", context)
	}
	return n, true, nil
}

// between is between/3. The cursor counts from the lower bound.
func between[T comparable](s Store[T], args []T, at *Cursor) (ok, more bool, err error) {
	context := ast.Symbol{Name: "between", Arity: 3}
	first := s.Deref(args[0])
	if !s.Kind(first).isNumber() {
		return false, false, want(s, first, "integer", context)
	}
	low := s.Number(first)
	high, err := upperBound(s, s.Deref(args[1]), context)
	if err != nil {
		return false, false, err
	}
	given := s.Deref(args[2])
	switch kind := s.Kind(given); {
	case kind == Integer && !low.IsFloat():
		return atMost(low, s.Number(given)) && atMost(s.Number(given), high), false, nil
	case kind.isNumber() && low.IsFloat():
		x := s.Number(given).Float64()
		steps := math.Round(x - low.Float64())
		return kind == Float && steps >= 0 && low.Float64()+steps == x && atMost(s.Number(given), high), false, nil
	case kind != Variable:
		return false, false, want(s, given, "integer", context)
	}
	n, err := arith.Add(low, arith.Int(at[0]))
	if err != nil {
		return false, false, Arithmetic(err, context)
	}
	at[0]++
	return atMost(n, high) && s.Unify(given, s.NewNumber(n)), arith.Less.Holds(n, high), nil
}

func atMost(x, y arith.Number) bool { return (arith.Less | arith.Equal).Holds(x, y) }

// upperBound reads the second argument of between/3.
func upperBound[T comparable](s Store[T], t T, context ast.Symbol) (arith.Number, error) {
	if s.Kind(t) == Atom && (s.Symbol(t).Name == "inf" || s.Symbol(t).Name == "infinite") {
		return arith.Float(math.Inf(1)), nil
	}
	high, known, err := operand(s, t, context)
	if !known && err == nil {
		err = Instantiation(context)
	}
	return high, err
}

// successor is succ/2.
func successor[T comparable](s Store[T], args []T) (bool, error) {
	context := ast.Symbol{Name: "succ", Arity: 2}
	var n [2]arith.Number
	var known [2]bool
	for i := range n {
		var err error
		n[i], known[i], err = operand(s, args[i], context)
		if err != nil {
			return false, err
		}
		if known[i] && n[i].Float64() < 0 {
			return false, domainError("not_less_than_zero", s.Export(s.Deref(args[i])), context)
		}
	}
	switch {
	case known[0]:
		return unifyResult(s, args[1], arith.Add, n[0], arith.Int(1), context)
	case !known[1]:
		return false, Instantiation(context)
	case n[1].Float64() < 1:
		return false, nil
	}
	return unifyResult(s, args[0], arith.Subtract, n[1], arith.Int(1), context)
}

// plus is plus/3.
func plus[T comparable](s Store[T], args []T) (bool, error) {
	context := ast.Symbol{Name: "plus", Arity: 3}
	var n [3]arith.Number
	var known [3]bool
	for i := range n {
		var err error
		n[i], known[i], err = operand(s, args[i], context)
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
