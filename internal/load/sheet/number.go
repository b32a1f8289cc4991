package sheet

import (
	"cmp"
	"errors"
	"math"
	"net/netip"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// A numeral is a cell that is a number with a decimal point, with a decimal
// comma, or in both ways, as 12 and 1,200 are.
type numeral struct {
	// withPoint and withComma spell each reading as a program would, or are empty.
	withPoint, withComma string
	negative, percent    bool
	exponent             int
	// spaced says that spaces part its thousands.
	spaced bool
	// currency is the sign or code of an amount, and currencyLast says that it follows the digits.
	currency     string
	currencyLast bool
}

func isNumeral(cell string) bool {
	_, ok := readNumeral(cell)
	return ok
}

func readNumeral(cell string) (n numeral, ok bool) {
	if cell == "" || unicode.IsLetter(chars.First(cell)) {
		return n, false
	}
	text := width.Narrow.String(cell)
	text, n.percent = strings.CutSuffix(text, "%")
	if n.percent {
		text = strings.TrimSuffix(text, " ")
	}
	if sign := chars.First(text); sign == '-' || sign == '−' || sign == '+' {
		text = text[len(string(sign)):]
		n.negative = sign != '+'
	}
	n.spaced = strings.Contains(text, " ")
	e := strings.IndexAny(text, "eE")
	if e < 0 {
		n.withPoint = reading(text, ".", ",")
		n.withComma = reading(text, ",", ".")
		return n, n.withPoint != "" || n.withComma != ""
	}
	exponent, err := strconv.ParseInt(text[e+1:], 10, 16)
	n.exponent = int(exponent)
	// Before an exponent there are no thousands.
	switch mantissa := text[:e]; {
	case allDigits(mantissa):
		n.withPoint = mantissa + ".0"
		n.withComma = n.withPoint
	case strings.Contains(mantissa, ","):
		n.withComma = reading(mantissa, ",", " ")
	default:
		n.withPoint = reading(mantissa, ".", " ")
	}
	return n, err == nil && (n.withPoint != "" || n.withComma != "")
}

// isAmbiguous reports whether either mark could be the decimal one, as in 1.200 and 1,200.
func (n numeral) isAmbiguous() bool {
	return n.withPoint != "" && n.withComma != "" && n.withPoint != n.withComma
}

// isDotted reports whether n is like 1.213.500, which may also be a version or an address.
func (n numeral) isDotted() bool {
	return n.withPoint == "" && allDigits(n.withComma) && n.currency == ""
}

// asFraction returns the reading that has a fraction, if one has.
func (n numeral) asFraction() string {
	if strings.Contains(n.withPoint, ".") {
		return n.withPoint
	}
	return cmp.Or(n.withComma, n.withPoint)
}

// maxExactDigits is how many decimal digits a float always holds.
const maxExactDigits = 15

// plainNumber reads the usual cell, such as -12 or 3.25, in which only the given
// mark occurs and no zero leads. It is a short cut, and returns nil for any other.
func plainNumber(cell string, decimal mark) ast.Term {
	digits, negative := strings.CutPrefix(cell, "-")
	if digits == "" || len(digits) > maxExactDigits || len(digits) > 1 && digits[0] == '0' && mark(digits[1]) != decimal {
		return nil
	}
	var whole int64
	decimals := 0
	for i := range len(digits) {
		switch c := digits[i]; {
		case '0' <= c && c <= '9':
			whole = whole*10 + int64(c-'0')
		case mark(c) == decimal && decimals == 0 && i < len(digits)-1:
			decimals = len(digits) - 1 - i
		default:
			return nil
		}
	}
	sign := int64(1)
	if negative {
		sign = -1
	}
	if decimals == 0 {
		return ast.Int(sign * whole)
	}
	// Both operands are exact, so the quotient is the nearest float.
	return ast.Float(float64(sign) * float64(whole) / math.Pow10(decimals))
}

func allDigits(s string) bool { return s != "" && chars.Span(s, chars.Digit) == len(s) }

// reading returns text as a program would spell it, given its decimal mark and
// the mark between its thousands, or "" if it is no number with those.
func reading(text, decimal, thousands string) string {
	whole, fraction, hasFraction := strings.Cut(text, decimal)
	if hasFraction && !allDigits(fraction) {
		return ""
	}
	if !allDigits(whole) && (whole != "" || !hasFraction) {
		whole = cmp.Or(ungroup(whole, thousands), ungroup(whole, " "))
		if whole == "" {
			return ""
		}
	}
	if !hasFraction {
		return whole
	}
	return cmp.Or(whole, "0") + "." + fraction
}

// ungroup returns the digits of 1,234,567, or "" if they are not in threes.
func ungroup(text, mark string) string {
	first, rest, grouped := strings.Cut(text, mark)
	if !grouped || !allDigits(first) || len(first) > 3 || first[0] == '0' {
		return ""
	}
	for group := range strings.SplitSeq(rest, mark) {
		if len(group) != 3 || !allDigits(group) {
			return ""
		}
	}
	return strings.ReplaceAll(text, mark, "")
}

// value returns the number with the given digits. A percentage moves the
// exponent, so that 35% is exactly 0.35.
func (n numeral) value(digits string) (ast.Term, error) {
	if n.negative {
		digits = "-" + digits
	}
	if n.percent {
		n.exponent -= 2
	}
	if n.exponent != 0 {
		digits += "e" + strconv.Itoa(n.exponent)
	}
	if !strings.ContainsAny(digits, ".e") {
		if i, err := strconv.ParseInt(digits, 10, 64); err == nil {
			return ast.Int(i), nil
		}
	} else if f, err := strconv.ParseFloat(digits, 64); err == nil {
		return ast.Float(f), nil
	}
	// The parser reads large integers, and explains what is too large.
	number, _, err := parser.ParseTerm(&ast.File{Text: digits}, parser.Options{})
	if fault, ok := errors.AsType[*ast.Diagnostic](err); ok {
		return nil, errors.New(fault.Message)
	}
	return number, nil
}

// isAddress reports whether a dotted numeral is four numbers up to 255.
func isAddress(cell string) bool {
	_, err := netip.ParseAddr(cell)
	return err == nil
}

// resemblesNumber reports whether text is a number but for what stands around
// it, as (3.5), $12 and 7 km are.
func resemblesNumber(text string) bool {
	first := chars.First(text)
	return !unicode.IsLetter(first) && isNumeral(strings.TrimFunc(text, func(r rune) bool { return !chars.Digit(r) }))
}
