package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	"github.com/fuzzpe/fuzzpe/internal/load/sheet/xlsx"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// NoDegreeColumn is the value of [Layout.DegreeColumn] for a table without degrees.
const NoDegreeColumn = "none"

type column struct {
	heading          string
	isDegree, isText bool
	// used is false for a column that has neither a heading nor a value.
	used bool
	markEvidence
	decimal mark

	// values remembers what cells were read as, to save time and memory.
	values map[string]ast.Term
	// numbers and texts count the cells of each kind.
	numbers, texts int
	// suspect is about the first text that would be amiss in a column of numbers.
	suspect *Fault
	// warned holds the doubts that have been reported.
	warned   map[doubt]bool
	currency string
}

// headingKey is what is left of a heading without letter case, spaces and underscores.
func headingKey(heading string) string {
	return strings.Map(func(r rune) rune {
		if r == '_' || unicode.IsSpace(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(source.Normalize(heading)))
}

// SameHeading reports whether a name, as a user gives it, stands for a heading.
func SameHeading(name, heading string) bool {
	return headingKey(name) != "" && headingKey(name) == headingKey(heading)
}

// degreeHeading returns the first cell of r that names the degree, or -1.
func (t *Table) degreeHeading(r *Row) int {
	name := t.layout.DegreeColumn
	if name == "" || name == NoDegreeColumn {
		return slices.IndexFunc(r.cleaned().Cells, isDegreeHeading)
	}
	return slices.IndexFunc(r.Cells, func(cell string) bool { return SameHeading(name, cell) })
}

func isDegreeHeading(cell string) bool { return strings.EqualFold(cell, "degree") }

func (t *Table) expectedHeadings(r *Row) (count int) {
	for _, name := range t.expected {
		if slices.ContainsFunc(r.Cells, func(cell string) bool { return SameHeading(name, cell) }) {
			count++
		}
	}
	return count
}

// readHeader gives the columns their headings and their roles.
func (t *Table) readHeader() error {
	if fault := t.checkHeader(); fault != nil {
		return fault.Diagnostic()
	}
	t.named = t.header.width()
	for _, heading := range t.header.cleaned().Cells {
		t.columns = append(t.columns, column{heading: heading, used: heading != "", values: map[string]ast.Term{}, warned: map[doubt]bool{}})
	}
	for _, name := range t.layout.Text {
		i, err := t.columnNamed(name, "--text")
		if err != nil {
			return err
		}
		t.columns[i].isText = true
	}
	if t.degrees {
		return t.chooseDegreeColumn()
	}
	return nil
}

// isSureHeader reports whether a flag or a known heading shows the header to be one.
func (t *Table) isSureHeader(header *Row) bool {
	return t.layout.Header > 0 || t.degreeHeading(header) >= 0 || t.expectedHeadings(header) > 0
}

func (t *Table) checkHeader() *Fault {
	header := &t.header
	if header.unclosed {
		return t.checkShape(header)
	}
	if i := slices.IndexFunc(header.cleaned().Cells, isNumeral); i >= 0 && !t.isSureHeader(header) {
		return t.faultAt(header, i, "got the number %s, want the name of a column; a table starts with a header row, and if this is it, give --header %d%s",
			header.cell(i), header.Line, t.otherSheets)
	}
	return nil
}

func (t *Table) chooseDegreeColumn() error {
	switch name := t.layout.DegreeColumn; name {
	case NoDegreeColumn:
	case "":
		for i := range t.columns {
			if !isDegreeHeading(t.columns[i].heading) {
				continue
			}
			if t.degreeColumn() >= 0 {
				return t.faultAt(&t.header, i, "a second column is headed %s; keep one of the two", t.columns[i].heading).Diagnostic()
			}
			t.columns[i].isDegree = true
		}
	default:
		i, err := t.columnNamed(name, "--degree-column")
		if err != nil {
			return err
		}
		t.columns[i].isDegree = true
	}
	return nil
}

// degreeColumn returns the index of the column of degrees, or -1.
func (t *Table) degreeColumn() int {
	for i := range t.columns {
		if t.columns[i].isDegree {
			return i
		}
	}
	return -1
}

// columnsLike returns the columns whose heading a name stands for.
func (t *Table) columnsLike(name string) (found []int) {
	for i := range t.columns {
		if SameHeading(name, t.columns[i].heading) {
			found = append(found, i)
		}
	}
	return found
}

// columnNamed returns the one column that the value of a flag names.
func (t *Table) columnNamed(name, flag string) (int, error) {
	found := t.columnsLike(name)
	exact := slices.DeleteFunc(slices.Clone(found), func(i int) bool { return t.columns[i].heading != source.Normalize(name) })
	switch {
	case len(exact) == 1:
		return exact[0], nil
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return 0, t.faultAt(&t.header, found[1], "%s: a second column is headed %s; rename one of the two", flag, excerpt(name)).Diagnostic()
	}
	headings := slices.DeleteFunc(t.header.cleaned().Cells, func(heading string) bool { return heading == "" })
	hint := cmp.Or(spell.Hint(name, headings), fmt.Sprintf("; the headings are %.40q", headings))
	return 0, t.faultAt(&t.header, 0, "%s: no column is headed %s%s%s", flag, excerpt(name), hint, t.otherSheets).Diagnostic()
}

// nameColumn returns a column as messages name it.
func (t *Table) nameColumn(i int) string {
	if t.columns[i].heading == "" {
		return "column " + strconv.Itoa(i+1)
	}
	return "column " + asWord(t.columns[i].heading)
}

// asWord returns a heading as one word, of a message or of a command line.
func asWord(heading string) string {
	if chars.Span(heading, chars.Word) == len(heading) {
		return heading
	}
	return "'" + heading + "'"
}

// nameCell returns a cell as messages name it, after its file and line.
func (t *Table) nameCell(line, i int) string {
	if t.isWorkbook {
		return "the cell " + xlsx.Reference(i, line) + " in " + t.nameColumn(i)
	}
	return "the cell in " + t.nameColumn(i)
}

// describeCell says what a cell holds.
func (t *Table) describeCell(line, i int, value ast.Term) string {
	switch text, isText := value.(ast.Atom); {
	case !isText:
		return t.nameCell(line, i) + " is " + ast.Format(value)
	case text == "":
		return t.nameCell(line, i) + " is empty"
	default:
		return t.nameCell(line, i) + fmt.Sprintf(" is the text '%.40s'", text)
	}
}
