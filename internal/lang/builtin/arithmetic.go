package builtin

import (
	"errors"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Evaluate returns the value of an arithmetic expression. An error is a
// *[Thrown] that names context, the built-in that wanted the value.
func Evaluate[T comparable](s Store[T], t T, context ast.Symbol) (arith.Number, error) {
	t = s.Deref(t)
	if s.Kind(t).isNumber() {
		return s.Number(t), nil
	}
	node := func(t T, args []arith.Number) (arith.Number, error) {
		switch s.Kind(t) {
		case Variable:
			return arith.Number{}, arith.Unbound()
		case Integer, Float:
			return s.Number(t), nil
		}
		symbol := s.Symbol(t)
		if f, ok := arith.Lookup(symbol); ok {
			return f(args)
		}
		return arith.Number{}, arith.NotEvaluable(symbol)
	}
	cycle := func(t T) (arith.Number, error) {
		return arith.Number{}, TypeError("acyclic_term", s.Export(t), context)
	}
	n, err := folder[T, arith.Number]{node, cycle}.fold(s, t)
	return n, Arithmetic(err, context)
}

// Arithmetic turns an error of package arith into the *[Thrown] that the
// built-in context raises for it. Any other error, or nil, is returned as it is.
func Arithmetic(err error, context ast.Symbol) error {
	if fault, ok := errors.AsType[*arith.Error](err); ok {
		return raise(fault.Formal, context)
	}
	return err
}

func is[T comparable](s Store[T], args []T) (bool, error) {
	n, err := Evaluate(s, args[1], ast.Symbol{Name: "is", Arity: 2})
	return err == nil && s.Unify(args[0], s.NewNumber(n)), err
}

func compared[T comparable](context ast.Symbol, test arith.Comparison) run[T] {
	return func(s Store[T], args []T) (bool, error) {
		x, err := Evaluate(s, args[0], context)
		if err != nil {
			return false, err
		}
		y, err := Evaluate(s, args[1], context)
		return err == nil && test.Holds(x, y), err
	}
}
