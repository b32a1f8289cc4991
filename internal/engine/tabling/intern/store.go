package intern

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// ForBuiltins returns s as the built-ins see it. A slot is a variable there, so
// stored terms can be put in the standard order too.
func (s *Space) ForBuiltins() builtin.Store[Term] { return view{s} }

type view struct{ *Space }

func (v view) Kind(t Term) builtin.Kind {
	if t.tag() == variable || t.tag() == slot {
		return builtin.Variable
	}
	switch v.Constant(t).(type) {
	case nil:
		return builtin.Compound
	case ast.Atom:
		return builtin.Atom
	case ast.Float:
		return builtin.Float
	}
	return builtin.Integer
}

func (v view) Arg(t Term, i int) Term {
	_, args := v.Parts(t)
	return args[i]
}

func (v view) Number(t Term) arith.Number {
	number, _ := arith.FromTerm(v.Constant(t))
	return number
}

func (v view) Older(a, b Term) bool                { return a < b }
func (v view) NewVar() Term                        { return Cell(v.Fresh(1)) }
func (v view) NewNumber(n arith.Number) Term       { return v.compute(n.Term()) }
func (v view) UnifyWithOccursCheck(a, b Term) bool { return v.Unify(a, b) }

func (v view) NewTerm(functor string, args []Term) Term {
	if len(args) == 0 {
		return v.compute(ast.Atom(functor))
	}
	return v.structure(v.functor(functor), args)
}

func (v view) Unifiable(a, b Term) bool {
	defer v.Undo(v.Mark())
	return v.Unify(a, b)
}
