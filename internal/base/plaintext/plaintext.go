// Package plaintext lays out text for a terminal: counts, columns and trees.
package plaintext

import (
	"fmt"
	"strings"

	"github.com/mattn/go-runewidth"
)

// Count returns a number with its noun: "1 rule", "2 rules".
func Count[Number int | int64](n Number, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Width returns the columns that text takes in a monospaced font. It does not
// depend on the locale, so the same input is laid out the same way everywhere.
func Width(text string) int {
	rules := runewidth.Condition{StrictEmojiNeutral: true}
	return rules.StringWidth(text)
}

// Pad fills text with spaces up to a width.
func Pad(text string, width int) string {
	return text + strings.Repeat(" ", max(0, width-Width(text)))
}

// A Table sets rows in columns.
type Table struct {
	// Gap is the number of spaces between columns.
	Gap int
	// MaxWidth, if above 0, keeps a wider cell from widening its column.
	MaxWidth int

	rows [][]string
}

// Add adds a row. Its last cell is not padded, and does not widen its column.
func (t *Table) Add(cells ...string) { t.rows = append(t.rows, cells) }

// Lines returns a line for each row.
func (t *Table) Lines() []string {
	widths := t.widths()
	lines := make([]string, len(t.rows))
	for i, row := range t.rows {
		var line strings.Builder
		for column, cell := range row {
			if column < len(row)-1 {
				cell = Pad(cell, widths[column]) + strings.Repeat(" ", t.Gap)
			}
			line.WriteString(cell)
		}
		lines[i] = line.String()
	}
	return lines
}

// String returns the lines, each with its line break.
func (t *Table) String() string {
	if len(t.rows) == 0 {
		return ""
	}
	return strings.Join(t.Lines(), "\n") + "\n"
}

func (t *Table) widths() (widths []int) {
	for _, row := range t.rows {
		for column := range len(row) - 1 {
			if column == len(widths) {
				widths = append(widths, 0)
			}
			if width := Width(row[column]); t.MaxWidth == 0 || width <= t.MaxWidth {
				widths[column] = max(widths[column], width)
			}
		}
	}
	return widths
}
