package support

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An operator has a priority, and the highest that its operands may have.
type operator struct{ priority, left, right int }

const argumentPriority = 999

func isSymbol(r rune) bool { return strings.ContainsRune(`+-*/\^<>=~:.?@#&$`, r) }

func isWord(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

func startsAtom(r rune) bool {
	return unicode.IsLetter(r) && !unicode.IsUpper(r) && !unicode.IsTitle(r)
}

func firstRune(s string) rune {
	r, _ := utf8.DecodeRuneInString(s)
	return r
}

func isName(s string) bool { return startsAtom(firstRune(s)) && strings.TrimFunc(s, isWord) == "" }

// isConnective reports whether s is &, | or @ with a label, or a bare & or |.
func isConnective(s string) bool {
	return s == "&" || s == "|" || s != "" && strings.Contains("&|@", s[:1]) && isName(s[1:])
}

func infixOperator(name string) (operator, bool) {
	if isConnective(name) && name[0] != '@' {
		name = name[:1]
	}
	op, ok := infixOperators[name]
	return op, ok
}

func isOperator(name string) bool {
	_, isInfix := infixOperator(name)
	return isInfix || prefixOperators[name].priority > 0 || postfixOperators[name].priority > 0 || shapesClauses(name)
}

func shapesClauses(name string) bool {
	return slices.Contains([]string{":-", "?-", "-->", "<-", "with", "->", "~", "="}, name)
}

// takesLabel reports whether a word straight after the operator could read as a label.
func takesLabel(name string) bool {
	return strings.ContainsAny(name[len(name)-1:], "&@#") || name == "<" || name == "<-"
}

// isBare reports whether an atom needs no quotes.
func isBare(name string) bool {
	switch name {
	case "[]", "{}", "!", ";":
		return true
	case "", ".":
		return false
	}
	return isName(name) || strings.TrimFunc(name, isSymbol) == "" && !strings.Contains(name, "/*")
}

func formatAtom(name string) string {
	if isBare(name) {
		return name
	}
	return quoteAtom(name)
}

func quoteAtom(name string) string {
	text := []byte{'\''}
	for _, r := range name {
		switch {
		case r == '\'' || r == '\\':
			text = append(text, '\\', byte(r))
		case r == '\n':
			text = append(text, `\n`...)
		case r == '\t':
			text = append(text, `\t`...)
		case !unicode.IsPrint(r):
			text = fmt.Appendf(text, `\x%x\`, r)
		default:
			text = utf8.AppendRune(text, r)
		}
	}
	return string(append(text, '\''))
}

// appendFloat writes x with at most digits significant digits, or exactly for 0.
func appendFloat(text []byte, x float64, digits int) []byte {
	switch {
	case math.IsNaN(x):
		return append(text, "1.5NaN"...)
	case math.IsInf(x, 1):
		return append(text, "1.0Inf"...)
	case math.IsInf(x, -1):
		return append(text, "-1.0Inf"...)
	case digits > 0:
		x = roundToDigits(x, digits)
	}
	if size := math.Abs(x); size == 0 || 1e-4 <= size && size < 1e15 {
		text = strconv.AppendFloat(text, x, 'f', -1, 64)
		if x == math.Trunc(x) {
			text = append(text, ".0"...)
		}
		return text
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
	if !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	return append(text, mantissa+"e"+strings.TrimPrefix(exponent[:1], "+")+strings.TrimLeft(exponent[1:], "0")...)
}

// A piece is what a printer has yet to write: a term in its surroundings, or else text.
type piece struct {
	term Term
	text string
	// limit is the highest priority that needs no brackets. follows is that of
	// the operator just before the term, and parent the infix one that it is an operand of.
	limit, follows int
	parent         string
	isOperand      bool
	// brackets are the innermost ones around the term: '(', '[', '{' or 0.
	brackets byte
}

// formatTerm writes a term as answers have it, with floats of at most that many digits unless that is 0.
func formatTerm(t Term, digits int) string { return formatUpTo(t, digits, math.MaxInt) }

// showTerm writes a term for a message.
func showTerm(t Term) string { return formatUpTo(t, 0, 200) }

func formatUpTo(t Term, digits, length int) string {
	var text []byte
	for pending := []piece{{term: t, limit: 1300}}; len(pending) > 0; {
		if len(text) > length {
			return string(text) + "..."
		}
		next := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		token := next.text
		switch t := next.term.(type) {
		case nil:
		case *Compound:
			parts := next.parts(t)
			slices.Reverse(parts)
			pending = append(pending, parts...)
		case Atom:
			token = formatAtom(string(t))
			if next.isOperand && isOperator(string(t)) {
				token = "(" + token + ")"
			}
		case Int:
			token = strconv.FormatInt(int64(t), 10)
		case Float:
			token = string(appendFloat(nil, float64(t), digits))
		default:
			token = t.String()
		}
		last, _ := utf8.DecodeLastRune(text)
		if first := firstRune(token); isSymbol(last) && isSymbol(first) || isWord(last) && isWord(first) {
			text = append(text, ' ')
		}
		text = append(text, token...)
	}
	return string(text)
}

// parts returns the pieces that write c where p stands.
func (p piece) parts(c *Compound) []piece {
	name := c.Functor
	infix, isInfix := infixOperator(name)
	switch prefix, postfix := prefixOperators[name], postfixOperators[name]; {
	case len(c.Args) == 1 && name == "{}":
		return []piece{{text: "{"}, {term: c.Args[0], limit: 1200, brackets: '{'}, {text: "}"}}
	case len(c.Args) == 2 && name == consFunctor:
		items, end := itemsOf(c)
		parts := argumentPieces("[", items)
		if end != emptyList {
			parts = append(parts, piece{text: "|"}, piece{term: end, limit: argumentPriority, brackets: '['})
		}
		return append(parts, piece{text: "]"})
	case len(c.Args) == 2 && isInfix:
		return p.infixParts(c, infix)
	case len(c.Args) == 1 && prefix.priority > 0 && suitsPrefix(c, prefix):
		if !isSign(name) {
			name += " "
		}
		operand := piece{term: c.Args[0], limit: prefix.right, follows: prefix.priority, isOperand: true}
		return p.enclose(prefix.priority > p.limit, piece{text: name}, operand)
	case len(c.Args) == 1 && postfix.priority > 0 && !isInfix && !shapesClauses(name):
		return p.enclose(!p.admits(postfix), piece{term: c.Args[0], limit: postfix.left, isOperand: true}, piece{text: " " + formatAtom(name)})
	case slices.Contains([]string{"[]", "{}", "<-", ":-", "?-"}, name):
		name = quoteAtom(name)
	case !isConnective(name) || name[0] == '|' && p.brackets == '[':
		name = formatAtom(name)
	}
	return append(argumentPieces(name+"(", c.Args), piece{text: ")"})
}

func (p piece) infixParts(c *Compound, op operator) []piece {
	name := c.Functor
	joinsGoals := func(name string) bool { return name == "," || isConnective(name) }
	bracketed := !p.admits(op) || p.parent != name && joinsGoals(p.parent) && joinsGoals(name)
	isTight := isSymbol(firstRune(name)) && !takesLabel(name) && isBare(name) && op.priority < 700
	switch {
	case name == "," && (bracketed || p.brackets != 0), isTight:
	case name == ",":
		name = ", "
	case isConnective(name):
		name = " " + name + " "
	default:
		name = " " + formatAtom(name) + " "
	}
	return p.enclose(bracketed,
		piece{term: c.Args[0], limit: op.left, parent: c.Functor, isOperand: true},
		piece{text: name},
		piece{term: c.Args[1], limit: op.right, follows: op.priority, parent: c.Functor, isOperand: true})
}

func (p piece) admits(op operator) bool {
	return op.priority <= p.limit && (p.follows == 0 || p.follows > op.left)
}

func (p piece) enclose(bracketed bool, parts ...piece) []piece {
	for i := range parts {
		parts[i].brackets = p.brackets
		if bracketed {
			parts[i].brackets = '('
		}
	}
	if bracketed {
		return slices.Concat([]piece{{text: "("}}, parts, []piece{{text: ")"}})
	}
	return parts
}

// argumentPieces returns an opening that ends in a bracket, and terms with commas between them.
func argumentPieces(opening string, terms []Term) (parts []piece) {
	separator := opening
	for _, t := range terms {
		parts = append(parts, piece{text: separator}, piece{term: t, limit: argumentPriority, brackets: opening[len(opening)-1]})
		separator = ","
	}
	return parts
}

func isSign(name string) bool { return name == "-" || name == "+" || name == `\` }

// suitsPrefix reports whether "op operand" is as clear as "op(operand)".
func suitsPrefix(c *Compound, op operator) bool {
	operand := c.Args[0]
	switch {
	case !isBare(c.Functor) || shapesClauses(c.Functor) || takesLabel(c.Functor) || op.priority > argumentPriority:
		return false
	case isAtom(operand):
		return !isOperator(nameOf(operand))
	case isCompound(operand):
		return !isSign(c.Functor)
	}
	return !isNumber(operand)
}
