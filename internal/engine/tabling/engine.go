package tabling

import (
	"errors"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// none stands for no table, answer or frame.
const none = -1

// An engine is one tabulation.
type engine struct {
	compiler
	tableSet
	agenda
	evaluator
	options Options
	meter   *budget.Meter
	// goal is nil, and root is none, if the whole model is wanted.
	goal program.Formula
	root int32
	// all has the traits of all the clauses together.
	all traits
	// floor is the threshold, where no lower degree can lead to an answer.
	floor *degree.Degree
	// settles says that the goal's answers are final when published; finals counts them.
	settles   bool
	finals    int
	lastFinal degree.Degree

	// owner is the table that the running clause answers.
	owner int32
	// sources says, for each leaf's register, where its degree came from.
	sources []int32
	// spilled and spilledSources keep registers that are to be put back.
	spilled        []degree.Degree
	spilledSources []int32
	// stack holds the arguments of the operations under way; row is scratch.
	stack, row []intern.Term
	expansions []expansion
	store      builtin.Store[intern.Term]
	heads      intern.Matcher
	pairs      intern.Matcher

	domain
	forest *forestBuilder
	proofs map[int32][]support
	// equations holds the latest derivation of each answer that is rising slowly.
	equations map[int32]*equation
	// restarted says that goals made at run time have been added to the call graph.
	restarted bool
	// err ends the work.
	err error
}

// What a register's degree came from, if not from the answer with that number.
const (
	pending  = -1 - iota // the leaf has not run
	computed             // a fact, a built-in or another test
	absent               // no answer, so bottom
	untaken              // another branch was taken
)

// errEnough ends the work when the rest of it cannot change the result.
var errEnough = errors.New("the answers that are wanted are final")

func newEngine(p *program.Program, meter *budget.Meter, options Options) *engine {
	e := &engine{compiler: newCompiler(p, options.Forest || options.Proofs), options: options, meter: meter, root: none}
	e.store = e.ForBuiltins()
	e.heads = intern.Matcher{Space: e.Space, Relation: p.Similarity, Step: e.step, Constants: e.constants}
	e.pairs = intern.Matcher{Space: e.Space, Relation: p.Equations, Step: e.step, Constants: e.constants}
	return e
}

// analyze compiles what is new, and decides from the laws how to schedule it all.
func (e *engine) analyze() error {
	if err := e.compileAll(); err != nil {
		return err
	}
	levels, err := stratify(e.predicates)
	if err != nil {
		return err
	}
	e.agenda = agenda{levels: make([]level, levels)}
	for _, p := range e.predicates {
		p.openSize = 0
		for c := range p.eachClause() {
			e.levels[p.level].rises = e.levels[p.level].rises || c.rises && c.recursesAt(p.level)
			e.all.include(c.traits)
		}
	}
	for _, o := range e.ops {
		if o.kind == callOp {
			o.facts = e.plainFacts(o.callee)
		}
	}
	e.floor = nil
	e.settles = false
	if e.lattice.Total && !e.all.rises && !e.all.exact && !e.options.NoPruning {
		e.floor = e.options.Threshold
		e.settles = e.ranksExactly()
	}
	return nil
}

func (t *traits) include(other traits) {
	t.rises = t.rises || other.rises
	t.exact = t.exact || other.exact
	t.builds = t.builds || other.builds
	t.guesses = t.guesses || other.guesses
	t.inspects = t.inspects || other.inspects
}

func (c *clause) recursesAt(level int32) bool {
	return slices.ContainsFunc(c.calls, func(call edge) bool { return call.to.level == level })
}

// clear forgets all tables.
func (e *engine) clear() {
	e.tableSet = tableSet{}
	e.err = nil
	e.finals = 0
	e.equations = map[int32]*equation{}
	if e.options.Forest {
		e.forest = newForestBuilder(e)
	}
	if e.options.Proofs {
		e.proofs = map[int32][]support{}
	}
}

// work does what the agenda holds, lowest level first.
func (e *engine) work() {
	for len(e.active) > 0 && e.err == nil {
		e.stack = e.stack[:0]
		switch l := &e.levels[e.active[0].id]; {
		case l.next < len(l.tasks):
			e.do(l.take())
		case len(l.answers) > 0:
			e.publish(l.answers.pop(), l)
		case len(l.deferred) > 0:
			last := len(l.deferred) - 1
			x := l.deferred[last]
			l.deferred = l.deferred[:last]
			e.expand(x)
		default:
			l.active = false
			e.active.pop()
		}
	}
}

func (l *level) take() task {
	t := l.tasks[l.next]
	l.next++
	if l.next == len(l.tasks) {
		l.tasks = l.tasks[:0]
		l.next = 0
	}
	return t
}

func (e *engine) do(t task) {
	if t.wakes {
		e.frames[t.id].waiting = false
		e.test(e.resume(t.id))
	} else {
		e.open(t.id)
	}
}

// progressEvery is the number of steps between reports.
const progressEvery = 1 << 14

// step counts one step, and reports whether the work goes on.
func (e *engine) step() bool {
	if e.err != nil {
		return false
	}
	e.err = e.meter.Step()
	if e.meter.Steps()%progressEvery == 0 && e.options.Observer != nil {
		e.options.Observer.Observe(e.meter.Steps(), len(e.tables), len(e.answers))
	}
	return e.err == nil
}

func (e *engine) progress() Progress { return Progress{e.meter.Steps(), len(e.tables), len(e.answers)} }

func (e *engine) stop(err error) {
	if e.err == nil {
		e.err = err
	}
}

// placed gives an error that the program raised the place of n.
func placed(err error, n *node) error {
	if thrown, ok := errors.AsType[*builtin.Thrown](err); ok && thrown.Pos == (ast.Pos{}) {
		thrown.Pos = n.place.Pos
	}
	return err
}
