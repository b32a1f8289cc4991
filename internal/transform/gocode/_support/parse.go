package support

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// ParseTerm reads the source text of a ground term, with the program's operators.
func ParseTerm(text string) (t Term, err error) {
	defer recoverError(&err)
	r := &reader{rest: text}
	t, _ = r.read(1300)
	r.accept(".")
	if r.skipSpace(); r.rest != "" {
		r.fail("an operator or the end")
	}
	return t, nil
}

// A reader reads a term by operator precedence.
type reader struct {
	rest  string
	depth int
	// inList says that a bar ends an item.
	inList bool
}

func (r *reader) fail(want string) {
	if r.rest == "" {
		raise(errors.New("got the end of the term, want " + want))
	}
	raise(fmt.Errorf("got %.20q, want %s", r.rest, want))
}

func (r *reader) skipSpace() { r.rest = strings.TrimLeftFunc(r.rest, unicode.IsSpace) }

func (r *reader) accept(token string) (found bool) {
	r.skipSpace()
	r.rest, found = strings.CutPrefix(r.rest, token)
	return found
}

func (r *reader) expect(token string) {
	if !r.accept(token) {
		r.fail(token)
	}
}

func (r *reader) take(length int) (token string) {
	token, r.rest = r.rest[:length], r.rest[length:]
	return token
}

func span(s string, class func(rune) bool) int { return len(s) - len(strings.TrimLeftFunc(s, class)) }

// read returns a term of at most a priority, and its own.
func (r *reader) read(limit int) (Term, int) {
	r.depth++
	defer func() { r.depth-- }()
	if r.depth > 100_000 {
		raise(errors.New("the term is nested too deeply"))
	}
	left, priority := r.operand(limit)
	for {
		before := *r
		name, _ := r.name()
		if name == "" && r.accept(",") {
			name = ","
		}
		infix, isInfix := infixOperator(name)
		postfix, isPostfix := postfixOperators[name]
		switch {
		case isInfix && infix.priority <= limit && priority <= infix.left && !r.atEnd():
			right, _ := r.read(infix.right)
			left, priority = compound(name, left, right), infix.priority
		case isPostfix && postfix.priority <= limit && priority <= postfix.left:
			left, priority = compound(name, left), postfix.priority
		default:
			*r = before
			return left, priority
		}
	}
}

// atEnd reports whether no term starts here.
func (r *reader) atEnd() bool {
	rest := strings.TrimSpace(r.rest)
	return rest == "" || rest == "." || strings.Contains(")]},", rest[:1]) || rest[0] == '|' && r.inList
}

func (r *reader) operand(limit int) (Term, int) {
	r.skipSpace()
	if t, ok := r.numeral(); ok {
		return t, 0
	}
	switch {
	case r.accept("("):
		return r.bracketed(")"), 0
	case strings.HasPrefix(r.rest, `"`):
		return doubleQuoted(r.quoted('"')), 0
	case r.accept("["):
		return r.items(), 0
	case r.accept("{"):
		if r.accept("}") {
			return Atom("{}"), 0
		}
		return compound("{}", r.bracketed("}")), 0
	}
	name, found := r.name()
	switch {
	case !found && isWord(firstRune(r.rest)):
		r.fail("a ground term; an atom that starts like a variable needs quotes")
	case !found:
		r.fail("a term")
	case strings.HasPrefix(r.rest, "("):
		r.take(1)
		args := r.arguments(false)
		r.expect(")")
		return compound(name, args...), 0
	}
	if op, isPrefix := prefixOperators[name]; isPrefix && !r.atEnd() && !r.atInfix() {
		operand, _ := r.read(min(op.right, limit))
		return compound(name, operand), min(op.priority, limit)
	}
	return Atom(name), 0
}

// atInfix reports whether an infix operator follows that cannot start a term.
func (r *reader) atInfix() bool {
	ahead := *r
	name, _ := ahead.name()
	_, isInfix := infixOperator(name)
	return isInfix && prefixOperators[name].priority == 0 && !strings.HasPrefix(ahead.rest, "(")
}

func (r *reader) bracketed(closer string) Term {
	defer func(before bool) { r.inList = before }(r.inList)
	r.inList = false
	t, _ := r.read(1300)
	r.expect(closer)
	return t
}

func (r *reader) arguments(inList bool) (args []Term) {
	defer func(before bool) { r.inList = before }(r.inList)
	r.inList = inList
	for more := true; more; more = r.accept(",") {
		t, _ := r.read(argumentPriority)
		args = append(args, t)
	}
	return args
}

func (r *reader) items() Term {
	if r.accept("]") {
		return emptyList
	}
	items := listOf(r.arguments(true)...)
	var end Term = emptyList
	if r.accept("|") {
		end, _ = r.read(argumentPriority)
	}
	r.expect("]")
	return prepend(items, end)
}

var numeralPattern = regexp.MustCompile(`^-?(0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+|1\.0Inf|1\.5NaN|\d+(_\d+)*(\.\d+)?([eE][-+]?\d+)?)`)

func (r *reader) numeral() (Term, bool) {
	if digits := strings.TrimPrefix(r.rest, "-"); digits == "" || digits[0] < '0' || digits[0] > '9' {
		return nil, false
	}
	text := strings.ReplaceAll(r.take(len(numeralPattern.FindString(r.rest))), "_", "")
	base := 10
	switch {
	case strings.HasSuffix(text, "NaN"):
		return Float(math.NaN()), true
	case strings.HasSuffix(text, "Inf"):
		text = strings.Replace(text, "1.0", "", 1)
	case strings.ContainsAny(text, "xob"):
		base = 0
	}
	if base == 10 && strings.ContainsAny(text, ".eEI") {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil {
			raise(errors.New(text + " is too large for a float"))
		}
		return Float(x), true
	}
	n, err := strconv.ParseInt(text, base, 64)
	if err != nil {
		raise(ErrOverflow)
	}
	return Int(n), true
}

// name reads an atom or a connective, if one follows.
func (r *reader) name() (name string, found bool) {
	r.skipSpace()
	switch first := firstRune(r.rest); {
	case first == '\'':
		return r.quoted('\''), true
	case startsAtom(first):
		return r.take(span(r.rest, isWord)), true
	case first == '|' && r.inList:
		return "", false
	case strings.ContainsRune("&|@", first) && startsAtom(firstRune(r.rest[1:])):
		// In (a|b), no operand follows the word, so it is no label.
		length := 1 + span(r.rest[1:], isWord)
		if after := (reader{rest: r.rest[length:]}); after.atEnd() {
			length = 1
		}
		return r.take(length), true
	case isSymbol(first):
		return r.take(span(r.rest, isSymbol)), true
	case strings.ContainsRune("!;|", first):
		return r.take(1), true
	}
	return "", false
}

func (r *reader) quoted(quote rune) string {
	var name strings.Builder
	for r.take(1); ; {
		next, size := utf8.DecodeRuneInString(r.rest)
		if size == 0 {
			r.fail("the closing quote")
		}
		r.take(size)
		switch {
		case next == quote && firstRune(r.rest) != quote:
			return name.String()
		case next == quote:
			r.take(1)
		case next == '\\':
			next = r.escape()
		}
		name.WriteRune(next)
	}
}

// escape reads what follows a backslash.
func (r *reader) escape() rune {
	if i := strings.IndexRune("abfnrtves\\'\"`", firstRune(r.rest)); i >= 0 {
		r.take(1)
		return rune("\a\b\f\n\r\t\v\x1b \\'\"`"[i])
	}
	digits, _, _ := strings.Cut(r.rest, `\`)
	code, err := strconv.ParseInt("0"+digits, 0, 32)
	length := len(digits) + 1
	if strings.HasPrefix(r.rest, "u") && len(r.rest) > 4 {
		code, err = strconv.ParseInt(r.rest[1:5], 16, 32)
		length = 5
	}
	if err != nil || length > len(r.rest) || !utf8.ValidRune(rune(code)) {
		r.fail("an escape sequence")
	}
	r.take(length)
	return rune(code)
}
