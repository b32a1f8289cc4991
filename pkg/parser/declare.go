package parser

import (
	"path"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// declare obeys the parts of a directive that change the syntax: op/3, alone, in a
// conjunction or among the exports of a module; the flag double_quotes; and in
// Prolog, the import of a library that has operators.
func (r *reader) declare(goal ast.Term, place ast.Place) error {
	for {
		args := ast.Args(goal)
		switch symbol, _ := ast.SymbolOf(goal); symbol.String() {
		case "op/3":
			return r.op(args, place.Pos)
		case "set_prolog_flag/2":
			if value, isName := args[1].(ast.Atom); isName && args[0] == ast.Atom("double_quotes") {
				r.DoubleQuotes = string(value)
			}
			return nil
		case "use_module/1", "use_module/2", "ensure_loaded/1", "reexport/1":
			r.importOperators(args[0])
			return nil
		case ",/2", ast.Cons + "/2", "module/2", ":/2":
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

func (r *reader) importOperators(files ast.Term) {
	if !r.dialect.Has(dialect.PrologSyntax) {
		return
	}
	for file := range ast.Subterms(files) {
		if args, isLibrary := ast.Match(file, "library", 1); isLibrary {
			for _, group := range dialect.LibraryOperators(path.Base(ast.Printer{Compact: true}.Term(args[0]))) {
				for name := range strings.FieldsSeq(group.Names) {
					r.Operators, _ = r.Operators.With(group.Priority, group.Kind, name) // a test declares them all
				}
			}
		}
	}
}

// op obeys op/3. Prolog passes over a declaration that it does not accept.
func (r *reader) op(args []ast.Term, pos ast.Pos) error {
	names, tail := ast.Items(unqualified(args[2]))
	if tail != ast.Term(ast.Nil) {
		names = append(names, tail)
	}
	for _, name := range names {
		r.declarations++
		if r.declarations > maxDeclarations {
			return errorAt(pos, "the file is past the limit of %d operator declarations", maxDeclarations)
		}
		if err := r.operator(args[0], args[1], unqualified(name), pos); err != nil && !r.dialect.Has(dialect.PrologSyntax) {
			return err
		}
	}
	return nil
}

func (r *reader) operator(priorityTerm, kindTerm, nameTerm ast.Term, pos ast.Pos) error {
	priority, isInteger := priorityTerm.(ast.Int)
	kind, isKind := kindTerm.(ast.Atom)
	name, isName := nameTerm.(ast.Atom)
	if !isInteger || !isKind || !isName {
		return errorAt(pos, "op/3 takes a priority, a type and a name or a list of names, as in op(700, xfx, likes)")
	}
	operators, err := r.Operators.With(int(priority), string(kind), string(name))
	if err != nil {
		return errorAt(pos, "%v", err)
	}
	r.Operators = operators
	return nil
}

// unqualified returns T for Module:T.
func unqualified(t ast.Term) ast.Term {
	if parts, ok := ast.Match(t, ":", 2); ok {
		return parts[1]
	}
	return t
}
