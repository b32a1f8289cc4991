package sheet

import (
	"slices"
	"strings"
	"unicode"
)

const (
	// maxClosingRows is how many rows at the end of a table may be totals and footers.
	maxClosingRows = 12
	// totalsWords label a row of totals, in the languages that spreadsheets are most used in.
	totalsWords = "total totals subtotal sum average mean summe gesamt gesamtsumme gesamtergebnis insgesamt somme suma soma totale totaal summa razem toplam итого всего 合計 合计 总计 총계 합계"
)

// recentRows holds the latest rows of a table.
type recentRows struct {
	ring  [maxClosingRows + 2]Row
	count int
}

func (l *recentRows) add(r Row) {
	l.ring[l.count%len(l.ring)] = r
	l.count++
}

func (l *recentRows) inOrder() (rows []Row) {
	for i := max(0, l.count-len(l.ring)); i < l.count; i++ {
		rows = append(rows, l.ring[i%len(l.ring)])
	}
	return rows
}

// A closingRow is one at the end of a table that seems to be no part of its data.
type closingRow struct {
	Row
	// kind is "a row of totals" or "a footer".
	kind string
	// isClear says that its text or its place leaves little doubt.
	isClear bool
}

// closingRows returns the totals and footers, once all rows have been read.
func (t *Table) closingRows() (found []closingRow) {
	rows := t.last.inOrder()
	for i := len(rows) - 1; i >= 0; i-- {
		closing, isClosing := t.closing(rows[i].cleaned(), rows[:i])
		if !isClosing {
			return found
		}
		found = slices.Insert(found, 0, closing)
	}
	// With no other row above them, such rows are the data.
	return nil
}

func (t *Table) closing(r Row, above []Row) (closingRow, bool) {
	first := r.firstFilled()
	if first < 0 {
		return closingRow{}, false
	}
	label := r.Cells[first]
	headings := t.header.filled()
	// A row of totals may also have no label, where all other rows have a name.
	start := t.header.firstFilled()
	lacksName := first > start && len(above) > 1 && !slices.ContainsFunc(above, func(other Row) bool {
		return other.cell(start) == "" || isNumeral(other.cell(start))
	})
	switch {
	case isTotalsLabel(label) && slices.ContainsFunc(r.Cells, resemblesNumber):
		return closingRow{r, "a row of totals", true}, true
	case lacksName && resemblesNumber(label):
		return closingRow{r, "a row of totals", false}, true
	case r.filled() > 1 || headings < 2 || isNumeral(label):
		return closingRow{}, false
	}
	words := len(strings.Fields(label))
	isClear := strings.ContainsAny(label, ":#*©") || words > 3 || words > 1 && r.afterGap
	return closingRow{r, "a footer", isClear}, isClear || r.afterGap || words > 1 || headings > 2
}

// isTotalsLabel reports whether text is a few words, of which one is for a total.
func isTotalsLabel(text string) bool {
	words := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) })
	known := strings.Fields(totalsWords)
	return len(words) <= 3 && slices.ContainsFunc(words, func(word string) bool { return slices.Contains(known, word) })
}

func (t *Table) warnOfClosing(closing closingRow) {
	t.warn(&closing.Row, 0, "this row looks like %s, and is read as data; if it is one, remove it", closing.kind)
}
