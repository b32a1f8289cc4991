package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Choice is a step that has been found safe.
type Choice struct {
	// Ways is the number of its moves.
	Ways int

	driver   *Driver
	branches []branch
}

// Start takes the first step of c, whose body is the goals that a new predicate
// stands for. The step is due at any cost, since the call of that predicate takes
// its place. Where it fails, so does the new predicate, by the same failure step.
func (d *Driver) Start(c Clause) (Choice, bool) {
	b := newBranch(c)
	sites := Sites(c.Body, c.Exposure)
	s := d.selectGoal(c, sites, 0, b.next)
	moves, ok := d.ruleMoves(s.call)
	if !ok {
		// A test that held says nothing of the terms that are merely similar.
		s.Known, s.known = nil, nil
		if len(sites) == 1 && d.separable(s.call) || d.joinsHead(s) {
			moves, ok = d.resolvents(s.call)
		}
	}
	if !ok {
		return Choice{}, false
	}
	s.blind = true
	return d.choice(b, s, d.promising(s, moves))
}

// FirstAtom returns the first goal of c that is not a test, or nil.
func (d *Driver) FirstAtom(c Clause) ast.Term {
	sites := Sites(c.Body, c.Exposure)
	if i := d.afterTests(sites); i >= 0 {
		return sites[i].Term
	}
	return nil
}

func (d *Driver) afterTests(sites []Site) int {
	return slices.IndexFunc(sites, func(site Site) bool {
		_, isTest := d.isTest(site.Goal)
		return !isTest
	})
}

// Split takes a step on the [Driver.FirstAtom] of c, however it branches.
func (d *Driver) Split(c Clause) (Choice, bool) {
	b := newBranch(c)
	sites := Sites(c.Body, c.Exposure)
	b.cursor = d.afterTests(sites)
	if b.cursor < 0 || !d.Unfoldable(sites[b.cursor].Goal) {
		return Choice{}, false
	}
	s := d.selectGoal(c, sites, b.cursor, b.next)
	moves, ok := d.safeMoves(s)
	if !ok {
		return Choice{}, false
	}
	return d.choice(b, s, moves)
}

func (d *Driver) choice(b branch, s *selection, moves []move) (Choice, bool) {
	b.descend(d, s, nil, true)
	branches, ok := d.children(b, s, moves)
	for i := range branches {
		branches[i].forks = 1
	}
	return Choice{Ways: len(moves), driver: d, branches: branches}, ok
}

// Advance returns the clauses of the step, each as [Driver.Advance] leaves it.
func (c Choice) Advance() []Clause {
	u := unfolding{Driver: c.driver, daring: determinate}
	for _, b := range c.branches {
		u.run(b)
	}
	return u.leaves
}

// Exhaust unfolds the step to the end, if that gives at most maxLeaves clauses.
func (c Choice) Exhaust(maxLeaves int) (leaves []Clause, complete bool) {
	return c.driver.exhaust(c.branches, maxLeaves)
}

// Deepen returns the clauses of the step after up to that many more steps on
// their leftmost goals. It stops early rather than go past maxLeaves.
func (c Choice) Deepen(steps, maxLeaves int) []Clause {
	d, level := c.driver, c.branches
	for moved := true; steps > 0 && moved && len(level) <= maxLeaves; steps-- {
		var next []branch
		moved = false
		for _, b := range level {
			children, ok := d.leftmostStep(b)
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
		if !d.dead(b.Clause) {
			leaves = append(leaves, b.Clause)
		}
	}
	return leaves
}

func (d *Driver) leftmostStep(b branch) ([]branch, bool) {
	sites := Sites(b.Body, b.Exposure)
	if len(sites) == 0 || d.fuel.Spent() || d.dead(b.Clause) {
		return nil, false
	}
	s := d.selectGoal(b.Clause, sites, 0, b.next)
	moves, ok := d.safeMoves(s)
	if !ok {
		return nil, false
	}
	return d.children(b, s, moves)
}
