// Package sheet reads tables of facts as spreadsheets save them, and writes
// tables that are safe to open in one.
//
// A table is a header row and then a fact a row. The column headed "degree" is
// the fact's degree, and the others are its arguments. What the file does not
// state is found in two looks before any fact is made: its first rows give the
// separator and the header, and all its numbers give the decimal mark.
package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// maxErrors is as many bad rows as anyone reads about.
const maxErrors = 10

// Facts is the content of a table.
type Facts struct {
	// Clauses declare the predicate dynamic, then give a fact for each row.
	// Whether a degree belongs to the lattice is left for the program's check.
	Clauses []ast.Clause
	// Warnings are about cells that may not be read as they were meant.
	Warnings []*ast.Diagnostic
}

// Read returns the rows of a CSV or TSV file as facts of the named predicate.
// Degrees are read with the given operators. An error is an *[ast.Diagnostic],
// or several of those joined.
func Read(predicate string, file *ast.File, operators *ast.Operators) (*Facts, error) {
	g, header, err := locate(file)
	if err != nil {
		return nil, err
	}
	t := table{grid: g, predicate: predicate, operators: operators, constants: map[string]ast.Term{}, degrees: map[string]ast.Term{}}
	if err := t.survey(header); err != nil {
		return nil, err
	}
	facts := &Facts{Clauses: append(make([]ast.Clause, 0, t.rowCount+1), t.declaration(header))}
	var faults []error
	for r := range t.rows(header.end) {
		fact, err := t.fact(r)
		if err == nil {
			facts.Clauses = append(facts.Clauses, fact)
		} else if faults = append(faults, err); len(faults) == maxErrors {
			break
		}
	}
	if faults != nil {
		return nil, errors.Join(faults...)
	}
	facts.Warnings = t.warnings()
	return facts, nil
}

// A table is a grid whose columns have a meaning.
type table struct {
	grid
	predicate string
	operators *ast.Operators
	// columns reach to the last one with a heading.
	columns  []column
	arity    int
	rowCount int
	marks    marks
	// constants and degrees remember what cells were read as, to save time and memory.
	constants, degrees map[string]ast.Term
}

type column struct {
	heading  string
	isDegree bool
	// used is false for a column that has neither a heading nor a value.
	used bool
	// numbers and texts count the cells of each kind.
	numbers, texts int
	// suspect is about the first text that looks like a number.
	suspect *ast.Diagnostic
}

func isDegreeHeading(cell string) bool { return strings.EqualFold(cell, "degree") }

// survey settles the columns and the decimal mark.
func (t *table) survey(header row) error {
	hasDegree := false
	isSurelyHeader := slices.ContainsFunc(header.cells, isDegreeHeading)
	for i, heading := range header.cells[:header.width()] {
		if isNumeral(heading) && !isSurelyHeader {
			return t.faultAt(header, i, "got the number %s, want the name of a column; a table starts with a header row", heading)
		}
		if isDegreeHeading(heading) && hasDegree {
			return t.faultAt(header, i, "a second column is headed %s; keep one of the two", heading)
		}
		hasDegree = hasDegree || isDegreeHeading(heading)
		t.columns = append(t.columns, column{heading: heading, isDegree: isDegreeHeading(heading), used: heading != ""})
	}
	t.marks.separator = t.separator
	for r := range t.rows(header.end) {
		if r.err != nil {
			return r.err
		}
		t.rowCount++
		for i, cell := range r.cells[:min(len(r.cells), len(t.columns))] {
			t.columns[i].used = t.columns[i].used || cell != ""
			t.marks.observe(cell)
		}
	}
	for _, c := range t.columns {
		if c.used && !c.isDegree {
			t.arity++
		}
	}
	return nil
}

func (t *table) declaration(header row) ast.Clause {
	indicator := ast.New("/", ast.Atom(t.predicate), ast.Int(t.arity))
	return &ast.Directive{Place: ast.Place{Pos: t.pos(header.start)}, Goal: ast.New("dynamic", indicator)}
}

func (t *table) fact(r row) (*ast.Rule, error) {
	if err := t.checkWidth(r); err != nil {
		return nil, err
	}
	rule := &ast.Rule{Place: ast.Place{Pos: t.pos(r.start)}}
	args := make([]ast.Term, 0, t.arity)
	for i, c := range t.columns {
		var err error
		if c.isDegree {
			err = t.weigh(rule, r, i)
		} else if c.used {
			args = args[:len(args)+1]
			args[len(args)-1], err = t.argument(r, i)
		}
		if err != nil {
			return nil, err
		}
	}
	rule.Head = ast.New(t.predicate, args...)
	return rule, nil
}

func (t *table) checkWidth(r row) error {
	switch want := len(t.columns); {
	case len(r.cells) < want:
		return t.faultAt(r, 0, "this row is short: got %d cells, want %d as in the header", len(r.cells), want)
	case r.width() > want:
		return t.faultAt(r, want, `this row is long: got %d cells, want %d as in the header; put a value that holds %q in "double quotes"`, r.width(), want, t.separator)
	}
	return nil
}

// maxConstants keeps a table in which nothing repeats from paying for sharing.
const maxConstants = 1 << 17

func (t *table) argument(r row, i int) (ast.Term, error) {
	cell, c := r.cells[i], &t.columns[i]
	value := t.constants[cell]
	if value == nil {
		var err error
		value, err = t.marks.number(cell, false)
		if err != nil {
			return nil, t.faultAt(r, i, "%v", err)
		} else if value == nil {
			value = ast.Atom(cell)
		}
		if len(t.constants) < maxConstants {
			t.constants[cell] = value
		}
	}
	if _, isText := value.(ast.Atom); !isText {
		c.numbers++
	} else if c.texts++; c.suspect == nil && resemblesNumber(cell) {
		c.suspect = t.faultAt(r, i, "%s is read as an atom, though the column %s holds numbers; write a number with digits, a sign and a decimal mark only", excerpt(cell), excerpt(c.heading))
	}
	return value, nil
}

// weigh gives rule the degree in cell i. As a weight, it cannot be taken for a goal.
func (t *table) weigh(rule *ast.Rule, r row, i int) (err error) {
	cell := r.cells[i]
	if cell == "" {
		return t.faultAt(r, i, "the degree is empty; fill it in, or remove the row")
	}
	rule.Weight = t.degrees[cell]
	if rule.Weight == nil {
		rule.Weight, err = t.marks.number(cell, true)
		if err != nil {
			return t.faultAt(r, i, "%v", err)
		} else if rule.Weight == nil {
			rule.Weight = t.symbolicDegree(cell)
		}
		if len(t.degrees) < maxConstants {
			t.degrees[cell] = rule.Weight
		}
	}
	// Places are dear, and an error is hardly about a number in [0,1].
	if f, isFloat := rule.Weight.(ast.Float); !isFloat || f < 0 || f > 1 {
		rule.Args = []ast.Place{2: {Pos: t.cellPos(r, i)}}
	}
	return nil
}

// symbolicDegree reads a degree such as high or i(0.2, 0.5). Any other text is an atom.
func (t *table) symbolicDegree(cell string) ast.Term {
	degree, _, err := parser.ParseTerm(&ast.File{Text: cell}, parser.Options{Operators: t.operators})
	if _, isSequence := ast.Match(degree, ",", 2); err != nil || isSequence || !ast.Ground(degree) {
		return ast.Atom(cell)
	}
	return degree
}

func (t *table) warnings() (warnings []*ast.Diagnostic) {
	for _, c := range t.columns {
		if c.suspect != nil && c.numbers >= c.texts {
			warnings = append(warnings, c.suspect)
		}
	}
	return warnings
}

// excerpt quotes a cell in a message.
func excerpt(cell string) string { return fmt.Sprintf("%.40q", cell) }
