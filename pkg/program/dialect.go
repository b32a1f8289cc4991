package program

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// presumedDialect returns the dialect of the options, or else that of the first source
// that is no similarity file.
func (o Options) presumedDialect(sources []Source) (dialect.Dialect, error) {
	if o.Dialect != "" {
		d, err := dialect.Named(o.Dialect)
		if err != nil {
			return d, &ast.Diagnostic{Message: err.Error()}
		}
		return d, nil
	}
	for _, s := range sources {
		if !s.hasExtension(".sim") {
			return dialect.OfFile(s.Name), nil
		}
	}
	return dialect.Fuzzpe, nil
}

// statedDialect returns the dialect of the first directive among clauses, if the options
// do not overrule it, and else presumed.
func (o Options) statedDialect(clauses []ast.Clause, presumed dialect.Dialect) dialect.Dialect {
	for _, clause := range clauses {
		if stated, ok := checked.DialectDirective(clause); ok && o.Dialect == "" {
			return stated
		}
	}
	return presumed
}

// parseInDialect parses the sources, and again if they state another dialect.
func (o Options) parseInDialect(sources []Source, in *checked.Input) (err error) {
	in.Dialect, err = o.presumedDialect(sources)
	if err != nil {
		return err
	}
	before := *in
	err = o.parseProgram(sources, in)
	if stated := o.statedDialect(in.Clauses, in.Dialect); stated != in.Dialect {
		*in = before
		in.Dialect = stated
		return o.parseProgram(sources, in)
	}
	if o.Dialect != "" {
		in.Clauses = withDialectDirective(in.Clauses, in.Dialect)
	}
	return err
}

// withDialectDirective makes clauses state their dialect, so that a transformed program
// keeps its meaning under any name. Plain Prolog does not, since SWI-Prolog must load it.
func withDialectDirective(clauses []ast.Clause, d dialect.Dialect) []ast.Clause {
	clauses = slices.DeleteFunc(clauses, func(clause ast.Clause) bool {
		_, states := checked.DialectDirective(clause)
		return states
	})
	if d == dialect.Prolog {
		return clauses
	}
	return slices.Insert(clauses, 0, ast.Clause(&ast.Directive{Goal: ast.New("dialect", ast.Atom(d.String()))}))
}
