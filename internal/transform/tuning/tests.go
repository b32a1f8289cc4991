package tuning

import (
	"errors"
	"fmt"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Test is a goal with the degree that its first answer should have, or else a
// precondition: a goal that must be above bottom.
type Test struct {
	// Goal has its variables numbered as the parser numbers them.
	Goal         ast.Term
	Place        ast.Place
	Expected     degree.Degree
	Precondition bool
	// File and Line say where it was read.
	File string
	Line int
	// Row, if not nil, returns the place of the row of a table that it comes from.
	Row func() ast.Pos
}

// fault returns an error about a test.
func (t *Test) fault(format string, args ...any) *ast.Diagnostic {
	pos := t.Place.Pos
	if t.Row != nil {
		pos = t.Row()
	}
	return &ast.Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...)}
}

// MaxFaults is how many malformed tests are reported at once.
const MaxFaults = 10

// ReadTests reads a file of tests, "Degree -> Goal.", and preconditions, "Goal."
func ReadTests(p *program.Program, file *ast.File) ([]Test, error) {
	clauses, err := p.ParseClauses(file)
	if err != nil {
		return nil, err
	}
	var tests []Test
	var faults []error
	line, counted := 1, 0
	for _, clause := range clauses {
		start := clause.Where().Pos.Offset
		line += strings.Count(file.Text[counted:start], "\n")
		counted = start
		test, err := readTest(p, clause)
		test.File, test.Line = file.Name, line
		if err == nil {
			tests = append(tests, test)
		} else if len(faults) < MaxFaults {
			faults = append(faults, err)
		}
	}
	return tests, errors.Join(faults...)
}

func readTest(p *program.Program, clause ast.Clause) (Test, error) {
	switch c := clause.(type) {
	case *ast.Rewrite:
		lattice := symbolic.Base(p.Lattice)
		expected, ok := lattice.Read(c.Left)
		if !ok {
			return Test{}, program.Fault(c.Arg(0), fmt.Sprintf("malformed test: it expects %s, which is not a degree of the lattice %s; want %s",
				p.Show(c.Left), lattice.Name, lattice.Members))
		}
		return Test{Goal: c.Right, Place: c.Arg(1), Expected: expected}, nil
	case *ast.Rule:
		if c.Body == nil && c.Weight == nil {
			return Test{Goal: c.Head, Place: c.Arg(0), Precondition: true}, nil
		}
	}
	return Test{}, program.Fault(clause.Where(),
		"malformed test: want Degree -> Goal., as in 0.8 -> good(ritz)., or a goal alone for a precondition; rules, equations and directives go in the program")
}

// similarityPreconditions returns FASILL's precondition for each symbolic equation.
func similarityPreconditions(p *program.Program) (tests []Test) {
	for _, equation := range p.Stated {
		if symbolic.Occurs(equation.Degree) {
			tests = append(tests, Test{Goal: equation.Degree, Place: equation.Arg(2), Precondition: true})
		}
	}
	return tests
}
