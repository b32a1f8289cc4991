// Package source stands between the bytes that people save and the text that the
// parser reads. On the way in it makes every encoding and line ending into plain
// UTF-8; on the way out it shows a diagnostic with the line that it is about.
package source

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Decode returns the text of data: UTF-8 with composed accents, plain spaces and
// "\n" between lines. It reads UTF-8 and UTF-16, and UTF-32 if it has a
// byte-order mark, and takes any byte that is not UTF-8 for Windows-1252.
func Decode(name string, data []byte) (*ast.File, error) {
	if len(data) > MaxSize {
		return nil, tooLarge(name)
	}
	text := string(data)
	if kind := binaryKind(text); kind != "" {
		return nil, fmt.Errorf("%s is %s", name, kind)
	}
	if wide := wideEncoding(text); wide != nil {
		decoded, err := wide.NewDecoder().String(text)
		if err != nil {
			return nil, unreadable(name, err)
		}
		text = decoded
	}
	file := &ast.File{Name: name, Text: strings.TrimSuffix(Normalize(unixLineEnds(text)), dosEnd)}
	if at := strings.IndexByte(file.Text, 0); at >= 0 {
		return nil, &ast.Diagnostic{Pos: ast.Pos{File: file, Offset: at}, Message: holdsNUL}
	}
	return file, nil
}

const (
	// dosEnd is the Ctrl-Z with which old DOS editors end a file.
	dosEnd   = "\x1a"
	holdsNUL = "this is no text file: it holds a NUL byte; save it as plain text in UTF-8"
)

func unixLineEnds(text string) string {
	if !strings.Contains(text, "\r") {
		return text
	}
	for _, end := range []string{"\r\r\n", "\r\n", "\r"} {
		text = strings.ReplaceAll(text, end, "\n")
	}
	return text
}

// Normalize returns text as valid UTF-8, with composed accents and plain spaces.
func Normalize(text string) string {
	if isASCII(text) {
		return text
	}
	return norm.NFC.String(strings.Map(plain, repair(text)))
}

// binaryKind recognises the files that are most often given in place of text.
func binaryKind(data string) string {
	switch {
	case strings.HasPrefix(data, "PK\x03\x04"), strings.HasPrefix(data, "\xd0\xcf\x11\xe0"):
		return "a workbook, a document or an archive, not text; save it as plain text"
	case strings.HasPrefix(data, "\x1f\x8b"):
		return "compressed; unpack it first"
	case strings.HasPrefix(data, "%PDF-"), strings.HasPrefix(data, `{\rtf`):
		return "a formatted document; save it as plain text"
	}
	return ""
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// repair reads each byte that is not UTF-8 as Windows-1252. Going byte by byte
// keeps a file right that was edited in both encodings.
func repair(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	var repaired strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		repaired.WriteRune(r)
		text = text[size:]
	}
	return repaired.String()
}

// plain maps special spaces and line ends to ordinary ones, and drops
// byte-order marks, zero-width spaces and soft hyphens.
func plain(r rune) rune {
	switch {
	case r == '\u00a0' || r == '\u202f' || '\u2000' <= r && r <= '\u200a':
		return ' '
	case r == '\u0085' || r == '\u2028' || r == '\u2029':
		return '\n'
	case r == '\ufeff' || r == '\u200b' || r == '\u2060' || r == '\u00ad':
		return -1
	}
	return r
}
