package parser

import (
	"iter"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Span is a token or a comment, as an editor needs it.
type Span struct {
	Kind SpanKind
	// Start and End are byte offsets.
	Start, End int
	// Text is that of a name, without its quotes, of a variable or of a bracket.
	Text string
}

// A SpanKind says what a span holds.
type SpanKind uint8

// The kinds of span. An operator is a name, and a string or a number a literal.
const (
	CommentSpan SpanKind = iota
	NameSpan
	VariableSpan
	LiteralSpan
	PunctuationSpan
	// EndSpan is the dot after a clause.
	EndSpan
	// InvalidSpan is text that is no token.
	InvalidSpan
)

// Spans yields the tokens and comments of any text, well formed or not, in order.
func Spans(file *ast.File, options Options) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		s := newReader(file, options, 0).scanner
		s.prolog = options.Prolog || s.dialect.Has(dialect.PrologSyntax)
		s.linguistic = s.dialect.Has(dialect.LinguisticTerms)
		for {
			s.take(isLayout)
			if s.rest() == "" || !yield(s.span()) {
				return
			}
		}
	}
}

func (s *scanner) span() Span {
	start := s.offset
	if length := s.commentLength(); length > 0 {
		s.offset += length
		return Span{Kind: CommentSpan, Start: start, End: s.offset}
	}
	t, err := s.next()
	span := Span{Kind: PunctuationSpan, Start: start, End: s.offset, Text: t.text}
	switch {
	case err != nil:
		span.Kind = InvalidSpan
	case t.kind == name:
		span.Kind = NameSpan
	case t.kind == variable:
		span.Kind = VariableSpan
	case t.kind == literal:
		span.Kind = LiteralSpan
	case t.kind == end:
		span.Kind = EndSpan
	}
	return span
}
