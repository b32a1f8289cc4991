package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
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
	// splits is the product of the numbers of moves of the steps that led here.
	splits int
	// loop, if not nil, is on trial. The branch does not fork meanwhile.
	loop *trial
}

// An unfoldMode says which steps an unfolding takes, of those that are safe.
type unfoldMode uint8

const (
	// inPlace takes those that neither branch nor bind an open variable.
	inPlace unfoldMode = iota
	// determinate takes those that do not branch, and a first goal that is a
	// disjunction or whose data would be lost.
	determinate
	// exhaustive takes them all, and gives up where it cannot.
	exhaustive
)

const (
	// maxGoals bounds a body that grows.
	maxGoals = 48
	// maxSplits bounds the clauses into which one is split so that its data flows on.
	maxSplits = 64
	// maxPasses bounds the returns to goals that a later binding has reached.
	maxPasses = 16
)

type unfolding struct {
	*Unfolder
	mode   unfoldMode
	leaves []Clause
	// An exhaustive unfolding gives up past maxLeaves, or with just reserve fuel left.
	maxLeaves, reserve int
	gaveUp             bool
}

// run unfolds b, and adds the clauses that come of it to the leaves.
func (u *unfolding) run(b branch) {
	for !u.gaveUp && !u.useless(b.Clause) {
		sites := safety.Sites(b.Body, b.Exposure)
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
func (u *unfolding) visit(b branch, sites []safety.Site) []branch {
	goal := sites[b.cursor].Goal
	s := u.selectGoal(b.Clause, sites, b.cursor, b.next)
	children, grown, ok := u.expand(b, s)
	switch {
	case !ok && b.loop != nil && u.reenters(goal, b.loop.atom):
		b.loop.steps = 0
		return []branch{b}
	case !ok:
		if from := u.undoParent(b, s); from != nil {
			b = *from
		}
		b.cursor++
		u.gaveUp = u.mode == exhaustive && u.Unfoldable(goal)
		return []branch{b}
	case b.loop != nil:
		_, isTest := safety.IsTest(u.Program, goal)
		b.loop.count(isTest)
	case grown != nil:
		children[0].loop = newTrial(b, grown, sites)
	}
	return children
}

// undoParent returns the branch as it was before the atom whose rule has brought in the
// selected one, if that atom had better stay. As a predicate of its own it will
// come first, where it may branch, and so pass its data on.
func (u *unfolding) undoParent(b branch, s *selection) *branch {
	if !u.Defers || u.mode == exhaustive {
		return nil
	}
	parent := b.parent(s)
	if parent == nil || parent.from == nil || parent.from.splits != b.splits || parent.from.cursor == 0 && u.mode != inPlace || !u.losesOutput(s) {
		return nil
	}
	return parent.from
}

// useless reports whether c can give nothing that shows.
func (u *Unfolder) useless(c Clause) bool {
	return u.onlyBottom(c.Body, c.Exposure) && u.Traits(c.Body)&safety.Effects == 0
}

// expand takes a step at the cursor, and returns any ancestor that its atom embeds.
func (u *unfolding) expand(b branch, s *selection) (children []branch, grown *ancestor, ok bool) {
	onTrial := b.loop != nil
	s.mayBranch = u.mode == exhaustive || u.Program.Control(s.Goal) == builtin.Or
	// Where every branch is followed, one that fails is soon seen to.
	s.skipsLookahead = u.mode == exhaustive && s.at == 0 && !onTrial && b.embedded(u.Unfolder, s) == nil
	moves, ok := u.safeMoves(s)
	if !ok || !u.allows(b, s, moves) {
		m, ok := u.bindAgreedOutput(s)
		if !ok {
			return nil, nil, false
		}
		moves = []move{m}
	}
	if loops := slices.ContainsFunc(moves, u.mayLoop); loops || len(moves) == 1 && moves[0].rule != nil {
		from := b
		grown = b.descend(u.Unfolder, s, &from, loops)
	}
	if len(moves) > 1 && (grown != nil || onTrial) {
		return nil, nil, false
	}
	u.gaveUp = u.mode == exhaustive && u.fuel.left < u.reserve
	children, ok = u.children(b, s, moves)
	longer := func(child branch) bool { return len(safety.Terms(child.Body)) > len(s.sites) }
	if len(s.sites) > maxGoals && slices.ContainsFunc(children, longer) {
		return nil, nil, false
	}
	return children, grown, ok
}

func (u *unfolding) allows(b branch, s *selection, moves []move) bool {
	switch {
	case len(moves) == 0 || u.mode == exhaustive:
		return true
	case u.mode == inPlace:
		return len(moves) == 1 && !moves[0].binds() && !(u.Unfoldable(s.Goal) && u.reenters(moves[0].body, s.Term))
	case len(moves) == 1:
		return true
	case s.at > 0:
		return false
	}
	return u.Program.Control(s.Goal) == builtin.Or || u.Defers && b.splits*len(moves) <= maxSplits && u.losesOutput(s)
}

// mayLoop reports whether m applies a rule of a recursive predicate, and not a fact.
func (u *Unfolder) mayLoop(m move) bool {
	if m.rule == nil || u.Program.Bound(m.body).Exact {
		return false
	}
	symbol, _ := ast.SymbolOf(m.rule.Head)
	return u.Recursive(u.Program.Predicate(symbol))
}

func (u *Unfolder) children(b branch, s *selection, moves []move) ([]branch, bool) {
	children := make([]branch, len(moves))
	for i, m := range moves {
		c, ok := u.take(s, m)
		if !ok {
			return nil, false
		}
		children[i] = b
		children[i].Clause, children[i].next = c, m.store.Next
		children[i].stale = b.stale || s.at > 0 && m.binds()
		children[i].splits = b.splits * len(moves)
	}
	return children, true
}

func (u *unfolding) emit(b branch) {
	c := b.Clause
	if u.mode == exhaustive {
		for g := range program.Goals(c.Body) {
			u.gaveUp = u.gaveUp || u.Unfoldable(g)
		}
		u.gaveUp = u.gaveUp || len(u.leaves) == u.maxLeaves
		if u.gaveUp {
			return
		}
	}
	c.Body = safety.Fold(u.Program, u.regroup(u.simplifyParts(b), c.Exposure), c.Exposure)
	if !u.useless(c) {
		u.leaves = append(u.leaves, c)
	}
}

func newBranch(c Clause) branch { return branch{Clause: c, next: c.width(), splits: 1} }

// Advance takes the steps of c that do not branch, as long as they lead
// somewhere, and returns the clauses that take its place.
func (u *Unfolder) Advance(c Clause) []Clause {
	tree := unfolding{Unfolder: u, mode: determinate}
	b := newBranch(c)
	b.ancestors = &ancestor{shape: u.Order.Shape(c.Head), after: -1}
	b.ancestors.looping = b.ancestors
	tree.run(b)
	return tree.leaves
}

// fuelPerLeaf, times the leaves allowed, bounds an exhaustive unfolding.
const fuelPerLeaf = 12_000

// exhaust unfolds branches into at most maxLeaves clauses that call nothing
// unfoldable. If it cannot, it returns the first of them.
func (u *Unfolder) exhaust(branches []branch, maxLeaves int) (leaves []Clause, complete bool) {
	before := u.fuel.left
	tree := unfolding{Unfolder: u, mode: exhaustive, maxLeaves: maxLeaves, reserve: before - min(fuelPerLeaf*maxLeaves, u.fuel.toWaste/2)}
	for _, b := range branches {
		tree.run(b)
	}
	if tree.gaveUp {
		u.fuel.toWaste -= before - u.fuel.left
	}
	return tree.leaves, !tree.gaveUp
}
