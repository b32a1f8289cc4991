package score

import (
	"cmp"
	"context"
	"io"
	"strconv"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/load/sheet"
	"github.com/fuzzpe/fuzzpe/internal/load/sheet/xlsx"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// WriteCSV writes the header and the rows in UTF-8, with the table's separator and
// decimal mark. Each has its cells as they were written, then its results, its degree
// and its error. If ctx ends, the rows up to some point have been written.
func (s *Scorer) WriteCSV(ctx context.Context, w io.Writer) error {
	var start []byte
	if s.options.MarkUTF8 && s.table.NeedsByteOrderMark() {
		start = []byte("\ufeff")
	}
	header := s.table.Header()
	if _, err := w.Write(s.table.AppendLine(start, &header, s.addedHeadings())); err != nil {
		return err
	}
	render := func(b *batch) {
		var added []sheet.Added
		for i, o := range b.outcomes {
			added = s.appendAdded(added[:0], &b.instances[i], o)
			b.lines = s.table.AppendLine(b.lines, &b.instances[i].Row, added)
		}
	}
	return s.run(ctx, render, func(b *batch) error {
		_, err := w.Write(b.lines)
		return err
	})
}

// WriteWorkbook is [Scorer.WriteCSV] for an .xlsx workbook. Cells keep their types,
// and no text becomes a formula.
func (s *Scorer) WriteWorkbook(ctx context.Context, w io.Writer) error {
	book, err := xlsx.NewWriter(w)
	if err != nil {
		return err
	}
	header := s.table.Header()
	if err := book.Add(s.table.WorkbookRow(&header, s.addedHeadings())); err != nil {
		return err
	}
	render := func(b *batch) {
		for i, o := range b.outcomes {
			b.cells = append(b.cells, s.table.WorkbookRow(&b.instances[i].Row, s.appendAdded(nil, &b.instances[i], o)))
		}
	}
	err = s.run(ctx, render, func(b *batch) error {
		for _, cells := range b.cells {
			if err := book.Add(cells); err != nil {
				return err
			}
		}
		return nil
	})
	return cmp.Or(err, book.Close())
}

func (s *Scorer) addedHeadings() (added []sheet.Added) {
	for _, heading := range append(s.Results(), "degree", "error") {
		added = append(added, sheet.Added{Text: heading})
	}
	return added
}

func (s *Scorer) appendAdded(added []sheet.Added, instance *sheet.Instance, o outcome) []sheet.Added {
	for _, v := range s.table.Results {
		var cell sheet.Added
		if value := o.value(v.Name); value != nil {
			cell = sheet.Add(s.printer(instance), value)
		}
		added = append(added, cell)
	}
	if o.err != nil {
		return append(added, sheet.Added{}, sheet.Added{Text: o.err.Error()})
	}
	return append(added, s.degreeCell(o.degree), sheet.Added{})
}

func (s *Scorer) degreeCell(d ast.Term) sheet.Added {
	// This is what the printer gives for the usual degree, in a fraction of its time.
	if x, isFloat := d.(ast.Float); isFloat && 1e-4 <= x && x < 0.99 {
		rounded := degree.RoundFloat(float64(x), degree.AnswerDigits)
		return sheet.Added{Text: strconv.FormatFloat(rounded, 'f', -1, 64), IsNumber: true}
	}
	switch d {
	case ast.Float(0):
		return sheet.Added{Text: "0.0", IsNumber: true}
	case ast.Float(1):
		return sheet.Added{Text: "1.0", IsNumber: true}
	}
	return sheet.Add(s.program.AnswerPrinter(), d)
}
