package ast

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// A File is source text, decoded to UTF-8.
type File struct {
	Name string
	Text string
}

// A Pos is a byte offset in a file. The zero Pos is nowhere.
type Pos struct {
	File   *File
	Offset int
}

// LineColumn returns the line and the column in characters, both from 1,
// or zeros for nowhere.
func (p Pos) LineColumn() (line, column int) {
	if p.File == nil {
		return 0, 0
	}
	before := p.File.Text[:min(p.Offset, len(p.File.Text))]
	start := strings.LastIndexByte(before, '\n') + 1
	return strings.Count(before, "\n") + 1, utf8.RuneCountInString(before[start:]) + 1
}

// String returns "file:line:column", or "" for nowhere.
func (p Pos) String() string {
	if p.File == nil {
		return ""
	}
	line, column := p.LineColumn()
	return fmt.Sprintf("%s:%d:%d", p.File.Name, line, column)
}

// A Place says where a term and its arguments stand. Keeping places beside the
// terms lets equal terms be shared and compared.
type Place struct {
	Pos Pos
	// Args may be left out, as it is for generated code.
	Args []Place
}

// Where returns p. A clause has this method by embedding its place.
func (p Place) Where() Place { return p }

// Arg returns the place of argument i, or failing that the place of the whole.
func (p Place) Arg(i int) Place {
	if i < len(p.Args) && p.Args[i].Pos.File != nil {
		return p.Args[i]
	}
	return Place{Pos: p.Pos}
}

// A Diagnostic is an error or a warning about a place in a file.
// Several errors are returned as one with [errors.Join].
type Diagnostic struct {
	Pos Pos
	// Message gives the cause and, where there is one, the remedy.
	Message string
}

// Error returns "file:line:column: message".
func (d *Diagnostic) Error() string {
	if d.Pos.File == nil {
		return d.Message
	}
	return d.Pos.String() + ": " + d.Message
}
