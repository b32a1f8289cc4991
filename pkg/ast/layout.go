package ast

import (
	"unicode/utf8"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
)

// A layout says where a long clause is broken. A term that fits the rest of its
// line stays whole. One that does not has a goal a line, or its arguments
// aligned under the first. A disjunction or a conditional becomes a block.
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

// block writes a disjunction or a conditional in brackets, as Prolog programmers lay it out:
//
//	(   Test
//	->  Then
//	;   Else
//	)
func (w *writer) block(c *Compound, op Operator) {
	margin := w.column()
	w.open("(", ')')
	w.padTo(margin + chars.IndentWidth)
	w.branches(c, operand(op.Priority), margin)
	w.indent = margin
	w.separate(true)
}

// branches writes t with each operator of a choice at the margin of a line of its own.
func (w *writer) branches(t Term, at slot, margin int) {
	for {
		c, isCompound := t.(*Compound)
		if !isCompound || len(c.Args) != 2 || !chars.IsChoice(c.Functor) {
			break
		}
		op, isInfix := w.infixOperator(c)
		if !isInfix || !at.admits(op) {
			break
		}
		w.branches(c.Args[0], slot{max: op.Left, isOperand: true, parent: c.Functor}, margin)
		w.indent = margin
		w.separate(true)
		w.text = append(w.text, c.Functor...)
		w.padTo(margin + chars.IndentWidth)
		t = c.Args[1]
		at = slot{max: op.Right, isOperand: true, follows: op.Priority, parent: c.Functor}
	}
	w.indent = margin + chars.IndentWidth
	w.term(t, at)
}

func (w *writer) padTo(column int) {
	for w.column() < column {
		w.text = append(w.text, ' ')
	}
}
