package parser

import (
	"errors"
	"io"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// A matcher runs the grammar, on one pair of brackets at a time, innermost first.
// What has been matched stands as a single operand in the row around it. So
// nesting costs no recursion, and since a tree depends only on the kinds in its
// row, the few patterns that a large program repeats are each matched once.
type matcher struct {
	trees map[string]*sentence
	// held is the total length of the patterns in trees.
	held int
	// row and pattern are buffers.
	row     []item
	pattern []byte
}

// maxHeld bounds the memory of a matcher to some tens of megabytes.
const maxHeld = 100_000

// An item of a row is a token, or an operand that starts with that token.
type item struct {
	kind  kind
	token int
	built *node
}

// clause matches the tokens of b. It builds all that is in brackets, and leaves
// b at the outermost row, whose tree it returns.
func (m *matcher) clause(b *builder) (*sentence, error) {
	row, last := m.row[:0], len(b.tokens)-1
	var starts []int
	for i := range b.tokens {
		k := b.tokens[i].kind
		if k == functor || k.opens() && (i == 0 || b.tokens[i-1].kind != functor) {
			starts = append(starts, len(row))
		}
		row = append(row, item{kind: k, token: i})
		if len(starts) == 0 || !k.closes() && i < last {
			continue
		}
		start := starts[len(starts)-1]
		tree, err := m.match(b, append(row[start:], item{kind: end, token: last}))
		if err != nil {
			return nil, err
		}
		operand := b.expression(tree.Statement.Left)
		row = append(row[:start], item{literal, row[start].token, &operand})
		starts = starts[:len(starts)-1]
	}
	m.row = row
	return m.match(b, row)
}

// match returns the tree of a row, and points b at that row.
func (m *matcher) match(b *builder, row []item) (*sentence, error) {
	b.row, m.pattern = row, m.pattern[:0]
	for _, it := range row {
		if it.kind == variable || it.kind == literal {
			it.kind = name // they stand in the same places
		}
		m.pattern = append(m.pattern, byte(it.kind))
	}
	if tree := m.trees[string(m.pattern)]; tree != nil {
		return tree, nil
	}
	stream, _ := lexer.Upgrade(&feed{pattern: m.pattern}) // a feed never fails
	tree, err := grammar().ParseFromLexer(stream)
	if misfit, ok := errors.AsType[*participle.UnexpectedTokenError](err); ok {
		return nil, b.explain(b.tokens, row[min(misfit.Position().Offset, len(row)-1)].token)
	} else if err != nil {
		return nil, b.tooManyOperands(b.tokens[0].start)
	}
	if m.held+len(row) <= maxHeld {
		m.trees[string(m.pattern)], m.held = tree, m.held+len(row)
	}
	return tree, nil
}

// A feed hands a pattern of kinds to the grammar. The offset of each is its
// index, by which the builder finds the item again.
type feed struct {
	pattern []byte
	index   int
}

func (f *feed) Next() (lexer.Token, error) {
	next := lexer.Token{Type: lexer.EOF, Pos: lexer.Position{Offset: f.index}}
	if f.index < len(f.pattern) {
		k := kind(f.pattern[f.index])
		next.Type = lexer.TokenType(k)
		if openRound <= k && k <= bar {
			next.Value = punctuation[k-openRound:][:1]
		}
		f.index++
	}
	return next, nil
}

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
