package sheet

import (
	"cmp"
	"errors"
	"fmt"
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
		text, n.negative = text[len(string(sign)):], sign != '+'
	}
	if e := strings.IndexAny(text, "eE"); e >= 0 {
		exponent, err := strconv.ParseInt(text[e+1:], 10, 16)
		if err != nil {
			return n, false
		}
		text, n.exponent = text[:e], int(exponent)
		if allDigits(text) {
			n.withPoint, n.withComma = text+".0", text+".0"
			return n, true
		}
	}
	n.withPoint, n.withComma = reading(text, ".", ","), reading(text, ",", ".")
	return n, n.withPoint != "" || n.withComma != ""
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

// marks is what a file shows about its decimal mark.
type marks struct {
	separator rune
	// point and comma are set once a number is seen that can have only that mark.
	point, comma bool
}

func (m *marks) observe(cell string) {
	if news := !m.point && strings.Contains(cell, ".") || !m.comma && strings.Contains(cell, ","); !news {
		return
	}
	if n, ok := readNumeral(cell); ok {
		m.point = m.point || n.withComma == "" && strings.Contains(n.withPoint, ".")
		m.comma = m.comma || n.withPoint == "" && strings.Contains(n.withComma, ".")
	}
}

// number returns the number in a cell, or nil for other text. A degree has no thousands.
func (m *marks) number(cell string, isDegree bool) (ast.Term, error) {
	n, ok := readNumeral(cell)
	if !ok {
		return nil, nil
	}
	usesComma := m.comma && !m.point && m.separator != ','
	switch {
	case n.withPoint == n.withComma && strings.Contains(cell, " ") && !usesComma && !n.percent && allDigits(n.withPoint):
		return nil, nil // 612 345 678 is as likely a telephone number
	case n.withPoint == "" && allDigits(n.withComma) && !usesComma:
		return nil, nil // and 192.168.100.200 an address
	case n.withPoint == "" || n.withComma == "" || n.withPoint == n.withComma:
		return n.value(cmp.Or(n.withPoint, n.withComma))
	}
	// Either mark could be the decimal one, as in 1.200 and 1,200.
	hasPoint := strings.Contains(n.withPoint, ".")
	switch {
	case hasPoint && (isDegree || !usesComma):
		return n.value(n.withPoint)
	case isDegree || m.comma && !m.point || !m.point && m.separator == ';':
		return n.value(n.withComma)
	case m.point && !m.comma:
		return n.value(n.withPoint)
	}
	return nil, fmt.Errorf("%s could be %s or %s; write one of those", cell, n.withPoint, n.withComma)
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

// resemblesNumber reports whether text is a number but for what stands around
// it, as (3.5), $12 and 7 km are.
func resemblesNumber(text string) bool {
	first := chars.First(text)
	return !unicode.IsLetter(first) && isNumeral(strings.TrimFunc(text, func(r rune) bool { return !chars.Digit(r) }))
}
