package sheet

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/load/sheet/xlsx"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// A doubt is a reason why a cell may not be read as it was meant.
type doubt string

const (
	guessedMark   doubt = "guessed mark"
	otherMark     doubt = "other mark"
	lostPrefix    doubt = "lost prefix"
	errorValue    doubt = "error value"
	otherCurrency doubt = "other currency"
)

const (
	// maxDoubts is as many warnings about one column as anyone reads.
	maxDoubts = 6
	// maxSharedValues keeps a column in which nothing repeats from paying for sharing.
	// Facts all stay in memory, where instances pass.
	maxSharedValues, maxSharedInstanceValues = 1 << 17, 1 << 10
)

// warnOnce warns of a doubt about cell i, unless its column has had that warning.
func (t *Table) warnOnce(r *Row, i int, about doubt, format string, args ...any) {
	if c := &t.columns[i]; !c.warned[about] && len(c.warned) < maxDoubts {
		c.warned[about] = true
		t.warn(r, i, format, args...)
	}
}

// value returns the term in cell i.
func (t *Table) value(r *Row, i int) (ast.Term, *Fault) {
	c := &t.columns[i]
	value, fault := t.sharedValue(r, i)
	if _, isText := value.(ast.Atom); isText {
		c.texts++
	} else {
		c.numbers++
	}
	return value, fault
}

func (t *Table) sharedValue(r *Row, i int) (ast.Term, *Fault) {
	c := &t.columns[i]
	if t.isWorkbook || i >= len(r.Cells) {
		return t.readValue(r, i)
	}
	written := r.Cells[i]
	if !c.isText {
		if number := plainNumber(written, c.decimal); number != nil {
			t.compareWithConstants(r, i, number)
			return number, nil
		}
	}
	if value := c.values[written]; value != nil {
		return value, nil
	}
	value, fault := t.readValue(r, i)
	if fault == nil {
		t.remember(c, written, value)
	}
	return value, fault
}

func (t *Table) remember(c *column, written string, value ast.Term) {
	if len(c.values) < maxSharedInstanceValues || !t.instances && len(c.values) < maxSharedValues {
		c.values[strings.Clone(written)] = value
	}
}

func (t *Table) readValue(r *Row, i int) (value ast.Term, fault *Fault) {
	cell := r.cell(i)
	switch kind := r.kind(i); {
	case kind == xlsx.Unsaved:
		return nil, t.unsavedFormula(r, i)
	case t.columns[i].isText:
		value = ast.Atom(strings.Clone(cell))
	case kind == xlsx.Number:
		n, _ := readNumeral(cell)
		value, fault = t.number(r, i, n, n.withPoint)
	case !t.isWorkbook:
		value, fault = t.writtenNumber(r, i, cell)
	}
	if value == nil && fault == nil {
		value, fault = t.text(r, i, cell)
	}
	if fault == nil {
		t.compareWithConstants(r, i, value)
	}
	return value, fault
}

func (t *Table) unsavedFormula(r *Row, i int) *Fault {
	return t.faultAt(r, i, "%s is a formula whose value was not saved; open the workbook in a spreadsheet, and save it again", t.nameCell(r.Line, i))
}

// writtenNumber returns the number in a cell of a text file, or nil for text.
func (t *Table) writtenNumber(r *Row, i int, cell string) (ast.Term, *Fault) {
	c := &t.columns[i]
	n, ok := t.readNumeral(cell)
	if !ok {
		return nil, nil
	}
	digits, isSure := t.digitsOf(c, n, cell)
	switch {
	case !isSure && digits == "":
		return nil, t.faultAt(r, i, "%s could be %s or %s, and the rest of %s does not tell; give --decimal point or --decimal comma", cell, n.withPoint, n.withComma, t.nameColumn(i))
	case !isSure:
		t.warnOnce(r, i, guessedMark, "%s could be %s or %s, and the rest of %s does not tell; it is read as %s, unless you give --decimal point or --decimal comma",
			cell, n.withPoint, n.withComma, t.nameColumn(i), digits)
	case digits == "" && n.withPoint == "" && !isAddress(cell):
		t.warnOnce(r, i, otherMark, "%s is read as an atom; if it is the number %s give --decimal comma, and if not %s", cell, n.withComma, textFlag(c))
	case n.withComma == "" && c.decimal == comma:
		t.warnOnce(r, i, otherMark, "%s is read as %s, though the decimal mark of %s is the comma", cell, digits, t.nameColumn(i))
	case n.withPoint == "" && digits != "" && c.shown.point && c.decimal != comma:
		t.warnOnce(r, i, otherMark, "%s is read as %s, though %s also has decimal points; give --decimal point if it is no number", cell, digits, t.nameColumn(i))
	}
	if digits == "" {
		return nil, nil
	}
	return t.number(r, i, n, digits)
}

func (t *Table) number(r *Row, i int, n numeral, digits string) (ast.Term, *Fault) {
	c := &t.columns[i]
	value, err := n.value(digits)
	if err != nil {
		return nil, t.faultAt(r, i, "%v; to keep the cell as it is written, give %s", err, textFlag(c))
	}
	cell := r.cell(i)
	if losesPrefix(cell, digits) {
		t.warnOnce(r, i, lostPrefix, "%s is read as the number %s; to keep it as it is written, give %s", cell, ast.Format(value), textFlag(c))
	}
	if c.currency == "" {
		c.currency = strings.Clone(n.currency)
	} else if n.currency != "" && n.currency != c.currency {
		t.warnOnce(r, i, otherCurrency, "%s has amounts in %s and in %s, which are read alike as numbers", t.nameColumn(i), c.currency, n.currency)
	}
	return value, nil
}

// losesPrefix reports whether a cell has a plus sign or a leading zero, which its number has not.
func losesPrefix(cell, digits string) bool {
	return cell[0] == '+' || len(digits) > 1 && digits[0] == '0' && chars.Digit(rune(digits[1]))
}

// textFlag returns the flag that keeps the cells of c as atoms.
func textFlag(c *column) string {
	if c.heading == "" {
		return "the column a heading, and name that in --text"
	}
	return "--text " + asWord(c.heading)
}

func (t *Table) text(r *Row, i int, cell string) (ast.Term, *Fault) {
	c := &t.columns[i]
	atom := ast.Atom(strings.Clone(cell))
	switch {
	case r.kind(i) == xlsx.Error || !t.isWorkbook && isErrorValue(cell):
		if t.instances {
			return nil, t.faultAt(r, i, "%s is the spreadsheet error %s", t.nameCell(r.Line, i), cell)
		}
		t.warnOnce(r, i, errorValue, "%s is the spreadsheet error %s, which is read as an atom", t.nameCell(r.Line, i), cell)
	case c.suspect != nil:
	case r.kind(i) == xlsx.Text && isNumeral(cell):
		c.suspect = t.faultAt(r, i, "%s is stored as text and read as an atom, though %s holds numbers", excerpt(cell), t.nameColumn(i))
	case resemblesNumber(cell):
		c.suspect = t.faultAt(r, i, "%s is read as an atom, though the %s holds numbers; write a number with digits, a sign and a decimal mark only", excerpt(cell), t.nameColumn(i))
	case t.instances || isArithmeticConstant(cell):
		c.suspect = t.faultAt(r, i, "%s, and is read as an atom, though the column holds numbers", t.describeCell(r.Line, i, atom))
	}
	return t.constants.boolean(atom), nil
}

// isArithmeticConstant reports whether a cell, such as inf or e, would pass for a number with no error.
func isArithmeticConstant(cell string) bool {
	_, evaluates := arith.Lookup(ast.Symbol{Name: cell})
	return evaluates
}

func isErrorValue(cell string) bool {
	return strings.HasPrefix(cell, "#") &&
		slices.Contains([]string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!"}, cell)
}

// warnOfSuspects warns of text in the columns that turned out to hold numbers.
func (t *Table) warnOfSuspects() {
	for i := range t.columns {
		if c := &t.columns[i]; c.suspect != nil && c.numbers >= c.texts {
			t.warnings = append(t.warnings, c.suspect)
		}
	}
}

func (t *Table) compareWithConstants(r *Row, i int, value ast.Term) {
	near := t.constants.near(value)
	if near == nil {
		return
	}
	c := &t.columns[i]
	remedy := ""
	if _, wantsText := near.(ast.Atom); wantsText && near == ast.Atom(r.cell(i)) {
		remedy = "; to keep it as it is written, give " + textFlag(c)
	}
	t.warnOnce(r, i, doubt(ast.Format(near)), "this cell is read as %s, which does not match the program's %s%s", ast.Format(value), ast.Format(near), remedy)
}

// degree returns the degree in cell i. A number there has no thousands.
func (t *Table) degree(r *Row, i int, operators *ast.Operators) (ast.Term, *Fault) {
	c := &t.columns[i]
	cell := r.cell(i)
	switch {
	case r.kind(i) == xlsx.Unsaved:
		return nil, t.unsavedFormula(r, i)
	case cell == "":
		return nil, t.faultAt(r, i, "the degree is empty; fill it in, or remove the row")
	case c.values[cell] != nil:
		return c.values[cell], nil
	}
	var degree ast.Term
	if n, isNumber := readNumeral(cell); isNumber {
		var err error
		degree, err = n.value(n.asFraction())
		if err != nil {
			return nil, t.faultAt(r, i, "%v", err)
		}
	} else {
		degree = symbolicDegree(strings.Clone(cell), operators)
	}
	t.remember(c, cell, degree)
	return degree, nil
}

// symbolicDegree reads a degree such as high or i(0.2, 0.5). Any other text is an atom.
func symbolicDegree(cell string, operators *ast.Operators) ast.Term {
	degree, _, err := parser.ParseTerm(&ast.File{Text: cell}, parser.Options{Operators: operators})
	if _, isSequence := ast.Match(degree, ",", 2); err != nil || isSequence || !ast.Ground(degree) {
		return ast.Atom(cell)
	}
	return degree
}
