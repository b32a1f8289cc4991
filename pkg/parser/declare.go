package parser

import "github.com/fuzzpe/fuzzpe/pkg/ast"

// declare obeys the calls of op/3 in a directive: alone, in a conjunction, or
// among the exports of a module.
func (r *reader) declare(goal ast.Term, place ast.Place) error {
	for {
		args := ast.Args(goal)
		switch symbol, _ := ast.SymbolOf(goal); symbol {
		case ast.Symbol{Name: "op", Arity: 3}:
			return r.op(args, place.Pos)
		case ast.Symbol{Name: ",", Arity: 2}, ast.Symbol{Name: ast.Cons, Arity: 2}, ast.Symbol{Name: "module", Arity: 2}:
			if err := r.declare(args[0], place.Arg(0)); err != nil {
				return err
			}
			goal = args[1]
			place = place.Arg(1)
		default:
			return nil
		}
	}
}

func (r *reader) op(args []ast.Term, pos ast.Pos) error {
	priority, isInteger := args[0].(ast.Int)
	kind, isKind := args[1].(ast.Atom)
	names, tail := ast.Items(args[2])
	if tail != ast.Term(ast.Nil) {
		names = append(names, tail)
	}
	for _, item := range names {
		name, isName := item.(ast.Atom)
		if !isInteger || !isKind || !isName {
			return errorAt(pos, "op/3 takes a priority, a type and a name or a list of names, as in op(700, xfx, likes)")
		}
		r.declarations++
		if r.declarations > maxDeclarations {
			return errorAt(pos, "the file is past the limit of %d operator declarations", maxDeclarations)
		}
		operators, err := r.Operators.With(int(priority), string(kind), string(name))
		if err != nil {
			return errorAt(pos, "%v", err)
		}
		r.Operators = operators
	}
	return nil
}
