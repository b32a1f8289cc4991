package sheet

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// maxErrors is as many bad rows as anyone reads about.
const maxErrors = 10

// ReadFacts gives in a directive that declares the predicate dynamic, then a fact
// for each row of a table. Whether a degree belongs to the lattice is left for the
// program's check. An error about a row is an *[ast.Diagnostic], or several joined.
func ReadFacts(in *program.Input, predicate string, from Source, constants *Constants) error {
	t, err := open(context.Background(), from, purpose{degrees: true, constants: constants})
	if err != nil {
		return err
	}
	f := &factReader{Table: t, in: in, predicate: predicate, file: &ast.File{Name: t.name}, line: 1}
	for i := range t.columns {
		if t.columns[i].used && !t.columns[i].isDegree {
			f.arguments = append(f.arguments, i)
		}
	}
	in.Given = append(slices.Grow(in.Given, t.sampledRows+1), f.declaration())
	if err := f.readRows(); err != nil {
		return t.withHeaderNote(err)
	}
	f.file.Text = f.text.String()
	in.Data.AddTable(f.file, t.places(f.arguments))
	t.warnOfSuspects()
	in.Warnings = append(in.Warnings, t.Warnings()...)
	return nil
}

type factReader struct {
	*Table
	in        *program.Input
	predicate string
	// arguments are the indexes of the columns that give them.
	arguments []int
	// file gets text, which has each row on its own line and ends on line.
	file *ast.File
	text strings.Builder
	line int
}

// place adds a row to the file, and returns its position.
func (f *factReader) place(r *Row) ast.Pos {
	for ; f.line < r.Line; f.line++ {
		f.text.WriteByte('\n')
	}
	pos := ast.Pos{File: f.file, Offset: f.text.Len()}
	f.text.WriteString(r.written)
	f.line = r.nextLine() - 1
	return pos
}

func (f *factReader) declaration() ast.Clause {
	for argument, i := range f.arguments {
		if f.columns[i].heading == "" && i > f.header.firstFilled() {
			f.warn(&f.header, i, "column %d has values and no heading, and is argument %d of %s; give it a heading, or clear it", i+1, argument+1, f.predicate)
		}
	}
	indicator := ast.New("/", ast.Atom(f.predicate), ast.Int(len(f.arguments)))
	return &ast.Directive{Place: ast.Place{Pos: f.place(&f.header)}, Goal: ast.New("dynamic", indicator)}
}

func (f *factReader) readRows() error {
	var faults []*Fault
	for r, err := range f.rows() {
		if err != nil {
			return err
		}
		fact, fault := f.fact(&r)
		if fault == nil {
			f.in.Given = append(f.in.Given, fact)
			continue
		}
		faults = append(faults, fault)
		if len(faults) > maxErrors+maxClosingRows {
			return joined(faults)
		}
	}
	for _, closing := range f.closingRows() {
		switch i := slices.IndexFunc(faults, func(fault *Fault) bool { return fault.line == closing.Line }); {
		case i < 0:
			f.warnOfClosing(closing)
		case closing.isClear:
			f.warn(&closing.Row, 0, "this row looks like %s and cannot be a fact, so it is left out", closing.kind)
			faults = slices.Delete(faults, i, i+1)
		}
	}
	return joined(faults)
}

func joined(faults []*Fault) error {
	var errs []error
	for _, fault := range faults[:min(len(faults), maxErrors)] {
		errs = append(errs, fault.Diagnostic())
	}
	return errors.Join(errs...)
}

func (f *factReader) fact(r *Row) (*ast.Rule, *Fault) {
	if fault := f.checkShape(r); fault != nil {
		return nil, fault
	}
	rule := &ast.Rule{Place: ast.Place{Pos: f.place(r)}}
	args := make([]ast.Term, len(f.arguments))
	for argument, i := range f.arguments {
		value, fault := f.value(r, i)
		if fault != nil {
			return nil, fault
		}
		if number, isFloat := value.(ast.Float); isFloat && len(r.Cells[i]) > degree.AnswerDigits {
			f.in.Data.AddNumber(number)
		}
		args[argument] = value
	}
	rule.Head = ast.New(f.predicate, args...)
	return rule, f.weigh(rule, r)
}

// weigh gives rule the degree of its row. As a weight, it cannot be taken for a goal.
func (f *factReader) weigh(rule *ast.Rule, r *Row) (fault *Fault) {
	i := f.degreeColumn()
	if i < 0 {
		return nil
	}
	rule.Weight, fault = f.degree(r, i, f.in.Operators)
	// Places take memory, and an error is hardly about a number in [0,1].
	if d, isFloat := rule.Weight.(ast.Float); !isFloat || d < 0 || d > 1 {
		rule.Args = []ast.Place{2: {Pos: ast.Pos{File: f.file, Offset: rule.Pos.Offset + cellOffset(r.written, f.separator, i)}}}
	}
	return fault
}

// places returns the function that finds the cell behind an argument of a fact.
// It holds on to the headings alone.
func (t *Table) places(arguments []int) program.CellFinder {
	headings := &Table{isWorkbook: t.isWorkbook, separator: t.separator}
	for i := range t.columns {
		headings.columns = append(headings.columns, column{heading: strings.Clone(t.columns[i].heading)})
	}
	return func(fact *ast.Rule, argument int) *ast.Diagnostic {
		pos, i := fact.Pos, arguments[argument]
		line, _ := pos.LineColumn()
		pos.Offset += cellOffset(pos.File.Text[pos.Offset:], headings.separator, i)
		return &ast.Diagnostic{Pos: pos, Message: headings.describeCell(line, i, ast.Args(fact.Head)[argument])}
	}
}
