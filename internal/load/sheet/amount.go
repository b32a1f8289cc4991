package sheet

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
)

const (
	// maxAmountSize keeps long texts from being searched for an amount.
	maxAmountSize = 64
	// currencyNames are the usual ones that have no sign. They count with a space beside them.
	currencyNames = "USD EUR GBP JPY CNY CHF CAD AUD NZD SEK NOK DKK PLN CZK HUF RON INR BRL MXN ZAR HKD SGD KRW TRY RUB ILS AED kr kr. zł Kč Ft Fr. Rs Rs. lei"
)

// readAmount reads a number, also as accountants write one: $1,200.00, 1.200,00 €,
// 1'200.50, and (3.5) or 3.50- for a negative one.
func readAmount(cell string) (n numeral, ok bool) {
	n, ok = readNumeral(cell)
	if ok || len(cell) > maxAmountSize {
		return n, ok
	}
	text := strings.ReplaceAll(width.Narrow.String(cell), "−", "-")
	first := strings.IndexFunc(text, chars.Digit)
	if first < 0 {
		return readDash(text)
	}
	if first > 0 && (text[first-1] == '.' || text[first-1] == ',') && !strings.ContainsFunc(text[:first], unicode.IsLetter) {
		first--
	}
	end := strings.LastIndexFunc(text, chars.Digit) + 1
	before, digits, after := text[:first], text[first:end], text[end:]
	n, ok = readNumeral(strings.NewReplacer("'", " ", "’", " ").Replace(digits))
	if !ok {
		return n, false
	}
	n.spaced = false
	// After a bare whole number, as in 10-, a minus is as likely the start of a range.
	if allDigits(digits) && before+after == "-" {
		return n, false
	}
	minuses := strings.Count(before+after, "-")
	if strings.Contains(before, "(") && strings.Contains(after, ")") {
		minuses++
		before = without(before, "(")
		after = without(after, ")")
	}
	n.negative = minuses == 1
	n.percent = strings.Contains(after, "%")
	before = without(before, "-")
	after = without(without(after, "-"), "%")
	n.currency = strings.TrimSpace(before + after)
	n.currencyLast = strings.TrimSpace(before) == ""
	onOneSide := n.currencyLast || strings.TrimSpace(after) == ""
	return n, minuses <= 1 && (n.currency == "" || onOneSide && !n.percent && isCurrency(n.currency, strings.Contains(before+after, " ")))
}

// readDash reads "$ -", which is how the accounting format shows zero.
func readDash(text string) (n numeral, ok bool) {
	n = numeral{withPoint: "0", withComma: "0", currencyLast: strings.HasPrefix(text, "-")}
	n.currency = strings.TrimSpace(without(text, "-"))
	return n, strings.Contains(text, "-") && isCurrency(n.currency, true)
}

// without removes the first sign of a kind from text.
func without(text, sign string) string { return strings.Replace(text, sign, "", 1) }

// isCurrency reports whether text is a sign such as € or US$, or the name of a currency.
func isCurrency(text string, standsApart bool) bool {
	const longestCountry = 2
	sign, size := utf8.DecodeLastRuneInString(text)
	if country := text[:len(text)-size]; unicode.Is(unicode.Sc, sign) {
		return len(country) <= longestCountry && chars.Span(country, unicode.IsUpper) == len(country)
	}
	return standsApart && slices.Contains(strings.Fields(currencyNames), text)
}
