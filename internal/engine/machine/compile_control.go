package machine

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// noBarrier is the slot of an opCallTerm whose cuts are local.
const noBarrier = 1<<32 - 1

// maxNesting is how deep the compiler looks into nested control constructs for
// better code. Looking at every level would take quadratic time.
const maxNesting = 8

// control compiles a control construct. Its paths set different variables, so
// those that the rest of the rule needs are made before it.
func (c *compiler) control(g *program.Goal, control builtin.Control) {
	args := ast.Args(g.Term)
	switch control {
	case builtin.Call:
		c.callTerm(g.Place.Pos, g.Place.Arg(0), args...).count = 1
		return
	case builtin.Similar:
		c.emit(&instr{op: opSimilar, terms: c.terms(args...)})
		return
	}
	if c.followed {
		c.nesting++
		defer func() { c.nesting-- }()
		if c.nesting < maxNesting {
			c.fresh(c.create(c.escaping(g.Term)))
		} else if c.nesting == maxNesting {
			c.fresh(c.create(idsOf(g.Term)))
		}
	}
	if control == builtin.TruthDegree {
		// It also takes answers from derivations that stop short of their variables.
		c.fresh(c.create(idsOf(args[1])))
	}
	followed := c.followed
	start := c.checkpoint()
	c.followed = false
	c.depth++
	switch control {
	case builtin.Or:
		c.or(g)
	case builtin.IfThen:
		c.ifThenElse(g, args, g.Place, nil)
	default:
		c.searching(g, control)
	}
	c.depth--
	c.followed = followed
	c.forget(start)
}

func (c *compiler) fresh(template []cell) {
	if template != nil {
		c.emit(&instr{op: opFresh, terms: terms{template: template}})
	}
}

func (c *compiler) callTerm(pos ast.Pos, place ast.Place, goalAndArgs ...ast.Term) *instr {
	return c.emit(&instr{op: opCallTerm, slot: noBarrier, terms: c.terms(goalAndArgs...), details: &details{pos: pos, place: place}})
}

// barrier returns the slot that a cut at this point finds its barrier in.
func (c *compiler) barrier() uint32 {
	if c.mark.op == opLabel {
		c.mark.op, c.mark.slot = opMark, c.newSlots(2)
	}
	c.mark.count++
	return c.mark.slot
}

// known reads an argument of a control construct, unless what it reads as
// depends on the bindings at run time.
func (c *compiler) known(t ast.Term, place ast.Place) (program.Formula, bool) {
	p := c.image.source
	f, err := p.Formula(t, place)
	if err != nil {
		return nil, false
	}
	for g := range goals(f) {
		symbol, _ := ast.SymbolOf(g.Term)
		_, isBuiltin := p.Builtin(symbol)
		mayBeDegree := p.HasDegreeShape(symbol) || !p.Lattice.Numeric && !isBuiltin && p.Predicate(symbol) == nil
		if g.Late || mayBeDegree && !ast.Ground(g.Term) {
			return nil, false
		}
	}
	return f, true
}

// branch compiles a formula whose cuts are those of the code around it.
func (c *compiler) branch(t ast.Term, place ast.Place) {
	start := c.checkpoint()
	if f, ok := c.known(t, place); ok {
		c.enter(f)
	} else {
		c.checkDepth()
		c.callTerm(place.Pos, place, t).slot = c.barrier()
	}
	c.forget(start)
}

func (c *compiler) or(g *program.Goal) {
	args := ast.Args(g.Term)
	if parts, ok := ast.Match(args[0], "->", 2); ok {
		c.ifThenElse(g, parts, g.Place.Arg(0), args[1])
		return
	}
	if _, isVar := args[0].(ast.Var); isVar && c.current != g {
		// It is an if-then-else after all if the variable is bound to an arrow.
		c.callTerm(g.Place.Pos, g.Place, g.Term).slot = c.barrier()
		return
	}
	second := &instr{op: opDrop}
	c.emit(&instr{op: opEither, alt: second})
	c.branch(args[0], g.Place.Arg(0))
	c.emit(second)
	c.branch(args[1], g.Place.Arg(1))
}

// ifThenElse compiles g, whose arrow has the given parts and place. Otherwise may be nil.
func (c *compiler) ifThenElse(g *program.Goal, parts []ast.Term, place ast.Place, otherwise ast.Term) {
	start := c.checkpoint()
	failed := &instr{}
	if tests, ok := c.onlyTests(parts[0], place.Arg(0)); ok {
		c.emit(&instr{op: opIf, alt: failed, test: c.tests(tests)})
	} else {
		failed.op = opDrop
		c.search(g, parts[0], place.Arg(0), search{}, failed)
		c.emit(&instr{op: opCommit})
		c.emit(&instr{op: opWeaken})
	}
	c.branch(parts[1], place.Arg(1))
	c.forget(start)
	c.emit(failed)
	if otherwise == nil {
		c.emit(&instr{op: opFailure})
	} else {
		c.branch(otherwise, g.Place.Arg(1))
	}
}

// search compiles the inner search of g for t. What is emitted next takes its answers.
func (c *compiler) search(g *program.Goal, t ast.Term, place ast.Place, s search, exhausted *instr) {
	s.answer = &instr{}
	c.emit(&instr{op: opSearch, alt: exhausted, details: &details{pos: g.Place.Pos, search: s}})
	if f, ok := c.known(t, place); ok {
		mark := c.mark
		c.mark = c.emit(&instr{})
		c.followed = true
		c.enter(f)
		c.mark, c.followed = mark, false
	} else {
		c.callTerm(g.Place.Pos, place, t)
	}
	c.emit(s.answer)
	c.checkDepth()
}

// searching compiles the constructs that do nothing but search for one argument.
func (c *compiler) searching(g *program.Goal, control builtin.Control) {
	args := ast.Args(g.Term)
	start := c.checkpoint()
	exhausted := &instr{op: opDrop}
	// inner ends at the code for the end of the search.
	inner := func(arg int, s search, answer opcode, operands ...ast.Term) {
		c.search(g, args[arg], g.Place.Arg(arg), s, exhausted)
		c.emit(&instr{op: answer, terms: c.terms(operands...)})
		c.emit(&instr{op: opReturn})
		c.forget(start)
		c.emit(exhausted)
	}
	switch control {
	case builtin.Once:
		inner(0, search{}, opCommit)
		c.emit(&instr{op: opFailure})
	case builtin.Not:
		inner(0, search{}, opRefute)
		c.give(c.image.source.Lattice.Top)
	case builtin.Plus:
		inner(0, search{}, opYield)
		c.emit(&instr{op: opBacktrack})
	case builtin.TruthDegree:
		inner(0, search{reports: true, exact: true}, opReport, args[1])
		exhausted.op = opReported
	case builtin.Findall:
		inner(1, search{collects: true}, opCollect, args[0])
		listAndTail := append(args[2:len(args):len(args)], ast.Nil)[:2]
		exhausted.op, exhausted.terms, exhausted.details = opGather, c.terms(listAndTail...), &details{pos: g.Place.Pos}
	default:
		handler := &instr{op: opCatch}
		inner(0, search{reports: true, handler: handler}, opYield)
		c.emit(&instr{op: opBacktrack})
		c.emit(handler).terms = c.terms(args[1])
		mark := c.mark
		c.mark = c.emit(&instr{})
		c.branch(args[2], g.Place.Arg(2))
		c.mark = mark
	}
}
