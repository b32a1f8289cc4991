package parser

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// joinSymbols makes one token of each of FASILL's symbolic constants: a literal
// of #w, and a name of #&c, #|d (also spelt #/d), #@m, #?k and #<i. A run of
// symbols that is a declared operator is left alone. It takes c.in in textual order.
func (c *classifier) joinSymbols() {
	if c.Prolog || !slices.ContainsFunc(c.in, func(t token) bool { return t.kind == name && strings.Contains(t.text, "#") }) {
		return
	}
	joined := make([]token, 0, len(c.in))
	var open []kind
	for i := 0; i < len(c.in); i++ {
		t := c.in[i]
		if t.kind.opens() {
			open = append(open, t.kind)
		} else if t.kind.closes() {
			open = open[:max(len(open)-1, 0)]
		}
		symbol, count := c.symbolAt(i, len(open) > 0 && open[len(open)-1] == openSquare)
		if count == 0 {
			joined = append(joined, t)
			continue
		}
		// The sign may end a longer run, as in "p<-#w".
		if before := t.text[:symbol.start-t.start]; before != "" {
			joined = append(joined, token{kind: name, start: t.start, end: symbol.start, text: before})
		}
		joined = append(joined, symbol)
		i += count - 1
	}
	c.in = joined
}

// symbolAt returns the symbolic constant whose sign ends token i, and the number
// of tokens that it takes, or 0. In a list, the bar of [#|tail] is that of the list.
func (c *classifier) symbolAt(i int, inList bool) (symbol token, count int) {
	t := &c.in[i]
	at := strings.LastIndexByte(t.text, '#')
	if at < 0 || !c.isUnknownSymbol(t) {
		return token{}, 0
	}
	sign, last := t.text[at:], i
	if sign == "#" && !inList && c.in[i+1].kind == bar && t.touches(&c.in[i+1]) {
		sign = "#|"
		last++
	}
	label := &c.in[last+1]
	if !c.in[last].touches(label) || label.kind != name || label.quoted || !chars.IsName(label.text) {
		return token{}, 0
	}
	symbol = token{kind: name, start: t.start + at, end: label.end}
	switch sign {
	case "#":
		if at == 0 && c.followsWord(i) {
			return token{}, 0
		}
		symbol.kind = literal
		symbol.value = ast.New(chars.SymbolicDegree, ast.Atom(label.text))
	case "#/":
		symbol.text = "#|" + label.text
	case "#|", "#&", "#@", "#?", "#<":
		symbol.text = sign + label.text
	default:
		return token{}, 0
	}
	return symbol, last - i + 2
}

// followsWord reports whether token i touches a name or a number before it, as
// the # of Bousi~Prolog's very#cold does.
func (c *classifier) followsWord(i int) bool {
	if i == 0 || !c.in[i-1].touches(&c.in[i]) {
		return false
	}
	before := &c.in[i-1]
	return before.kind == literal || before.kind == name && chars.IsName(before.text) && before.text != "with"
}

// symbolicImplication returns the label "#i" if t is the arrow #<i.
func symbolicImplication(t *token) (label string, ok bool) {
	word, found := strings.CutPrefix(t.text, "#<")
	return "#" + word, found && t.kind == name && !t.quoted && chars.IsName(word)
}

// isBrokenSymbol reports whether the next token is a sign that an operand
// follows, but no name that touches it: #1, #W or "# w".
func (c *classifier) isBrokenSymbol() bool {
	t, next := c.at(0), c.at(1)
	isSign := slices.Contains([]string{"#", "#&", "#@", "#?"}, t.text) && c.isUnknownSymbol(t)
	operandFollows := next.kind == variable || next.kind == literal || next.kind == name && chars.IsName(next.text) && !isOperator(c.Operators, next.text)
	return isSign && operandFollows && (t.text != "#" || !c.last().endsOperand())
}
