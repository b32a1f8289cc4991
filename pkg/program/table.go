package program

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/load/sheet"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// A Table is a CSV or TSV file, or an .xlsx workbook, with a header row and then
// a fact a row. A column headed "degree" gives the degree, and the other columns
// are the arguments. Its predicate is dynamic, so a transformed program takes any
// such table.
type Table struct {
	Predicate string
	Source    Source
}

// A Layout settles what the file of a table leaves open. With the zero value all
// is found from the file, and a warning tells of anything skipped or guessed.
// Headings match whatever their letter case, spaces and underscores.
type Layout struct {
	// Decimal is the decimal mark, "point" or "comma".
	Decimal string
	// Header is the line of the header, from 1.
	Header int
	// Text holds the headings of the columns whose cells are all atoms.
	Text []string
	// DegreeColumn is the heading of the column of degrees, or "none".
	DegreeColumn string
	// Sheet names a sheet of a workbook. The default is the first with a value.
	Sheet string
}

// readTables gives in the facts of the tables.
func (o Options) readTables(in *checked.Input) error {
	if len(o.Tables) == 0 {
		return nil
	}
	constants := sheet.NewConstants()
	for _, clause := range slices.Concat(in.Clauses, in.Given) {
		constants.AddClause(clause)
	}
	for _, text := range o.Goals {
		// Whoever runs the goal reports one that does not parse.
		goal, _, _ := parser.ParseTerm(&ast.File{Text: text}, parser.Options{Operators: in.Operators})
		constants.AddGoal(goal)
	}
	var faults []error
	for i, table := range o.Tables {
		from := sheet.Source{Name: table.Source.Name, Data: bytes.NewReader(table.Source.Data)}
		if i < len(o.Layouts) {
			from.Layout = sheet.Layout(o.Layouts[i])
		}
		faults = append(faults, sheet.ReadFacts(in, table.Predicate, from, constants))
	}
	return errors.Join(faults...)
}

// explainTable replaces the error of a source that does not parse, if the source is a table.
func (s Source) explainTable(err error) error {
	if !sheet.LooksLikeTable(s.Name, s.Data) {
		return err
	}
	return &ast.Diagnostic{Message: fmt.Sprintf("%s is a table, not a program; to read its rows as facts give --facts NAME=%[1]s, "+
		"and to run a goal on each row use fuzzpe score PROGRAM --rows %[1]s --goal GOAL", s.Name)}
}
