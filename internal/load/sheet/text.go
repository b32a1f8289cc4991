package sheet

import (
	"io"
	"iter"
	"strings"
	"unicode"

	"github.com/fuzzpe/fuzzpe/internal/base/source"
)

const (
	// maxQuotedCell is how far the closing quote of a cell is looked for.
	maxQuotedCell = 16 << 20
	// cellsAtOnce is how many cells the rows of a file get from one allocation.
	cellsAtOnce = 1024
)

// A textGrid is a text file with a separator between its cells.
type textGrid struct {
	// open returns the text from its start.
	open      func() *source.Stream
	separator byte
	// isPartial says that the text is only the start of the file, so that a last row
	// with no line end is cut short.
	isPartial bool
	// reusesCells says that the cells of a row last only until the next row is read.
	reusesCells bool
}

// openText finds the separator and the header. The file is head, and then rest if that is not nil.
func (t *Table) openText(head *io.SectionReader, rest io.Reader) error {
	start := func() io.Reader { return io.NewSectionReader(head, 0, head.Size()) }
	// A partial sample may end within a character, and so is no ground to doubt the encoding.
	found := &t.encoding
	if rest != nil {
		found = &source.Encoding{}
	}
	sample := textGrid{open: func() *source.Stream { return source.NewStream(t.name, start(), found) }}
	rows, err := t.chooseSeparator(sample)
	if err != nil {
		return err
	}
	t.encoding.Other = found.Other
	t.isPartial = rest != nil
	t.sample = textGrid{open: sample.open, separator: t.separator, isPartial: t.isPartial, reusesCells: true}
	whole := textGrid{open: sample.open, separator: t.separator}
	if t.isPartial {
		whole.open = func() *source.Stream { return source.NewStream(t.name, io.MultiReader(start(), rest), &t.encoding) }
	}
	t.grid = whole
	return t.adoptHeader(rows)
}

func (g textGrid) rows(fromLine int) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		s := scanner{stream: g.open(), separator: g.separator, line: 1}
		for s.line < fromLine && s.hasText() {
			_, s.text, _ = strings.Cut(s.text, "\n")
			s.line++
		}
		for afterGap := false; s.hasText(); {
			r, hasLineEnd := s.next()
			if g.isPartial && !hasLineEnd {
				return
			}
			if g.reusesCells {
				s.spare = s.cells[:0]
			}
			r.afterGap = afterGap
			afterGap = r.isEmpty()
			if (!afterGap || r.written == `""`) && !yield(r, nil) {
				return
			}
		}
		if s.err != io.EOF && s.err != nil {
			yield(Row{}, s.err)
		}
	}
}

// A scanner cuts a stream into rows.
type scanner struct {
	stream    *source.Stream
	separator byte
	// text is the whole lines that have been read and not yet cut, from line on.
	text string
	line int
	// err is what ended the stream.
	err error
	// spare is room for the cells of the next rows, at the end of cells.
	cells, spare []string
}

func (s *scanner) hasText() bool {
	for s.text == "" && s.err == nil {
		s.text, s.err = s.stream.Next()
	}
	return s.text != ""
}

// extend at least doubles the text, if the stream has that much.
func (s *scanner) extend() {
	var longer strings.Builder
	longer.WriteString(s.text)
	for longer.Len() < 2*len(s.text) && s.err == nil {
		var lines string
		lines, s.err = s.stream.Next()
		longer.WriteString(lines)
	}
	s.text = longer.String()
}

func (s *scanner) next() (r Row, hasLineEnd bool) {
	if cap(s.spare) < cellsAtOnce/16 {
		s.cells = make([]string, 0, cellsAtOnce)
		s.spare = s.cells
	}
	r.Line = s.line
	cells := s.spare
	end := 0
	for {
		cell, size, form := cutCell(s.text[end:], s.separator)
		if form == unended && s.err == nil && len(s.text)-end < maxQuotedCell {
			s.extend()
			continue
		}
		if form == quoted || form == stray {
			s.line += strings.Count(cell, "\n")
		}
		r.irregular = r.irregular || form >= stray
		r.unclosed = r.unclosed || form >= unclosed
		cells = append(cells, cell)
		end += size
		if end == len(s.text) || s.text[end] == '\n' {
			break
		}
		end++
	}
	r.Cells = cells[:len(cells):len(cells)]
	s.spare = cells[len(cells):]
	r.written = s.text[:end]
	s.text, hasLineEnd = strings.CutPrefix(s.text[end:], "\n")
	s.line++
	return r, hasLineEnd
}

// A cellForm says how a cell is quoted.
type cellForm uint8

const (
	bare cellForm = iota
	quoted
	// stray: it has spaces around its quotes, or a quote that is not doubled, as in 5" disk.
	stray
	// unclosed: it starts with a quote that nothing closes, and is cut as if it were bare.
	unclosed
	// unended: as unclosed, but a closing quote may come after the text at hand.
	unended
)

// cutCell returns the first cell of text, and its size up to the separator or line end after it.
func cutCell(text string, separator byte) (cell string, size int, form cellForm) {
	for ; size < len(text) && text[size] != separator && text[size] != '\n'; size++ {
		if text[size] == '"' {
			form = stray
		}
	}
	if form == bare {
		return text[:size], size, bare
	}
	opening := strings.IndexByte(text, '"')
	if opening > 0 && (separator == '\t' || spaceAtStart(text, separator) < opening) {
		return text[:size], size, stray
	}
	cell, quotedSize, form := cutQuoted(text[opening:], separator)
	switch {
	case form >= unclosed:
		return text[:size], size, form
	case opening > 0:
		form = stray
	}
	return cell, opening + quotedSize, form
}

// cutQuoted is [cutCell] for text that starts with a quote.
func cutQuoted(text string, separator byte) (cell string, size int, form cellForm) {
	closing := 0
	for {
		next := strings.IndexByte(text[closing+1:], '"')
		if next < 0 {
			return "", 0, unended
		}
		closing += 1 + next
		if !strings.HasPrefix(text[closing+1:], `"`) {
			break
		}
		closing++
	}
	size, closes := closesCell(text, closing, separator)
	switch {
	case !closes:
		return cutStray(text, closing, separator)
	case size > closing+1:
		return undoubled(text[1:closing]), size, stray
	}
	return undoubled(text[1:closing]), size, quoted
}

// cutStray reads a cell that goes on after the quote at closing, as in "Best" hotels
// or "say "hi" twice". It keeps to one line, so that no later row is swallowed.
func cutStray(text string, closing int, separator byte) (cell string, size int, form cellForm) {
	line, _, _ := strings.Cut(text, "\n")
	if closing >= len(line) || strings.Count(line, `"`)%2 != 0 {
		return "", 0, unclosed
	}
	after, _, _ := strings.Cut(line[closing+1:], string(separator))
	if !strings.Contains(after, `"`) {
		size = closing + 1 + len(after)
		return line[:size], size, stray
	}
	for closing++; closing < len(line); closing++ {
		if line[closing] != '"' {
			continue
		}
		if size, closes := closesCell(line, closing, separator); closes {
			return undoubled(line[1:closing]), size, stray
		}
	}
	return "", 0, unclosed
}

// closesCell reports whether only spaces stand between a quote and the end of a cell.
func closesCell(text string, quote int, separator byte) (end int, closes bool) {
	end = quote + 1 + spaceAtStart(text[quote+1:], separator)
	return end, end == len(text) || text[end] == separator || text[end] == '\n'
}

// spaceAtStart measures the spaces and invisible characters with which a cell starts.
func spaceAtStart(text string, separator byte) int {
	for i, r := range text {
		if r == rune(separator) || r == '\n' || !unicode.IsSpace(r) && !unicode.Is(unicode.Cf, r) {
			return i
		}
	}
	return len(text)
}

func undoubled(cell string) string { return strings.ReplaceAll(cell, `""`, `"`) }

// cellOffset finds where a cell starts in the text that starts with its row.
func cellOffset(text string, separator byte, cell int) (offset int) {
	for range cell {
		_, size, _ := cutCell(text[offset:], separator)
		if offset+size == len(text) || text[offset+size] == '\n' {
			return offset + size
		}
		offset += size + 1
	}
	return offset
}
