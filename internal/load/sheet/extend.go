package sheet

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/load/sheet/xlsx"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An Added is a cell that goes after those of a row.
type Added struct {
	// Text has a decimal point, if it is a number.
	Text     string
	IsNumber bool
}

// Add returns a term as a cell: an atom without its quotes, and anything else as the printer writes it.
func Add(printer program.AnswerPrinter, t ast.Term) Added {
	switch t := t.(type) {
	case ast.Atom:
		return Added{Text: string(t)}
	case ast.Int, ast.BigInt, ast.Float:
		text := printer.Term(t)
		return Added{text, !strings.HasSuffix(text, "Inf") && !strings.HasSuffix(text, "NaN")}
	}
	return Added{Text: printer.Term(t)}
}

// NeedsByteOrderMark reports whether the file was not plain UTF-8. The program that
// saved it may then read UTF-8 only if it is marked.
func (in *Instances) NeedsByteOrderMark() bool { return in.encoding.Other }

func (in *Instances) outputSeparator() byte {
	switch {
	case !in.isWorkbook:
		return in.separator
	case in.decimal == comma:
		return ';'
	}
	return ','
}

// AppendLine appends a line of text with the cells of r as they were written, and
// then more cells, in the separator and decimal mark of the table. It may be called
// while rows are being read.
func (in *Instances) AppendLine(line []byte, r *Row, added []Added) []byte {
	separator := in.outputSeparator()
	if !in.isWorkbook && !r.irregular && len(r.Cells) == len(in.columns) {
		line = append(append(line, r.written...), separator)
	} else {
		for i, cell := range in.Aligned(r) {
			switch {
			case r.kind(i) == xlsx.Number:
				cell = in.withDecimalMark(cell)
			case r.kind(i) == xlsx.Text && !isNumeral(cell):
				cell = escapeFormulas(cell)
			}
			line = append(appendCell(line, cell, separator), separator)
		}
	}
	for _, cell := range added {
		if cell.IsNumber {
			line = appendCell(line, in.withDecimalMark(cell.Text), separator)
		} else {
			line = appendCell(line, escapeFormulas(cell.Text), separator)
		}
		line = append(line, separator)
	}
	line[len(line)-1] = '\n'
	return line
}

// Aligned returns one cell of r for each of the header's. The last takes in any that are left over.
func (in *Instances) Aligned(r *Row) []string {
	width := len(in.columns)
	if len(r.Cells) == width {
		return r.Cells
	}
	cells := make([]string, width)
	copy(cells, r.Cells)
	if r.width() > width {
		cells[width-1] = strings.Join(r.Cells[width-1:r.width()], string(in.separator))
	}
	return cells
}

func (in *Instances) withDecimalMark(number string) string {
	if in.decimal == comma {
		return strings.Replace(number, ".", ",", 1)
	}
	return number
}

func appendCell(line []byte, cell string, separator byte) []byte {
	for i := range len(cell) {
		if c := cell[i]; c == separator || c == '"' || c == '\n' || c == '\r' {
			return append(append(append(line, '"'), strings.ReplaceAll(cell, `"`, `""`)...), '"')
		}
	}
	return append(line, cell...)
}

// WorkbookRow is [Instances.AppendLine] for a workbook. The cells of a workbook keep
// their types and formats. One of a text file becomes a number if nothing of it is lost.
func (in *Instances) WorkbookRow(r *Row, added []Added) []xlsx.Cell {
	cells := make([]xlsx.Cell, len(in.columns), len(in.columns)+len(added))
	if in.isWorkbook {
		copy(cells, r.stored)
	} else {
		for i, text := range in.Aligned(r) {
			cells[i] = in.typed(i, text, r.Line == in.header.Line || len(r.Cells) > len(in.columns))
		}
	}
	for _, cell := range added {
		stored := xlsx.Cell{Kind: xlsx.Text, Text: cell.Text}
		if value, err := strconv.ParseFloat(cell.Text, 64); cell.IsNumber && err == nil && fitsWorkbook(cell.Text) {
			stored = xlsx.Cell{Kind: xlsx.Number, Text: cell.Text, Value: value}
		}
		cells = append(cells, stored)
	}
	return cells
}

// fitsWorkbook reports whether a number is no integer with more digits than a spreadsheet keeps.
func fitsWorkbook(digits string) bool {
	digits = strings.TrimPrefix(digits, "-")
	return !allDigits(digits) || len(digits) <= maxExactDigits
}

// typed returns the text of a cell in column i as a cell of a workbook.
func (in *Instances) typed(i int, written string, keepText bool) xlsx.Cell {
	c := &in.columns[i]
	text := xlsx.Cell{Kind: xlsx.Text, Text: written}
	cell := clean(written)
	if keepText || c.isText {
		return text
	}
	if cell == "TRUE" || cell == "FALSE" {
		return xlsx.Cell{Kind: xlsx.Boolean, Text: cell}
	}
	n, isNumber := readAmount(cell)
	if !isNumber {
		return text
	}
	digits, _ := in.digitsOf(c, n, cell)
	// In a column that the goal does not take, 1E5 and 612 345 678 may be codes.
	mayBeCode := !slices.Contains(in.taken, i) && (strings.ContainsAny(cell, "eE") && n.currency == "" || n.spaced && allDigits(digits))
	if digits == "" || mayBeCode || losesPrefix(cell, digits) || !fitsWorkbook(digits) {
		return text
	}
	number, err := n.value(digits)
	value, isExact := numericValue(number)
	if err != nil || !isExact {
		return text
	}
	return xlsx.Cell{Kind: xlsx.Number, Text: ast.Format(number), Value: value, Format: formatOf(n, cell, digits)}
}

// formatOf returns a format that shows a number much as it was written.
func formatOf(n numeral, cell, digits string) *xlsx.Format {
	whole, fraction, _ := strings.Cut(digits, ".")
	if n.exponent != 0 || len(fraction) > maxExactDigits {
		return nil
	}
	code := "0"
	if firstRun := chars.Span(strings.TrimLeftFunc(cell, func(r rune) bool { return !chars.Digit(r) }), chars.Digit); firstRun < len(whole) {
		code = "#,##0"
	}
	if fraction != "" {
		code += "." + strings.Repeat("0", len(fraction))
	}
	switch {
	case n.percent:
		code += "%"
	case n.currency != "" && n.currencyLast:
		code += `" ` + n.currency + `"`
	case n.currency != "":
		code = `"` + n.currency + `"` + code
	}
	if strings.Contains(cell, "(") {
		code += ";(" + code + ")"
	}
	return &xlsx.Format{Code: code}
}
