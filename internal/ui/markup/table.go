package markup

import (
	"strings"
	"unicode"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
)

// A Table is a header and rows of plain text.
type Table struct {
	Columns []Column
	Rows    [][]string
}

// A Column is a heading, in plain words, and the kind of its cells.
type Column struct {
	Heading string
	Kind    Kind
}

// A Kind says how the cells of a column are set.
type Kind uint8

// The kinds of column.
const (
	// Words are the tool's own, and need no escaping.
	Words Kind = iota
	// Code is a user's text.
	Code
	// Numbers are aligned right.
	Numbers
)

func (t Table) headings() []string {
	headings := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		headings[i] = column.Heading
	}
	return headings
}

// cells returns a row, with code set by the given function.
func (t Table) cells(row []string, setCode func(string) string) []string {
	cells := make([]string, len(row))
	for i, cell := range row {
		cells[i] = cell
		if t.Columns[i].Kind == Code && cell != "" {
			cells[i] = setCode(cell)
		}
	}
	return cells
}

// Text returns the table in columns, for a terminal.
func (t Table) Text() string {
	table := plaintext.Table{Gap: 3}
	table.Add(t.headings()...)
	for _, row := range t.Rows {
		table.Add(row...)
	}
	return table.String()
}

// LaTeX returns a tabular that needs no package.
func (t Table) LaTeX() string {
	var out strings.Builder
	writeRow := func(cells []string) { out.WriteString("  " + strings.Join(cells, " & ") + " \\\\\n") }
	out.WriteString(LaTeXSetup + "\n\\begin{tabular}{")
	for _, column := range t.Columns {
		out.WriteString(map[Kind]string{Words: "l", Code: "l", Numbers: "r"}[column.Kind])
	}
	out.WriteString("}\n  \\hline\n")
	writeRow(t.headings())
	out.WriteString("  \\hline\n")
	for _, row := range t.Rows {
		writeRow(t.cells(row, Typewriter))
	}
	return out.String() + "  \\hline\n\\end{tabular}\n"
}

// Markdown returns a table in GitHub's dialect.
func (t Table) Markdown() string {
	var out strings.Builder
	writeRow := func(cells []string) { out.WriteString("| " + strings.Join(cells, " | ") + " |\n") }
	writeRow(t.headings())
	var rules []string
	for _, column := range t.Columns {
		rules = append(rules, map[Kind]string{Words: "---", Code: "---", Numbers: "--:"}[column.Kind])
	}
	writeRow(rules)
	for _, row := range t.Rows {
		writeRow(t.cells(row, codeSpan))
	}
	return out.String()
}

// codeSpan sets text between more backquotes than it has in a row. In a table, a
// bar is escaped even there.
func codeSpan(text string) string {
	fence := "`"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
	if len(fence) > 1 {
		text = " " + text + " "
	}
	return fence + strings.ReplaceAll(text, "|", `\|`) + fence
}
