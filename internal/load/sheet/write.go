package sheet

import (
	"strings"
	"unicode"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// formulaStarts are the characters that make a spreadsheet run a cell, with their wide forms.
const formulaStarts = "=+-@＝＋－＠"

// Cell returns the text of [Add]. What a spreadsheet would run as a formula gets
// an apostrophe before it, which marks it as text.
func Cell(printer program.AnswerPrinter, t ast.Term) string {
	cell := Add(printer, t)
	if cell.IsNumber {
		return cell.Text
	}
	return escapeFormulas(cell.Text)
}

// escapeFormulas also looks after a semicolon, a tab or a line end, where a spreadsheet
// that is set to another separator starts a new cell.
func escapeFormulas(text string) string {
	if !strings.ContainsAny(text, formulaStarts) {
		return text
	}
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
