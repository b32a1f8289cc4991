package parser

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
)

// A scanner cuts text into tokens. It always moves on, also after an error.
type scanner struct {
	text
	src    string
	offset int

	dialect dialect.Dialect
	// prolog says that the clause at hand is read as plain Prolog, and linguistic that
	// very#cold is one name in it.
	prolog, linguistic bool
	// longQuotes lets a quote run over lines. leftQuoteOpen says that one would have.
	longQuotes, leftQuoteOpen bool
}

// peek returns the byte i places ahead, or 0 past the end.
func (s *scanner) peek(i int) byte {
	if s.offset+i < len(s.src) {
		return s.src[s.offset+i]
	}
	return 0
}

func (s *scanner) rest() string { return s.src[s.offset:] }

// take consumes the characters of a class.
func (s *scanner) take(class func(rune) bool) string {
	start := s.offset
	s.offset += chars.Span(s.rest(), class)
	return s.src[start:s.offset]
}

// isLayout includes the invisible characters that come with pasted text.
func isLayout(r rune) bool {
	return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\u2060'
}

// skipLayout skips spaces and comments. It stops at a comment that has no end.
func (s *scanner) skipLayout() {
	for {
		s.take(isLayout)
		length := s.commentLength()
		if length == 0 {
			return
		}
		s.offset += length
	}
}

// commentLength measures the comment that comes next, without its newline. The first
// line of a script is one.
func (s *scanner) commentLength() int {
	switch rest := s.rest(); {
	case strings.HasPrefix(rest, "%"), s.offset == 0 && strings.HasPrefix(rest, "#!"):
		line, _, _ := strings.Cut(rest, "\n")
		return len(line)
	case strings.HasPrefix(rest, "/*"):
		if inside, _, closed := strings.Cut(rest[len("/*"):], "*/"); closed {
			return len(inside) + len("/**/")
		}
	}
	return 0
}

func (s *scanner) next() (token, error) {
	s.skipLayout()
	start := s.offset
	t, err := s.token()
	t.start, t.end = start, s.offset
	return t, err
}

func (s *scanner) token() (token, error) {
	start := s.offset
	r, size := utf8.DecodeRuneInString(s.rest())
	switch {
	case size == 0:
		return token{kind: endOfText}, nil
	case chars.Lower(r) && s.linguistic:
		return s.linguisticTerm(s.take(chars.Word))
	case chars.Lower(r):
		return nameToken(s.take(chars.Word)), nil
	case chars.Upper(r):
		return token{kind: variable, text: s.take(chars.Word)}, nil
	case chars.Digit(r):
		value, err := s.number()
		return token{kind: literal, value: value}, err
	case s.dialect.Has(dialect.Relations) && s.atNumberedRelation():
		s.offset += len(numberedRelation)
		return nameToken(s.src[start:s.offset]), nil
	case chars.Symbol(r):
		return s.symbol()
	case r == '\'':
		text, err := s.quoted()
		return token{kind: name, quoted: true, text: text}, err
	case r == '"':
		text, err := s.quoted()
		return token{kind: literal, quoted: true, text: text}, err // the reader gives it its value
	case r == '`' && s.prolog:
		text, err := s.quoted()
		return token{kind: literal, value: codes(text)}, err
	case s.prolog && isUnicodeSymbol(r):
		return nameToken(s.take(func(r rune) bool { return isUnicodeSymbol(r) || chars.Symbol(r) && r != '.' })), nil
	}
	s.offset += size
	text := s.src[start:s.offset]
	switch i := strings.IndexRune(punctuation, r); {
	case i >= 0:
		return token{kind: openRound + kind(i), text: text}, nil
	case r == '!' || r == ';':
		return token{kind: name, text: text}, nil
	case r == '←':
		return token{kind: name, text: "<-"}, nil
	}
	return token{kind: name}, s.errorf(start, "%s", strayCharacter(r))
}

// isUnicodeSymbol reports whether r is a character such as ∧, of which SWI-Prolog makes names.
func isUnicodeSymbol(r rune) bool {
	return r >= utf8.RuneSelf && r != utf8.RuneError && (unicode.IsSymbol(r) || unicode.IsPunct(r)) && !strings.ContainsRune(curlyQuotes, r)
}

// symbol scans a name such as =.., or the dot that ends a clause.
func (s *scanner) symbol() (token, error) {
	start := s.offset
	text, _, _ := strings.Cut(s.take(chars.Symbol), "/*")
	s.offset = start + len(text)
	if text == "" {
		s.offset = len(s.src)
		return token{kind: name}, s.errorf(start, "this comment is never closed; end it with */")
	}
	if text != "." {
		return token{kind: name, text: text}, nil
	}
	switch next := chars.First(s.rest()); {
	case s.rest() == "" || isLayout(next) || next == '%' || next == '/':
	case chars.Lower(next) && strings.HasSuffix(s.src[:start], ")"): // p(a).p(b).
	case strings.ContainsRune("()]},|", next):
		return nameToken(text), nil
	case chars.Digit(next):
		return token{kind: name}, s.errorf(start, "a number has one point, with a digit on each side, as in 0.5")
	default:
		return token{kind: name}, s.errorf(start, "a dot ends a clause, and needs a space after it; put a name that holds a dot in 'quotes'")
	}
	return token{kind: end, text: text}, nil
}
