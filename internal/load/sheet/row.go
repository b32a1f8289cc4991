package sheet

import (
	"fmt"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/load/sheet/xlsx"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Row is a record of a text file, or a row of a workbook.
type Row struct {
	// Line is the one on which it starts, or its number in the workbook.
	Line int
	// Cells are as they were written, but for the quotes around them.
	Cells []string

	// written is its text in the file. For a workbook it is the cells with tabs between.
	written string
	// stored are the cells of a workbook, up to the last that is not empty.
	stored []xlsx.Cell
	// afterGap says that an empty row comes just before.
	afterGap bool
	// irregular says that written breaks the rules of RFC 4180 for quotes, and
	// unclosed that it is not known where its cells end.
	irregular, unclosed bool
}

// cell returns cell i without the spaces around it, and normalized as all source text is.
func (r *Row) cell(i int) string {
	if i >= len(r.Cells) {
		return ""
	}
	return clean(r.Cells[i])
}

func clean(cell string) string { return strings.TrimSpace(source.Normalize(cell)) }

// cleaned returns r with each cell as [Row.cell] gives it.
func (r Row) cleaned() Row {
	cells := make([]string, len(r.Cells))
	for i := range cells {
		cells[i] = r.cell(i)
	}
	r.Cells = cells
	return r
}

// kind returns the type of cell i in a workbook.
func (r *Row) kind(i int) xlsx.Kind {
	if i >= len(r.stored) {
		return xlsx.Empty
	}
	return r.stored[i].Kind
}

func (r *Row) isEmpty() bool { return r.firstFilled() < 0 }

// firstFilled returns the index of the first cell that is not empty, or -1.
func (r *Row) firstFilled() int {
	for i, cell := range r.Cells {
		if cell != "" && ' ' < cell[0] && cell[0] <= '~' || r.cell(i) != "" {
			return i
		}
	}
	return -1
}

// width counts the cells up to the last that is not empty.
func (r *Row) width() int {
	n := len(r.Cells)
	for n > 0 && r.cell(n-1) == "" {
		n--
	}
	return n
}

// filled counts the cells that are not empty.
func (r *Row) filled() (n int) {
	for i := range r.Cells {
		if r.cell(i) != "" {
			n++
		}
	}
	return n
}

func (r *Row) nextLine() int { return r.Line + strings.Count(r.written, "\n") + 1 }

// A Fault is an error or a warning about a cell. Unlike an [ast.Diagnostic], it
// holds no more of the file than its row.
type Fault struct {
	name string
	// line is that of row, and offset that of the cell in it.
	line, offset int
	row          string
	message      string
}

// Error returns "file:line:column: message".
func (f *Fault) Error() string {
	line, column := ast.Pos{File: &ast.File{Text: f.row}, Offset: f.offset}.LineColumn()
	return fmt.Sprintf("%s:%d:%d: %s", f.name, f.line+line-1, column, f.message)
}

// Diagnostic returns f in the form that is shown with its line and a caret.
func (f *Fault) Diagnostic() *ast.Diagnostic {
	return &ast.Diagnostic{Pos: source.PosIn(f.name, f.line, f.row, f.offset), Message: f.message}
}

func (t *Table) faultAt(r *Row, cell int, format string, args ...any) *Fault {
	return &Fault{
		name: t.name, line: r.Line, offset: cellOffset(r.written, t.separator, cell),
		row: strings.Clone(r.written), message: fmt.Sprintf(format, args...),
	}
}

// excerpt quotes a cell in a message.
func excerpt(cell string) string { return fmt.Sprintf("%.40q", cell) }
