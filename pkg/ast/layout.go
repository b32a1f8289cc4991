package ast

import (
	"unicode/utf8"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
)

// A layout says where a long clause is broken. A term that fits the rest of its
// line stays whole. One that does not has a goal a line, or its arguments
// aligned under the first.
type layout struct {
	breaking  bool
	indent    int
	lineStart int
}

func (w *writer) column() int {
	line := w.text[w.lineStart:]
	if len(line) > chars.LineWidth*utf8.UTFMax {
		return len(line)
	}
	return utf8.RuneCount(line)
}

// chooseLayout stops breaking if c fits, unless it continues a broken chain.
func (w *writer) chooseLayout(c *Compound, at slot) {
	if !w.breaking {
		return
	}
	continues := len(c.Args) == 2 && (c.Functor == at.parent && chars.JoinsGoals(c.Functor))
	if !continues && (w.column() > chars.DeepestIndent || w.fits(c, at, 0)) {
		w.breaking = false
	}
}

// fits reports whether t would end within the line if it began gap columns on.
func (w *writer) fits(t Term, at slot, gap int) bool {
	room := chars.LineWidth - w.column() - gap - len(w.closers) - len(".")
	if room <= 0 {
		return false
	}
	trial := writer{Printer: w.Printer, names: w.names, budget: 2 * room}
	trial.term(t, at)
	return !trial.spent() && utf8.RuneCount(trial.text) <= room
}

// align makes later lines start under the next character.
func (w *writer) align() {
	if w.breaking {
		w.indent = min(w.column(), chars.DeepestIndent)
	}
}

// separate writes a space, or starts a new line.
func (w *writer) separate(newLine bool) {
	if !newLine {
		w.text = append(w.text, ' ')
		return
	}
	w.text = append(w.text, '\n')
	w.lineStart = len(w.text)
	for range w.indent {
		w.text = append(w.text, ' ')
	}
}

// comma separates two arguments or items. Constants and variables fill their lines.
func (w *writer) comma(before, after Term) {
	w.text = append(w.text, ',')
	switch {
	case w.breaking:
		w.separate(Args(before) != nil || Args(after) != nil || !w.fits(after, argument(), len(" ")))
	case !w.Compact:
		w.separate(false)
	}
}
