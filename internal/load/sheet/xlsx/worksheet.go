package xlsx

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// maxCells bounds the rows of a sheet times its width. One cell far to the right
// makes every row wide, at no cost in the file.
const maxCells = 1 << 24

// A visitor is told of the elements of a part that is too large to decode as a whole.
type visitor interface {
	start(element xml.StartElement) error
	// end gets the text of an element that holds nothing else.
	end(name string, text []byte) error
}

// errEnough ends a visit early.
var errEnough = errors.New("enough has been read")

func (b *book) visit(name string, v visitor) error {
	part, err := b.openPart(name)
	if err != nil {
		return err
	}
	defer part.Close()
	decoder := xml.NewDecoder(part)
	var text []byte
	for depth, elements := 0, 0; err == nil && b.ctx.Err() == nil; {
		var token xml.Token
		token, err = decoder.RawToken()
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			elements++
			text = text[:0]
			err = v.start(token)
		case xml.CharData:
			text = append(text, token...)
		case xml.EndElement:
			depth--
			err = v.end(token.Name.Local, text)
		}
		if err == errEnough || err == io.EOF && depth == 0 && elements > 0 {
			return nil
		}
	}
	if err == io.EOF {
		return errors.New(name + " is cut short")
	}
	return cmp.Or(b.ctx.Err(), err)
}

// richText joins the runs of a text, and leaves out its phonetic readings.
type richText struct {
	joined   []byte
	phonetic bool
}

func (r *richText) start(name string) { r.phonetic = r.phonetic || name == "rPh" }

func (r *richText) end(name string, text []byte) {
	if name == "t" && !r.phonetic {
		r.joined = append(r.joined, text...)
	}
	r.phonetic = r.phonetic && name != "rPh"
}

func (r *richText) take() string {
	text := unescaped(string(r.joined))
	r.joined = r.joined[:0]
	return text
}

type textReader struct {
	*book
	rich richText
}

func (b *book) readTexts(part string) error {
	if b.parts[part] == nil {
		return nil
	}
	return b.visit(part, &textReader{book: b})
}

func (r *textReader) start(element xml.StartElement) error {
	r.rich.start(element.Name.Local)
	return nil
}

func (r *textReader) end(name string, text []byte) error {
	r.rich.end(name, text)
	if name != "si" {
		return nil
	}
	if len(r.texts) == maxCells {
		return tooManyCells()
	}
	r.texts = append(r.texts, r.rich.take())
	return nil
}

// A position is the index of a row in a [Sheet], and of a cell in that.
type position struct{ row, column int }

type sheetReader struct {
	*book
	sheet    *Sheet
	mostRows int
	row      Row
	// pastCells says that the rest of the part is about other things, which may have a row too.
	pastCells bool
	// zeroFormulas have the value 0, and computed says that some formula has another.
	zeroFormulas []position
	computed     bool
	// The rest is about the cell that is being read.
	column      int
	kind, style string
	value       string
	hasFormula  bool
	hasValue    bool
	rich        richText
}

func (b *book) readSheet(listed listedSheet, mostRows int) (*Sheet, error) {
	r := &sheetReader{book: b, sheet: &Sheet{Name: listed.Name}, mostRows: mostRows}
	if err := b.visit(listed.part, r); err != nil {
		return nil, err
	}
	// A library that computes nothing, as XlsxWriter, stores 0 for every formula.
	if b.recalculates && !r.computed {
		r.sheet.markUnsaved(r.zeroFormulas)
	}
	return r.sheet, nil
}

func (s *Sheet) markUnsaved(cells []position) {
	for _, at := range cells {
		// In a malformed sheet, a cell may have been outside any row.
		if at.row < len(s.Rows) && at.column < len(s.Rows[at.row].Cells) {
			s.Rows[at.row].Cells[at.column] = Cell{Kind: Unsaved}
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (r *sheetReader) start(element xml.StartElement) error {
	if r.pastCells {
		return nil
	}
	r.rich.start(element.Name.Local)
	switch element.Name.Local {
	case "row":
		return r.startRow(attribute(element, "r"))
	case "c":
		return r.startCell(element)
	case "f":
		r.hasFormula = true
	}
	return nil
}

func (r *sheetReader) startRow(stated string) error {
	number := r.row.Number + 1
	if stated != "" {
		number, _ = strconv.Atoi(stated) // what is no number fails the next test
	}
	if number <= r.row.Number || number > maxRows {
		return fmt.Errorf("row %.20q follows row %d", stated, r.row.Number)
	}
	r.row = Row{number, r.row.Cells[:0]}
	r.column = -1
	return nil
}

func (r *sheetReader) startCell(element xml.StartElement) error {
	r.column++
	if reference := attribute(element, "r"); reference != "" {
		r.column = columnOf(reference)
	}
	if r.column < len(r.row.Cells) || r.column >= maxColumns {
		return fmt.Errorf("a cell of row %d is out of place", r.row.Number)
	}
	r.kind = attribute(element, "t")
	r.style = attribute(element, "s")
	r.value = ""
	r.hasFormula = false
	r.hasValue = false
	return nil
}

func (r *sheetReader) end(name string, text []byte) error {
	if r.pastCells {
		return nil
	}
	r.rich.end(name, text)
	switch name {
	case "v":
		r.value = string(text)
		r.hasValue = true
	case "c":
		return r.endCell()
	case "row":
		return r.endRow()
	case "sheetData":
		r.pastCells = true
	}
	return nil
}

func (r *sheetReader) endCell() error {
	cell, err := r.cell()
	if err != nil {
		return fmt.Errorf("cell %s: %w", Reference(r.column, r.row.Number), err)
	}
	if r.hasFormula && r.value == "0" && (cell.Kind == Number || cell.Kind == Date) {
		r.zeroFormulas = append(r.zeroFormulas, position{len(r.sheet.Rows), r.column})
	} else if r.hasFormula && cell.Kind != Unsaved {
		r.computed = true
	}
	if cell.Text != "" || cell.Kind == Unsaved {
		r.row.Cells = append(r.row.Cells, make([]Cell, r.column-len(r.row.Cells))...)
		r.row.Cells = append(r.row.Cells, cell)
	}
	return nil
}

func (r *sheetReader) cell() (Cell, error) {
	value := strings.TrimSpace(r.value)
	inline := r.rich.take()
	switch {
	case inline != "":
		return Cell{Kind: Text, Text: inline}, nil
	case r.hasValue && (r.kind == "str" || r.kind == "inlineStr"):
		return Cell{Kind: Text, Text: unescaped(r.value)}, nil
	case value == "" && r.hasFormula:
		return Cell{Kind: Unsaved}, nil
	case value == "":
		return Cell{}, nil
	case r.kind == "s":
		i, err := strconv.Atoi(value)
		if err != nil || i < 0 || i >= len(r.texts) {
			return Cell{}, errors.New("its text is missing")
		}
		return Cell{Kind: Text, Text: r.texts[i]}, nil
	case r.kind == "b" && (value == "0" || value == "false"):
		return Cell{Kind: Boolean, Text: "FALSE"}, nil
	case r.kind == "b":
		return Cell{Kind: Boolean, Text: "TRUE"}, nil
	case r.kind == "e":
		return Cell{Kind: Error, Text: value}, nil
	case r.kind == "d":
		return isoDate(value), nil
	}
	var shown style
	if i, err := strconv.Atoi(r.style); err == nil && 0 <= i && i < len(r.styles) {
		shown = r.styles[i]
	}
	return shown.number(value, r.from1904)
}

func (r *sheetReader) endRow() error {
	if len(r.row.Cells) == 0 {
		return nil
	}
	sheet := r.sheet
	sheet.Rows = append(sheet.Rows, Row{r.row.Number, slices.Clone(r.row.Cells)})
	sheet.Width = max(sheet.Width, len(r.row.Cells))
	switch {
	case len(sheet.Rows)*sheet.Width > maxCells:
		return tooManyCells()
	case len(sheet.Rows) == r.mostRows:
		return errEnough
	}
	return nil
}

func tooManyCells() error {
	return refusal(fmt.Sprintf("has a sheet of more than %d cells, counting the empty ones between; save it as CSV", maxCells))
}
