// Package parser reads fuzzy logic programs, Prolog files and goals.
//
// A clause goes through four stages. The scanner cuts it into tokens. The
// classifier gives each name its role from what stands around it: functor,
// operator, arrow or plain atom. The grammar, in grammar.go, defines the syntax
// over those roles, and the matcher runs it. The builder then groups
// operands by the priorities of the operator table, which op/3 directives change
// as they are read.
//
// Ground facts without operators make up the bulk of large files, and take a
// shortcut that tests hold to the grammar.
package parser

import (
	"errors"
	"fmt"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Limits on one clause, each far above real use. Past one, the clause is refused.
const (
	// maxBrackets admits a numeral s(s(...)) of a million.
	maxBrackets = 1_000_000
	// maxDepth bounds the recursion of whatever walks a term. The tail of a list,
	// a right operand and the last argument of a name do not count.
	maxDepth = 100_000
	// maxTokens bounds the memory that the grammar takes.
	maxTokens = 4_000_000
	// maxDigits bounds the quadratic time of converting an integer, and admits
	// every result of arithmetic.
	maxDigits = 1_300_000
)

// Limits on one file.
const (
	// maxErrors is as many as anyone reads; a file with more is rarely a program.
	maxErrors = 10
	// maxDeclarations bounds the cost of copying the operator table at each one.
	maxDeclarations = 2_000
)

// Options say which language is read. The zero value is that of fuzzy programs.
type Options struct {
	// Operators hold at the start of the text. Nil is the standard table.
	Operators *ast.Operators
	// Prolog reads plain Prolog, as in a lattice file: there are only
	// directives and rules with ":-", no labels, and "|" between goals is ";".
	Prolog bool
	// Dialect adds the syntax of "fasill", "floper", "bousi" or "prolog" to that of
	// "fuzzpe", which is the default. A dialect directive is not obeyed here.
	Dialect string
	// DoubleQuotes says what "ab" is until a directive sets the flag double_quotes:
	// "codes", "chars", "atom" or "string". A string is an atom unlike any other, which
	// prints in double quotes; it is the default of the dialect prolog, and in the
	// others it is a list of characters.
	DoubleQuotes string
}

func (o Options) check() error {
	if _, err := dialect.Named(o.Dialect); err != nil {
		return &ast.Diagnostic{Message: err.Error()}
	}
	return nil
}

// A Result is a parsed file.
type Result struct {
	// Clauses are in textual order, op/3 directives included.
	Clauses []ast.Clause
	// Operators hold at the end of the file.
	Operators *ast.Operators
}

// ParseFile reads the clauses of a file. After a syntax error it resumes at the
// next dot, and returns up to ten [*ast.Diagnostic] joined by [errors.Join],
// beside a result that holds the clauses it could read.
//
// Inside a ground fact or a long ground list, places may be left out.
func ParseFile(file *ast.File, options Options) (*Result, error) {
	if err := options.check(); err != nil {
		return &Result{Operators: options.Operators}, err
	}
	r := newReader(file, options, 0)
	r.readAll()
	if len(r.errors) > maxErrors {
		r.errors = append(r.errors[:maxErrors], &ast.Diagnostic{Message: "too many errors in " + file.Name + "; the rest are not shown"})
	}
	return &Result{r.clauses, r.Operators}, errors.Join(r.errors...)
}

// ParseTerm reads a text that holds one term, such as a goal. A final dot is
// optional. The error is an [*ast.Diagnostic].
func ParseTerm(file *ast.File, options Options) (ast.Term, ast.Place, error) {
	if err := options.check(); err != nil {
		return nil, ast.Place{}, err
	}
	r := newReader(file, options, 0)
	n, err := r.term()
	if err != nil && !options.Prolog {
		err = r.suspectDialect(err, 0, func(other *reader) error { _, err := other.term(); return err })
	}
	return n.term, n.place, err
}

// A text is a file, with the means to point into it.
type text struct{ file *ast.File }

func (t text) pos(offset int) ast.Pos { return ast.Pos{File: t.file, Offset: offset} }

func (t text) errorf(offset int, format string, args ...any) error {
	return errorAt(t.pos(offset), format, args...)
}

func errorAt(pos ast.Pos, format string, args ...any) error {
	return &ast.Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...)}
}
