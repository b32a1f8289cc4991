package parser

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A classifier gives the tokens of one clause their roles. It knows whether an
// operand has just ended, and inside which bracket it stands; with that settled,
// the grammar never has to look past one token.
type classifier struct {
	text
	Operators *ast.Operators
	// Prolog says that there are no fuzzy arrows, labels or equations.
	Prolog  bool
	dialect dialect.Dialect
	// in holds the tokens still to come as a stack: the next is on top, and
	// the one that ends the clause stays at the bottom.
	in  []token
	out []token
	// brackets holds, for each open one, its kind, or functor for arguments.
	brackets []kind
	stage    stage
	// hasArrow is set if the clause has <- or :- outside all brackets.
	hasArrow bool
}

// A stage is the part of a clause that is being read.
type stage int

const (
	inHead     stage = iota
	inBody           // "with" may follow
	inEquation       // "=" must follow
	inLastPart       // only the dot may follow, as in a goal
)

// run classifies in, which it takes in textual order and uses up.
func (c *classifier) run() error {
	c.joinSymbols()
	c.hasArrow = hasArrow(c.in)
	slices.Reverse(c.in)
	if c.stage == inHead {
		c.opening()
	}
	for len(c.in) > 1 {
		t := c.at(0)
		switch {
		case c.isBrokenSymbol():
			return c.errorf(t.start, "a symbolic constant is its sign and a name that starts in lower case, with no space between, as in #w or #&c")
		case t.kind.opens() && len(c.brackets) == maxBrackets:
			return c.errorf(t.start, "brackets are nested past the nesting limit of %d", maxBrackets)
		case c.isBesideBraces():
			c.add(infix, "&")
		case t.kind.opens() || t.kind.closes():
			c.bracket()
		case c.last().endsOperand():
			c.afterOperand()
		default:
			c.beforeOperand()
		}
	}
	if c.stage == inEquation && c.out[0].kind != tilde && c.dialect.Has(dialect.OptionalDegree) && c.last().endsOperand() {
		c.add(equals, "=")
		c.add(name, "top")
	}
	c.out = append(c.out, c.in[0])
	return nil
}

// at looks i tokens ahead.
func (c *classifier) at(i int) *token { return &c.in[max(len(c.in)-1-i, 0)] }

func (c *classifier) last() kind {
	if len(c.out) == 0 {
		return end
	}
	return c.out[len(c.out)-1].kind
}

func (c *classifier) inside(bracket kind) bool {
	return len(c.brackets) > 0 && c.brackets[len(c.brackets)-1] == bracket
}

// emit passes on the next token in the given role.
func (c *classifier) emit(role kind) { c.merge(1, role, c.at(0).text) }

// merge passes on the next n tokens as one.
func (c *classifier) merge(n int, role kind, text string) {
	t := *c.at(n - 1)
	t.kind, t.start, t.text = role, c.at(0).start, text
	c.out = append(c.out, t)
	c.in = c.in[:len(c.in)-n]
}

// add passes on a token that the text leaves out.
func (c *classifier) add(role kind, text string) {
	at := c.out[len(c.out)-1].end
	c.out = append(c.out, token{kind: role, start: at, end: at, text: text})
}

// isBesideBraces reports whether a goal and FLOPER's {Goal} meet with no connective
// between them. On two lines, in other dialects, a dot is more likely missing.
func (c *classifier) isBesideBraces() bool {
	t := c.at(0)
	switch {
	case t.kind != openCurly && c.last() != closeCurly || !c.last().endsOperand():
		return false
	case c.stage == inHead || c.Prolog || c.dialect.Has(dialect.PrologControl):
		return false
	case t.kind != openCurly && (t.kind != name || !t.quoted && !chars.IsName(t.text) || isOperator(c.Operators, t.text)):
		return false
	}
	return c.dialect.Has(dialect.LooseSpacing) || !strings.Contains(c.file.Text[c.out[len(c.out)-1].end:t.start], "\n")
}

func hasArrow(tokens []token) bool {
	depth := 0
	for i := range tokens {
		switch t := &tokens[i]; {
		case t.kind.opens():
			depth++
		case t.kind.closes():
			depth--
		case depth == 0 && (t.is("<-") || t.is(":-")):
			return true
		}
	}
	return false
}

// opening marks a directive or a setting, which its first token announces.
func (c *classifier) opening() {
	switch t := c.at(0); {
	case t.is(":-") || t.is("?-") || t.is("<-") && !c.Prolog && !c.opensArguments(0):
		c.emit(query)
		c.bracketDeclaration()
		c.stage = inLastPart
	case t.is("~") && c.at(1).kind == name && !c.Prolog && !c.hasArrow:
		c.emit(tilde)
		c.emit(name)
		c.stage = inEquation
	}
}

// bracketDeclaration reads ":- mode p(+), q(-)." as ":- mode(p(+), q(-))." Some
// Prologs have these names as operators; here they stay plain names elsewhere.
func (c *classifier) bracketDeclaration() {
	t, next := c.at(0), c.at(1)
	if !slices.ContainsFunc([]string{"mode", "public", "meta_predicate"}, t.is) || c.isPrefix(t) || next.kind != name || c.isInfix(next) {
		return
	}
	last := c.in[1].end
	c.in = slices.Insert(c.in, len(c.in)-1, token{kind: openRound, start: t.end, end: t.end, text: "("})
	c.in = slices.Insert(c.in, 1, token{kind: closeRound, start: last, end: last, text: ")"})
}

func (c *classifier) bracket() {
	switch k := c.at(0).kind; {
	case k.closes():
		c.brackets = c.brackets[:max(len(c.brackets)-1, 0)]
	case k != openRound && c.at(1).kind == k+1:
		role := name // of [] or {}
		if c.opensArguments(1) {
			role = functor
		}
		c.merge(2, role, c.at(0).text+c.at(1).text)
		return
	case c.last() == functor:
		c.brackets = append(c.brackets, functor)
	default:
		c.brackets = append(c.brackets, k)
	}
	c.emit(c.at(0).kind)
}

func (c *classifier) beforeOperand() {
	t, next := c.at(0), c.at(1)
	switch {
	case c.isPrefixConnective(0):
		c.merge(2, functor, t.text+next.text)
	case (t.kind == name || t.kind == bar && !c.Prolog) && c.opensArguments(0):
		c.emit(functor)
	case t.is(guards) && next.kind == openRound && !c.Prolog && !isOperator(c.Operators, guards):
		c.emit(prefix)
	case t.kind == name && next.kind == openRound && c.dialect.Has(dialect.LooseSpacing) && (t.quoted || chars.IsName(t.text) && !isOperator(c.Operators, t.text)):
		c.emit(functor)
	case t.kind != name || t.quoted:
		c.emit(t.kind)
	case chars.IsSymbolicConnective(t.text) && next.kind == openRound:
		c.emit(functor)
	case t.text == "-" && next.kind == literal && t.touches(next) && chars.Digit(rune(c.file.Text[next.start])):
		next.value, _ = negative(next.value)
		c.merge(2, literal, "")
	case t.text == "with" && c.stage == inBody && c.last() == neck && c.startsTerm(1):
		c.separator(with, inLastPart)
	case c.isPrefix(t) && c.startsTerm(1):
		c.emit(prefix)
	case !c.unglue():
		c.emit(name)
	}
}

func (c *classifier) afterOperand() {
	t := c.at(0)
	switch {
	case len(c.brackets) == 0 && c.separatesClause():
	case t.kind == comma && (c.inside(functor) || c.inside(openSquare)), t.kind == bar && c.inside(openSquare):
		c.emit(t.kind)
	case c.isInfixConnective(), t.is("@") && c.hasLabel(0) && c.dialect.Has(dialect.InfixAggregators):
		c.merge(2, infix, t.text+c.at(1).text)
	case t.kind == bar && c.Prolog && !c.dialect.Has(dialect.PrologSyntax):
		c.merge(1, infix, ";")
	case c.isInfix(t) && (!c.isPostfix(t) || c.startsTerm(1)):
		c.emit(infix)
	case c.isPostfix(t):
		c.emit(postfix)
	case !c.unglue():
		c.emit(t.kind)
	}
}

// separatesClause emits the next token if it stands between two parts of the clause.
func (c *classifier) separatesClause() bool {
	t := c.at(0)
	statement := c.stage == inHead && !c.hasArrow
	label, isSymbolicArrow := symbolicImplication(t)
	switch {
	case c.stage == inHead && t.is(":-"):
		c.neck(false)
	case c.stage == inHead && t.is(grammarArrow) && c.hasPriority(t, clausePriority):
		c.neck(false)
		c.out[len(c.out)-1].text = grammarArrow
	case c.Prolog:
		return false
	case c.stage == inHead && t.is("<-"):
		c.neck(c.arrowHasLabel())
	case statement && t.is("<") && c.hasLabel(0) && !c.at(2).kind.ends():
		c.neck(true)
	case statement && isSymbolicArrow:
		c.merge(1, neck, label)
		c.stage = inBody
	case (c.stage == inHead || c.stage == inBody) && t.is("with"):
		c.separator(with, inLastPart)
	case statement && t.is("~"):
		c.separator(tilde, inEquation)
	case t.is("=") && (c.stage == inEquation || statement && c.out[0].kind == functor && c.out[0].text == "eq"):
		c.separator(equals, inLastPart)
	case statement && t.is("->"):
		c.separator(arrow, inLastPart)
	default:
		return false
	}
	return true
}

// arrowHasLabel reports whether the word that touches the next "<-" is a label. In
// "p <-q.", "p <-q(X)." and "p <-q &prod (r)." it starts the body, but the label of
// a built-in lattice is not taken for an atom.
func (c *classifier) arrowHasLabel() bool {
	if !c.hasLabel(0) || c.opensArguments(1) {
		return false
	}
	wellKnown := slices.ContainsFunc([]string{"prod", "godel", "luka", "bool"}, c.at(1).is)
	return c.startsTerm(2) || wellKnown && c.at(2).is("with") ||
		(wellKnown || c.dialect.Has(dialect.LooseSpacing)) && c.isPrefixConnective(2)
}

func (c *classifier) hasPriority(t *token, priority int) bool {
	op, _ := c.Operators.Infix(t.text)
	return op.Priority == priority
}

func (c *classifier) separator(role kind, next stage) {
	c.emit(role)
	c.stage = next
}

func (c *classifier) neck(labelled bool) {
	if labelled {
		c.merge(2, neck, c.at(1).text)
	} else {
		c.merge(1, neck, "")
	}
	c.stage = inBody
	if c.Prolog {
		c.stage = inLastPart
	}
}

// hasLabel reports whether a word follows token i with no space between.
func (c *classifier) hasLabel(i int) bool {
	t, next := c.at(i), c.at(i+1)
	return !c.Prolog && !t.quoted && t.touches(next) && next.kind == name && !next.quoted && chars.IsName(next.text)
}

func (c *classifier) opensArguments(i int) bool {
	return c.at(i+1).kind == openRound && c.at(i).touches(c.at(i+1))
}

func (c *classifier) isPrefixConnective(i int) bool {
	t := c.at(i)
	return (t.is("@") || t.is("&") || t.kind == bar) && c.hasLabel(i) && c.at(i+2).kind == openRound
}

// isInfixConnective is false in "a&b.", where the word can only be the operand.
func (c *classifier) isInfixConnective() bool {
	t := c.at(0)
	if !t.is("&") && t.kind != bar || !c.hasLabel(0) {
		return false
	}
	return !c.out[len(c.out)-1].touches(t) || c.startsTerm(2)
}

// startsTerm reports whether token i begins an operand rather than follows one.
// An infix operator is taken for an atom when no operand comes after it.
func (c *classifier) startsTerm(i int) bool {
	if t := c.at(i); c.surelyStartsTerm(i) || t.kind != name || c.isPostfix(t) {
		return c.surelyStartsTerm(i)
	}
	return !c.surelyStartsTerm(i+1) && (c.at(i+1).kind != name || c.surelyStartsTerm(i+2))
}

func (c *classifier) surelyStartsTerm(i int) bool {
	switch t := c.at(i); t.kind {
	case name:
		return !c.isInfix(t) && !c.isPostfix(t) || c.isPrefix(t) || c.opensArguments(i) ||
			c.hasLabel(i) && c.opensArguments(i+1) && (t.text == "&" || t.text == "@")
	case bar:
		return !c.inside(openSquare) && !c.Prolog && (c.opensArguments(i) || c.hasLabel(i) && c.opensArguments(i+1))
	default:
		return t.kind == variable || t.kind == literal || t.kind.opens()
	}
}

func (c *classifier) isPrefix(t *token) bool {
	_, ok := c.Operators.Prefix(t.text)
	return ok && t.kind == name && !t.quoted
}

func (c *classifier) isPostfix(t *token) bool {
	_, ok := c.Operators.Postfix(t.text)
	return ok && t.kind == name
}

// isInfix admits the fuzzy relations, such as ~, to Prolog, but not the fuzzy arrows.
func (c *classifier) isInfix(t *token) bool {
	op, ok := c.Operators.Infix(t.text)
	return ok && t.kind != variable && !(c.Prolog && op.Fuzzy && op.Priority >= clausePriority)
}

func isOperator(operators *ast.Operators, name string) bool {
	_, isPrefix := operators.Prefix(name)
	_, isInfix := operators.Infix(name)
	_, isPostfix := operators.Postfix(name)
	return isPrefix || isInfix || isPostfix
}

// isUnknownSymbol reports whether t is a run of symbols that is no operator.
func (c *classifier) isUnknownSymbol(t *token) bool {
	return !c.Prolog && t.kind == name && !t.quoted && chars.Symbol(chars.First(t.text)) && !isOperator(c.Operators, t.text)
}

// unglue cuts a run of symbols where a fuzzy arrow or connective meets its
// neighbour, as in "p<-@aver(q)" and "p&\+q". Left whole, it could only be an error.
func (c *classifier) unglue() bool {
	t := *c.at(0)
	if !c.isUnknownSymbol(&t) || len(t.text) == 1 {
		return false
	}
	cut := 0
	switch afterOperand := c.last().endsOperand(); {
	case (strings.HasSuffix(t.text, "@") || strings.HasSuffix(t.text, "&")) && c.hasLabel(0) && isOperator(c.Operators, t.text[:len(t.text)-1]):
		cut = len(t.text) - 1
	case afterOperand && strings.HasPrefix(t.text, "<-") && startsGoal(t.text[len("<-"):]):
		cut = len("<-")
	case afterOperand && strings.HasPrefix(t.text, "&") && startsGoal(t.text[len("&"):]):
		cut = len("&")
	default:
		return false
	}
	left, right := t, t
	left.text, left.end = t.text[:cut], t.start+cut
	right.text, right.start = t.text[cut:], t.start+cut
	c.in = append(c.in[:len(c.in)-1], right, left)
	return true
}

func startsGoal(text string) bool { return text == `\+` || text == "+" || text == "-" }
