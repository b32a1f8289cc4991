// Package sheet reads tables as spreadsheets save them, and writes tables that
// are safe to open in one.
//
// A table is a header row and the rows below it, in a text file or a workbook.
// What the file does not state is found before any cell is read as a term: its
// first rows give the separator and the header, and the numbers of each column
// give that column's decimal mark. Whatever is skipped or guessed gets a warning.
//
// [ReadFacts] makes a fact of each row, and [OpenInstances] an instance of a goal.
// A text file is read as a stream, in memory that does not grow with its rows.
package sheet

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/load/sheet/xlsx"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Source is the file of a table.
type Source struct {
	Name string
	// Data is read twice if it can seek. If not, its first [streamSample] bytes
	// stand for the whole in what is found out beforehand.
	Data   io.Reader
	Layout Layout
}

// A Layout settles what a file leaves open. Package program exports and describes it.
type Layout struct {
	Decimal      string
	Header       int
	Text         []string
	DegreeColumn string
	Sheet        string
}

const streamSample = 256 << 10

// A grid is a file cut into rows and cells.
type grid interface {
	// rows yields the rows that are not empty, from a line on, and last an error if one ends them.
	rows(fromLine int) iter.Seq2[Row, error]
}

// A Table is a grid whose header has been found. It is not safe for concurrent use.
type Table struct {
	name   string
	layout Layout
	purpose
	// sample has the rows that are surveyed: all of grid, or just its start if it can be read only once.
	grid, sample grid
	isPartial    bool
	// separator stands between the cells of [Row.written].
	separator  byte
	isWorkbook bool
	// otherSheets, if the workbook has any, is a remark on that for the end of a message.
	otherSheets string
	encoding    source.Encoding

	header Row
	// headerNote is the warning that titles were skipped above it, or nil.
	headerNote *Fault
	// columns has one for each cell of the header, and named counts them up to its last heading.
	columns []column
	named   int
	// marks are those of all columns.
	marks marks
	// sampledRows counts the rows of the sample.
	sampledRows int
	// last holds the latest rows that were read.
	last     recentRows
	warnings []*Fault
	// doubtReported says that the warning of encoding has been returned.
	doubtReported bool
}

// A purpose is what the reader of a table wants of it.
type purpose struct {
	// degrees says that a column may hold the degree of each row.
	degrees bool
	// instances says that rows are instances of a goal. Numbers may then be written
	// as amounts of money, and no decimal mark is guessed.
	instances bool
	// expected are headings that tell which row is the header.
	expected  []string
	constants *Constants
}

// Headings returns the headings of a table, and reads no more of it than that takes.
func Headings(ctx context.Context, from Source) ([]string, error) {
	t, err := findHeader(ctx, from, purpose{})
	if err != nil {
		return nil, err
	}
	return t.header.cleaned().Cells, nil
}

func open(ctx context.Context, from Source, wanted purpose) (*Table, error) {
	t, err := findHeader(ctx, from, wanted)
	if err != nil {
		return nil, err
	}
	if err := t.readHeader(); err != nil {
		return nil, t.withHeaderNote(err)
	}
	return t, t.survey(ctx)
}

func findHeader(ctx context.Context, from Source, wanted purpose) (*Table, error) {
	if _, known := markNamed(from.Layout.Decimal); !known {
		return nil, fmt.Errorf("got the decimal mark %q, want point or comma", from.Layout.Decimal)
	}
	t := &Table{name: from.Name, layout: from.Layout, purpose: wanted}
	head, rest, err := randomAccess(from)
	if err != nil {
		return nil, err
	}
	if isWorkbook(head) {
		return t, t.openWorkbook(ctx, head)
	}
	return t, t.openText(head, rest)
}

// randomAccess returns all of a file if it can, and else its start and a reader of the rest.
func randomAccess(from Source) (head *io.SectionReader, rest io.Reader, err error) {
	if whole := section(from.Data); whole != nil {
		return whole, nil, nil
	}
	start, err := source.ReadAll(from.Name, io.LimitReader(from.Data, streamSample))
	switch {
	case err != nil || len(start) < streamSample:
	case xlsx.IsWorkbook(start):
		start, err = source.ReadAll(from.Name, io.MultiReader(bytes.NewReader(start), from.Data))
	default:
		rest = from.Data
	}
	return io.NewSectionReader(bytes.NewReader(start), 0, int64(len(start))), rest, err
}

// section returns what is left to read of data, or nil if it cannot seek.
func section(data io.Reader) *io.SectionReader {
	file, ok := data.(interface {
		io.ReaderAt
		io.Seeker
	})
	if !ok {
		return nil
	}
	start, startErr := file.Seek(0, io.SeekCurrent)
	end, endErr := file.Seek(0, io.SeekEnd)
	_, backErr := file.Seek(start, io.SeekStart)
	// A device may seek, and have no size.
	if cmp.Or(startErr, endErr, backErr) != nil || end <= start {
		return nil
	}
	return io.NewSectionReader(file, start, end-start)
}

func isWorkbook(data io.ReaderAt) bool {
	var head [4]byte
	n, _ := data.ReadAt(head[:], 0) // a later read reports the error
	return xlsx.IsWorkbook(head[:n])
}

// survey looks at the cells of the sample, and settles each column's decimal mark.
func (t *Table) survey(ctx context.Context) error {
	for r, err := range t.sample.rows(t.header.nextLine()) {
		if t.sampledRows%4096 == 0 {
			err = cmp.Or(err, ctx.Err())
		}
		if err != nil {
			return err
		}
		t.sampledRows++
		t.observe(&r)
	}
	t.settleMarks()
	return nil
}

func (t *Table) observe(r *Row) {
	if t.checkShape(r) != nil {
		return
	}
	for i := range min(len(r.Cells), len(t.columns)) {
		c := &t.columns[i]
		c.used = c.used || r.cell(i) != ""
		if !t.isWorkbook && !c.isText {
			t.observeMarks(r, i)
		}
	}
}

// rows yields the rows below the header.
func (t *Table) rows() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		for r, err := range t.grid.rows(t.header.nextLine()) {
			if err != nil {
				yield(r, err)
				return
			}
			// In a single column, "" is how a row says that its cell is empty.
			if r.isEmpty() && !(t.instances && len(t.columns) == 1) {
				continue
			}
			t.last.add(r)
			if !yield(r, nil) {
				return
			}
		}
	}
}

// checkShape returns a fault if the cells of a row may not be under their headings.
func (t *Table) checkShape(r *Row) *Fault {
	switch {
	case r.unclosed:
		return t.faultAt(r, 0, `a quoted cell in this row is not closed; write "" for a quote inside quotes`)
	case len(r.Cells) < t.named:
		return t.faultAt(r, 0, "this row is short: got %s, want %d as in the header", plaintext.Count(len(r.Cells), "cell"), t.named)
	case len(r.Cells) == t.named || r.width() <= t.named:
		return nil
	case len(r.Cells) > len(t.columns) || t.spillsFraction(r):
		return t.faultAt(r, t.named, `this row is long: got %d cells, want %d as in the header; put a value that holds %q in "double quotes"`, r.width(), t.named, t.separator)
	}
	return nil
}

// spillsFraction reports whether a row may end in a decimal comma that lacks its quotes.
func (t *Table) spillsFraction(r *Row) bool {
	whole := strings.TrimPrefix(r.cell(t.named-1), "-")
	return t.separator == ',' && r.width() == t.named+1 && allDigits(whole) && allDigits(r.cell(t.named))
}

func (t *Table) warn(r *Row, cell int, format string, args ...any) {
	t.warnings = append(t.warnings, t.faultAt(r, cell, format, args...))
}

// Warnings returns those about what has been read, in the order of the file, and forgets them.
func (t *Table) Warnings() (warnings []*ast.Diagnostic) {
	if t.encoding.Doubt != nil && !t.doubtReported {
		warnings = append(warnings, t.encoding.Doubt)
		t.doubtReported = true
	}
	slices.SortStableFunc(t.warnings, func(a, b *Fault) int { return cmp.Compare(a.line, b.line) })
	for _, fault := range t.warnings {
		warnings = append(warnings, fault.Diagnostic())
	}
	t.warnings = nil
	return warnings
}
