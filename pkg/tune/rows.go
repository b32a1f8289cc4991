package tune

import (
	"context"
	"errors"
	"io"

	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/internal/load/sheet"
	"github.com/fuzzpe/fuzzpe/internal/transform/tuning"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A Table is a CSV or TSV file, or an .xlsx workbook, with a test in each row. The
// column headed "degree" has the expected degree.
type Table struct {
	// Name is for messages.
	Name   string
	Data   io.Reader
	Layout program.Layout
	// Goal is in source syntax. A variable takes the column whose heading is its
	// name, but for letter case, spaces and underscores.
	Goal string
	// Columns gives, by variable, the heading of a column that its name does not match.
	Columns map[string]string
}

// read returns a test for each row. A row that gives none is an error.
func (t *Table) read(ctx context.Context, p *checked.Program) (tests []tuning.Test, warnings []*ast.Diagnostic, err error) {
	goal, place, err := p.ParseTerm("goal", t.Goal)
	if err != nil {
		return nil, nil, err
	}
	from := sheet.Source{Name: t.Name, Data: t.Data, Layout: sheet.Layout(t.Layout)}
	rows, err := sheet.OpenInstances(ctx, from, sheet.Goal{Program: p, Term: goal, Columns: t.Columns, Degrees: true})
	if err != nil {
		return nil, nil, err
	}
	var faults []error
	for row, err := range rows.All() {
		if err != nil {
			return nil, nil, err
		}
		if row.Fault == nil && symbolic.IsFormula(row.Degree) {
			row.Fault = rows.RowFault(&row, "a test cannot expect a symbolic degree")
		}
		if row.Fault != nil {
			faults = append(faults, row.Fault.Diagnostic())
			if len(faults) == tuning.MaxFaults {
				break
			}
			continue
		}
		values := subst.Matching{}
		for i, v := range rows.Inputs {
			values[v.ID] = row.Values[i]
		}
		var numbering subst.Store
		where := rows.RowFault(&row, "")
		tests = append(tests, tuning.Test{
			Goal: numbering.Renaming()(values.Apply(goal)), Place: place, Expected: row.Degree,
			File: t.Name, Line: row.Line, Row: func() ast.Pos { return where.Diagnostic().Pos },
		})
	}
	return tests, rows.Warnings(), errors.Join(faults...)
}
