package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/embedding"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An ancestor is an atom whose unfolding is under way: until no more goals are
// left than the number that came after it.
type ancestor struct {
	after int
	up    *ancestor
	// looping is the latest of it and its own ancestors that may be called again.
	// Only those have a shape.
	looping *ancestor
	shape   embedding.Shape
	// from is the branch as it was when the atom was selected.
	from *branch
	atom ast.Term
	// depth is that of the unfolding that selected it.
	depth int
}

func (a *ancestor) latestLooping() *ancestor {
	if a == nil {
		return nil
	}
	return a.looping
}

// root returns the oldest ancestor, if it stands for the whole clause.
func (b *branch) root() *ancestor {
	a := b.ancestors
	for a != nil && a.after >= 0 {
		a = a.up
	}
	return a
}

// parent drops the ancestors that are done, and returns the latest one left.
func (b *branch) parent(s *selection) *ancestor {
	for b.ancestors != nil && b.ancestors.after > len(s.later()) {
		b.ancestors = b.ancestors.up
	}
	return b.ancestors
}

// embedded returns an ancestor of the selected atom that is embedded in it, or nil.
func (b *branch) embedded(u *Unfolder, s *selection) *ancestor {
	a := b.parent(s).latestLooping()
	if a == nil {
		return nil
	}
	for shape := u.Order.Shape(s.Term); a != nil && !u.Order.Grows(a.shape, shape); a = a.up.latestLooping() {
		u.fuel.Spend(1)
	}
	return a
}

// descend makes the selected atom an ancestor. If it may loop, descend returns an
// earlier one that it embeds.
func (b *branch) descend(u *unfolding, s *selection, from *branch, mayLoop bool) (grown *ancestor) {
	a := &ancestor{after: len(s.later()), up: b.parent(s), from: from, atom: s.Term, depth: u.depth}
	a.looping = a.up.latestLooping()
	if mayLoop {
		grown = b.embedded(u.Unfolder, s)
		a.looping = a
		a.shape = u.Order.Shape(s.Term)
	}
	b.ancestors = a
	return grown
}

// Once the atom of a loop that does not branch has grown, the loop gets trialSteps
// more steps to end by itself. It must pass a test at least every maxUntested
// steps, as a counter with a bound does.
const trialSteps, maxUntested = 400, 16

// A trial is a loop that may yet end, and the branch to go back to if it does not end.
type trial struct {
	from  branch
	atom  ast.Term
	after int
	// steps and untested are those that it has left.
	steps, untested int
}

// newTrial goes back, if it can, to before the first round of the loop.
func newTrial(b branch, embedded *ancestor, sites []safety.Site) *trial {
	loop := &trial{from: b, atom: sites[b.cursor].Term, after: len(sites) - b.cursor - 1, steps: trialSteps, untested: maxUntested}
	if first := embedded.from; first != nil && first.splits == b.splits {
		loop.from = *first
	}
	return loop
}

// count notes a step on a goal, and whether that was a test.
func (t *trial) count(isTest bool) {
	t.steps--
	t.untested--
	if isTest {
		t.untested = maxUntested
	}
}

func (t *trial) failed(goals int) bool { return t.steps == 0 || t.untested == 0 || goals > maxGoals }

// reenters reports whether a control construct of f may lead back to the predicate
// of atom. Unfolding that call in place would only unroll a loop.
func (u *Unfolder) reenters(f program.Formula, atom ast.Term) bool {
	symbol := symbolOf(atom)
	loopsBack := func(callee *program.Predicate) bool {
		return slices.ContainsFunc(u.Program.Matching(symbol), func(pred *program.Predicate) bool { return u.Together(pred, callee) })
	}
	for construct := range program.Goals(f) {
		if u.Program.Control(construct) == builtin.None {
			continue
		}
		for g := range u.Calls(construct) {
			called := symbolOf(g.Term)
			if g != construct && (g.Late && u.Program.LikeProlog() || slices.ContainsFunc(u.Program.Matching(called), loopsBack)) {
				return true
			}
		}
	}
	return false
}
