// Package chars holds the character classes of the language and its rules of
// spacing, so that the parser, the printer and the formatter agree.
package chars

import (
	"unicode"
	"unicode/utf8"
)

// Upper reports whether r starts a variable.
func Upper(r rune) bool {
	if r < utf8.RuneSelf {
		return 'A' <= r && r <= 'Z' || r == '_'
	}
	return unicode.IsUpper(r) || unicode.IsTitle(r)
}

// Lower reports whether r starts an atom. A letter without case does.
func Lower(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r && r <= 'z'
	}
	return unicode.IsLetter(r) && !Upper(r)
}

// Digit reports whether r starts a number.
func Digit(r rune) bool { return '0' <= r && r <= '9' }

// Word reports whether r continues an atom or a variable.
func Word(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r && r <= 'z' || Digit(r) || 'A' <= r && r <= 'Z' || r == '_'
	}
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

// Symbol reports whether r is part of an atom such as =.. or \+.
func Symbol(r rune) bool {
	switch r {
	case '+', '-', '*', '/', '\\', '^', '<', '>', '=', '~', ':', '.', '?', '@', '#', '&', '$':
		return true
	}
	return false
}

// Span returns the length in bytes of the longest prefix of s within class.
func Span(s string, class func(rune) bool) int {
	for i, r := range s {
		if !class(r) {
			return i
		}
	}
	return len(s)
}

// First returns the first character of s, or [utf8.RuneError] if it has none.
func First(s string) rune {
	r, _ := utf8.DecodeRuneInString(s)
	return r
}

// IsName reports whether s is a word that reads as an atom or a label.
func IsName(s string) bool { return Lower(First(s)) && Span(s, Word) == len(s) }

// IsVariable reports whether s reads as a variable.
func IsVariable(s string) bool { return Upper(First(s)) && Span(s, Word) == len(s) }

// IsConnective reports whether s is &, | or @ with a label, a bare & or |, or a
// symbolic connective.
func IsConnective(s string) bool {
	if s == "&" || s == "|" || IsSymbolicConnective(s) {
		return true
	}
	return s != "" && (s[0] == '&' || s[0] == '|' || s[0] == '@') && IsName(s[1:])
}
