package draw

import (
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
)

// wrapColumns is the width of a box in characters, beyond which its text breaks.
const wrapColumns = 40

// A line is a row of text in a box.
type line struct {
	text   string
	isNote bool
}

// lines returns the rows of a node's box.
func (n Node) lines() (lines []line) {
	for i, paragraph := range append([]string{n.Text}, n.Notes...) {
		for _, row := range wrap(printable(paragraph)) {
			lines = append(lines, line{row, i > 0})
		}
	}
	return lines
}

func wrap(text string) (rows []string) {
	for plaintext.Width(text) > wrapColumns {
		end := breakPoint(text)
		rows = append(rows, strings.TrimRight(text[:end], " "))
		text = text[end:]
	}
	return append(rows, text)
}

// breakPoint returns where the first row of a long text ends: after a space if
// one comes late enough, else after a comma or a bracket, else at the margin.
func breakPoint(text string) int {
	margin, used := 0, 0
	for i, r := range text {
		margin = i
		used += plaintext.Width(string(r))
		if used > wrapColumns {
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
