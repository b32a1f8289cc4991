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

// A matcher runs the grammar. A tree depends only on the kinds of the tokens, and
// a large program repeats few patterns of them, so each tree is found once.
type matcher struct {
	trees map[string]*sentence
	// held counts the tokens of the patterns in trees.
	held    int
	pattern []byte
}

// maxHeld bounds the memory of a matcher to some tens of megabytes.
const maxHeld = 100_000

func (m *matcher) match(x text, tokens []token) (*sentence, error) {
	m.pattern = m.pattern[:0]
	for i := range tokens {
		k := tokens[i].kind
		if k == variable || k == literal {
			k = name // they stand in the same places
		}
		m.pattern = append(m.pattern, byte(k))
	}
	if tree := m.trees[string(m.pattern)]; tree != nil {
		return tree, nil
	}
	stream, _ := lexer.Upgrade(&feed{tokens: tokens}) // a feed never fails
	tree, err := grammar().ParseFromLexer(stream)
	if misfit, ok := errors.AsType[*participle.UnexpectedTokenError](err); ok {
		return nil, x.explain(tokens, min(misfit.Position().Offset, len(tokens)-1))
	} else if err != nil {
		return nil, x.errorf(tokens[0].start, "this clause is past the clause size limit of %d operands in a row", participle.MaxIterations)
	}
	if m.held += len(tokens); m.held <= maxHeld {
		m.trees[string(m.pattern)] = tree
	}
	return tree, nil
}
