package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
)

// retry returns an earlier state of the branch, if the goal that cannot be unfolded
// shows that a step since then was a mistake.
func (u *unfolding) retry(b branch, s *selection) (branch, bool) {
	if b.loop != nil && u.reenters(s.Goal, b.loop.atom) {
		b.loop.steps = 0
		return b, true
	}
	if u.mode == exhaustive {
		u.gaveUp = u.Unfoldable(s.Goal) || u.reentersParent(b, s)
		return b, u.gaveUp
	}
	if distributed, ok := u.distribute(b, s); ok {
		return distributed, true
	}
	parent := b.parent(s)
	if parent == nil || parent.from == nil || parent.from.splits != b.splits {
		return b, false
	}
	// As a predicate of its own the parent will come first, where it may branch, and so
	// pass its data on. And a loop is better called than unrolled.
	comesFirst := parent.from.cursor == 0 && u.mode != inPlace
	if u.Defers && !comesFirst && u.losesOutput(s) || u.reentersParent(b, s) {
		earlier := *parent.from
		earlier.stays = true
		return earlier, true
	}
	return b, false
}

// reentersParent reports whether the selected goal is a construct that leads back
// to the atom whose rule has brought it in.
func (u *unfolding) reentersParent(b branch, s *selection) bool {
	parent := b.parent(s)
	return parent != nil && parent.from != nil && u.reenters(s.Goal, parent.atom)
}

// pass leaves the selected goal for run time, and tells the later goals what follows from it.
func (u *unfolding) pass(b branch, s *selection) branch {
	b.stays = false
	u.gaveUp = u.gaveUp || u.mode == exhaustive && u.Unfoldable(s.Goal)
	if u.NeverReturns(s.Site) {
		b.Body = u.withoutLaterGoals(s)
	} else if m, ok := u.consequence(s); ok && !u.gaveUp {
		if children, taken := u.children(b, s, []move{m}); taken {
			b = children[0]
		}
	}
	b.cursor++
	return b
}

// consequence returns a move that keeps the selected goal first, and passes on what it binds.
func (u *unfolding) consequence(s *selection) (move, bool) {
	switch {
	case isEquation(s.Goal):
		return u.forwarding(s)
	case !u.Unfoldable(s.Goal) || u.mode == exhaustive:
		return move{}, false
	case u.Program.Similarity != nil:
		return u.bindAgreedOutputs(s)
	case s.Saved < 1 && !u.borrows:
		return move{}, false
	}
	return u.withAnswerPattern(s)
}

// forwarding returns the move that puts an equation in its simplest form, and
// substitutes it in the later goals.
func (u *Unfolder) forwarding(s *selection) (move, bool) {
	moves, ok := u.moves(s.call)
	if !ok || len(moves) != 1 || !moves[0].binds() {
		return move{}, false
	}
	m, ok := u.withEquation(s, moves[0])
	return m, ok && m.forward != nil
}

// withoutLaterGoals returns the body without the goals after the selected one.
func (u *Unfolder) withoutLaterGoals(s *selection) program.Formula {
	at := -1
	shortened := program.MapGoals(s.Body, func(g *program.Goal) program.Formula {
		at++
		if at > s.at {
			return program.Const(u.Program.Lattice.Top)
		}
		return g
	})
	if !safety.SameBounds(u.Program, s.Body, shortened) {
		return s.Body
	}
	return safety.Fold(u.Program, shortened, s.Clause.Exposure)
}

// returns reports whether some derivation may get to the end of c.
func (u *Unfolder) returns(c Clause) bool {
	return !slices.ContainsFunc(safety.Sites(c.Body, c.Exposure), func(site safety.Site) bool {
		return u.NeverReturns(site) && !u.MaySkip(site.Exposure)
	})
}

// dropBlocked drops the clauses that run into "+(fail)". They have no derivation, and only
// keep a call from taking a failure step. A general head does that as well.
func (u *unfolding) dropBlocked() {
	blocked := func(c Clause) bool {
		mayBeAbandoned := c.Exposure.Has(safety.Counted|safety.Caught) && (len(safety.Terms(c.Body)) > 1 || u.Program.Bound(c.Body).Degree != u.Program.Lattice.Top)
		return u.Program.Flags.FailureSteps && !mayBeAbandoned && !u.returns(c) && !u.hasBarrier(safety.Sites(c.Body, c.Exposure))
	}
	covers := func(c Clause) bool { return u.Fatal(c.Exposure) || !blocked(c) && safety.Pattern(c.Inputs()).General() }
	if slices.ContainsFunc(u.leaves, covers) {
		u.leaves = slices.DeleteFunc(u.leaves, blocked)
	}
}
