package sheet

import (
	"strings"
	"unicode"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// formulaStarts are the characters that make a spreadsheet run a cell, with their wide forms.
const formulaStarts = "=+-@＝＋－＠"

// Cell returns a term as the text of a cell: an atom without its quotes, and
// anything else as the printer writes it. What a spreadsheet would run as a
// formula gets an apostrophe before it, which marks it as text.
func Cell(printer ast.Printer, t ast.Term) string {
	switch t := t.(type) {
	case ast.Atom:
		return defuse(string(t))
	case ast.Int, ast.BigInt:
		return printer.Term(t)
	}
	text := printer.Term(t)
	if _, isFloat := t.(ast.Float); isFloat && isNumeral(text) {
		return text
	}
	return defuse(text)
}

// defuse also looks after a semicolon, a tab or a line end, where a spreadsheet
// that is set to another separator starts a new cell.
func defuse(text string) string {
	var safe strings.Builder
	atStart := true
	for _, r := range text {
		if atStart && strings.ContainsRune(formulaStarts, r) {
			safe.WriteByte('\'')
		}
		safe.WriteRune(r)
		atStart = strings.ContainsRune(";\t\n\r", r) || atStart && (r == '"' || unicode.IsSpace(r))
	}
	return safe.String()
}
