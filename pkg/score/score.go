// Package score runs one goal on each row of a table: a CSV or TSV file, or an
// .xlsx workbook.
//
// A variable of the goal takes the column whose heading is its name, but for letter
// case, spaces and underscores. The other variables are results. Each row gets the
// supremum of the degrees of its answers and the results of the first greatest one,
// or else the error that it raised.
//
// Rows are scored on all processors, and come back in their order. A text file is
// read as a stream, in memory that does not grow with its rows.
package score

import (
	"context"
	"io"
	"iter"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/load/sheet"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A Table is the file that holds the rows.
type Table struct {
	// Name is for messages.
	Name string
	// Data is best a file or a reader of memory, whose columns are looked through before
	// the first row is scored. Of any other stream, only the first 256 KiB are.
	Data   io.Reader
	Layout program.Layout
}

// Options adjust the scoring.
type Options struct {
	// Columns gives, by variable, the heading of a column that its name does not match.
	Columns map[string]string
	// Best takes the answers from the least model, as package table does, in place
	// of those of package eval.
	Best bool
	// Limits hold for each row.
	Limits limit.Limits
	// Progress, if not nil, is told how many rows are done, of a total that is 0 if
	// it is not known. It is called on the goroutine that takes the rows.
	Progress func(done, total int)
	// MarkUTF8 makes [Scorer.WriteCSV] start with a byte-order mark if the table was
	// not plain UTF-8, so that the spreadsheet that saved it reads the result rightly.
	MarkUTF8 bool
}

// A Scorer scores one table, once: call one of [Scorer.Rows], [Scorer.WriteCSV] and
// [Scorer.WriteWorkbook]. It is not safe for concurrent use.
type Scorer struct {
	program   *checked.Program
	table     *sheet.Instances
	evaluator *evaluator
	options   Options
	// warnings are those about the goal that are yet to be returned.
	warnings []*ast.Diagnostic

	started      bool
	rows, failed int
}

// New finds the header of a table and the column of each variable, and prepares a
// goal in source syntax. It refuses a column whose numbers can be read in two ways.
func New(ctx context.Context, p *program.Program, goal string, table Table, options Options) (*Scorer, error) {
	s := &Scorer{program: bridge.Open(p), options: options}
	query, err := s.program.ParseQuery("goal", goal)
	if err != nil {
		return nil, err
	}
	if err := s.program.NeedValues("score", query.Term); err != nil {
		return nil, err
	}
	from := sheet.Source{Name: table.Name, Data: table.Data, Layout: sheet.Layout(table.Layout)}
	s.table, err = sheet.OpenInstances(ctx, from, sheet.Goal{Program: s.program, Term: query.Term, Columns: options.Columns})
	if err != nil {
		return nil, err
	}
	s.table.WarnOfHeading("degree", "the table has a column degree already; the new degrees go into a second one, after it")
	columns := slices.DeleteFunc(ast.Vars(query.Term), func(v ast.Var) bool { return slices.Contains(s.table.Results, v) })
	s.warnings = s.program.Uncovered(query.Formula, columns)
	s.evaluator, err = newEvaluator(ctx, p, goal, query, s.table, options)
	if err != nil {
		return nil, err
	}
	return s, nil
}

// Headings returns the cells of the header.
func (s *Scorer) Headings() []string { return slices.Clone(s.table.Header().Cells) }

// Results returns the goal's variables that take no column, in order. Those whose
// names start with "_" are left out.
func (s *Scorer) Results() []string { return namesOf(s.table.Results) }

func namesOf(vars []ast.Var) []string {
	names := make([]string, len(vars))
	for i, v := range vars {
		names[i] = v.Name
	}
	return names
}

// Warnings returns those that are new since it was last called. Those about the header
// are known at once, and those about cells, totals and footers after the last row.
func (s *Scorer) Warnings() []*ast.Diagnostic {
	warnings := append(s.warnings, s.table.Warnings()...)
	s.warnings = nil
	return warnings
}

// Count returns the number of rows scored so far, and how many of them have an error.
func (s *Scorer) Count() (rows, failed int) { return s.rows, s.failed }

// A Row is a row of the table with its score.
type Row struct {
	// Line is the one on which it starts, or its number in a workbook.
	Line int
	// Cells has one for each heading, as it was written.
	Cells []string
	// Results has a term for each of [Scorer.Results], or nil where that has no value.
	Results []ast.Term
	// Degree is a term of the program's lattice, and bottom if there is no answer.
	// It is nil if there is an error.
	Degree ast.Term
	// Err names the file and the line, and the column if a cell is at fault. It wraps
	// a [limit.Error], or the *[ast.Diagnostic] of an error that the program raised.
	Err error

	printer checked.AnswerPrinter
}

// Format returns a result or the degree as answers print it. A number that came from
// a table keeps all its digits.
func (r Row) Format(t ast.Term) string { return r.printer.Term(t) }

// Rows yields a row for each of the table's, and last the error that ended the work,
// if one did: that of ctx, or of reading the table.
func (s *Scorer) Rows(ctx context.Context) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		err := s.run(ctx, func(*batch) {}, func(b *batch) error {
			for i := range b.outcomes {
				if !yield(s.row(&b.instances[i], b.outcomes[i]), nil) {
					return errStopped
				}
			}
			return nil
		})
		if err != nil && err != errStopped {
			yield(Row{}, err)
		}
	}
}

func (s *Scorer) row(instance *sheet.Instance, o outcome) Row {
	r := Row{Line: instance.Line, Cells: s.table.Aligned(&instance.Row), Degree: o.degree, Err: o.err, printer: s.printer(instance)}
	for _, v := range s.table.Results {
		r.Results = append(r.Results, o.value(v.Name))
	}
	return r
}

func (s *Scorer) printer(instance *sheet.Instance) checked.AnswerPrinter {
	printer := s.program.AnswerPrinter()
	printer.Given = instance.Values
	return printer
}
