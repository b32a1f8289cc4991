package parser

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// number scans 12, 0.5, 1e-3, 1.0Inf, 0x1F, 16'1F or 0'c.
func (s *scanner) number() (ast.Term, error) {
	start := s.offset
	digits := s.take(chars.Digit)
	if s.atDigitGroup() {
		return s.integer(start, s.digitGroups(digits), 10)
	}
	switch mark := s.peek(0); {
	case digits == "0" && mark == '\'':
		return s.characterCode(start)
	case digitValue(rune(s.peek(1))) < radix(digits, mark):
		base := radix(digits, mark)
		s.offset++
		return s.integer(start, s.take(func(r rune) bool { return digitValue(r) < base }), base)
	}
	if hasFraction, hasExponent := s.fraction(), s.exponent(); hasFraction || hasExponent {
		return s.float(start)
	}
	return s.integer(start, digits, 10)
}

// atDigitGroup reports whether more digits of an integer follow, as in 1_000. In Prolog
// a space may part groups of three.
func (s *scanner) atDigitGroup() bool {
	const group = 3
	switch s.peek(0) {
	case '_':
		return chars.Digit(chars.First(strings.TrimLeftFunc(s.rest()[1:], isLayout)))
	case ' ':
		return s.prolog && chars.Span(s.rest()[1:], chars.Digit) == group
	}
	return false
}

func (s *scanner) digitGroups(first string) string {
	digits := []byte(first)
	for s.atDigitGroup() {
		s.offset++
		s.take(isLayout)
		digits = append(digits, s.take(chars.Digit)...)
	}
	return string(digits)
}

const highestRadix = 36

// radix returns the base that digits and the mark after them announce, or 0.
func radix(digits string, mark byte) int {
	switch {
	case mark == '\'':
		if base, err := strconv.Atoi(digits); err == nil && 2 <= base && base <= highestRadix {
			return base
		}
	case digits == "0" && mark == 'x':
		return 16
	case digits == "0" && mark == 'o':
		return 8
	case digits == "0" && mark == 'b':
		return 2
	}
	return 0
}

func digitValue(r rune) int {
	switch {
	case chars.Digit(r):
		return int(r - '0')
	case 'a' <= r && r <= 'z':
		return int(r-'a') + 10
	case 'A' <= r && r <= 'Z':
		return int(r-'A') + 10
	}
	return highestRadix
}

func (s *scanner) fraction() bool { return s.peek(0) == '.' && s.digitsAfter(1) }

func (s *scanner) exponent() bool {
	if s.peek(0) != 'e' && s.peek(0) != 'E' {
		return false
	}
	return s.digitsAfter(1) || (s.peek(1) == '+' || s.peek(1) == '-') && s.digitsAfter(2)
}

// digitsAfter consumes n bytes and the digits that follow them, if any do.
func (s *scanner) digitsAfter(n int) bool {
	if !chars.Digit(rune(s.peek(n))) {
		return false
	}
	s.offset += n
	s.take(chars.Digit)
	return true
}

func (s *scanner) integer(start int, digits string, base int) (ast.Term, error) {
	if len(digits) > maxDigits {
		return nil, s.errorf(start, "this integer has %d digits, past the integer size limit of %d", len(digits), maxDigits)
	}
	if n, err := strconv.ParseInt(digits, base, 64); err == nil {
		return ast.Int(n), nil
	}
	n, _ := new(big.Int).SetString(digits, base)
	return ast.Integer(n), nil
}

func (s *scanner) float(start int) (ast.Term, error) {
	text := s.src[start:s.offset]
	switch {
	case text == "1.0" && strings.HasPrefix(s.rest(), "Inf"):
		s.offset += len("Inf")
		return ast.Float(math.Inf(1)), nil
	case text == "1.5" && strings.HasPrefix(s.rest(), "NaN"):
		s.offset += len("NaN")
		return ast.Float(math.NaN()), nil
	}
	f, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return nil, s.errorf(start, "this number is too large: floats end near 1.8e308")
	}
	return ast.Float(f), nil
}

// negative returns minus a number, and false for any other term.
func negative(t ast.Term) (ast.Term, bool) {
	switch n := t.(type) {
	case ast.Int:
		return -n, true
	case ast.BigInt:
		return ast.Integer(new(big.Int).Neg(n.Value())), true
	case ast.Float:
		return -n, true
	}
	return t, false
}

func (s *scanner) characterCode(start int) (ast.Term, error) {
	s.offset++
	r, size := utf8.DecodeRuneInString(s.rest())
	switch {
	case size == 0 || r == '\n':
		return nil, s.errorf(start, "0' needs a character after it")
	case r == '\\':
		r, err := s.escape()
		return ast.Int(r), err
	case r == '\'' && s.peek(1) == '\'':
		size++
	}
	s.offset += size
	return ast.Int(r), nil
}

// doubleQuoted returns what text in double quotes stands for.
func (r *reader) doubleQuoted(text string) ast.Term {
	switch {
	case r.DoubleQuotes == "codes":
		return codes(text)
	case r.DoubleQuotes == "atom":
		return ast.Atom(text)
	case r.DoubleQuotes != "chars" && r.dialect.Has(dialect.PrologSyntax):
		return ast.Atom(chars.StringName(text))
	}
	return listOf(text, func(r rune) ast.Term { return ast.Atom(string(r)) })
}

func codes(text string) ast.Term { return listOf(text, func(r rune) ast.Term { return ast.Int(r) }) }

func listOf(text string, item func(rune) ast.Term) ast.Term {
	var items []ast.Term
	for _, r := range text {
		items = append(items, item(r))
	}
	return ast.List(items, ast.Nil)
}

// quoted scans text in quotes of any kind.
func (s *scanner) quoted() (string, error) {
	start := s.offset
	quote := s.peek(0)
	var text strings.Builder
	var failure error
	for s.offset++; ; {
		text.WriteString(s.take(func(r rune) bool { return r != rune(quote) && r != '\\' && r != '\n' }))
		switch c := s.peek(0); {
		case c == quote && s.peek(1) == quote:
			text.WriteByte(quote)
			s.offset += 2
		case c == quote:
			s.offset++
			return text.String(), failure
		case c == '\n' && s.longQuotes:
			text.WriteByte(c)
			s.offset++
		case c != '\\':
			s.leftQuoteOpen = true
			return "", s.unclosedQuote(start)
		case s.peek(1) == 'c' && s.prolog:
			s.offset += 2
			s.take(isLayout)
		case s.peek(1) == '\n':
			s.offset += 2
		default:
			r, err := s.escape()
			text.WriteRune(r)
			if failure == nil {
				failure = err
			}
		}
	}
}

// unclosedQuote steps back over a dot that ends the line, so that the next clause is read.
func (s *scanner) unclosedQuote(start int) error {
	line := strings.TrimRightFunc(s.src[start:s.offset], isLayout)
	if strings.HasSuffix(line, ".") {
		s.offset = start + len(line) - len(".")
	}
	if i := strings.IndexAny(line, curlyQuotes); i >= 0 {
		return s.errorf(start+i, "%s", strayCharacter(chars.First(line[i:])))
	}
	return s.errorf(start, "this quote is not closed on its line; write %[1]c%[1]c for a quote inside quotes", line[0])
}

// escape scans a backslash and what it stands before.
func (s *scanner) escape() (rune, error) {
	const letters, meanings = "abefnrstv\\'\"`", "\a\b\x1b\f\n\r \t\v\\'\"`"
	start := s.offset
	letter := s.peek(1)
	s.offset++
	if i := strings.IndexByte(letters, letter); i >= 0 {
		s.offset++
		return rune(meanings[i]), nil
	}
	base, width := 16, 0
	switch {
	case letter == 'u':
		width = 4
	case letter == 'U':
		width = 8
	case digitValue(rune(letter)) < 8:
		base = 8
	case letter != 'x':
		return 0, s.errorf(start, `unknown escape; write \\ for a backslash`)
	}
	if base == 16 {
		s.offset++
	}
	return s.codePoint(start, base, width)
}

// codePoint scans width digits, or for 0 all digits and a closing backslash.
func (s *scanner) codePoint(start, base, width int) (rune, error) {
	first := s.offset
	for digitValue(rune(s.peek(0))) < base && (width == 0 || s.offset-first < width) {
		s.offset++
	}
	digits := s.src[first:s.offset]
	if width == 0 && s.peek(0) == '\\' {
		s.offset++
	}
	code, err := strconv.ParseInt(digits, base, 32)
	if err != nil || len(digits) < width || !utf8.ValidRune(rune(code)) {
		return 0, s.errorf(start, `this escape names no character; write \\ for a backslash`)
	}
	return rune(code), nil
}
