package drive

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/builtin"
	"github.com/fuzzpe/fuzzpe/internal/core"
	"github.com/fuzzpe/fuzzpe/internal/embed"
	"github.com/fuzzpe/fuzzpe/internal/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A branch is a clause on its way down an unfolding tree. Its goals are visited
// from left to right; those before the cursor stay.
type branch struct {
	Clause
	cursor, next int
	ancestors    *ancestor
	// stale says that a binding has reached goals before the cursor.
	stale  bool
	passes int
	// forks counts the steps with several moves that led here.
	forks int
	// loop, if not nil, is on probation. The branch does not fork meanwhile.
	loop *trial
}

// An ancestor is an atom whose unfolding is under way: until no more goals are
// left than the number that came after it.
type ancestor struct {
	shape embed.Shape
	after int
	up    *ancestor
	// from is the branch as it was when the atom was selected.
	from *branch
}

// A daring says which steps an unfolding takes, of those that are safe.
type daring uint8

const (
	// inPlace takes those that neither branch nor bind an open variable.
	inPlace daring = iota
	// determinate takes those that do not branch, and a disjunction.
	determinate
	// exhaustive takes them all, and gives up where it cannot.
	exhaustive
)

const (
	// maxGoals bounds a body that grows.
	maxGoals = 48
	// maxPasses bounds the returns to goals that a later binding has reached.
	maxPasses = 16
	// A loop that does not branch is given a chance to end by itself once its atom
	// has grown: probation steps, while it passes a test at least every untested
	// steps, as a counter with a bound does.
	probation, untested = 400, 16
)

type unfolding struct {
	*Driver
	daring daring
	leaves []Clause
	// An exhaustive unfolding gives up past maxLeaves, or with just reserve fuel left.
	maxLeaves, reserve int
	gaveUp             bool
}

// A trial is a loop on probation, and the branch to go back to if it does not end.
type trial struct {
	from  branch
	atom  ast.Term
	after int
	// steps and untested are those that it has left.
	steps, untested int
}

// newTrial goes back, if it can, to before the first round of the loop.
func newTrial(b branch, embedded *ancestor, sites []Site) *trial {
	loop := &trial{from: b, atom: sites[b.cursor].Term, after: len(sites) - b.cursor - 1, steps: probation, untested: untested}
	if first := embedded.from; first != nil && first.forks == b.forks {
		loop.from = *first
	}
	return loop
}

// count notes a step on a goal, and whether that was a test.
func (t *trial) count(isTest bool) {
	if t.steps, t.untested = t.steps-1, t.untested-1; isTest {
		t.untested = untested
	}
}

func (t *trial) failed(goals int) bool { return t.steps == 0 || t.untested == 0 || goals > maxGoals }

// run unfolds b, and adds the clauses that come of it to the leaves.
func (u *unfolding) run(b branch) {
	for !u.gaveUp && !u.dead(b.Clause) {
		sites := Sites(b.Body, b.Exposure)
		if b.loop != nil && len(sites)-b.cursor <= b.loop.after {
			b.loop = nil
		}
		switch {
		case b.loop != nil && (b.loop.failed(len(sites)) || u.fuel.Spent()):
			b = b.loop.from
			b.cursor++
		case b.cursor < len(sites) && !u.fuel.Spent():
			children := u.visit(b, sites)
			if len(children) != 1 {
				for _, child := range children {
					u.run(child)
				}
				return
			}
			b = children[0]
		case b.stale && b.passes < maxPasses && !u.fuel.Spent():
			b.cursor, b.ancestors, b.stale, b.passes = 0, b.root(), false, b.passes+1
		default:
			u.emit(b)
			return
		}
	}
}

// visit takes a step on the goal at the cursor, or passes it by.
func (u *unfolding) visit(b branch, sites []Site) []branch {
	goal := sites[b.cursor].Goal
	children, grown, ok := u.expand(b, sites)
	switch {
	case !ok && b.loop != nil && u.reenters(goal, b.loop.atom):
		b.loop.steps = 0
		return []branch{b}
	case !ok:
		b.cursor++
		u.gaveUp = u.daring == exhaustive && u.Unfoldable(goal)
		return []branch{b}
	case b.loop != nil:
		_, isTest := u.isTest(goal)
		b.loop.count(isTest)
	case grown != nil:
		children[0].loop = newTrial(b, grown, sites)
	}
	return children
}

// dead reports whether c can give nothing that shows.
func (d *Driver) dead(c Clause) bool {
	return d.doomed(c.Body, c.Exposure) && d.Traits(c.Body)&Throws == 0
}

// root returns the oldest ancestor, if it stands for the whole clause.
func (b branch) root() *ancestor {
	a := b.ancestors
	for a != nil && a.after >= 0 {
		a = a.up
	}
	return a
}

// expand takes a step at the cursor, and returns any ancestor that its atom embeds.
func (u *unfolding) expand(b branch, sites []Site) (children []branch, grown *ancestor, ok bool) {
	onProbation := b.loop != nil
	s := u.selectGoal(b.Clause, sites, b.cursor, b.next)
	s.mayBranch = u.daring == exhaustive || u.Program.Control(s.Goal) == builtin.Or
	// Where every branch is followed, one that fails is soon seen to.
	s.blind = u.daring == exhaustive && s.at == 0 && !onProbation && b.embedded(u.Driver, s) == nil
	moves, ok := u.safeMoves(s)
	if !ok || !u.dares(s, moves) {
		return nil, nil, false
	}
	if slices.ContainsFunc(moves, u.mayLoop) {
		from := b
		grown = b.descend(u.Driver, s, &from)
	}
	if len(moves) > 1 && (grown != nil || onProbation) {
		return nil, nil, false
	}
	u.gaveUp = u.daring == exhaustive && u.fuel.left < u.reserve
	children, ok = u.children(b, s, moves)
	longer := func(child branch) bool { return len(Terms(child.Body)) > len(sites) }
	if len(sites) > maxGoals && slices.ContainsFunc(children, longer) {
		return nil, nil, false
	}
	return children, grown, ok
}

func (u *unfolding) dares(s *selection, moves []move) bool {
	switch {
	case len(moves) == 0 || u.daring == exhaustive:
		return true
	case u.daring == inPlace:
		return len(moves) == 1 && !moves[0].binds() && !(u.Unfoldable(s.Goal) && u.reenters(moves[0].body, s.Term))
	case u.Patient && len(moves) == 1 && u.premature(s, moves[0]):
		return false
	}
	return len(moves) == 1 || s.at == 0 && u.Program.Control(s.Goal) == builtin.Or
}

// mayLoop reports whether m applies a rule of a recursive predicate, and not a fact.
func (d *Driver) mayLoop(m move) bool {
	if m.rule == nil || d.Program.Bound(m.body).Exact {
		return false
	}
	symbol, _ := ast.SymbolOf(m.rule.Head)
	return d.Recursive(d.Program.Predicate(symbol))
}

// premature reports whether a move would enter a loop without taking anything
// apart, behind an atom whose answers are yet to come.
func (d *Driver) premature(s *selection, m move) bool {
	return d.mayLoop(m) && !slices.ContainsFunc(ast.Args(m.rule.Head), func(t ast.Term) bool { return !isVar(t) }) &&
		slices.ContainsFunc(s.before(), func(site Site) bool { return d.Unfoldable(site.Goal) })
}

// embedded returns an ancestor of the selected atom that is embedded in it, or nil.
func (b *branch) embedded(d *Driver, s *selection) *ancestor {
	for b.ancestors != nil && b.ancestors.after > s.after() {
		b.ancestors = b.ancestors.up
	}
	if b.ancestors == nil {
		return nil
	}
	shape := s.shape(d)
	for a := b.ancestors; a != nil; a = a.up {
		if d.fuel.Spend(1); d.Order.Grows(a.shape, shape) {
			return a
		}
	}
	return nil
}

// descend makes the selected atom an ancestor, and returns one that it embeds.
func (b *branch) descend(d *Driver, s *selection, from *branch) *ancestor {
	grown := b.embedded(d, s)
	b.ancestors = &ancestor{s.shape(d), s.after(), b.ancestors, from}
	return grown
}

func (d *Driver) children(b branch, s *selection, moves []move) ([]branch, bool) {
	children := make([]branch, len(moves))
	for i, m := range moves {
		c, ok := d.take(s, m)
		if !ok {
			return nil, false
		}
		children[i] = b
		children[i].Clause, children[i].next = c, m.store.Next
		children[i].stale = b.stale || s.at > 0 && m.binds()
		if len(moves) > 1 {
			children[i].forks++
		}
	}
	return children, true
}

func (u *unfolding) emit(b branch) {
	c := b.Clause
	if u.daring == exhaustive {
		for g := range core.Goals(c.Body) {
			u.gaveUp = u.gaveUp || u.Unfoldable(g)
		}
		if u.gaveUp = u.gaveUp || len(u.leaves) == u.maxLeaves; u.gaveUp {
			return
		}
	}
	c.Body = safety.Fold(u.Program, u.regroup(u.simplifyParts(b), c.Exposure), c.Exposure)
	if !u.dead(c) {
		u.leaves = append(u.leaves, c)
	}
}

func newBranch(c Clause) branch { return branch{Clause: c, next: c.width()} }

// Advance takes the steps of c that do not branch, as long as they lead
// somewhere, and returns the clauses that take its place.
func (d *Driver) Advance(c Clause) []Clause {
	u, b := unfolding{Driver: d, daring: determinate}, newBranch(c)
	b.ancestors = &ancestor{shape: d.Order.Shape(c.Head), after: -1}
	u.run(b)
	return u.leaves
}

// fuelPerLeaf, times the leaves allowed, bounds an exhaustive unfolding.
const fuelPerLeaf = 12_000

// exhaust unfolds branches into at most maxLeaves clauses that call nothing
// unfoldable. If it cannot, it returns the first of them.
func (d *Driver) exhaust(branches []branch, maxLeaves int) (leaves []Clause, complete bool) {
	before := d.fuel.left
	u := unfolding{Driver: d, daring: exhaustive, maxLeaves: maxLeaves, reserve: before - min(fuelPerLeaf*maxLeaves, d.fuel.toWaste/2)}
	for _, b := range branches {
		u.run(b)
	}
	if u.gaveUp {
		d.fuel.toWaste -= before - d.fuel.left
	}
	return u.leaves, !u.gaveUp
}
