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
	// stays says that the goal at the cursor has been tried, and is to stay.
	stays bool
	// stale says that a binding has reached goals before the cursor.
	stale  bool
	passes int
	// splits counts the steps on the way here that had several moves.
	splits int
	// loop, if not nil, is on trial. The branch does not split meanwhile.
	loop *trial
	// joins are the choices before the cursor whose branches give different data.
	joins []join
}

func newBranch(c Clause) branch { return branch{Clause: c, next: c.width()} }

// An unfoldMode says which steps an unfolding takes, of those that are safe.
type unfoldMode uint8

const (
	// inPlace takes those that do not branch, and binds no open variable but by an equation.
	inPlace unfoldMode = iota
	// determinate takes those that do not branch, and a first goal that is a
	// disjunction or whose data would be lost.
	determinate
	// firstAnswer also takes a first goal that only chooses among known data, and
	// stops at a clause that is sure to succeed.
	firstAnswer
	// exhaustive takes them all, and gives up where it cannot.
	exhaustive
)

const (
	// maxGoals bounds a body that grows.
	maxGoals = 48
	// maxGoalsUnderDegree does so under truth_degree, where no data flow from one goal to
	// the next. What is left there becomes predicates, which the clean-up inlines at less cost.
	maxGoalsUnderDegree = 4
	// maxCases and maxGuardCases bound the clauses that are added to one so that its data flows on.
	maxCases, maxGuardCases = 64, 16
	// maxPasses bounds the returns to goals that a later binding has reached.
	maxPasses = 16
	// maxDepth bounds the unfoldings of parts inside one another.
	maxDepth = 100
)

// An unfolding is the construction of one unfolding tree.
type unfolding struct {
	*Unfolder
	mode unfoldMode
	// ownsCuts says that the branches are all the clauses of a predicate, in order.
	ownsCuts bool
	// depth counts the unfoldings that this one is a part of.
	depth  int
	leaves []Clause
	// next is above the ID of each variable of the leaves.
	next int
	// cases counts the clauses that splitting has added.
	cases int
	// An exhaustive unfolding gives up past maxLeaves, or with just reserve fuel left.
	maxLeaves, reserve int
	gaveUp             bool
	// borrows says that an answer pattern may spend a step which is yet to be saved.
	borrows bool
	// onStay, if not nil, is told of each goal that cannot be unfolded.
	onStay func(*selection)
}

// runAll unfolds branches that are alternatives, until one commits.
func (u *unfolding) runAll(branches []branch) []Clause {
	for _, b := range branches {
		u.cases = 0
		if u.run(b) {
			break
		}
	}
	if u.ownsCuts {
		u.dropNeedlessCuts()
	}
	u.dropBlocked()
	return u.leaves
}

// run unfolds b, and adds the clauses that come of it to the leaves. It reports
// whether every instance commits to those, so that no later branch is reached.
func (u *unfolding) run(b branch) (commits bool) {
	for !u.gaveUp && !u.useless(b.Clause) {
		sites := safety.Sites(b.Body, b.Exposure)
		if b.loop != nil && len(sites)-b.cursor <= b.loop.after {
			b.loop = nil
		}
		switch {
		case b.loop != nil && (b.loop.failed(len(sites)) || u.fuel.Spent()):
			b = b.loop.from
			b.stays = true
		case b.cursor < len(sites) && u.reachesCut(b, sites):
			b.Clause = u.withoutCut(b.Clause, b.cursor)
			commits = true
		case b.cursor < len(sites) && !u.fuel.Spent():
			children := u.visit(b, sites)
			if len(children) != 1 {
				return slices.ContainsFunc(children, u.run) || commits
			}
			b = children[0]
		case b.stale && b.passes < maxPasses && !u.fuel.Spent():
			b = branch{Clause: b.Clause, next: b.next, ancestors: b.root(), passes: b.passes + 1, splits: b.splits}
		default:
			u.emit(b)
			return commits || u.mode == firstAnswer && u.succeeds(b.Clause, b.Body)
		}
	}
	return commits
}

// visit takes a step on the goal at the cursor, or passes it by.
func (u *unfolding) visit(b branch, sites []safety.Site) []branch {
	s := u.selectGoal(b.Clause, sites, b.cursor, b.next)
	s.inner = u.depth > 0
	if b.stays {
		return []branch{u.pass(b, s)}
	}
	moves, choice, known := u.candidates(b, s)
	if known {
		if children, ok := u.expand(b, s, moves); ok {
			return children
		}
	}
	if u.onStay != nil {
		u.onStay(s)
	}
	if earlier, ok := u.retry(b, s); ok {
		return []branch{earlier}
	}
	if rewritten, ok := u.rewrite(b, s, choice); ok {
		return []branch{rewritten}
	}
	return []branch{u.pass(b, s)}
}

// candidates returns the moves of the selected goal, none of which cuts. If they
// are not known it may return the alternatives that are left of a choice.
func (u *unfolding) candidates(b branch, s *selection) (moves []move, left *choice, known bool) {
	moves, known = u.selectedMoves(s)
	if known && !u.anyCuts(s, moves) {
		return moves, nil, true
	}
	left = u.decide(b, s, moves)
	moves, known = u.asMoves(s, left)
	return moves, left, known
}

// expand replaces the selected goal by its moves, if that is safe and leads somewhere.
func (u *unfolding) expand(b branch, s *selection, moves []move) ([]branch, bool) {
	onTrial := b.loop != nil
	s.mayBranch = u.mode == exhaustive || u.mode == firstAnswer || u.Program.Control(s.Goal) == builtin.Or
	// Where every branch is followed, one that fails is soon seen to.
	s.skipsLookahead = u.mode == exhaustive && s.at == 0 && !onTrial && b.embedded(u.Unfolder, s) == nil
	moves, ok := u.chooseMoves(s, moves)
	if !ok {
		return nil, false
	}
	var grown *ancestor
	from := b
	if loops := slices.ContainsFunc(moves, u.mayLoop); loops || len(moves) == 1 && moves[0].rule != nil {
		grown = b.descend(u, s, &from, loops)
	}
	if len(moves) > 1 && (grown != nil || onTrial) || grown != nil && grown.depth < u.depth {
		return nil, false
	}
	u.gaveUp = u.mode == exhaustive && u.fuel.left < u.reserve
	children, ok := u.children(b, s, moves)
	longest := maxGoals
	if u.depth > 0 && s.Site.Exposure.Has(safety.Counted) {
		longest = maxGoalsUnderDegree
	}
	tooLong := func(child branch) bool {
		return len(s.sites) > longest && len(safety.Terms(child.Body)) > len(s.sites)
	}
	inDebt := func(child branch) bool { return child.Saved < min(b.Saved, 0) }
	if !ok || slices.ContainsFunc(children, tooLong) || slices.ContainsFunc(children, inDebt) {
		return nil, false
	}
	u.cases += max(len(children)-1, 0)
	switch {
	case onTrial:
		b.loop.count(u.tests(s))
	case grown != nil:
		children[0].loop = newTrial(from, grown, s.sites)
	}
	return children, true
}

// chooseMoves returns the moves to take: those given, or ones that keep a binding or
// a failure in its place.
func (u *unfolding) chooseMoves(s *selection, moves []move) ([]move, bool) {
	moves, safe := u.ifSafe(s, moves)
	e := s.Site.Exposure
	switch {
	case len(moves) == 1 && moves[0].rule != nil && !u.worthCopying(s.Term, moves[0].rule):
		return nil, false
	case safe && u.allows(s, moves):
		return moves, true
	case len(moves) == 0:
		failing := Failing(u.Program)
		return []move{{body: failing, store: s.store}}, u.Rearranges(e) && !ast.Equal(s.Term, failing.Term)
	case len(moves) == 1:
		// An equation that stays one is passed on when it is passed by.
		m, ok := u.withEquation(s, moves[0])
		return []move{m}, ok && (m.forward == nil || !isEquation(s.Goal))
	}
	return nil, false
}

// allows reports whether the mode takes a step that is safe.
func (u *unfolding) allows(s *selection, moves []move) bool {
	binds := slices.ContainsFunc(moves, move.binds)
	loops := slices.ContainsFunc(moves, u.mayLoop)
	switch {
	case len(moves) == 0 || u.mode == exhaustive:
		return true
	case u.mode == inPlace:
		return len(moves) == 1 && !binds
	case len(moves) == 1:
		return true
	case s.at > 0 || u.mode == firstAnswer && u.cases+len(moves) > maxGuardCases:
		return false
	case u.Program.Control(s.Goal) == builtin.Or:
		return true
	case !u.Defers || u.cases+len(moves) > maxCases || binds && loops && u.TwoValued:
		return false
	case u.mode == firstAnswer && !binds && (!loops || HasStructure(s.Term)):
		return true
	}
	return u.losesOutput(s) || u.mode == firstAnswer && safety.Mentions(s.laterVars.used, s.outputs())
}

// tests reports whether a step on the selected goal decides a test.
func (u *Unfolder) tests(s *selection) bool {
	_, isTest := safety.IsTest(u.Program, s.Goal)
	symbol := symbolOf(s.Term)
	pred := u.Program.Predicate(symbol)
	return isTest || pred != nil && pred.Cuts || u.Program.Control(s.Goal) != builtin.None && symbol.Name != "call"
}

// mayLoop reports whether m applies a rule of a recursive predicate, and not a fact.
func (u *Unfolder) mayLoop(m move) bool {
	if m.rule == nil || u.Program.Bound(m.body).Exact {
		return false
	}
	symbol := symbolOf(m.rule.Head)
	return u.Recursive(u.Program.Predicate(symbol))
}

func (u *Unfolder) children(b branch, s *selection, moves []move) ([]branch, bool) {
	children := make([]branch, len(moves))
	for i, m := range moves {
		c, ok := u.take(s, m)
		if !ok {
			return nil, false
		}
		child := b
		child.Clause = b.withDegreeNames(c, s, m)
		child.next = m.store.Next
		child.stale = b.stale || s.at > 0 && m.binds()
		if len(moves) > 1 {
			child.splits++
		}
		children[i] = child
	}
	return children, true
}

// useless reports whether c can give nothing that shows.
func (u *Unfolder) useless(c Clause) bool {
	return u.onlyBottom(c.Body, c.Exposure) && !u.hasBarrier(safety.Sites(c.Body, c.Exposure))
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
	if c.Exposure&^safety.Measured == 0 || u.TwoValued {
		c.Body = u.splitEquations(c.Body, &c.Saved)
	}
	c.Body = safety.Fold(u.Program, u.regroup(c.Body, c.Exposure), c.Exposure)
	u.next = max(u.next, b.next)
	if !u.useless(c) {
		u.leaves = append(u.leaves, c)
	}
}

// Advance takes the steps of c that do not branch, as long as they lead
// somewhere, and returns the clauses that take its place. Its cuts stay.
func (u *Unfolder) Advance(c Clause) []Clause {
	tree := unfolding{Unfolder: u, mode: determinate}
	return tree.runAll([]branch{u.rooted(c)})
}

// AdvanceAll is [Unfolder.Advance] for all the clauses of a predicate. It also
// resolves the cuts that are sure to be reached, or that cut nothing.
func (u *Unfolder) AdvanceAll(clauses []Clause) []Clause {
	tree := unfolding{Unfolder: u, mode: determinate, ownsCuts: true}
	branches := make([]branch, len(clauses))
	for i, c := range clauses {
		branches[i] = u.rooted(c)
	}
	return tree.runAll(branches)
}

// rooted returns a branch that has the head of c as an ancestor of all its goals.
func (u *Unfolder) rooted(c Clause) branch {
	b := newBranch(c)
	b.ancestors = &ancestor{shape: u.Order.Shape(c.Head), after: -1}
	b.ancestors.looping = b.ancestors
	return b
}

// nested returns the unfolding of a clause that stands for a part of the selected
// goal, and whether it commits. The ancestors of that goal are its own.
func (u *unfolding) nested(b branch, s *selection, mode unfoldMode, part Clause, next int) (tree *unfolding, commits bool) {
	if symbol := symbolOf(s.Term); u.Program.Predicate(symbol) != nil {
		b.descend(u, s, nil, u.Recursive(u.Program.Predicate(symbol)))
	}
	outer := b.parent(s)
	tree = &unfolding{Unfolder: u.Unfolder, mode: mode, depth: u.depth + 1, next: next}
	commits = tree.run(branch{Clause: part, next: next, ancestors: &ancestor{after: -1, up: outer, looping: outer.latestLooping()}})
	return tree, commits
}
