package builtin

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// numeral returns the text of a number, as SWI-Prolog writes it.
func numeral(n arith.Number) string {
	if small, ok := n.Int64(); ok {
		return strconv.FormatInt(small, 10)
	}
	text := ast.Format(n.Term())
	if mantissa, exponent, ok := strings.Cut(text, "e"); ok && exponent[0] != '-' {
		return mantissa + "e+" + exponent
	}
	return text
}

// readNumber reads a number in source syntax, with no space around it. It may
// have a sign, and a whole number may have its digits in groups.
func readNumber(text string) (arith.Number, bool) {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return arith.Int(n), true
	}
	unsigned, negative := strings.CutPrefix(text, "-")
	if !negative {
		unsigned = strings.TrimPrefix(text, "+")
	}
	n, ok := readUnsigned(unsigned)
	if ok && negative {
		n, _ = arith.Unary("-")(n) // it is within the size limit
	}
	return n, ok
}

func readUnsigned(text string) (n arith.Number, ok bool) {
	const longest = arith.MaxIntegerBits / 4 // a digit is less than four bits
	if text == "" || !chars.Digit(rune(text[0])) || len(text) > longest {
		return n, false
	}
	if digits, grouped := ungrouped(text); grouped {
		whole, _ := new(big.Int).SetString(digits, 10)
		return arith.Big(whole), true
	}
	// The parser would pass over layout, a comment and a final dot.
	if code, isCode := strings.CutPrefix(text, "0'"); isCode && !isOneCharacter(code) ||
		!isCode && (strings.ContainsFunc(text, isNoPartOfNumeral) || strings.HasSuffix(text, ".")) {
		return n, false
	}
	term, _, err := parser.ParseTerm(&ast.File{Text: text}, parser.Options{})
	if err != nil {
		return n, false
	}
	return arith.FromTerm(term)
}

// ungrouped returns the digits of 1000, 1_000 or "1 000".
func ungrouped(text string) (digits string, ok bool) {
	groups := strings.Split(strings.ReplaceAll(text, " ", "_"), "_")
	for _, group := range groups {
		if group == "" || chars.Span(group, chars.Digit) < len(group) {
			return "", false
		}
	}
	return strings.Join(groups, ""), true
}

// isOneCharacter reports whether text could be one character of a quoted atom, with nothing after it.
func isOneCharacter(text string) bool {
	isEscape := strings.HasPrefix(text, `\`) && (len(text) == 2 || strings.HasSuffix(text, `\`))
	return isEscape || text == "''" || skipCharacters(text, 0, 1) == len(text)
}

func isNoPartOfNumeral(r rune) bool {
	return !strings.ContainsRune("0123456789.'+-", r) && (r|0x20 < 'a' || r|0x20 > 'z')
}
