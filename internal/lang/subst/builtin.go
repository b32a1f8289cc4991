package subst

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// ForBuiltins returns s as the built-ins see it.
func (s *Store) ForBuiltins() builtin.Store[ast.Term] { return view{s} }

type view struct{ *Store }

func (view) Kind(t ast.Term) builtin.Kind {
	switch t.(type) {
	case ast.Var:
		return builtin.Variable
	case ast.Int, ast.BigInt:
		return builtin.Integer
	case ast.Float:
		return builtin.Float
	case ast.Atom:
		return builtin.Atom
	}
	return builtin.Compound
}

func (view) Symbol(t ast.Term) ast.Symbol {
	symbol, _ := ast.SymbolOf(t)
	return symbol
}

func (view) Number(t ast.Term) arith.Number {
	number, _ := arith.FromTerm(t)
	return number
}

func (view) Arg(t ast.Term, i int) ast.Term { return ast.Args(t)[i] }
func (view) Older(a, b ast.Term) bool       { return a.(ast.Var).ID < b.(ast.Var).ID }

func (v view) NewNumber(n arith.Number) ast.Term {
	number := n.Term()
	v.Meter.MustCharge(int64(textBytes(number)))
	return number
}

func (v view) NewTerm(functor string, args []ast.Term) ast.Term {
	v.Meter.MustCharge(int64(len(functor) + (1+len(args))*termBytes))
	return ast.New(functor, args...)
}

func (v view) NewVar() ast.Term {
	v.Meter.MustCharge(termBytes)
	return v.Fresh("_")
}

func (v view) Unifiable(a, b ast.Term) bool {
	scratch := *v.Store
	return scratch.Unify(a, b)
}

func (v view) UnifyWithOccursCheck(a, b ast.Term) bool {
	defer func(before bool) { v.OccursCheck = before }(v.OccursCheck)
	v.OccursCheck = true
	return v.Unify(a, b)
}
