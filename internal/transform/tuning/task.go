package tuning

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// DefaultSteps is the step limit of one run of one test. It is below that of a
// query, since a search may meet many substitutions under which a test never ends.
const DefaultSteps = 10_000_000

// A task is a program with its tests and its symbols. Once the search has begun,
// it is safe for concurrent use.
//
// A substitution is a slice with a value for each symbol. That of a symbolic
// connective holds, in its first word, an index into [symbol.connectives].
type task struct {
	Options
	source *program.Program
	// lattice has no formulas.
	lattice *degree.Lattice
	tests   []Test
	heldOut []bool
	// libraryTests are enough of the tests to bring in the library predicates that any of them calls.
	libraryTests []Test
	symbols      []symbol
	// numbers are the places of the symbols.
	numbers map[ast.Symbol]int
	// reals is nil unless the degrees include a range of real numbers.
	reals    *reals
	warnings []*ast.Diagnostic

	// derivations are those of the tests, with all symbols open.
	derivations []*derivation
	// derivationSteps is the step limit of a symbolic derivation.
	derivationSteps int64
	instances       instanceCache
	// skipped says that some substitution was passed over, since a test reached a limit or time ran out.
	skipped atomic.Bool
}

type symbol struct {
	ast.Symbol
	candidates []degree.Degree
	// connectives is nil for a symbolic degree.
	connectives []*degree.Connective
	// start is the value that the search sets out from.
	start degree.Degree
	// continuous says that it takes values between and beyond its candidates.
	continuous bool
}

func newTask(p *program.Program, tests []Test, options Options) (*task, error) {
	t := &task{Options: options, source: p, lattice: symbolic.Base(p.Lattice), numbers: map[ast.Symbol]int{}}
	t.Limits.Steps = cmp.Or(t.Limits.Steps, DefaultSteps)
	t.tests = slices.Concat(tests, similarityPreconditions(p))
	t.reals = realsOf(t.lattice)
	err := t.check(tests)
	if err != nil {
		return nil, err
	}
	t.heldOut, err = holdOut(t.tests, options.Holdout, options.Seed)
	if err != nil {
		return nil, err
	}
	if err := t.checkGoals(); err != nil {
		return nil, err
	}
	return t, t.findSymbols()
}

func (t *task) checkGoals() error {
	p, err := t.source.Reread(nil, symbolic.Tuning, true)
	if err != nil {
		return err
	}
	goals := make([]program.Formula, len(t.tests))
	for i, test := range t.tests {
		query, err := p.NewQuery(test.Goal, test.Place)
		if err != nil {
			return err
		}
		goals[i] = query.Formula
		if linked := p.WithLibrary(query.Formula); linked != p {
			p = linked
			t.libraryTests = append(t.libraryTests, test)
		}
	}
	t.warnings = p.Undefined(goals...)
	return nil
}

func (t *task) check(tests []Test) error {
	l := t.lattice
	switch err := t.source.NeedLogic(); {
	case err != nil:
		return err
	case len(tests) == 0:
		return errors.New("there is no test to tune the program to")
	case l.Tuning.Distance == nil:
		return fmt.Errorf("the lattice %s has no distance/3, by which tuning measures; define one, as in distance(X, Y, D) :- D is abs(X - Y)", l.Name)
	case t.Continuous && t.reals == nil && !(l.Numeric && l.Listed() != nil):
		return fmt.Errorf("continuous tuning needs a lattice of numbers, and the degrees of %s are no range of them", l.Name)
	case !(t.Cut >= 0):
		return fmt.Errorf("got %v for the deviation to stop at, want a number from 0", t.Cut)
	}
	return nil
}

func (t *task) findSymbols() error {
	uses := t.source.Symbols()
	for _, test := range t.tests {
		for s := range symbolic.InTerm(test.Goal) {
			uses = append(uses, program.SymbolUse{Symbol: s, Place: test.Place})
		}
	}
	for _, use := range uses {
		if _, seen := t.numbers[use.Symbol]; seen {
			continue
		}
		newSymbol := t.newDegree
		if use.Arity > 0 {
			newSymbol = t.newConnective
		}
		s := newSymbol(use.Symbol)
		if len(s.candidates) == 0 {
			return program.Fault(use.Place, symbolic.NeedCandidates(t.lattice, use.Symbol).Error())
		}
		t.numbers[use.Symbol] = len(t.symbols)
		t.symbols = append(t.symbols, s)
	}
	if len(t.symbols) == 0 {
		t.warnings = append(t.warnings, &ast.Diagnostic{Message: "there is nothing to tune: write #w for a degree, or #&c for a connective, that is to be found"})
	}
	return nil
}

// newDegree returns a symbolic degree, which starts at its middle candidate.
func (t *task) newDegree(name ast.Symbol) symbol {
	s := symbol{Symbol: name, continuous: t.Continuous && t.reals != nil}
	s.candidates, _ = t.lattice.Tuning.Degrees(name.Name[1:]) // the caller reports it if none is left
	if s.continuous {
		s.candidates = t.reals.grid(s.candidates)
	} else if t.Continuous {
		s.candidates = t.lattice.Listed()
	}
	if len(s.candidates) > 0 {
		s.start = s.candidates[len(s.candidates)/2]
	}
	return s
}

// newConnective returns a symbolic connective, which starts at a default
// connective if one is a candidate, and else at the first.
func (t *task) newConnective(name ast.Symbol) symbol {
	s := symbol{Symbol: name, connectives: symbolic.Candidates(t.lattice, name)}
	for i, c := range slices.Backward(s.connectives) {
		if c.Name == t.lattice.And || c.Name == t.lattice.Or {
			s.start.A = uint64(i)
		}
	}
	for i := range s.connectives {
		s.candidates = append(s.candidates, degree.Degree{A: uint64(i)})
	}
	return s
}

// start returns the substitution that the search sets out from.
func (t *task) start() []degree.Degree {
	values := make([]degree.Degree, len(t.symbols))
	for i, s := range t.symbols {
		values[i] = s.start
	}
	return values
}

// substitution spells out the values of the symbols.
func (t *task) substitution(values []degree.Degree) symbolic.Values {
	spelt := symbolic.Values{}
	for i, s := range t.symbols {
		if s.connectives != nil {
			spelt[s.Symbol] = ast.Atom(s.connectives[values[i].A].Name)
		} else {
			spelt[s.Symbol] = t.lattice.Source(values[i])
		}
	}
	return spelt
}

// distance is that of the lattice, if it is one that can be summed.
func (t *task) distance(expected, got degree.Degree) (float64, error) {
	d, err := t.lattice.Tuning.Distance(expected, got)
	if err == nil && !(d >= 0 && d < math.Inf(1)) {
		show := func(d degree.Degree) string { return t.source.Show(t.lattice.Source(d)) }
		err = fmt.Errorf("that of %s and %s is %v, and a distance is a finite number from 0", show(expected), show(got), d)
	}
	return d, err
}
