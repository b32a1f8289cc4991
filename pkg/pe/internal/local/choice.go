package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Choice is a step that has been found safe.
type Choice struct {
	// Ways is the number of its moves.
	Ways int

	unfolder *Unfolder
	branches []branch
}

// Start takes the first step of c, whose body is the goals that a new predicate
// stands for. The step is due at any cost, since the call of that predicate takes
// its place. Where it fails, so does the new predicate, by the same failure step.
func (u *Unfolder) Start(c Clause) (Choice, bool) {
	b := newBranch(c)
	sites := safety.Sites(c.Body, c.Exposure)
	s := u.selectGoal(c, sites, 0, b.next)
	moves, ok := u.ruleMoves(s.call)
	if !ok {
		// A test that held says nothing of the terms that are merely similar.
		s.Known, s.known = nil, nil
		if len(sites) == 1 && u.separable(s.call) || u.movesIntoHead(s) {
			moves, ok = u.resolvents(s.call)
		}
	}
	if !ok {
		return Choice{}, false
	}
	s.skipsLookahead = true
	return u.choice(b, s, u.unrefuted(s, moves))
}

// FirstAtom returns the first goal of c that is not a test, or nil.
func (u *Unfolder) FirstAtom(c Clause) ast.Term {
	sites := safety.Sites(c.Body, c.Exposure)
	if i := u.afterTests(sites); i >= 0 {
		return sites[i].Term
	}
	return nil
}

func (u *Unfolder) afterTests(sites []safety.Site) int {
	return slices.IndexFunc(sites, func(site safety.Site) bool {
		_, isTest := safety.IsTest(u.Program, site.Goal)
		return !isTest
	})
}

// Split takes a step on the [Unfolder.FirstAtom] of c, however it branches.
func (u *Unfolder) Split(c Clause) (Choice, bool) {
	b := newBranch(c)
	sites := safety.Sites(c.Body, c.Exposure)
	b.cursor = u.afterTests(sites)
	if b.cursor < 0 || !u.Unfoldable(sites[b.cursor].Goal) {
		return Choice{}, false
	}
	s := u.selectGoal(c, sites, b.cursor, b.next)
	moves, ok := u.safeMoves(s)
	if !ok {
		return Choice{}, false
	}
	return u.choice(b, s, moves)
}

func (u *Unfolder) choice(b branch, s *selection, moves []move) (Choice, bool) {
	b.descend(u, s, nil, true)
	branches, ok := u.children(b, s, moves)
	for i := range branches {
		branches[i].splits = 1
	}
	return Choice{Ways: len(moves), unfolder: u, branches: branches}, ok
}

// Advance returns the clauses of the step, each as [Unfolder.Advance] leaves it.
func (c Choice) Advance() []Clause {
	tree := unfolding{Unfolder: c.unfolder, mode: determinate}
	for _, b := range c.branches {
		tree.run(b)
	}
	return tree.leaves
}

// Exhaust unfolds the step to the end, if that gives at most maxLeaves clauses.
func (c Choice) Exhaust(maxLeaves int) (leaves []Clause, complete bool) {
	return c.unfolder.exhaust(c.branches, maxLeaves)
}

// Deepen returns the clauses of the step after up to that many more steps on
// their leftmost goals: the resultants of Definition 2.6 of "Efficient Reductants
// Calculi using Partial Evaluation Techniques with Thresholding". It stops early
// rather than go past maxLeaves.
func (c Choice) Deepen(steps, maxLeaves int) []Clause {
	u, level := c.unfolder, c.branches
	for moved := true; steps > 0 && moved && len(level) <= maxLeaves; steps-- {
		var next []branch
		moved = false
		for _, b := range level {
			children, ok := u.leftmostStep(b)
			moved = moved || ok
			if !ok {
				children = []branch{b}
			}
			next = append(next, children...)
		}
		level = next
	}
	var leaves []Clause
	for _, b := range level {
		if !u.useless(b.Clause) {
			leaves = append(leaves, b.Clause)
		}
	}
	return leaves
}

func (u *Unfolder) leftmostStep(b branch) ([]branch, bool) {
	sites := safety.Sites(b.Body, b.Exposure)
	if len(sites) == 0 || u.fuel.Spent() || u.useless(b.Clause) {
		return nil, false
	}
	s := u.selectGoal(b.Clause, sites, 0, b.next)
	moves, ok := u.safeMoves(s)
	if !ok {
		return nil, false
	}
	return u.children(b, s, moves)
}
