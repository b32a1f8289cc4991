package tabling

import (
	"cmp"
	"errors"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/budget"
	"github.com/fuzzpe/fuzzpe/internal/builtin"
	"github.com/fuzzpe/fuzzpe/internal/core"
	"github.com/fuzzpe/fuzzpe/internal/intern"
	"github.com/fuzzpe/fuzzpe/internal/truth"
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
	goal core.Formula
	root int32
	// all has the traits of all the clauses together.
	all traits
	// floor is the threshold, where no lower degree can lead to an answer.
	floor *truth.Degree
	// settles says that the goal's answers are final when published; finals counts them.
	settles   bool
	finals    int
	lastFinal truth.Degree

	// owner is the table that the running clause answers.
	owner int32
	// sources says, for each leaf's register, where its degree came from.
	sources []int32
	// spilled and spilledSources keep registers that are to be put back.
	spilled        []truth.Degree
	spilledSources []int32
	// stack holds the arguments of the operations under way; row is scratch.
	stack, row []intern.Term
	expansions []expansion
	store      builtin.Store[intern.Term]
	heads      intern.Matcher
	pairs      intern.Matcher

	domain
	forest *forester
	proofs map[int32][]support
	// equations holds the latest derivation of each answer that is rising slowly.
	equations map[int32]*equation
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

func newEngine(p *core.Program, meter *budget.Meter, options Options) *engine {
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
	e.floor, e.settles = nil, false
	if e.lattice.Total && !e.all.rises && !e.all.exact && !e.options.NoPruning {
		e.floor, e.settles = e.options.Threshold, e.ranksExactly()
	}
	return nil
}

func (t *traits) include(other traits) {
	t.rises, t.exact, t.builds = t.rises || other.rises, t.exact || other.exact, t.builds || other.builds
	t.guesses = t.guesses || other.guesses
}

func (c *clause) recursesAt(level int32) bool {
	return slices.ContainsFunc(c.calls, func(call edge) bool { return call.to.level == level })
}

// clear forgets all tables.
func (e *engine) clear() {
	e.tableSet, e.err, e.finals, e.equations = tableSet{}, nil, 0, map[int32]*equation{}
	if e.options.Forest {
		e.forest = newForester(e)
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
	if l.next++; l.next == len(l.tasks) {
		l.tasks, l.next = l.tasks[:0], 0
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
	if e.err = e.meter.Step(); e.meter.Steps()%progressEvery == 0 && e.options.Progress != nil {
		e.options.Progress(e.progress())
	}
	return e.err == nil
}

func (e *engine) progress() Progress { return Progress{e.meter.Steps(), len(e.tables), len(e.answers)} }

func (e *engine) stop(err error) {
	if e.err == nil {
		e.err = err
	}
}

// open tries the facts on a new call, and then the rules, the heaviest first.
// After a rule that waits for other tables, the rest wait for what it finds.
func (e *engine) open(t int32) {
	p, args := e.calleeOf(t), e.callOf(t)
	rules := e.expansions[:0]
	for _, s := range p.sources {
		e.tryFacts(t, s)
		for _, g := range s.groups {
			for _, i := range e.Candidates(&g.heads, args) {
				rules = append(rules, expansion{t, g.clauses[i], s.similarity})
			}
		}
	}
	slices.SortStableFunc(rules, e.heavierFirst)
	l, waiting := &e.levels[p.level], false
	deferred := len(l.deferred)
	for _, x := range rules {
		if waiting && !e.urgent(x.clause, rules[0].clause, p.level) {
			l.deferred = append(l.deferred, x)
			continue
		}
		e.expand(x)
		waiting = waiting || e.waits(x.clause)
	}
	slices.Reverse(l.deferred[deferred:])
	e.expansions = rules
}

func (e *engine) heavierFirst(a, b expansion) int {
	return cmp.Or(
		cmp.Compare(min(len(a.clause.calls), 1), min(len(b.clause.calls), 1)),
		cmp.Compare(e.rank(b.clause.bound), e.rank(a.clause.bound)),
		cmp.Compare(a.clause.number(), b.clause.number()))
}

func (c *clause) number() int {
	if c.rule == nil {
		return 0
	}
	return c.rule.Number
}

// waits reports whether a clause calls some table.
func (e *engine) waits(c *clause) bool {
	return slices.ContainsFunc(c.calls, func(call edge) bool { return call.exact != nil || e.plainFacts(call.to) == nil })
}

// urgent reports whether a rule is to be expanded without waiting for a threshold.
// Best-first order needs all the rules of a recursion in place, so one that is
// sure to end does not wait.
func (e *engine) urgent(c, heaviest *clause, level int32) bool {
	switch {
	case e.options.NoPruning:
		return true
	case e.options.Forest:
		return false
	case !e.waits(c):
		return !c.raises || c.bound == heaviest.bound
	}
	return !e.all.builds && c.recursesAt(level)
}

// enter starts to answer table t in a space with that many cells for a clause,
// and returns the arguments of the call.
func (e *engine) enter(t int32, cells int) []intern.Term {
	e.owner, e.stack = t, e.stack[:0]
	e.Reset(cells + int(e.tables[t].vars))
	for _, arg := range e.callOf(t) {
		e.stack = append(e.stack, e.Thaw(arg, cells))
	}
	return e.stack
}

func (e *engine) tryFacts(t int32, s source) {
	if !s.loaded {
		e.load(s.definition)
	}
	args := e.enter(t, 0)
	for _, i := range e.Candidates(&s.facts, args) {
		e.matchHead(args, s.facts.Row(i), s.similarity, func(similarity truth.Degree) { e.applyFact(s.definition, i, similarity) })
		if e.err != nil {
			return
		}
	}
}

func (e *engine) applyFact(d *definition, i int32, similarity truth.Degree) {
	degree, err := e.weaken(similarity, d.degrees[i])
	if err != nil {
		e.stop(err)
		return
	}
	var rule *core.Rule
	if e.recording {
		rule = d.origins[i]
	}
	if !e.improves(degree) {
		e.forest.skip(rule, degree)
	} else if e.step() {
		e.forest.expandFact(rule, degree)
		if id := e.conclude(0, degree); id != none && e.proofs != nil {
			e.support(id, support{rule: rule, similarity: similarity, degree: degree})
		}
	}
}

// expand is the paper's Root Expansion: it runs a rule that can improve the table.
func (e *engine) expand(x expansion) {
	c := x.clause
	e.matchHead(e.enter(x.table, c.cells), c.head, x.similarity, func(similarity truth.Degree) {
		e.begin(c)
		if c.weak > 0 {
			e.registers[0] = similarity
		}
		if bound := e.bound(c); !e.improves(bound) {
			e.forest.skip(c.rule, bound)
		} else if e.step() {
			e.forest.expand(c)
			e.run(c.start)
		}
	})
}

// begin sets the registers of a clause whose leaves are all pending.
func (e *engine) begin(c *clause) {
	e.evaluator.load(&c.circuit)
	e.sources = e.sources[:0]
	for range c.leaves {
		e.sources = append(e.sources, pending)
	}
}

// matchHead calls found for each way in which a call matches a stored head.
func (e *engine) matchHead(args, head []intern.Term, similarity truth.Degree, found func(truth.Degree)) {
	if e.program.Similarity != nil {
		e.heads.Match(args, head, similarity, found)
		return
	}
	mark := e.Mark()
	defer e.Undo(mark)
	for i, arg := range args {
		if !e.Unify(e.Thaw(head[i], 0), arg) {
			return
		}
	}
	found(similarity)
}

// improves reports whether a derivation with that bound can raise its table.
func (e *engine) improves(bound truth.Degree) bool {
	if e.isBottom(bound) || e.floor != nil && !e.leq(*e.floor, bound) {
		return false
	}
	cover := e.tables[e.owner].cover
	return cover == none || e.options.NoPruning || !e.leq(bound, e.answers[cover].degree)
}

// placed gives an error that the program raised the place of n.
func placed(err error, n *node) error {
	if thrown, ok := errors.AsType[*builtin.Thrown](err); ok && thrown.Pos == (ast.Pos{}) {
		thrown.Pos = n.place.Pos
	}
	return err
}
