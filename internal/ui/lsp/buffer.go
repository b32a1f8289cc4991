package lsp

import (
	"sort"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/fuzzpe/fuzzpe/internal/base/source"
)

// A buffer is text as the editor holds it. The parser reads it decoded, with plain
// line ends and composed accents, so offsets in the two may differ.
type buffer struct {
	raw string
	// lineStarts are offsets in raw.
	lineStarts []int
}

func newBuffer(raw string) buffer {
	b := buffer{raw: raw, lineStarts: []int{0}}
	for i := range len(raw) {
		if raw[i] == '\n' || raw[i] == '\r' && !strings.HasPrefix(raw[i:], "\r\n") {
			b.lineStarts = append(b.lineStarts, i+1)
		}
	}
	return b
}

// offset returns that of a position. One past the end of its line or of the text means that end.
func (b buffer) offset(at position) int {
	if at.Line >= len(b.lineStarts) {
		return len(b.raw)
	}
	start := b.lineStarts[max(at.Line, 0)]
	units := 0
	for i, r := range b.raw[start:] {
		if units >= at.Character || r == '\r' || r == '\n' {
			return start + i
		}
		units += utf16.RuneLen(r)
	}
	return len(b.raw)
}

func (b buffer) position(offset int) position {
	line := sort.SearchInts(b.lineStarts, offset+1) - 1
	return position{line, codeUnits(b.raw[b.lineStarts[line]:offset])}
}

func codeUnits(text string) (units int) {
	for _, r := range text {
		units += utf16.RuneLen(r)
	}
	return units
}

func (b buffer) replace(r textRange, text string) buffer {
	start := b.offset(r.Start)
	end := max(start, b.offset(r.End))
	return newBuffer(b.raw[:start] + text + b.raw[end:])
}

// withLineEnds gives text, whose lines end in "\n", the line ends of the buffer.
func (b buffer) withLineEnds(text string) string {
	if strings.Contains(b.raw, "\r\n") {
		return strings.ReplaceAll(text, "\n", "\r\n")
	}
	return text
}

// An alignment lists, in order, the pairs of offsets at which the distance between
// a raw text and its decoded form changes.
type alignment []offsets

type offsets struct{ raw, decoded int }

func align(raw string) alignment {
	aligned := alignment{{}}
	var at offsets
	for at.raw < len(raw) {
		piece, decodedLength := nextPiece(raw[at.raw:])
		at.raw += piece
		at.decoded += decodedLength
		if piece != decodedLength {
			aligned = append(aligned, at)
		}
	}
	return aligned
}

// nextPiece measures the shortest start of raw that is decoded by itself.
func nextPiece(raw string) (length, decodedLength int) {
	switch {
	case strings.HasPrefix(raw, "\r\r\n"):
		return 3, 1
	case strings.HasPrefix(raw, "\r\n"):
		return 2, 1
	case raw[0] < utf8.RuneSelf && (len(raw) == 1 || raw[1] < utf8.RuneSelf):
		return 1, 1
	}
	length = norm.NFC.NextBoundaryInString(raw, true)
	file, err := source.Decode("", []byte(raw[:length]))
	if err != nil {
		return length, length
	}
	return length, len(file.Text)
}

func (a alignment) raw(decoded int) int {
	last := a[sort.Search(len(a), func(i int) bool { return a[i].decoded > decoded })-1]
	return last.raw + decoded - last.decoded
}

func (a alignment) decoded(raw int) int {
	last := a[sort.Search(len(a), func(i int) bool { return a[i].raw > raw })-1]
	return last.decoded + raw - last.raw
}
