package sheet

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Goal is what the rows of a table are instances of.
type Goal struct {
	Program *program.Program
	Term    ast.Term
	// Columns gives, by variable, the heading of a column that its name does not match.
	Columns map[string]string
	// Degrees says that the table must have a column of degrees, which no variable takes.
	Degrees bool
}

// Instances reads the rows of a table as instances of a goal. A variable takes the
// column whose heading is its name, but for letter case, spaces and underscores.
type Instances struct {
	*Table
	// Inputs are the variables that take a column, and Results the others whose
	// names do not start with "_". Both are in the goal's order.
	Inputs, Results []ast.Var

	program *program.Program
	// taken has the column of each input.
	taken []int
	// decimal is the mark of the numbers that are added to a row.
	decimal mark
}

// An Instance is a row with the values that it gives.
type Instance struct {
	Row
	// Values has a ground term for each of [Instances.Inputs].
	Values []ast.Term
	// Degree is that of the row, if [Goal.Degrees] asked for it.
	Degree degree.Degree
	// Fault, if not nil, says why the row gives no instance.
	Fault *Fault
}

// OpenInstances finds the header of a table, and the column of each variable. It
// refuses such a column if its numbers can be read in two ways.
func OpenInstances(ctx context.Context, from Source, goal Goal) (*Instances, error) {
	variables := slices.DeleteFunc(ast.Vars(goal.Term), func(v ast.Var) bool { return v.Name == "_" })
	var names, expected []string
	for _, v := range variables {
		names = append(names, v.Name)
		expected = append(expected, cmp.Or(goal.Columns[v.Name], v.Name))
	}
	for _, name := range slices.Sorted(maps.Keys(goal.Columns)) {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("--column: the goal has no variable %s%s", name, spell.Hint(name, names))
		}
	}
	constants := NewConstants()
	constants.AddGoal(goal.Term)
	for _, rule := range goal.Program.Rules {
		if !rule.Library {
			constants.AddClause(rule.Source)
		}
	}
	for _, equation := range goal.Program.Stated {
		constants.AddClause(equation)
	}
	t, err := open(ctx, from, purpose{degrees: goal.Degrees, instances: true, expected: expected, constants: constants})
	if err != nil {
		return nil, err
	}
	if goal.Degrees && t.degreeColumn() < 0 {
		return nil, t.faultAt(&t.header, 0, "no column is headed degree; name the column of degrees with --degree-column%s", t.otherSheets).Diagnostic()
	}
	in := &Instances{Table: t, program: goal.Program}
	for _, v := range variables {
		if err := in.match(v, goal.Columns[v.Name]); err != nil {
			return nil, t.withHeaderNote(err)
		}
	}
	in.decimal = t.outputMark(in.taken)
	in.warnOfUnmatched()
	return in, t.withHeaderNote(in.checkMarks())
}

// match finds the column of a variable, given the heading that the user chose for it, if any.
func (in *Instances) match(v ast.Var, heading string) error {
	found := slices.DeleteFunc(in.columnsLike(v.Name), func(i int) bool { return in.columns[i].isDegree })
	if heading != "" {
		i, err := in.columnNamed(heading, "--column "+v.Name)
		if err != nil {
			return err
		}
		found = []int{i}
	}
	switch {
	case len(found) > 1:
		return in.faultAt(&in.header, found[1], "%s matches two columns, %s and %s; choose one with --column, or rename the other",
			v.Name, excerpt(in.columns[found[0]].heading), excerpt(in.columns[found[1]].heading)).Diagnostic()
	case len(found) == 1:
		in.Inputs = append(in.Inputs, v)
		in.taken = append(in.taken, found[0])
	case !strings.HasPrefix(v.Name, "_"):
		in.Results = append(in.Results, v)
	}
	return nil
}

func (in *Instances) warnOfUnmatched() {
	warned := false
	for _, v := range in.Results {
		if i := in.nearColumn(v.Name); i >= 0 {
			warned = true
			in.warn(&in.header, i, "%s matches no heading, and is a result; if it is %s, give --column %s=%s", v.Name, in.nameColumn(i), v.Name, asWord(in.columns[i].heading))
		}
	}
	if len(in.Inputs) == 0 && !warned {
		in.warn(&in.header, 0, "no variable of the goal matches a heading, so all rows give the same; name its columns with --column, or another header with --header")
	}
}

// nearColumn returns a free column whose heading is nearly a variable's name, or holds it, or -1.
func (in *Instances) nearColumn(name string) int {
	const shortestPart = 3
	key := headingKey(name)
	holding := -1
	for i := range in.columns {
		heading := headingKey(in.columns[i].heading)
		switch {
		case heading == "" || in.columns[i].isDegree || slices.Contains(in.taken, i):
		case spell.Hint(key, []string{heading}) != "":
			return i
		case holding < 0 && min(len(key), len(heading)) >= shortestPart && (strings.Contains(heading, key) || strings.Contains(key, heading)):
			holding = i
		}
	}
	return holding
}

func (in *Instances) checkMarks() error {
	for _, i := range in.taken {
		if c := &in.columns[i]; c.open != nil && c.decimal == undecided {
			if _, fault := in.readValue(c.open, i); fault != nil {
				return fault.Diagnostic()
			}
		}
	}
	return nil
}

// All yields an instance for each row, and last the error that ended the reading, if one did.
// It may be called once. Afterwards [Table.Warnings] has those about the cells.
func (in *Instances) All() iter.Seq2[Instance, error] {
	return func(yield func(Instance, error) bool) {
		var spare []ast.Term
		for r, err := range in.rows() {
			if err != nil {
				yield(Instance{}, err)
				return
			}
			if len(spare) < len(in.taken) {
				spare = make([]ast.Term, max(cellsAtOnce, len(in.taken)))
			}
			instance := Instance{Row: r, Values: spare[:len(in.taken):len(in.taken)]}
			spare = spare[len(in.taken):]
			instance.Fault = in.fill(&instance)
			if !yield(instance, nil) {
				return
			}
		}
		in.warnOfSuspects()
		for _, closing := range in.closingRows() {
			in.warnOfClosing(closing)
		}
	}
}

func (in *Instances) fill(instance *Instance) (fault *Fault) {
	r := &instance.Row
	if fault := in.checkShape(r); fault != nil {
		return fault
	}
	for input, i := range in.taken {
		instance.Values[input], fault = in.value(r, i)
		if fault != nil {
			return fault
		}
	}
	if !in.degrees {
		return nil
	}
	i := in.degreeColumn()
	written, fault := in.degree(r, i, in.program.Operators)
	if fault != nil {
		return fault
	}
	var err error
	instance.Degree, err = in.program.Degree(written, ast.Place{})
	if err != nil {
		return in.faultAt(r, i, "%v", err)
	}
	return nil
}

// RowsAtLeast returns how many rows there are, or a lower bound if the table is a long stream.
func (in *Instances) RowsAtLeast() (count int, isExact bool) { return in.sampledRows, !in.isPartial }

// Header returns the row of headings.
func (in *Instances) Header() Row { return in.header }

// WarnOfHeading adds a warning if the table has a column with that heading.
func (in *Instances) WarnOfHeading(heading, message string) {
	if found := in.columnsLike(heading); found != nil {
		in.warn(&in.header, found[0], "%s", message)
	}
}

// RowFault returns an error about the whole of an instance's row.
func (in *Instances) RowFault(instance *Instance, message string) *Fault {
	return in.faultAt(&instance.Row, 0, "%s", message)
}

// CellFault returns an error that says what the cell of an input holds, and then
// what came of it. It may be called while rows are being read.
func (in *Instances) CellFault(instance *Instance, input int, cause string) *Fault {
	i := in.taken[input]
	return in.faultAt(&instance.Row, i, "%s: %s", in.describeCell(instance.Line, i, instance.Values[input]), cause)
}
