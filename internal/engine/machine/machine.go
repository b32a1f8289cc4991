package machine

import (
	stdcontext "context"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// Options say which answers a query wants, as those of package reference do.
type Options struct {
	Zeros     bool
	Threshold *degree.Degree
	Limits    limit.Limits
}

// A Machine runs one query at a time. It is not safe for concurrent use.
type Machine struct {
	registers
	stacks
	settings
	weakState
	selection
	scratch

	image *image
	// names start with those of the goal namesOf.
	names   names
	namesOf *Goal
	// vars are those of the query, which are the first on the heap after the ground terms.
	vars []ast.Var
	// next is where to go on; nil is to backtrack.
	next *instr
	// err is what stopped the machine, fault the error of the test that has just
	// failed, and thrown the error on its way to a handler.
	err, fault error
	thrown     *builtin.Thrown
	// libraryCall is the place of the latest call of the library's shared code.
	libraryCall ast.Pos

	collector collector
	shapes    shapes
}

type registers struct {
	context
	// given is the degree that was last given to a frame.
	given degree.Degree
	// frame waits for the running formula, whose rule has the slots from env to envTop.
	frame       int32
	env, envTop uint32
	// The fences are those of the newest choice point.
	frameFence int32
	slotFence  uint32
	// search is the choice point at the bottom of the running search.
	search  int32
	barrier barrier

	// total counts all steps, and offPath those that are not in this derivation.
	total, offPath int64
	// owed counts the steps of rules that look-ahead has ruled out. Backtracking
	// to a choice point adds what has come to be owed since it was made.
	owed int64
	// applications counts the interpretive steps of this derivation.
	applications int64

	// The machine polls when total reaches pollAt, or the heap outgrows collectAt.
	pollAt    int64
	collectAt int
	// The cells below old have survived a collection. live counts those that the
	// last full one kept.
	old, live int
	// walked counts the frames of the long walks since verdicts were last tightened.
	walked int
}

type stacks struct {
	heap  []cell
	trail []uint32
	// slots and frames are indexed by registers. verdicts goes with frames.
	slots    []cell
	frames   []frame
	verdicts []verdict
	choices  []choice
	// bag holds the terms of results.
	bag     []cell
	results []result
}

// settings are the parts of the program and the options that steps look at.
type settings struct {
	lattice            *degree.Lattice
	top, bottom        degree.Degree
	reals, occursCheck bool
	// failureStep is the number of steps of a call that matches no head.
	failureStep int64
	// and is the default &, once it has been needed.
	and *connective

	ctx                 stdcontext.Context
	options             Options
	maxSteps, maxMemory int64
	// maxRoom is the most cells between collections.
	maxRoom int64
}

// scratch is room that one operation uses and the next may overwrite.
type scratch struct {
	operands, todo, suspended, items []cell
	places                           []int
	text                             []byte
	keyed                            []keyed
	pairs                            []pair
	patches                          []patch
	visits, longVisits               []visit
	twoDegrees                       [2]degree.Degree
	manyDegrees                      []degree.Degree
	candidate                        builtin.Cursor
}

// queryFrame takes the answers of the query. The frame before it is unused.
const queryFrame = 1

func (m *Machine) compiler() *compiler { return &compiler{image: m.image, names: &m.names} }

// enterGoal starts a compiled goal. Its arguments are not in slots.
func (m *Machine) enterGoal(r *rule, args []cell) *instr {
	copy(m.open(r.slots), args)
	return r.body
}

func (m *Machine) queryVariable(i int) cell { return cell(len(m.image.ground) + i) }

// Next finds the next answer, and returns its degree. An error is a
// *[builtin.Thrown], a [limit.Error] or that of the context, and ends the query.
func (m *Machine) Next() (d degree.Degree, found bool, err error) {
	if m.total == 0 && m.err == nil {
		m.err = m.ctx.Err()
	}
	if m.err != nil {
		m.next = m.stop(m.err)
	}
	last := m.run(m.next)
	if m.total > m.maxSteps {
		m.total = m.maxSteps
		last = m.stop(limit.ErrSteps)
	}
	if last.op == opHalt || m.err != nil {
		m.next = &m.image.halt
		if m.err != nil {
			m.stacks = stacks{}
		}
		return degree.Degree{}, false, m.err
	}
	m.next = nil
	return m.given, true, nil
}

func (m *Machine) stop(err error) *instr {
	m.err = err
	return &m.image.halt
}

// Bindings returns those of the answer just found, as [subst.Present] gives them.
func (m *Machine) Bindings() []ast.Binding {
	bindings, _ := subst.Present(m.vars, m.Values())
	return bindings
}

// Values returns the value of each variable of the query, as [subst.Present]
// takes them. What they share in the machine they share as terms. They are
// whole unless [Machine.Err] then returns an error.
func (m *Machine) Values() []ast.Term {
	values := make([]ast.Term, len(m.vars))
	for i, v := range m.vars {
		if v.Name == "" || v.Name[0] != '_' {
			values[i] = m.export(m.queryVariable(i), i)
		}
	}
	return values
}

// Err returns the error that has ended the query, if one has.
func (m *Machine) Err() error { return m.err }

// Steps returns the length of the derivation of the answer just found.
func (m *Machine) Steps() int { return int(m.steps()) }

// InterpretiveSteps returns the number of connectives that it applied.
func (m *Machine) InterpretiveSteps() int { return int(m.applications) }

// TotalSteps returns all the steps so far, dead ends included.
func (m *Machine) TotalSteps() int64 { return m.total }
