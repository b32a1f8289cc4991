package source

import (
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// sampleSize is how many bytes are looked at to tell an encoding.
const sampleSize = 4 << 10

// wideEncoding recognises UTF-32 by its byte-order mark, and UTF-16 with or
// without one. It returns nil for any other text.
func wideEncoding(data string) encoding.Encoding {
	head := data[:min(len(data), sampleSize)]
	switch {
	case strings.HasPrefix(head, "\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(head, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(head, "\xff\xfe"):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(head, "\xfe\xff"):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case strings.IndexByte(head, 0) < 0:
		return nil
	}
	little := paddingOf(head, 1)
	big := paddingOf(head, 0)
	switch {
	case little.outweighs(big, head):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case big.outweighs(little, head):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// padding counts the code units whose high byte is zero, in one byte order of UTF-16.
type padding struct {
	all int
	// punctuation counts the spaces, line ends and separators, which texts in every script have.
	punctuation int
	newlines    int
}

func paddingOf(head string, highByte int) (p padding) {
	for i := 0; i+1 < len(head); i += 2 {
		if head[i+highByte] != 0 {
			continue
		}
		p.all++
		low := head[i+1-highByte]
		if strings.IndexByte("\n\r\t ,;|.()", low) >= 0 {
			p.punctuation++
		}
		if low == '\n' {
			p.newlines++
		}
	}
	return p
}

// outweighs reports whether head is UTF-16 in the byte order of p, and is neither
// in the other order nor narrow text with a stray NUL.
func (p padding) outweighs(other padding, head string) bool {
	if many := len(head) / 4; p.all > many && other.all <= many/4 {
		return true
	}
	// The byte of a newline is also half of some letters, and of all in Gujarati and Gurmukhi.
	unpadded := strings.Count(head, "\n") - p.newlines
	return p.punctuation > 2*other.punctuation && (unpadded <= p.punctuation || unpadded > len(head)/3)
}
