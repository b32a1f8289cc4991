package ast

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
)

// quoteAtom returns name as source text, in quotes only if it needs them.
func quoteAtom(name string) string {
	if isBare(name) {
		return name
	}
	if text, isString := chars.StringText(name); isString {
		return enclose(text, '"')
	}
	return quote(name)
}

func isBare(name string) bool {
	switch name {
	case "[]", "{}", "!", ";":
		return true
	case "", ".":
		return false
	}
	return chars.IsName(name) || chars.Span(name, chars.Symbol) == len(name) && !strings.Contains(name, "/*")
}

func quote(name string) string { return enclose(name, '\'') }

func enclose(name string, mark byte) string {
	text := []byte{mark}
	for _, r := range name {
		switch {
		case r == rune(mark) || r == '\\':
			text = append(text, '\\', byte(r))
		case r == '\n':
			text = append(text, `\n`...)
		case r == '\t':
			text = append(text, `\t`...)
		case !unicode.IsPrint(r):
			text = fmt.Appendf(text, `\x%x\`, r)
		default:
			text = append(text, string(r)...)
		}
	}
	return string(append(text, mark))
}

// formatFloat writes f with at most digits significant digits, or exactly for 0.
// There is always a point, so the text reads back as a float.
func formatFloat(f float64, digits int) string {
	switch {
	case math.IsNaN(f):
		return "1.5NaN"
	case math.IsInf(f, 1):
		return "1.0Inf"
	case math.IsInf(f, -1):
		return "-1.0Inf"
	}
	if digits > 0 {
		// The largest floats round up out of range, and stay as they are.
		if rounded, err := strconv.ParseFloat(strconv.FormatFloat(f, 'e', digits-1, 64), 64); err == nil {
			f = rounded
		}
	}
	if size := math.Abs(f); size == 0 || 1e-4 <= size && size < 1e15 {
		return withPoint(strconv.FormatFloat(f, 'f', -1, 64))
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(f, 'e', -1, 64), "e")
	return withPoint(mantissa) + "e" + strings.TrimPrefix(exponent[:1], "+") + strings.TrimLeft(exponent[1:], "0")
}

func withPoint(number string) string {
	if strings.Contains(number, ".") {
		return number
	}
	return number + ".0"
}
