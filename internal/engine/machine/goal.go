package machine

import (
	stdcontext "context"
	"maps"
	"math"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// A Goal is a compiled query. It is safe for concurrent use.
type Goal struct {
	image *image
	// names are those that the query adds to the image's.
	names     names
	code      *rule
	vars      []ast.Var
	oversized bool
}

// Prepare compiles a query that takes so many inputs. Those are the variables
// whose IDs follow the IDs of q.Vars, which must not list them.
func (p *Program) Prepare(q *program.Query, inputs int) *Goal {
	variant := p.plain
	if comparesAges(q.Term) {
		variant = p.ordered
	}
	im := variant()
	g := &Goal{image: im, names: im.names.extend(), vars: q.Vars}
	c := &compiler{image: im, names: &g.names}
	g.code = c.goal(q.Formula, len(q.Vars)+inputs, false)
	g.oversized = im.oversized || c.oversized
	return g
}

// Query returns a machine that is about to run q.
func (p *Program) Query(ctx stdcontext.Context, q *program.Query, options Options) *Machine {
	return p.Prepare(q, 0).Start(ctx, options, nil)
}

// Start returns a machine that is about to run g, with a ground term for each input.
// The next start costs least if the machine is given back with [Machine.Release].
func (g *Goal) Start(ctx stdcontext.Context, options Options, inputs []ast.Term) *Machine {
	m, reused := g.image.idle.Get().(*Machine)
	if !reused {
		m = newMachine(g.image)
	}
	m.adoptNames(g)
	m.vars = g.vars
	m.libraryCall = ast.Pos{}
	m.configure(ctx, options)

	ground := len(g.image.ground)
	m.registers = registers{old: ground, pollAt: min(pollEvery, m.maxSteps)}
	slots := m.open(g.code.slots)
	for i := range g.vars {
		slots[i] = m.newVariable()
	}
	for i, input := range inputs {
		slots[len(g.vars)+i] = m.importGround(input)
	}
	m.collectAt = len(m.heap) + int(min(nursery, m.maxMemory/cellSize))
	m.pushChoice(&g.image.halt, 0)
	m.pushFrame(&g.image.answer, 0, 0)
	if !options.Zeros {
		m.flags |= absorbing | quiet
	}
	if options.Threshold == nil {
		m.flags |= lenient
	}
	m.barrier = m.currentBarrier()
	m.next = g.code.body
	if g.oversized {
		m.next = m.stop(limit.ErrMemory)
	}
	return m
}

const (
	// firstCells is the room on a new heap. Many queries need no more.
	firstCells = 128
	// maxIdleBytes bounds what a machine that waits for its next query holds on
	// to, besides its copy of the ground terms.
	maxIdleBytes = 8 << 20
	// maxIdleNameBytes bounds the names that it keeps of earlier queries.
	maxIdleNameBytes = 16 << 10
)

func newMachine(im *image) *Machine {
	p := im.source
	m := &Machine{image: im, names: im.names.extend()}
	m.settings = settings{
		lattice: p.Lattice, top: p.Lattice.Top, bottom: p.Lattice.Bottom, reals: p.Lattice.Reals,
		occursCheck: p.Flags.OccursCheck,
	}
	if p.Flags.FailureSteps {
		m.failureStep = 1
	}
	m.heap = append(make([]cell, 0, len(im.ground)+firstCells), im.ground...)
	m.frames = make([]frame, 8)
	return m
}

func (m *Machine) configure(ctx stdcontext.Context, options Options) {
	m.ctx = ctx
	m.options = options
	limits := budget.Effective(options.Limits)
	m.maxSteps = limits.Steps
	m.maxMemory = min(limits.Memory, maxBytes)
	m.maxRoom = math.MaxInt32
}

// adoptNames makes the machine number names as the code of g does. It keeps the
// names of earlier queries, and what it has cached about them, where it can.
func (m *Machine) adoptNames(g *Goal) {
	fits := m.namesOf == g || len(g.names.texts) == 0
	if fits && m.names.bytes <= maxIdleNameBytes {
		return
	}
	m.namesOf = g
	m.names = g.names
	m.names.texts = slices.Clone(g.names.texts)
	m.names.ids = maps.Clone(g.names.ids)
	m.shapes = shapes{}
	m.similarities = nil
}

// Spent reports whether it is known that the answer just found is the last, and
// that the end of the search would take no more steps.
func (m *Machine) Spent() bool { return len(m.choices) == 1 && m.owed == m.choices[0].owed }

// Release ends the query, and lets a later one use the machine. The caller must not.
func (m *Machine) Release() {
	ground := len(m.image.ground)
	held := sizeOf[cell](cap(m.heap)-2*ground+cap(m.slots)+cap(m.bag)+cap(m.items)) + sizeOf[uint32](cap(m.trail)) +
		sizeOf[frame](cap(m.frames)) + sizeOf[choice](cap(m.choices)) + int64(m.names.bytes)
	if held > maxIdleBytes || m.err != nil {
		return
	}
	m.heap = m.heap[:ground]
	m.trail = m.trail[:0]
	m.choices = m.choices[:0]
	m.bag = m.bag[:0]
	m.results = m.results[:0]
	m.ctx = nil
	m.image.idle.Put(m)
}
