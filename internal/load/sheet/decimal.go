package sheet

import (
	"cmp"
	"slices"
	"strings"
)

// A mark is the character between the whole and the fraction of a number.
type mark byte

const (
	// undecided is a byte that no text holds.
	undecided mark = 0xff
	point     mark = '.'
	comma     mark = ','
)

func markNamed(name string) (m mark, known bool) {
	switch name {
	case "point":
		return point, true
	case "comma":
		return comma, true
	}
	return undecided, name == ""
}

// marks are the decimal marks that numbers were seen to have, by a fraction or by their thousands.
type marks struct{ point, comma bool }

// only returns the one mark that was seen, if there is just one.
func (m marks) only() mark {
	switch {
	case m.point && !m.comma:
		return point
	case m.comma && !m.point:
		return comma
	}
	return undecided
}

func (m *marks) add(other marks) {
	m.point = m.point || other.point
	m.comma = m.comma || other.comma
}

// markEvidence is what the cells of a column show about its decimal mark.
type markEvidence struct {
	shown marks
	// dotted says that it has a cell like 1.213.500, and oneDot one like 1.200.
	dotted, oneDot bool
	// open is the first row whose cell needs the mark to be read, or nil.
	open *Row
}

func (t *Table) readNumeral(cell string) (numeral, bool) {
	if t.instances {
		return readAmount(cell)
	}
	return readNumeral(cell)
}

func (t *Table) observeMarks(r *Row, i int) {
	seen := &t.columns[i].markEvidence
	if !seen.mayLearnFrom(r.Cells[i]) {
		return
	}
	n, ok := t.readNumeral(r.cell(i))
	switch {
	case !ok || n.withPoint == n.withComma:
	case n.isAmbiguous():
		seen.oneDot = seen.oneDot || strings.Contains(n.withPoint, ".")
		if seen.open == nil && !t.hasSurePoint(n) {
			kept := *r
			kept.Cells = slices.Clone(r.Cells)
			seen.open = &kept
		}
	case n.isDotted():
		seen.dotted = seen.dotted || !isAddress(r.cell(i))
	default:
		seen.shown.add(marks{point: n.withComma == "", comma: n.withPoint == ""})
	}
}

// mayLearnFrom reports whether the last mark in a cell is one that has not been shown.
func (e *markEvidence) mayLearnFrom(cell string) bool {
	for i := len(cell) - 1; i >= 0; i-- {
		switch mark(cell[i]) {
		case point:
			return !e.shown.point
		case comma:
			return !e.shown.comma
		}
	}
	return false
}

// hasSurePoint reports whether an ambiguous numeral is like 1.200 or $1,200 in a file
// with commas between its cells, which no locale with a decimal comma writes.
func (t *Table) hasSurePoint(n numeral) bool {
	if strings.Contains(n.withPoint, ".") {
		return t.separator == ',' && n.currency == ""
	}
	return t.separator == ',' && n.currency != "" && !n.currencyLast
}

func (t *Table) settleMarks() {
	stated, _ := markNamed(t.layout.Decimal)
	for i := range t.columns {
		c := &t.columns[i]
		t.marks.add(c.shown)
		if c.dotted && !c.shown.point && (c.oneDot || t.instances) {
			c.shown.comma = true
		}
		c.decimal = stated
		if stated == undecided {
			c.decimal = c.shown.only()
		}
	}
}

// digitsOf returns the digits of a numeral in a column, or "" if it is text there.
// If nothing settles how to read it, isSure is false.
func (t *Table) digitsOf(c *column, n numeral, cell string) (digits string, isSure bool) {
	usesComma := c.decimal == comma || c.decimal == undecided && t.marks.only() == comma && t.separator != ','
	switch {
	case n.isAmbiguous():
	case n.spaced && allDigits(n.withPoint) && !usesComma && !n.percent && !t.instances:
		return "", true // 612 345 678 is as likely a telephone number
	case n.isDotted() && (!usesComma || c.decimal != comma && isAddress(cell)):
		return "", true
	case n.withPoint == "" && t.layout.Decimal == "point":
		return "", true
	default:
		return cmp.Or(n.withPoint, n.withComma), true
	}
	switch {
	case c.decimal == comma:
		return n.withComma, true
	case c.decimal == point || t.hasSurePoint(n):
		return n.withPoint, true
	}
	return t.guess(n), false
}

// guess returns the reading of an ambiguous numeral that the rest of the file suggests, or "".
func (t *Table) guess(n numeral) string {
	hasPoint := strings.Contains(n.withPoint, ".")
	// Among commas, a cell such as "1,2" may be a list, unless it is a degree.
	degrees := t.degreeColumn()
	usesComma := t.marks.only() == comma && (t.separator != ',' || degrees >= 0 && t.columns[degrees].shown.comma)
	switch {
	case t.instances:
		return ""
	case usesComma || !hasPoint && !t.marks.point && t.separator == ';':
		return n.withComma
	case hasPoint || t.marks.only() == point:
		return n.withPoint
	}
	return ""
}

// outputMark returns the decimal mark of the file, going first by the given columns.
func (t *Table) outputMark(columns []int) mark {
	var shown marks
	for _, i := range columns {
		shown.add(t.columns[i].shown)
	}
	stated, _ := markNamed(t.layout.Decimal)
	switch {
	case stated != undecided:
		return stated
	case shown.only() != undecided:
		return shown.only()
	case t.separator == ',':
		return point
	case t.marks.only() != undecided:
		return t.marks.only()
	case t.separator == ';':
		return comma
	}
	return point
}
