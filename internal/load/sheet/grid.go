package sheet

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A grid is a file cut into rows and cells.
type grid struct {
	file      *ast.File
	separator rune
}

// A row has at least one cell that is not empty, or else an error.
type row struct {
	// cells are without the spaces around them.
	cells []string
	// start and end are byte offsets.
	start, end int
	// afterGap says that an empty row comes just before.
	afterGap bool
	err      error
}

// width counts the cells up to the last that is not empty.
func (r row) width() int {
	n := len(r.cells)
	for n > 0 && r.cells[n-1] == "" {
		n--
	}
	return n
}

func (r row) filled() (n int) {
	for _, cell := range r.cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// reader reads from offset. A lenient one lets a quote stand inside a cell, as in 5" disk.
func (g grid) reader(offset int, lenient bool) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(g.file.Text[offset:]))
	reader.Comma = g.separator
	reader.FieldsPerRecord = -1
	reader.LazyQuotes = lenient
	reader.TrimLeadingSpace = g.separator != '\t'
	return reader
}

// rows yields the rows from offset on, up to and with the first that has an error.
func (g grid) rows(offset int) iter.Seq[row] {
	return func(yield func(row) bool) {
		reader := g.reader(offset, false)
		base := offset
		afterGap := false
		for {
			cells, err := reader.Read()
			start := len(g.file.Text) - len(strings.TrimLeft(g.file.Text[offset:], "\n"))
			r := row{cells: cells, start: start, end: base + int(reader.InputOffset()), afterGap: afterGap || start > offset}
			switch {
			case errors.Is(err, io.EOF):
				return
			case err != nil:
				r.cells, r.end, r.err = g.reread(r, err)
				if r.err != nil {
					yield(r)
					return
				}
				reader = g.reader(r.end, false)
				base = r.end
			}
			for i, cell := range r.cells {
				r.cells[i] = strings.TrimSpace(cell)
			}
			offset = r.end
			afterGap = r.width() == 0
			if !afterGap && !yield(r) {
				return
			}
		}
	}
}

// reread reads a row that has a stray quote, as in 5" disk or "Best" hotels, from
// its line alone. A quote that is not closed there would swallow the next rows.
func (g grid) reread(r row, cause error) (cells []string, end int, err error) {
	line, _, _ := strings.Cut(g.file.Text[r.start:], "\n")
	cells, err = grid{&ast.File{Text: line}, g.separator}.reader(0, true).Read()
	if err != nil || errors.Is(cause, csv.ErrQuote) && strings.Count(line, `"`)%2 != 0 {
		return nil, r.end, g.faultAt(r, 0, `a quoted cell in this row is not closed; write "" for a quote inside quotes`)
	}
	return cells, min(r.start+len(line)+len("\n"), len(g.file.Text)), nil
}

func (g grid) pos(offset int) ast.Pos { return ast.Pos{File: g.file, Offset: offset} }

// cellPos finds where cell i of a row starts.
func (g grid) cellPos(r row, i int) ast.Pos {
	offset, quoted := r.start, false
	for ; i > 0 && offset < r.end-1; offset++ {
		if c := rune(g.file.Text[offset]); c == '"' {
			quoted = !quoted
		} else if c == g.separator && !quoted {
			i--
		}
	}
	return g.pos(offset)
}

func (g grid) faultAt(r row, cell int, format string, args ...any) *ast.Diagnostic {
	return &ast.Diagnostic{Pos: g.cellPos(r, cell), Message: fmt.Sprintf(format, args...)}
}
