package machine

import (
	"iter"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// parts yields f and the formulas in it, parents first, but none that is inside
// a part for which skip is true. Unlike [program.Goals], it does not recurse.
func parts(f program.Formula, skip func(*program.Apply) bool) iter.Seq[program.Formula] {
	return func(yield func(program.Formula) bool) {
		for todo := append(make([]program.Formula, 0, 8), f); len(todo) > 0; {
			next := pop(&todo)
			if !yield(next) {
				return
			}
			if apply, ok := next.(*program.Apply); ok && (skip == nil || !skip(apply)) {
				for _, arg := range slices.Backward(apply.Args()) {
					todo = append(todo, arg)
				}
			}
		}
	}
}

func goals(f program.Formula) iter.Seq[*program.Goal] {
	return func(yield func(*program.Goal) bool) {
		for part := range parts(f, nil) {
			if g, ok := part.(*program.Goal); ok && !yield(g) {
				return
			}
		}
	}
}

func (c *compiler) isExact(f program.Formula) bool { return c.image.source.Bound(f).Exact }

// applications returns the interpretive steps that f adds to a derivation,
// unless a short circuit skips some.
func (c *compiler) applications(f program.Formula) int64 {
	whole, ok := f.(*program.Apply)
	if !ok {
		return 0
	}
	if c.sizes == nil {
		c.sizes = map[*program.Apply]int64{}
	}
	known := func(a *program.Apply) bool { return c.sizes[a] > 0 || c.isExact(a) }
	for _, part := range slices.Backward(slices.Collect(parts(f, known))) {
		switch a, ok := part.(*program.Apply); {
		case !ok || c.sizes[a] > 0:
		case c.isExact(a):
			c.sizes[a] = int64(program.Applications(a))
		default:
			c.sizes[a] = 1
			for _, arg := range a.Args() {
				inner, _ := arg.(*program.Apply)
				c.sizes[a] += c.sizes[inner]
			}
		}
	}
	return c.sizes[whole]
}

// enter compiles a formula that takes the place of an atom.
func (c *compiler) enter(f program.Formula) {
	if _, isApply := f.(*program.Apply); isApply {
		c.emit(&instr{op: opEnter, count: c.applications(f), degree: c.image.source.Bound(f).Degree})
	}
	followed := c.followed
	for todo := []piece{{formula: f, followed: followed}}; len(todo) > 0; {
		next := pop(&todo)
		c.followed = next.followed
		for _, p := range slices.Backward(c.piece(next)) {
			todo = append(todo, p)
		}
	}
	c.followed = followed
}

// A piece is a formula to compile, or an instruction to emit, or both: a test or
// a cut, and the opJoin that it would need if it gave its degree to a frame.
type piece struct {
	formula  program.Formula
	instr    *instr
	followed bool
}

// piece compiles p, or returns the pieces that it is made of.
func (c *compiler) piece(p piece) []piece {
	g, isGoal := p.formula.(*program.Goal)
	switch {
	case p.formula == nil:
		c.emit(p.instr)
	case p.instr != nil:
		c.checkDepth()
		c.crisp(g, p.instr)
	case isGoal:
		c.checkDepth()
		c.leafGoal(g)
	case c.isExact(p.formula):
		c.give(c.image.source.Bound(p.formula).Degree)
	default:
		return c.application(p.formula.(*program.Apply))
	}
	return nil
}

func (c *compiler) give(d degree.Degree) { c.emit(&instr{op: opValue, degree: d}) }

func (c *compiler) checkDepth() {
	if c.image.source.Flags.DepthLimit > 0 {
		c.emit(&instr{op: opDepth})
	}
}

func (c *compiler) application(a *program.Apply) []piece {
	args := a.Args()
	op := c.image.connective(a.Connective(), len(args), a.ShortCircuits())
	// skipped[i] counts the connectives that do not run if argument i short-circuits.
	bounds := make([]degree.Degree, len(args))
	skipped := make([]int64, len(args))
	for i, arg := range slices.Backward(args) {
		bounds[i] = c.image.source.Bound(arg).Degree
		if i > 0 {
			skipped[i-1] = skipped[i]
			if op.shortCircuits && !c.isExact(arg) {
				skipped[i-1] += c.applications(arg)
			}
		}
	}
	if slices.ContainsFunc(bounds, c.image.source.Lattice.IsBottom) {
		op = new(*op)
		op.keeps &^= lenient
	}
	op = op.at(a.Pos())
	switch {
	case len(args) == 1:
		return []piece{{instr: &instr{op: opWeigh, connective: op}}, {formula: args[0], followed: c.followed}}
	case op.nests(len(args)):
		return c.chain(op, args, bounds, skipped)
	}
	if mean, adder, ok := op.asRunningSum(len(args)); ok {
		return append([]piece{{instr: &instr{op: opWeigh, connective: mean}}}, c.chain(adder, args, bounds, skipped)...)
	}
	return c.spread(op, args, bounds, skipped)
}

// chain compiles "A op (B op (C ...))".
func (c *compiler) chain(op *connective, args []program.Formula, bounds []degree.Degree, skipped []int64) (pieces []piece) {
	last, top := len(args)-1, c.image.source.Lattice.Top
	for i := last - 1; i > 0; i-- {
		bounds[i] = op.bound([]degree.Degree{bounds[i], bounds[i+1]})
	}
	for i, arg := range args[:last] {
		join := &instr{op: opJoin, connective: op, degree: bounds[i+1], count: skipped[i]}
		g, isGoal := arg.(*program.Goal)
		switch left := c.image.source.Bound(arg); {
		case left.Exact && left.Degree == top && op.ignoresTop:
		case left.Exact:
			pieces = append(pieces, piece{instr: &instr{op: opWeigh, connective: op, degree: left.Degree}})
		case isGoal && op.ignoresTop && (c.isTest(g) || c.image.source.Control(g) == builtin.Cut):
			pieces = append(pieces, piece{formula: g, instr: join})
		default:
			pieces = append(pieces, piece{instr: &instr{op: opHole, alt: join}}, piece{formula: arg, followed: true}, piece{instr: join})
		}
	}
	return append(pieces, piece{formula: args[last], followed: c.followed})
}

// spread compiles a connective that needs all its arguments at once.
func (c *compiler) spread(op *connective, args []program.Formula, bounds []degree.Degree, skipped []int64) []piece {
	opener := &instr{op: opHole}
	pieces := []piece{{instr: opener}}
	for i, arg := range args {
		opener.alt = &instr{op: opNext, connective: op, slot: uint32(i), count: skipped[i], details: &details{bounds: bounds}}
		opener = opener.alt
		pieces = append(pieces, piece{formula: arg, followed: true}, piece{instr: opener})
	}
	opener.op = opApply
	return pieces
}

// crisp compiles a test or a cut, whose degree is top if it succeeds, into the
// instruction in.
func (c *compiler) crisp(g *program.Goal, in *instr) {
	if c.image.source.Control(g) == builtin.Cut {
		c.topLevelCut = c.topLevelCut || c.depth == 0
		c.emit(&instr{op: opCut, slot: c.barrier()})
		return
	}
	in.op, in.test = opTest, c.test(g)
	c.emit(in)
}

func (c *compiler) leafGoal(g *program.Goal) {
	symbol, _ := ast.SymbolOf(g.Term)
	info, isBuiltin := c.image.source.Builtin(symbol)
	switch {
	case g.Late:
		c.callTerm(g.Place.Pos, g.Place, g.Term)
	case !isBuiltin:
		callee := c.callee(symbol, g.Place.Pos)
		if callee == nil {
			c.callTerm(g.Place.Pos, g.Place, g.Term)
			return
		}
		call := c.emit(&instr{op: opCall, procedure: callee, terms: c.terms(ast.Args(g.Term)...), details: &details{pos: g.Place.Pos}})
		call.moves, call.inPlace = movesFor(call.terms)
	case info.Control == builtin.Cut || c.isTest(g):
		c.crisp(g, &instr{})
		c.give(c.image.source.Lattice.Top)
	case info.Control == builtin.None:
		call := &details{pos: g.Place.Pos, solutions: solverFor(symbol)}
		retry := &instr{op: opSolution, details: call}
		c.emit(&instr{op: opSolve, alt: retry, terms: c.terms(ast.Args(g.Term)...), details: call})
		c.emit(retry)
	default:
		c.control(g, info.Control)
	}
}

func (c *compiler) procedure(symbol ast.Symbol) *procedure {
	if c.image.source.Predicate(symbol) != nil {
		return c.image.procedureOf(c.names.id(symbol.Name), symbol.Arity)
	}
	return c.image.borrow(symbol)
}
