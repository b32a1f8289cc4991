package source

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/transform"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// blockSize is how much a [Stream] reads at a time.
const blockSize = 64 << 10

// A Stream decodes a text of any length, some lines at a time. It reads the
// encodings that [Decode] does, but leaves spaces and accents as they are written.
type Stream struct {
	name     string
	in       io.Reader
	encoding *Encoding
	// held are the bytes that have been read and not returned. It is nil at the start.
	held  []byte
	ended bool
	// lines counts those that have been returned.
	lines int
}

// An Encoding is what a [Stream] has found out about its bytes.
type Encoding struct {
	// Other says that they are not UTF-8, or start with a byte-order mark.
	Other bool
	// Doubt, if not nil, is a warning that they seem to be in a code page that is not read.
	Doubt *ast.Diagnostic
}

// NewStream returns a stream that adds what it finds to encoding.
func NewStream(name string, in io.Reader, encoding *Encoding) *Stream {
	return &Stream{name: name, in: in, encoding: encoding}
}

// Next returns one or more whole lines in UTF-8, with "\n" for line ends, or [io.EOF].
func (s *Stream) Next() (string, error) {
	if s.held == nil {
		if err := s.start(); err != nil {
			return "", err
		}
	}
	end := afterLastLine(s.held)
	for end == 0 && !s.ended {
		// A CR at the end of what was searched may have become a line end.
		searched := len(bytes.TrimRight(s.held, "\r"))
		if err := s.read(); err != nil {
			return "", err
		}
		if found := afterLastLine(s.held[searched:]); found > 0 {
			end = searched + found
		}
	}
	if s.ended {
		s.held = bytes.TrimSuffix(s.held, []byte(dosEnd))
		end = len(s.held)
	}
	if end == 0 {
		return "", io.EOF
	}
	text := string(s.held[:end])
	s.held = s.held[:copy(s.held, s.held[end:])]
	return s.decode(unixLineEnds(text))
}

// start tells the encoding from the first bytes.
func (s *Stream) start() error {
	s.held = make([]byte, 0, sampleSize)
	for len(s.held) < sampleSize && !s.ended {
		if err := s.read(); err != nil {
			return err
		}
	}
	head := string(s.held)
	if kind := binaryKind(head); kind != "" {
		return errors.New(s.name + " is " + kind)
	}
	if wide := wideEncoding(head); wide != nil {
		s.encoding.Other = true
		s.in = transform.NewReader(io.MultiReader(strings.NewReader(head), s.in), wide.NewDecoder())
		s.held = s.held[:0]
		s.ended = false
	}
	return nil
}

func (s *Stream) read() error {
	if len(s.held) > MaxSize {
		return tooLarge("a line of " + s.name)
	}
	if len(s.held) == cap(s.held) || s.lines > 0 && cap(s.held) < blockSize {
		s.held = slices.Grow(s.held, blockSize)
	}
	n, err := s.in.Read(s.held[len(s.held):cap(s.held)])
	s.held = s.held[:len(s.held)+n]
	s.ended = err == io.EOF
	if err != nil && !s.ended {
		return unreadable(s.name, err)
	}
	return nil
}

// afterLastLine returns the offset after the last line end, or 0. A final CR is
// not yet one, since an LF may follow.
func afterLastLine(data []byte) int {
	return bytes.LastIndexAny(bytes.TrimRight(data, "\r"), "\r\n") + 1
}

func (s *Stream) decode(text string) (string, error) {
	if unmarked, marked := strings.CutPrefix(text, "\ufeff"); marked && s.lines == 0 {
		s.encoding.Other = true
		text = unmarked
	}
	if !utf8.ValidString(text) {
		s.encoding.Other = true
		text = repair(text)
		if at := garbledAt(text); at >= 0 && s.encoding.Doubt == nil {
			s.encoding.Doubt = s.diagnostic(text, at, "the file is not UTF-8 and is read as Windows-1252, which seems to garble this text; save it as UTF-8")
		}
	}
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", s.diagnostic(text, at, holdsNUL)
	}
	s.lines += strings.Count(text, "\n")
	return text, nil
}

func (s *Stream) diagnostic(text string, offset int, message string) *ast.Diagnostic {
	return &ast.Diagnostic{Pos: PosIn(s.name, s.lines+1, text, offset), Message: message}
}

// PosIn returns a position in a file of which only a part is at hand: the text
// that starts on the given line. It takes memory in proportion to that number.
func PosIn(name string, line int, text string, offset int) ast.Pos {
	return ast.Pos{File: &ast.File{Name: name, Text: strings.Repeat("\n", line-1) + text}, Offset: line - 1 + offset}
}

// garbledAt returns where repaired text looks like Cyrillic, Greek or East Asian
// text in an old code page, or -1. There whole words are bytes that are not UTF-8,
// where Western text has one or two in a row.
func garbledAt(text string) int {
	const wordLength = 4
	run := 0
	for offset, r := range text {
		run++
		if r < utf8.RuneSelf {
			run = 0
		}
		if run == wordLength || r == utf8.RuneError {
			return offset
		}
	}
	return -1
}
