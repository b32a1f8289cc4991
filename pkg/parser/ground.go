package parser

import (
	"strings"
	"unicode/utf8"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

const (
	// groundDepth is the deepest nesting that the shortcut follows.
	groundDepth = 64
	// longListBytes is the length from which a list gives up the places of its items for speed.
	longListBytes = 4 << 10
	// placedBytes is the length from which a file gives up the places of its
	// facts' parts, which would take as much memory as the facts.
	placedBytes = 1 << 20
)

// A groundReader is the shortcut past the grammar, for terms made only of
// constants, compounds and lists. It reports no errors: at anything else it
// returns nil, and the grammar reads the same text.
type groundReader struct {
	scanner
	constants constants
	// stack holds the arguments of the compounds and lists that are open.
	stack []ast.Term
	// listsFrom is where the last try at a list stopped. Starting again before it would be quadratic.
	listsFrom int
	rules     slab[ast.Rule]
	compounds slab[ast.Compound]
	arguments slab[ast.Term]
}

func newGroundReader(s scanner) groundReader {
	return groundReader{scanner: s, constants: newConstants(len(s.src))}
}

// fact reads "head.", "head <- term." or "head with term." at start, and returns its end.
func (g *groundReader) fact(start int, options Options) (*ast.Rule, int) {
	g.offset, g.stack = start, g.stack[:0]
	rule := ast.Rule{Place: ast.Place{Pos: g.pos(start)}, Head: g.part(options)}
	if rule.Head == nil {
		return nil, 0
	}
	part, index := &rule.Body, 1
	switch rest := g.rest(); {
	case strings.HasPrefix(rest, ":- "), strings.HasPrefix(rest, "<-") && g.isFuzzyArrow("<-", options) && !chars.Symbol(rune(g.peek(2))):
		g.offset += len("<-")
	case strings.HasPrefix(rest, "with ") && g.isFuzzyArrow("with", options):
		g.offset += len("with")
		part, index = &rule.Weight, 2
	default:
		part = nil
	}
	g.skipSpaces()
	partStart := g.offset
	if part != nil {
		*part = g.part(options)
		if *part == nil {
			return nil, 0
		}
	}
	if g.peek(0) != '.' || g.peek(1) != '\n' && g.peek(1) != ' ' {
		return nil, 0
	}
	if part != nil && (len(g.src) < placedBytes || !isUnitDegree(*part)) {
		rule.Args = make([]ast.Place, index+1)
		rule.Args[index].Pos = g.pos(partStart)
	}
	stored := &g.rules.take(1)[0]
	*stored = rule
	return stored, g.offset + len(".")
}

// isFuzzyArrow reports whether "<-" or "with" divides a clause. In Prolog, a
// program's own operator of that name does not.
func (g *groundReader) isFuzzyArrow(name string, options Options) bool {
	if g.dialect.Has(dialect.PrologSyntax) {
		op, _ := options.Operators.Infix(name)
		return op.Fuzzy && !options.Prolog
	}
	return !options.Prolog
}

// isUnitDegree reports whether t is a degree that an error will hardly be about.
func isUnitDegree(t ast.Term) bool {
	f, isFloat := t.(ast.Float)
	return isFloat && 0 <= f && f <= 1 || t == ast.Int(1) || t == ast.Int(0)
}

// part reads one part of a fact, where an atom that is an operator needs the grammar.
func (g *groundReader) part(options Options) ast.Term {
	t := g.term(0)
	if name, ok := t.(ast.Atom); ok && isOperator(options.Operators, string(name)) {
		return nil
	}
	return t
}

// longList reads the list at start if it is long, and returns its end.
func (g *groundReader) longList(start int) (ast.Term, int) {
	if start < g.listsFrom {
		return nil, 0
	}
	g.offset, g.stack = start, g.stack[:0]
	list := g.list(0)
	g.listsFrom = g.offset
	if g.offset-start < longListBytes {
		return nil, 0
	}
	return list, g.offset
}

func (g *groundReader) skipSpaces() {
	for c := g.peek(0); c == ' ' || c == '\n' || c == '\t'; c = g.peek(0) {
		g.offset++
	}
}

// term reads a term and the spaces after it.
func (g *groundReader) term(depth int) (t ast.Term) {
	start := g.offset
	switch c := g.peek(0); {
	case depth > groundDepth:
		return nil
	case c == '[':
		t = g.list(depth)
	case chars.Digit(rune(c)) || c == '-' && chars.Digit(rune(g.peek(1))):
		t = g.decimal()
	default:
		name, ok := g.name()
		if !ok {
			return nil
		}
		if g.peek(0) == '(' {
			t = g.compound(name, depth)
		} else {
			t = g.atom(g.src[start:g.offset], name)
		}
	}
	g.skipSpaces()
	return t
}

func (g *groundReader) atom(written, name string) ast.Term {
	if known := g.constants.find(written); known != nil {
		return known
	}
	return g.constants.add(written, ast.Atom(name))
}

// name reads a word, or text in quotes that has no escapes.
func (g *groundReader) name() (string, bool) {
	rest := g.rest()
	if g.peek(0) == '\'' {
		length := strings.IndexAny(rest[1:], "'\\\n") + 1
		g.offset += length + 1
		return rest[1:max(length, 1)], length > 0 && rest[length] == '\'' && g.peek(0) != '\''
	}
	length := 0
	for length < len(rest) && rest[length] < utf8.RuneSelf && chars.Word(rune(rest[length])) {
		length++
	}
	if length < len(rest) && rest[length] >= utf8.RuneSelf {
		length += chars.Span(rest[length:], chars.Word)
	}
	g.offset += length
	return rest[:length], chars.Lower(chars.First(rest))
}

func (g *groundReader) decimal() ast.Term {
	start := g.offset
	negated := g.peek(0) == '-'
	if negated {
		g.offset++
	}
	digits := g.offset
	for c := g.peek(0); chars.Digit(rune(c)) || c == '.' && chars.Digit(rune(g.peek(1))); c = g.peek(0) {
		g.offset++
	}
	if next := g.peek(0); !chars.Word(rune(next)) && next != '\'' {
		if t := g.constants.find(g.src[start:g.offset]); t != nil {
			return t
		}
	}
	g.offset = digits
	t, err := g.number()
	if err != nil {
		return nil
	}
	if negated {
		t, _ = negative(t)
	}
	return g.constants.add(g.src[start:g.offset], t)
}

// sequence pushes the terms between an opening bracket and closer.
func (g *groundReader) sequence(closer byte, depth int) bool {
	for more := true; more; more = g.peek(0) == ',' {
		g.offset++
		g.skipSpaces()
		t := g.term(depth + 1)
		if t == nil {
			return false
		}
		g.stack = append(g.stack, t)
	}
	if g.peek(0) != closer {
		return false
	}
	g.offset++
	return true
}

func (g *groundReader) compound(functor string, depth int) ast.Term {
	base := len(g.stack)
	if !g.sequence(')', depth) {
		return nil
	}
	t := g.newCompound(functor, g.stack[base:]...)
	g.stack = g.stack[:base]
	return t
}

func (g *groundReader) list(depth int) ast.Term {
	base, list := len(g.stack), ast.Term(ast.Nil)
	if g.peek(1) == ']' {
		g.offset += len("[]")
	} else if !g.sequence(']', depth) {
		return nil
	}
	for i := len(g.stack) - 1; i >= base; i-- {
		list = g.newCompound(ast.Cons, g.stack[i], list)
	}
	g.stack = g.stack[:base]
	return list
}

func (g *groundReader) newCompound(functor string, args ...ast.Term) *ast.Compound {
	c := &g.compounds.take(1)[0]
	c.Functor, c.Args = functor, g.arguments.take(len(args))
	copy(c.Args, args)
	return c
}
