package lsp

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// The token types, in the order of the legend.
const (
	commentType = iota
	functionType
	variableType
	numberType
	stringType
	operatorType
	keywordType
	constantType
	noType
)

// definitionModifier is the bit that marks the head of a rule.
const definitionModifier = 1

func tokenLegend() legend {
	return legend{
		TokenTypes:     []string{"comment", "function", "variable", "number", "string", "operator", "keyword", "enumMember"},
		TokenModifiers: []string{"definition"},
	}
}

// semanticTokens gives five numbers for each token: its line and its column,
// relative to the last one, then its length, type and modifiers.
func semanticTokens(d *document, _ documentParams) (encodedTokens, error) {
	s := d.syntax()
	encoder := tokenEncoder{buffer: d.buffer, data: []int{}}
	for i, t := range s.tokens {
		modifiers := 0
		if t.role == head {
			modifiers = definitionModifier
		}
		if kind := s.typeOf(i); kind != noType {
			encoder.add(d.rawOffset(t.Start), d.rawOffset(t.End), kind, modifiers)
		}
	}
	return encodedTokens{encoder.data}, nil
}

func (s *syntax) typeOf(i int) int {
	t := s.tokens[i]
	first := chars.First(s.text(t))
	switch {
	case t.Kind == parser.CommentSpan:
		return commentType
	case t.Kind == parser.VariableSpan:
		return variableType
	case t.Kind == parser.LiteralSpan && chars.Digit(first):
		return numberType
	case t.Kind == parser.LiteralSpan:
		return stringType
	case t.role == symbolicConstant:
		return constantType
	case t.role == connective, t.role == unknown && slices.Contains([]string{"<-", ":-", "-->", "~", "with"}, s.text(t)):
		return keywordType
	case t.Kind != parser.NameSpan:
		return noType
	case first != '\'' && !chars.Lower(first):
		return operatorType
	case t.role == unknown && i+1 < len(s.tokens) && s.tokens[i+1].Text == "(":
		return functionType
	case t.role == head, t.role == goal, t.role == indicator && t.symbol.Arity > 0, s.heads[s.meanings(t)[0]] != nil:
		return functionType
	}
	return constantType
}

// A tokenEncoder takes tokens in order, and passes over the text only once.
type tokenEncoder struct {
	buffer
	data []int
	// offset and at are the start of the last token.
	offset int
	at     position
}

// add adds the token between two raw offsets, split at the ends of lines.
func (e *tokenEncoder) add(start, end, kind, modifiers int) {
	for start < end {
		length := strings.IndexAny(e.raw[start:end], "\r\n")
		if length < 0 {
			length = end - start
		}
		if length > 0 {
			lines, columns := e.moveTo(start)
			e.data = append(e.data, lines, columns, codeUnits(e.raw[start:start+length]), kind, modifiers)
		}
		start += length + 1
	}
}

// moveTo returns the lines passed and, on a new line, the column; else the columns passed.
func (e *tokenEncoder) moveTo(offset int) (lines, columns int) {
	passed := e.raw[e.offset:offset]
	e.offset = offset
	if !strings.ContainsAny(passed, "\r\n") {
		return 0, codeUnits(passed)
	}
	last := e.at
	e.at = e.position(offset)
	return e.at.Line - last.Line, e.at.Character
}
