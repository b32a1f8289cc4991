package parser

import (
	"strings"
	"unicode/utf8"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
)

// A page lays clauses out. A row of words that fits its line stays whole. One
// that does not, or that holds a comment ending a line, is broken after its
// loosest connectives, and failing those between the arguments inside it.
type page struct {
	strings.Builder
	column int
	// breakDue says that the next word starts a line.
	breakDue bool
	// depth counts the open brackets.
	depth int

	words []word
	// widths[i] is the width of the words before i, were they on one line.
	// A comment that ends a line counts as more than a line.
	widths []int
	// closers[i] is the index of the bracket that closes word i, or else i.
	closers []int
}

func (p *page) write(text string) {
	p.WriteString(text)
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		p.column, text = 0, text[i+1:]
	}
	p.column += utf8.RuneCountInString(text)
}

func (p *page) newLine(indent int) {
	p.write("\n" + strings.Repeat(" ", indent))
	p.breakDue = false
}

// between writes what separates two clauses, with at most one blank line in a row.
func (p *page) between(g gap) {
	for _, c := range g.comments {
		ownLine := c.newlines > 0 || p.breakDue || p.Len() == 0
		p.separate(c.newlines)
		p.write(c.text)
		p.breakDue = ownLine || c.endsLine()
	}
	p.separate(max(g.newlines, 1))
}

func (p *page) separate(newlines int) {
	switch {
	case p.Len() == 0:
	case newlines > 1:
		p.write("\n")
		p.newLine(0)
	case newlines == 1 || p.breakDue:
		p.newLine(0)
	default:
		p.write(" ")
	}
}

// String returns the text, which ends in one newline unless it is empty.
func (p *page) String() string {
	text := p.Builder.String()
	if strings.HasSuffix(text, "\n\n") {
		return text[:len(text)-1]
	}
	return text
}

func (p *page) measure(words []word) {
	p.words = words
	p.widths = append(p.widths[:0], 0)
	p.closers = p.closers[:0]
	var open []int
	for i, w := range words {
		width := utf8.RuneCountInString(w.text)
		if w.spaced {
			width++
		}
		for _, c := range w.comments {
			width += len(" ") + utf8.RuneCountInString(c.text)
		}
		if w.endsLine() {
			width += chars.LineWidth
		}
		p.widths = append(p.widths, p.widths[i]+width)
		p.closers = append(p.closers, i)
		if w.kind.opens() {
			open = append(open, i)
		} else if w.kind.closes() {
			p.closers[open[len(open)-1]], open = i, open[:len(open)-1]
		}
	}
}

// fits reports whether words[from:to] fit the line, with room to close the open brackets.
func (p *page) fits(from, to, indent int) bool {
	column := p.column
	if p.breakDue {
		column = indent
		if p.words[from].spaced {
			column--
		}
	}
	return column+p.widths[to]-p.widths[from]+p.depth+len(".") <= chars.LineWidth
}

func (p *page) clause(words []word) {
	p.measure(words)
	p.breakDue = false
	dot := len(words) - 1
	broken := !p.fits(0, dot, 0)
	from, indent := 0, 0
	for i, w := range words {
		switch w.kind {
		case neck, arrow, with, query, tilde, equals, end:
			p.row(from, i, indent)
			p.breakDue = p.breakDue || broken && w.kind == with && indent > 0
			p.word(i, chars.IndentWidth)
			p.breakDue = p.breakDue || broken && (w.kind == neck || w.kind == arrow)
			from, indent = i+1, chars.IndentWidth
		}
	}
}

// word writes word i and its comments. Any line that it starts is indented.
func (p *page) word(i, indent int) {
	w := &p.words[i]
	if p.breakDue {
		p.newLine(indent)
	} else if w.spaced {
		p.write(" ")
	}
	p.write(w.text)
	if w.kind.opens() {
		p.depth++
	} else if w.kind.closes() {
		p.depth--
	}
	for _, c := range w.comments {
		ownLine := c.newlines > 0 || p.breakDue
		if ownLine {
			p.newLine(indent)
		} else {
			p.write(" ")
		}
		p.write(c.text)
		p.breakDue = ownLine || c.endsLine()
	}
}

// row writes the expression words[from:to].
func (p *page) row(from, to, indent int) {
	if from == to {
		return
	}
	loosest := 0
	for i := from; i < to; i = p.closers[i] + 1 {
		loosest = max(loosest, p.words[i].joins)
	}
	if loosest == 0 || p.fits(from, to, indent) {
		p.operands(from, to, indent)
		return
	}
	for i := from; i < to; i = p.closers[i] + 1 {
		if p.words[i].joins == loosest {
			p.row(from, i, indent)
			p.word(i, indent)
			from, p.breakDue = i+1, true
		}
	}
	p.row(from, to, indent)
}

// operands writes words[from:to], breaking lines only inside brackets.
func (p *page) operands(from, to, indent int) {
	for i := from; i < to; i++ {
		closer := p.closers[i]
		broken := closer > i && !p.fits(i, closer+1, indent)
		p.word(i, indent)
		if broken && p.isBlock(i) {
			p.block(i)
			i = closer
		} else if broken && (p.breakDue || p.column <= chars.DeepestIndent) {
			inner := p.column
			if p.breakDue {
				inner = min(indent+chars.IndentWidth, chars.DeepestIndent)
			}
			p.arguments(i+1, closer, inner)
			i = closer - 1
		}
	}
}

// isBlock reports whether the bracket just written, word i, holds a choice that the source lays out as a block.
func (p *page) isBlock(i int) (leads bool) {
	if p.words[i].kind != openRound || i > 0 && p.words[i-1].kind == functor || p.words[i].comments != nil || p.column-1+chars.IndentWidth > chars.DeepestIndent {
		return false
	}
	for j := i + 1; j < p.closers[i]; j = p.closers[j] + 1 {
		leads = leads || p.words[j].leads
	}
	return leads
}

// block writes the rest of such a choice, with its operators and its closing bracket under the opening one.
func (p *page) block(opener int) {
	margin, closer := p.column-1, p.closers[opener]
	indent := margin + chars.IndentWidth
	from := opener + 1
	for i := from; i <= closer; i = p.closers[i] + 1 {
		if i < closer && (p.words[i].joins == 0 || !chars.IsChoice(p.words[i].text)) {
			continue
		}
		if !p.breakDue {
			gap := indent - p.column
			if p.words[from].spaced {
				gap--
			}
			p.write(strings.Repeat(" ", max(gap, 0)))
		}
		p.row(from, i, indent)
		p.newLine(margin)
		p.words[i].spaced = false
		p.word(i, indent)
		from = i + 1
	}
}

// arguments writes what a pair of brackets holds: a compound a line, and
// constants and variables as many as fit.
func (p *page) arguments(from, to, indent int) {
	for {
		separator := p.argumentEnd(from, to)
		p.row(from, separator, indent)
		if separator == to {
			return
		}
		p.word(separator, indent)
		next := separator + 1
		nextEnd := p.argumentEnd(next, to)
		filled := separator == from+1 && nextEnd == next+1 && p.fits(next, nextEnd, indent)
		p.breakDue = p.breakDue || p.words[separator].kind == comma && !filled
		from = next
	}
}

func (p *page) argumentEnd(from, to int) int {
	for from < to && p.words[from].kind != comma && p.words[from].kind != bar {
		from = p.closers[from] + 1
	}
	return from
}
