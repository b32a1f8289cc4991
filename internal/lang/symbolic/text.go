package symbolic

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An edit replaces the symbol that starts at an offset.
type edit struct {
	offset int
	text   string
}

// Text returns the text of a file with each symbol replaced by its value, if it
// has one. Comments and all else stay. The clauses are those of the file.
func (v Values) Text(file *ast.File, clauses []ast.Clause, printer ast.Printer) string {
	var edits []edit
	for _, clause := range clauses {
		if InClause(clause) != nil {
			edits = append(edits, v.clauseEdits(clause, printer)...)
		}
	}
	slices.SortFunc(edits, func(a, b edit) int { return cmp.Compare(a.offset, b.offset) })
	var out strings.Builder
	done := 0
	for _, e := range edits {
		if e.offset < done || file.Text[e.offset] != '#' {
			continue
		}
		out.WriteString(file.Text[done:e.offset] + " " + e.text)
		done = e.offset + chars.Span(file.Text[e.offset:], func(r rune) bool { return !chars.Word(r) })
		done += chars.Span(file.Text[done:], chars.Word)
	}
	return out.String() + file.Text[done:]
}

func (v Values) clauseEdits(clause ast.Clause, printer ast.Printer) (edits []edit) {
	place := clause.Where()
	switch c := v.clause(clause).(type) {
	case *ast.Rule:
		if old := clause.(*ast.Rule).Label; c.Label != old {
			start := place.Pos.Offset
			edits = append(edits, edit{start + strings.Index(place.Pos.File.Text[start:], chars.Implication(old)), chars.Implication(c.Label)})
		}
	case *ast.Setting:
		if label, ok := c.Value.(ast.Atom); ok {
			edits = append(edits, edit{place.Arg(0).Pos.Offset, string(label)})
		}
	}
	for i, part := range partsOf(clause) {
		edits = v.termEdits(edits, part, place.Arg(i), printer)
	}
	return edits
}

func (v Values) termEdits(edits []edit, t ast.Term, place ast.Place, printer ast.Printer) []edit {
	if symbol, ok := SymbolOf(t); ok && v.Of(symbol) != nil {
		edits = append(edits, edit{place.Pos.Offset, v.spell(symbol, printer)})
	}
	for i, arg := range ast.Args(t) {
		edits = v.termEdits(edits, arg, place.Arg(i), printer)
	}
	return edits
}

// spell writes the value of a symbol so that it reads as one operand, or as a connective.
func (v Values) spell(symbol ast.Symbol, printer ast.Printer) string {
	value := v.Of(symbol)
	if symbol.Arity > 0 {
		return string(value.(ast.Atom))
	}
	root, _ := ast.SymbolOf(value)
	if _, isInfix := printer.Operators.Infix(root.Name); isInfix {
		return "(" + printer.Term(value) + ")"
	}
	return printer.Term(value)
}
