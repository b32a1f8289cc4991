package parser

import (
	"errors"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// withDialect returns operators with those of a dialect, except where a
// declaration has taken their place.
func withDialect(operators *ast.Operators, d dialect.Dialect) *ast.Operators {
	var standard *ast.Operators
	for _, group := range d.Operators() {
		lookup := (*ast.Operators).Infix
		if group.Kind[0] == 'f' {
			lookup = (*ast.Operators).Prefix
		}
		for name := range strings.FieldsSeq(group.Names) {
			current, _ := lookup(operators, name)
			if usual, _ := lookup(standard, name); current == usual {
				operators, _ = operators.With(group.Priority, group.Kind, name) // a test declares them all
			}
		}
	}
	return operators
}

// readInDialect runs read, which reads one clause or term, with each syntax that the
// dialect allows, until one fits. A quote may run over lines only as a last
// resort, so that one that is left open is reported on its own line.
func readInDialect[Result any](r *reader, read func() (Result, error), isFuzzy func(Result) bool) (Result, error) {
	start := r.offset
	r.leftQuoteOpen = false
	result, err := readPrologFirst(r, read, isFuzzy)
	if err == nil || !r.leftQuoteOpen {
		return result, err
	}
	end := r.offset
	r.offset = start
	r.longQuotes = true
	defer func() { r.longQuotes = false }()
	if long, longErr := readPrologFirst(r, read, isFuzzy); longErr == nil {
		return long, nil
	}
	r.offset = end
	return result, err
}

// readPrologFirst reads Prolog as Prolog, where a program's own operators such as
// <- and & are nothing special. What fails so, or isFuzzy, is read as in a fuzzy
// program. Of two errors, the later one tells more.
func readPrologFirst[Result any](r *reader, read func() (Result, error), isFuzzy func(Result) bool) (Result, error) {
	r.prolog = r.Prolog || r.dialect.Has(dialect.PrologSyntax)
	start := r.offset
	plain, plainErr := read()
	if r.Prolog || !r.prolog || plainErr == nil && !isFuzzy(plain) {
		return plain, plainErr
	}
	r.offset = start
	r.prolog = false
	fuzzy, fuzzyErr := read()
	if fuzzyErr == nil || plainErr != nil && offsetOf(fuzzyErr) > offsetOf(plainErr) {
		return fuzzy, fuzzyErr
	}
	r.offset = start
	r.prolog = true
	return read()
}

func offsetOf(err error) int {
	diagnostic, _ := errors.AsType[*ast.Diagnostic](err)
	return diagnostic.Pos.Offset
}

// isFuzzyClause reports whether a fact of Prolog would define a built-in, and so is
// more likely an equation, a functional rule or a rule with a label.
func isFuzzyClause(clause ast.Clause) bool {
	rule, isRule := clause.(*ast.Rule)
	if !isRule || rule.Body != nil {
		return false
	}
	symbol, _ := ast.SymbolOf(rule.Head)
	return symbol.Arity == 2 && (symbol.Name == "=" || symbol.Name == "->" || symbol.Name == "<")
}

// suspectDialect adds to an error the dialect, if any, in which read gives none.
func (r *reader) suspectDialect(err error, start int, read func(*reader) error) error {
	diagnostic, ok := errors.AsType[*ast.Diagnostic](err)
	if !ok || r.offset-start > longestSuspect {
		return err
	}
	if r.Prolog {
		if read(newReader(r.file, Options{Operators: r.Operators}, start)) == nil {
			diagnostic.Message = "this is the syntax of fuzzy programs, but the file is read as plain Prolog; a fuzzy program goes in a .fpl file"
		}
		return err
	}
	for _, other := range dialect.All() {
		// A Prolog file is taken for no fuzzy one, but it may be Bousi~Prolog.
		if other != r.dialect && (other.Has(dialect.PrologControl) || !r.dialect.Has(dialect.PrologSyntax)) && read(newReader(r.file, Options{Operators: r.Operators, Dialect: other.String()}, start)) == nil {
			diagnostic.Message += "; the dialect " + other.String() + " reads this as it is: " + other.Advice()
			break
		}
	}
	return err
}

// longestSuspect is the size in bytes of the longest clause that is tried in other dialects.
const longestSuspect = 64 << 10

// isEndOfFile reports whether a clause ends the text, as end_of_file does in Prolog.
func (r *reader) isEndOfFile(clause ast.Clause) bool {
	rule, isRule := clause.(*ast.Rule)
	return r.dialect.Has(dialect.PrologSyntax) && isRule && rule.Body == nil && rule.Head == ast.Atom("end_of_file")
}
