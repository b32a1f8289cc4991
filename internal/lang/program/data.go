package program

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Data is what a program knows of the tables that gave it facts. The zero value is for none.
type Data struct {
	tables map[*ast.File]CellFinder
	// long holds the numbers that have more digits than answers print.
	long map[ast.Float]bool
}

// A CellFinder says where the cell behind an argument of a fact is, and what it holds.
type CellFinder func(fact *ast.Rule, argument int) *ast.Diagnostic

// AddTable records that the facts placed in file are the rows of a table.
func (d *Data) AddTable(file *ast.File, finder CellFinder) {
	if d.tables == nil {
		d.tables = map[*ast.File]CellFinder{}
	}
	d.tables[file] = finder
}

// AddNumber makes answers print a number of a table with all its digits.
func (d *Data) AddNumber(number ast.Float) {
	if degree.RoundFloat(float64(number), degree.AnswerDigits) == float64(number) {
		return
	}
	if d.long == nil {
		d.long = map[ast.Float]bool{}
	}
	d.long[number] = true
}

// Finder returns that of the table of which a rule is a row, or nil.
func (d Data) Finder(rule *Rule) CellFinder { return d.tables[rule.Source.Pos.File] }

// An AnswerPrinter prints the degrees and bindings of answers. It rounds each
// number to [degree.AnswerDigits], unless it came from a table.
type AnswerPrinter struct {
	ast.Printer
	// Given are more values that came from a table.
	Given []ast.Term
	long  map[ast.Float]bool
}

// AnswerPrinter returns the printer of the answers of p.
func (p *Program) AnswerPrinter() AnswerPrinter {
	return AnswerPrinter{Printer: ast.Printer{Operators: p.Operators, Digits: degree.AnswerDigits, Compact: true}, long: p.Data.long}
}

// Term returns t on one line.
func (a AnswerPrinter) Term(t ast.Term) string {
	if a.long == nil && a.Given == nil {
		return a.Printer.Term(t)
	}
	exact := a.Printer
	exact.Digits = 0
	return exact.Term(a.rounded(t))
}

// rounded loops on the last argument, so a long list costs no stack.
func (a AnswerPrinter) rounded(t ast.Term) (whole ast.Term) {
	hole := &whole
	for c, ok := t.(*ast.Compound); ok; c, ok = t.(*ast.Compound) {
		args := make([]ast.Term, len(c.Args))
		last := len(args) - 1
		for i, arg := range c.Args[:last] {
			args[i] = a.rounded(arg)
		}
		*hole = ast.New(c.Functor, args...)
		hole = &args[last]
		t = c.Args[last]
	}
	*hole = t
	if number, isFloat := t.(ast.Float); isFloat && !a.long[number] && !slices.Contains(a.Given, t) {
		*hole = degree.Round(t, a.Digits)
	}
	return whole
}
