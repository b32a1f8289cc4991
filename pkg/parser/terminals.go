package parser

import (
	"errors"
	"io"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// terminals names the kinds of token for the grammar.
type terminals struct{}

func (terminals) Symbols() map[string]lexer.TokenType {
	symbols := map[string]lexer.TokenType{"EOF": lexer.EOF}
	for symbol, k := range map[string]kind{
		"End": end, "Name": name, "Variable": variable, "Literal": literal, "Functor": functor,
		"Prefix": prefix, "Infix": infix, "Postfix": postfix,
		"Query": query, "Neck": neck, "With": with, "Tilde": tilde, "Equals": equals, "Arrow": arrow,
	} {
		symbols[symbol] = lexer.TokenType(k)
	}
	return symbols
}

// Lex is never called: roles depend on the operators, so tokens come clause by clause.
func (terminals) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

// A feed hands classified tokens to the grammar. The offset of each is its
// index, by which the builder finds the token again.
type feed struct {
	tokens []token
	index  int
}

func (f *feed) Next() (lexer.Token, error) {
	next := lexer.Token{Type: lexer.EOF, Pos: lexer.Position{Offset: f.index}}
	if f.index < len(f.tokens) {
		t := &f.tokens[f.index]
		if next.Type = lexer.TokenType(t.kind); openRound <= t.kind && t.kind <= bar {
			next.Value = t.text
		}
		f.index++
	}
	return next, nil
}

// match runs the grammar. If the tokens are no sentence, it returns nil and the
// index of the first that does not fit.
func match(tokens []token) (tree *sentence, misfit int) {
	stream, _ := lexer.Upgrade(&feed{tokens: tokens}) // a feed never fails
	tree, err := grammar().ParseFromLexer(stream)
	if failure, ok := errors.AsType[participle.Error](err); ok {
		misfit = min(failure.Position().Offset, len(tokens)-1)
	}
	if err != nil {
		return nil, misfit
	}
	return tree, 0
}
