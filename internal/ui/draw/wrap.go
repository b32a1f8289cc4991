package draw

import (
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
)

// wrapColumns is the width of a box in characters, beyond which its text breaks.
const wrapColumns = 40

// A line is a row of text in a box.
type line struct {
	text  string
	style lineStyle
	// at is the middle of its baseline, from the upper left corner of its box.
	at point
}

type lineStyle uint8

const (
	textLine lineStyle = iota
	noteLine
	// labelLine is the label of the edge that leads to the box.
	labelLine
)

// lines returns the rows of a node's text and notes, of at most that many columns.
func (n Node) lines(columns int) (lines []line) {
	style := textLine
	for _, paragraph := range append([]string{n.Text}, n.Notes...) {
		for _, row := range wrap(printable(paragraph), columns) {
			lines = append(lines, line{text: row, style: style})
		}
		style = noteLine
	}
	return lines
}

func wrap(text string, columns int) (rows []string) {
	for plaintext.Width(text) > columns {
		end := breakPoint(text, columns)
		rows = append(rows, strings.TrimRight(text[:end], " "))
		text = text[end:]
	}
	return append(rows, text)
}

// breakPoint returns where the first row of a long text ends: after a space if
// one comes late enough, else after a comma or a bracket, else at the margin.
func breakPoint(text string, columns int) int {
	margin, used := 0, 0
	for i, r := range text {
		margin = i
		used += plaintext.Width(string(r))
		if used > columns {
			break
		}
	}
	for _, after := range []string{" ", ",(["} {
		if i := strings.LastIndexAny(text[:margin], after); i >= margin/3 {
			return i + 1
		}
	}
	return margin
}
