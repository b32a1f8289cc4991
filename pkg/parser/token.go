package parser

import "github.com/fuzzpe/fuzzpe/pkg/ast"

// A kind is a terminal of the grammar.
type kind uint8

// The scanner tells these apart.
const (
	endOfText kind = iota
	end            // the dot after a clause
	name
	variable
	literal // a number, a string or a long ground list
	openRound
	closeRound
	openSquare
	closeSquare
	openCurly
	closeCurly
	comma
	bar
)

// The classifier gives these roles to names, commas and bars.
const (
	functor kind = bar + 1 + iota
	prefix
	infix
	postfix
	query  // :-, ?- or <- before a directive
	neck   // <-, :-, <label, <-label or -->
	with   // before the weight of a rule
	tilde  // in an equation or before a setting
	equals // in an equation or a setting
	arrow  // between the sides of a rewrite rule
)

// punctuation spells the kinds from openRound to bar.
const punctuation = "()[]{},|"

type token struct {
	kind   kind
	quoted bool
	// start and end are byte offsets.
	start, end int
	// text is a name without its quotes, or the label of a neck, or [grammarArrow].
	text string
	// value is that of a literal or a variable.
	value ast.Term
}

const grammarArrow = "-->"

func nameToken(text string) token { return token{kind: name, text: text} }

// isAdded reports whether t is not in the text: the classifier has put it in.
func (t *token) isAdded() bool { return t.start == t.end && !t.kind.ends() }

// is reports whether t is the given name, written without quotes.
func (t *token) is(text string) bool { return t.kind == name && !t.quoted && t.text == text }

// touches reports whether next follows t with no space between.
func (t *token) touches(next *token) bool { return t.end == next.start }

func (k kind) opens() bool  { return k == openRound || k == openSquare || k == openCurly }
func (k kind) closes() bool { return k == closeRound || k == closeSquare || k == closeCurly }
func (k kind) ends() bool   { return k == end || k == endOfText }

func (k kind) endsOperand() bool {
	return k == name || k == variable || k == literal || k == postfix || k.closes()
}
