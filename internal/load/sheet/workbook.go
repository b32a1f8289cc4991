package sheet

import (
	"context"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/load/sheet/xlsx"
)

// A sheetGrid is a sheet of a workbook. Its rows are all as wide as the widest,
// as they are when a spreadsheet saves it as text.
type sheetGrid struct{ *xlsx.Sheet }

func (t *Table) openWorkbook(ctx context.Context, data *io.SectionReader) error {
	sheet, err := xlsx.Read(ctx, t.name, data, t.layout.Sheet)
	if err != nil {
		return err
	}
	t.isWorkbook = true
	t.separator = '\t'
	t.grid = sheetGrid{sheet}
	t.sample = t.grid
	rows, err := sampleOf(t.grid, max(1, t.layout.Header))
	if err != nil {
		return err
	}
	header := t.headerIndex(rows)
	if header < 0 {
		header = t.singleHeader(rows)
	}
	if err := t.adoptHeader(topRows{rows, header}); err != nil {
		return err
	}
	if len(sheet.Others) > 0 {
		t.otherSheets = fmt.Sprintf(" (this is the sheet %q; --sheet names another)", sheet.Name)
		t.warn(&t.header, 0, "the sheet %q is read; to read another of %q, give --sheet", sheet.Name, sheet.Others)
	}
	return nil
}

func (g sheetGrid) rows(fromLine int) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		previous := fromLine - 1
		for _, stored := range g.Rows {
			if stored.Number < fromLine {
				continue
			}
			r := Row{Line: stored.Number, Cells: make([]string, g.Width), stored: stored.Cells, afterGap: stored.Number > previous+1}
			for i, cell := range stored.Cells {
				r.Cells[i] = cell.Text
			}
			if r.isEmpty() {
				continue
			}
			r.written = oneLine(stored.Cells)
			previous = r.Line
			if !yield(r, nil) {
				return
			}
		}
	}
}

// maxShownCell is as much of a cell as a message shows of its row.
const maxShownCell = 60

// oneLine returns a row as messages show it, with a tab between cells.
func oneLine(cells []xlsx.Cell) string {
	var line strings.Builder
	for i, cell := range cells {
		if i > 0 {
			line.WriteByte('\t')
		}
		for offset, r := range cell.Text {
			if offset >= maxShownCell {
				line.WriteString("...")
				break
			}
			switch r {
			case '\t', '\n':
				r = ' '
			case '"':
				r = '\''
			}
			line.WriteRune(r)
		}
	}
	return line.String()
}
