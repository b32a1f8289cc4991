package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

const (
	// separators are in order of preference: a comma also turns up in numbers and text.
	separators = "\t;,|"
	// sampleRows are enough to tell the separator, and titleRows the most above a header.
	sampleRows, titleRows = 60, 12
)

// topRows are the first rows of a grid, with the index of the header among them.
type topRows struct {
	rows   []Row
	header int
}

func sampleOf(g grid, fromLine int) (rows []Row, err error) {
	for r, err := range g.rows(fromLine) {
		if err != nil {
			return nil, err
		}
		if !r.isEmpty() {
			rows = append(rows, r)
		}
		if len(rows) == sampleRows || r.unclosed {
			break
		}
	}
	return rows, nil
}

// chooseSeparator sets the separator under which most rows agree with the header.
func (t *Table) chooseSeparator(g textGrid) (chosen topRows, err error) {
	candidates, firstLine, err := statedSeparator(g.open())
	if err != nil {
		return chosen, err
	}
	firstLine = max(firstLine, t.layout.Header)
	best := 0
	for _, separator := range []byte(candidates) {
		g.separator = separator
		rows, err := sampleOf(g, firstLine)
		if err != nil {
			return chosen, err
		}
		if i := t.headerIndex(rows); i >= 0 && t.agreement(rows[i:]) > best {
			t.separator = g.separator
			chosen = topRows{rows, i}
			best = t.agreement(rows[i:])
		}
	}
	// A single column is saved with no separator, even if its numbers have commas.
	g.separator = ','
	if t.layout.Decimal == "comma" {
		g.separator = ';'
	}
	rows, err := sampleOf(g, firstLine)
	if err != nil || best > 0 && best >= t.unseparated(rows) {
		return chosen, err
	}
	t.separator = g.separator
	return topRows{rows, t.singleHeader(rows)}, nil
}

// statedSeparator obeys a first line such as "sep=;", and returns the line on which the table starts.
func statedSeparator(stream *source.Stream) (candidates string, firstLine int, err error) {
	text, err := stream.Next()
	if err != nil && err != io.EOF {
		return "", 0, err
	}
	line, _, _ := strings.Cut(text, "\n")
	if stated, ok := strings.CutPrefix(strings.Trim(line, `"`), "sep="); ok && len(stated) == 1 && strings.Contains(separators, stated) {
		return stated, 2, nil
	}
	return separators, 1, nil
}

// agreement scores a header and the rows below it. A known heading settles the matter.
func (t *Table) agreement(rows []Row) (score int) {
	if t.degreeHeading(&rows[0]) >= 0 || t.expectedHeadings(&rows[0]) > 0 {
		score = sampleRows
	}
	for _, r := range rows {
		if len(r.Cells) == len(rows[0].Cells) {
			score++
		}
	}
	return score
}

// unseparated scores the reading as a single column, against that with t.separator.
func (t *Table) unseparated(rows []Row) (score int) {
	for _, r := range rows {
		cell := r.cell(0)
		keepsComma := t.separator == ',' && (isNumeral(cell) || strings.HasPrefix(r.written, `"`) && !r.irregular)
		if !r.unclosed && r.width() == 1 && (strings.IndexByte(cell, t.separator) < 0 || keepsComma) {
			score++
		}
	}
	return score
}

// headerIndex returns the header among the first rows of a grid of several columns, or -1.
// It is the first row that is no title, unless a later one shows that it is the header.
func (t *Table) headerIndex(rows []Row) int {
	if t.layout.Header > 0 {
		if len(rows) > 0 && len(rows[0].Cells) > 1 {
			return 0
		}
		return -1
	}
	header, fullest := -1, 0
	for i := range min(len(rows), titleRows+1) {
		r := &rows[i]
		switch {
		case r.unclosed:
		case header < 0 && !isTitle(rows[i:]),
			header >= 0 && t.headsDegrees(rows[i:]),
			header >= 0 && r.filled() > fullest && t.displaces(rows[header:], i-header):
			header = i
			if t.degreeHeading(r) >= 0 {
				return t.preferExpected(rows, header)
			}
		}
		fullest = max(fullest, r.filled())
	}
	return t.preferExpected(rows, header)
}

// preferExpected returns the first row with the most expected headings, if it has more than the header.
func (t *Table) preferExpected(rows []Row, header int) int {
	if header < 0 {
		return header
	}
	most := t.expectedHeadings(&rows[header])
	for i := range min(len(rows), titleRows+1) {
		r := &rows[i]
		count := t.expectedHeadings(r)
		if count > most && r.filled() > 1 && (count > 1 || most == 0 && !hasNumeral(r)) {
			header = i
			most = count
		}
	}
	return header
}

// isTitle reports whether the first row has a single value, and is narrower than the data.
func isTitle(rows []Row) bool {
	r, below := &rows[0], rows[1:]
	switch {
	case r.filled() > 1:
		return false
	case len(r.Cells) == 1 || len(below) == 0:
		return true
	case r.cell(0) == "":
		return !hasBlankCorner(rows) || r.width() != usual(below, (*Row).width) || len(r.Cells) != len(below[0].Cells) || startsTable(below)
	}
	return !headsOneColumn(rows)
}

// startsTable reports whether the first of the rows that has several values is plainly a header.
func startsTable(rows []Row) bool {
	i := slices.IndexFunc(rows[:min(len(rows), titleRows)], func(r Row) bool { return r.filled() > 1 })
	return i >= 0 && (rows[i].afterGap && !hasNumeral(&rows[i]) && i+1 < len(rows) || headsOnlyNumbers(rows[i:]))
}

// hasBlankCorner reports whether the first row is empty above a column of row names, as pandas writes it.
func hasBlankCorner(rows []Row) bool {
	start := rows[0].firstFilled()
	return slices.ContainsFunc(rows[1:], func(data Row) bool { return data.firstFilled() < start })
}

// headsOneColumn reports whether the rows are one column of values, with perhaps a few notes in the margin.
func headsOneColumn(rows []Row) bool {
	below := rows[1:]
	notes := 0
	for i := range below {
		if below[i].width() > 1 {
			notes++
		}
	}
	// A header that comes after many titles has fuller rows down to the end.
	endsFuller := notes > 1 && below[len(below)-1].width() > 1
	continues := !below[0].afterGap && below[0].filled() == 1 && len(below[0].Cells) == len(rows[0].Cells)
	return notes > 0 && 2*notes < len(below) && continues && !endsFuller
}

// displaces reports whether rows[i], which is fuller than all before it, is the
// header in place of rows[0].
func (t *Table) displaces(rows []Row, i int) bool {
	first, r, below := &rows[0], &rows[i], rows[i+1:]
	span := first.filled()
	if hasBlankCorner(rows) {
		span++
	}
	isShort := first.width() < usual(below, (*Row).width)
	fillsHole := r.filled() > span && r.width() <= first.width()
	isNarrow := isShort || fillsHole || span < usual(rows[1:], (*Row).filled) || len(first.Cells) < len(r.Cells) ||
		len(below) > 1 && !slices.ContainsFunc(below, func(data Row) bool { return data.filled() <= span })
	startsBlock := r.afterGap && len(below) > 0 && len(below[0].Cells) == len(r.Cells)
	switch {
	case t.degreeHeading(r) >= 0:
		return isNarrow || r.afterGap
	case hasNumeral(r):
		return false
	case startsBlock:
		return isNarrow || headsNumbers(rows, i)
	}
	return isShort && headsNumbers(rows, i)
}

// usual returns the commonest measure of the rows, and the least of those that tie.
func usual(rows []Row, measure func(*Row) int) (mode int) {
	counts := map[int]int{}
	for i := range rows {
		m := measure(&rows[i])
		counts[m]++
		if counts[m] > counts[mode] || counts[m] == counts[mode] && m < mode {
			mode = m
		}
	}
	return mode
}

func hasNumeral(r *Row) bool { return slices.ContainsFunc(r.cleaned().Cells, isNumeral) }

// headsNumbers reports whether rows[i] has a text in a column whose numbers start just below it.
func headsNumbers(rows []Row, i int) bool {
	for column := range rows[i].Cells {
		isNumber := func(r Row) bool { return resemblesNumber(r.cell(column)) }
		if rows[i].cell(column) != "" && slices.IndexFunc(rows, isNumber) == i+1 {
			return true
		}
	}
	return false
}

// placeholders stand for a missing number.
const placeholders = "n/a #n/a n.a. na nan null none nil unknown missing tbd - – — ? ."

// headsOnlyNumbers reports whether the first row has no number, and has a name above a
// column that holds nothing else.
func headsOnlyNumbers(rows []Row) bool {
	r, below := &rows[0], rows[1:]
	for column, name := range r.cleaned().Cells {
		isName := name != "" && !resemblesNumber(name) && !slices.Contains(strings.Fields(placeholders), strings.ToLower(name))
		isNumber := func(data Row) bool { return resemblesNumber(data.cell(column)) }
		isText := func(data Row) bool { return data.cell(column) != "" && !isNumber(data) }
		if isName && slices.ContainsFunc(below, isNumber) && !slices.ContainsFunc(below, isText) {
			return !hasNumeral(r)
		}
	}
	return false
}

// headsDegrees reports whether the first row has several values, of which one
// names the degree and stands above a number.
func (t *Table) headsDegrees(rows []Row) bool {
	column := t.degreeHeading(&rows[0])
	return column >= 0 && rows[0].filled() > 1 && len(rows) > 1 && isNumeral(rows[1].cell(column))
}

// singleHeader returns the header of a single column. There a title shows only by
// being a comment, or a phrase with an empty row between it and the table.
func (t *Table) singleHeader(rows []Row) (header int) {
	if t.layout.Header > 0 {
		return 0
	}
	isPhrase := func(r *Row) bool { return !r.unclosed && strings.ContainsAny(r.cell(0), " #") }
	for i := 0; i+1 < len(rows) && i < titleRows && isPhrase(&rows[i]); i++ {
		if t.expectedHeadings(&rows[i]) > 0 {
			return i
		}
		if rows[i+1].afterGap || strings.HasPrefix(rows[i].cell(0), "# ") || t.expectedHeadings(&rows[i+1]) > 0 {
			header = i + 1
		}
	}
	return header
}

// adoptHeader takes the header, and warns of what is skipped above it or looks amiss below.
func (t *Table) adoptHeader(top topRows) error {
	if stated := t.layout.Header; stated > 0 && (len(top.rows) == 0 || top.rows[0].Line != stated) {
		return fmt.Errorf("%s has no header on line %d: that line is empty, or past the end", t.name, stated)
	}
	if len(top.rows) == 0 {
		return &ast.Diagnostic{Pos: source.PosIn(t.name, 1, "", 0), Message: "the table is empty; it needs at least a header row"}
	}
	t.header = top.rows[top.header]
	if top.header > 0 {
		t.warn(&t.header, 0, "line %d is taken for the header, below %s of titles; if it is another line, give --header",
			t.header.Line, plaintext.Count(top.header, "row"))
		t.headerNote = t.warnings[0]
	}
	t.warnOfOtherHeader(top.rows[top.header:])
	return nil
}

// warnOfOtherHeader warns if a row below the header, which is the first, could be the header too.
func (t *Table) warnOfOtherHeader(rows []Row) {
	header, data := &rows[0], rows[1:]
	for i := 0; i+1 < len(data) && i < titleRows && !hasNumeral(&data[i]); i++ {
		r := &data[i]
		isNext := i == 0 && len(data) > 2 && headsNumbers(data, 0) && headsNumbers(append(data[:1:1], data[2:]...), 0)
		if isNext || r.afterGap && headsOnlyNumbers(data[i:]) {
			t.warn(r, 0, "this row has text where the next ones have numbers, and is read as data; if it is the header give --header %d, and if it holds units remove it", r.Line)
			return
		}
	}
	if !t.isSureHeader(header) && header.filled() == 1 && len(data) > 1 && hasBlankCorner(rows) && !hasNumeral(&data[0]) {
		t.warn(header, 0, "line %d is taken for the header, with a blank corner; if it is a title, name the line of the header with --header", header.Line)
	}
}

// withHeaderNote adds to an error which line was taken for the header, if titles were skipped.
func (t *Table) withHeaderNote(err error) error {
	if _, isPlaced := errors.AsType[*ast.Diagnostic](err); !isPlaced || t.headerNote == nil {
		return err
	}
	note := t.headerNote.Diagnostic()
	note.Message = "note: " + note.Message
	return errors.Join(err, note)
}

// LooksLikeTable reports whether a file that is no program seems to be a table.
func LooksLikeTable(name string, data []byte) bool {
	for _, extension := range []string{".csv", ".tsv", ".tab", ".xlsx", ".xls", ".ods"} {
		if strings.HasSuffix(strings.ToLower(name), extension) {
			return true
		}
	}
	t := &Table{name: name}
	top, err := t.chooseSeparator(textGrid{open: func() *source.Stream {
		return source.NewStream(name, bytes.NewReader(data), &t.encoding)
	}})
	if err != nil || len(top.rows) < top.header+2 {
		return false
	}
	rows := top.rows[top.header:]
	width := len(rows[0].Cells)
	isClause := func(r Row) bool {
		return strings.HasSuffix(strings.TrimSpace(r.written), ".") || strings.Contains(r.written, ":-") || strings.Contains(r.written, "<-")
	}
	// Facts that lack their dots would split at their commas too.
	splitsTerm := strings.Count(rows[0].cell(0), "(") != strings.Count(rows[0].cell(0), ")")
	return width > 1 && !splitsTerm && !slices.ContainsFunc(top.rows, isClause) &&
		!slices.ContainsFunc(rows, func(r Row) bool { return len(r.Cells) != width })
}
