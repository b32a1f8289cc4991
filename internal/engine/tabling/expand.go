package tabling

import (
	"cmp"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
)

// open tries the facts on a new call, and then the rules, the heaviest first.
// After a rule that waits for other tables, the rest wait for what it finds.
func (e *engine) open(t int32) {
	p := e.calleeOf(t)
	args := e.callOf(t)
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
		if waiting && !e.urgent(x.clause, p.level) {
			l.deferred = append(l.deferred, x)
			continue
		}
		e.expand(x)
		waiting = waiting || e.waits(x.clause)
	}
	slices.Reverse(l.deferred[deferred:])
	e.expansions = rules
}

// heavierFirst puts facts first. Of equally heavy rules, one that needs no table leads.
func (e *engine) heavierFirst(x, y expansion) int {
	a, b := x.clause, y.clause
	return cmp.Or(
		falseFirst(a.leaves > a.weak, b.leaves > b.weak),
		cmp.Compare(e.rank(b.bound), e.rank(a.bound)),
		falseFirst(e.waits(a), e.waits(b)),
		cmp.Compare(a.number(), b.number()))
}

func falseFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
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
func (e *engine) urgent(c *clause, level int32) bool {
	switch {
	case e.options.NoPruning:
		return true
	case e.options.Forest:
		return false
	case !e.waits(c):
		return !c.raises
	}
	return !e.all.builds && c.recursesAt(level)
}

// enter starts to answer table t in a space with that many cells for a clause,
// and returns the arguments of the call.
func (e *engine) enter(t int32, cells int) []intern.Term {
	e.owner = t
	e.stack = e.stack[:0]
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
		e.matchHead(args, s.facts.Row(i), s.similarity, func(similarity degree.Degree) { e.applyFact(s.definition, i, similarity) })
		if e.err != nil {
			return
		}
	}
}

func (e *engine) applyFact(d *definition, i int32, similarity degree.Degree) {
	degree, err := e.weaken(similarity, d.degrees[i])
	if err != nil {
		e.stop(err)
		return
	}
	var rule *program.Rule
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

// expand is the tabulation paper's Rule 1, Root Expansion:
// it runs a rule that can improve the table.
func (e *engine) expand(x expansion) {
	c := x.clause
	e.matchHead(e.enter(x.table, c.cells), c.head, x.similarity, func(similarity degree.Degree) {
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
func (e *engine) matchHead(args, head []intern.Term, similarity degree.Degree, found func(degree.Degree)) {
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
// It is the condition of Root Expansion, which the paper prints inverted.
func (e *engine) improves(bound degree.Degree) bool {
	if e.isBottom(bound) || e.floor != nil && !e.leq(*e.floor, bound) {
		return false
	}
	cover := e.tables[e.owner].cover
	return cover == none || e.options.NoPruning || e.mayRise(&e.answers[cover], bound)
}
