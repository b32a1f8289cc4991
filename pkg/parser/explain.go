package parser

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
)

// explain names the likely cause of a token that does not fit the grammar.
func (x text) explain(tokens []token, misfit int) error {
	t := &tokens[misfit]
	if misfit == 0 {
		return x.errorf(t.start, "got %s, want a term", x.spelling(t))
	}
	previous := &tokens[misfit-1]
	opener := openBracket(tokens[:misfit])
	switch {
	case !previous.kind.endsOperand():
		return x.wantTerm(previous, t)
	case previous.kind == literal && strings.HasPrefix(x.file.Text[previous.end:], "%"):
		return x.errorf(previous.end, "%% starts a comment, which hides the rest of this line; write a percentage as a fraction, such as 0.8")
	case opener != nil && t.kind.ends():
		return x.errorf(opener.start, "this %s is never closed; a %s is missing", opener.text, closer(opener))
	case opener != nil && t.kind.closes():
		line, column := x.pos(opener.start).LineColumn()
		return x.errorf(t.start, "got %s, want %s to close the %s at %d:%d", t.text, closer(opener), opener.text, line, column)
	case t.kind.closes():
		return x.errorf(t.start, "this %s closes nothing", t.text)
	case t.kind.ends() && lacksDegree(tokens):
		return x.errorf(previous.end, "= and a value are missing, as in a ~ b = 0.5 or ~tnorm = prod")
	case t.kind == endOfText:
		return x.errorf(previous.end, "the final dot is missing; every clause ends with one")
	case opener == nil && strings.Contains(x.file.Text[previous.end:t.start], "\n"):
		return x.errorf(previous.end, "the final dot is missing, or an operator before the %s that follows", x.spelling(t))
	}
	return x.wantOperator(previous, t, opener)
}

func (x text) wantTerm(previous, t *token) error {
	switch {
	case previous.kind == openRound && t.kind == closeRound:
		return x.errorf(previous.start, "these brackets are empty; a name without arguments takes none")
	case t.kind == endOfText || t.start == t.end:
		return x.errorf(previous.end, "a term is missing after %s", x.spelling(previous))
	}
	return x.errorf(t.start, "got %s, want a term after %s", x.spelling(t), x.spelling(previous))
}

func (x text) wantOperator(previous, t, opener *token) error {
	switch {
	case t.kind == openRound && previous.kind == name:
		return x.errorf(previous.end, "remove the space between %s and its arguments", x.spelling(previous))
	case t.kind == openRound && previous.kind == variable:
		return x.errorf(previous.start, "%s is a variable, and takes no arguments; start a name in lower case, or put it in 'quotes'", x.spelling(previous))
	case previous.is("@") && t.kind == name:
		return x.errorf(previous.start, "an aggregator takes its arguments in brackets, as in @aver(p, q)")
	case t.kind == comma || t.kind == bar:
		return x.errorf(t.start, "got %s, want ] after the tail of a list", x.spelling(t))
	}
	wanted := "an operator or the final dot"
	if opener != nil {
		wanted = "an operator, a comma or " + closer(opener)
	}
	return x.errorf(t.start, "got %s, want %s%s", x.spelling(t), wanted, operatorHint(previous, t))
}

// operatorHint translates the operators of other languages.
func operatorHint(previous, t *token) string {
	switch {
	case t.is("<="):
		return "; write =< to compare, or <- for a rule"
	case t.is("=>"):
		return "; write >= to compare"
	case t.is("!") || t.is("<>") || t.is("/="):
		return `; "differs from" is \=, or =\= for numbers`
	case !t.quoted && len(t.text) > 1 && strings.HasSuffix(t.text, "."):
		return "; put a space before the dot that ends a clause"
	case t.is("&&"):
		return "; write a single &"
	case t.is("@"):
		return "; an aggregator stands before its arguments, as in @aver(p, q)"
	case t.kind == name && !t.quoted && len(t.text) > 1 && chars.Symbol(chars.First(t.text)):
		return "; put a space between two operators"
	case previous.kind == literal && previous.touches(t):
		return "; put a name that starts with a digit in 'quotes'"
	}
	return ""
}

// openBracket returns the innermost bracket that tokens leave open, or nil.
func openBracket(tokens []token) *token {
	closed := 0
	for i := len(tokens) - 1; i >= 0; i-- {
		switch k := tokens[i].kind; {
		case k.closes():
			closed++
		case k.opens() && closed == 0:
			return &tokens[i]
		case k.opens():
			closed--
		}
	}
	return nil
}

func closer(opener *token) string { return string(punctuation[opener.kind+1-openRound]) }

// lacksDegree reports whether an equation or a setting stops before its "=".
func lacksDegree(tokens []token) (lacks bool) {
	for _, t := range tokens {
		lacks = t.kind == tilde || lacks && t.kind != equals
	}
	return lacks
}

// decimalComma refuses "p <- 0,8.", which the grammar would read as two goals.
// Inside brackets, or before an operator as in "X > 0,8 > Y", the comma is meant.
func (x text) decimalComma(tokens []token) error {
	depth := 0
	for i := range tokens {
		switch t := &tokens[i]; {
		case t.kind.opens():
			depth++
		case t.kind.closes():
			depth--
		case depth == 0 && i > 0 && t.kind == infix && t.text == "," && tokens[i-1].kind == literal && tokens[i+1].kind == literal:
			written := x.file.Text[tokens[i-1].start:tokens[i+1].end]
			whole, fraction, _ := strings.Cut(written, ",")
			if allDigits(whole) && allDigits(fraction) && endsGoal(&tokens[i+2]) {
				return x.errorf(t.start, "%s has a decimal comma; write %s with a point", abridge(written), abridge(whole+"."+fraction))
			}
		}
	}
	return nil
}

func allDigits(s string) bool { return chars.Span(s, chars.Digit) == len(s) }

func endsGoal(t *token) bool {
	return t.kind != infix || t.text == "," || t.text == ";" || chars.IsConnective(t.text)
}

const curlyQuotes = "‘’‚‛“”„‟"

// strayCharacter says what to write for a character that the language lacks.
func strayCharacter(r rune) string {
	switch {
	case strings.ContainsRune(curlyQuotes, r):
		return fmt.Sprintf(`%c is a curly quote, as word processors write them; use the straight quote ' (or " for a string)`, r)
	case r == '`' || r == '´':
		return fmt.Sprintf("%c is no quote here; use the straight quote '", r)
	case r == '−' || unicode.Is(unicode.Dash, r):
		return fmt.Sprintf("%c is a typographic dash; use the plain -", r)
	case r == utf8.RuneError:
		return "this character was damaged by a change of encoding; type it again, and save the file as UTF-8"
	case !unicode.IsPrint(r):
		return fmt.Sprintf("the invisible character %U cannot stand here; remove it", r)
	}
	plain := map[rune]string{'→': "->", '≤': "=<", '≥': ">=", '≠': `\=`, '∧': "&", '∨': "|", '∼': "~", '≈': "~", '¬': `\+`, '×': "*", '⊤': "top", '⊥': "bot"}
	if spelling, ok := plain[r]; ok {
		return fmt.Sprintf("%c is not part of the language; write %s", r, spelling)
	}
	return fmt.Sprintf("%c can only stand in a comment or inside 'quotes'", r)
}

// spelling returns a token as a message names it.
func (x text) spelling(t *token) string {
	switch {
	case t.start == t.end:
		return "the end of the text"
	case t.kind == end:
		return "the final dot"
	case t.text == "," && !t.quoted:
		return "a comma"
	}
	return abridge(x.file.Text[t.start:t.end])
}

// abridge shortens source text for a message.
func abridge(s string) string {
	const longest = 40
	if short := fmt.Sprintf("%.*s", longest, s); len(short) < len(s) {
		return short + "..."
	}
	return s
}
