// Package textdiff compares texts line by line.
package textdiff

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sergi/go-diff/diffmatchpatch"
)

// A Line is a line of either text, without its newline.
type Line struct {
	// Mark is '-' for a line only before, '+' for one only after, else ' '.
	Mark byte
	Text string
}

// Lines returns the lines of both texts, in an order that fits both.
func Lines(before, after string) []Line {
	// The library compares characters, so each distinct line becomes one.
	codes, texts := map[string]rune{}, map[rune]string{}
	next := rune(0)
	encode := func(text string) (encoded []rune) {
		for line := range strings.Lines(text) {
			if _, seen := codes[line]; !seen {
				for next++; next <= utf8.MaxRune && (!utf8.ValidRune(next) || next == utf8.RuneError); {
					next++
				}
				codes[line], texts[next] = next, line
			}
			encoded = append(encoded, codes[line])
		}
		return encoded
	}
	a, b := encode(before), encode(after)
	if next > utf8.MaxRune {
		return slices.Concat(marked('-', before), marked('+', after))
	}
	differ := diffmatchpatch.New()
	if len(a)+len(b) <= exactLines {
		differ.DiffTimeout = 0
	}
	marks := map[diffmatchpatch.Operation]byte{diffmatchpatch.DiffDelete: '-', diffmatchpatch.DiffInsert: '+', diffmatchpatch.DiffEqual: ' '}
	var lines []Line
	for _, diff := range differ.DiffMainRunes(a, b, false) {
		for _, code := range diff.Text {
			lines = append(lines, marked(marks[diff.Type], texts[code])...)
		}
	}
	return lines
}

// exactLines is the size up to which a diff is minimal, and so the same every
// time. On larger texts the library settles for a coarser one after a second.
const exactLines = 20_000

func marked(mark byte, text string) (lines []Line) {
	for line := range strings.Lines(text) {
		lines = append(lines, Line{mark, strings.TrimSuffix(line, "\n")})
	}
	return lines
}

// context is the number of unchanged lines shown on each side of a change.
const context = 3

// Unified returns the changed lines with a little context, each behind its
// mark, or "" if the texts are equal.
func Unified(before, after string) string {
	if before == after {
		return ""
	}
	lines := Lines(before, after)
	changed := func(line Line) bool { return line.Mark != ' ' }
	var out strings.Builder
	skipped := 0
	for i, line := range lines {
		if !slices.ContainsFunc(lines[max(i-context, 0):min(i+context+1, len(lines))], changed) {
			skipped++
			continue
		}
		writeSkipped(&out, skipped)
		skipped = 0
		out.WriteString(strings.TrimRight(string(line.Mark)+" "+line.Text, " ") + "\n")
	}
	writeSkipped(&out, skipped)
	return out.String()
}

func writeSkipped(out *strings.Builder, count int) {
	if count > 0 {
		fmt.Fprintf(out, "  ... %d unchanged\n", count)
	}
}
