package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Choice is a step that has been found safe.
type Choice struct {
	// Ways is the number of its moves.
	Ways int

	unfolder *Unfolder
	branches []branch
	// whole says that the branches are all the clauses of a predicate.
	whole bool
}

// Start takes the first step of c, whose body is the goals that a new predicate
// stands for. The step is due at any cost, since the call of that predicate takes
// its place. Where it fails, so does the new predicate, by the same failure step;
// and what the rules of the first goal cut, the new clauses cut.
//
// The clauses that come of it are of no use if [Lengthens] is true of them.
func (u *Unfolder) Start(c Clause) (Choice, bool) {
	c.Saved--
	b := newBranch(c)
	sites := safety.Sites(c.Body, c.Exposure)
	s := u.selectGoal(c, sites, 0, b.next)
	moves, ok := u.ruleMoves(s.call)
	if !ok {
		// A test that held says nothing of the terms that are merely similar.
		s.Known = nil
		s.known = nil
		if len(sites) == 1 && u.separable(s.call) || u.movesIntoHead(s) {
			moves, ok = u.resolvents(s.call)
		}
	}
	if !ok {
		return Choice{}, false
	}
	s.skipsLookahead = true
	first, ok := u.choice(b, s, u.unrefuted(s, moves))
	first.whole = true
	return first, ok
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
	step, ok := u.choice(b, s, moves)
	return step, ok && !slices.ContainsFunc(step.branches, func(b branch) bool { return b.Saved < 0 })
}

func (u *Unfolder) choice(b branch, s *selection, moves []move) (Choice, bool) {
	b.descend(&unfolding{Unfolder: u}, s, nil, true)
	branches, ok := u.children(b, s, moves)
	return Choice{Ways: len(moves), unfolder: u, branches: branches}, ok
}

// Advance returns the clauses of the step, each as [Unfolder.Advance] leaves it.
func (c Choice) Advance() []Clause {
	tree := unfolding{Unfolder: c.unfolder, mode: determinate, ownsCuts: c.whole, borrows: true}
	if leaves := tree.runAll(c.branches); !Lengthens(leaves) {
		return leaves
	}
	tree = unfolding{Unfolder: c.unfolder, mode: determinate, ownsCuts: c.whole}
	return tree.runAll(c.branches)
}

// Lengthens reports whether some derivation through the clauses may have grown.
func Lengthens(clauses []Clause) bool {
	return slices.ContainsFunc(clauses, func(c Clause) bool { return c.Saved < 0 })
}

// fuelPerLeaf, times the leaves allowed, bounds an exhaustive unfolding.
const fuelPerLeaf = 12_000

// Exhaust unfolds the step to the end, if that gives at most maxLeaves clauses, which
// call nothing unfoldable.
func (c Choice) Exhaust(maxLeaves int) (leaves []Clause, complete bool) {
	fuel := c.unfolder.fuel
	before := fuel.left
	tree := unfolding{
		Unfolder: c.unfolder, mode: exhaustive, ownsCuts: c.whole,
		maxLeaves: maxLeaves, reserve: before - min(fuelPerLeaf*maxLeaves, fuel.toWaste/2),
	}
	leaves = tree.runAll(c.branches)
	if tree.gaveUp {
		fuel.toWaste -= before - fuel.left
	}
	return leaves, !tree.gaveUp
}

// LookedUp returns the variables of the step by which a goal looks up known data,
// as an interpreter does with its program counter.
func (c Choice) LookedUp() (keys []ast.Var) {
	u := c.unfolder
	tree := unfolding{Unfolder: u, mode: determinate, ownsCuts: c.whole}
	tree.onStay = func(s *selection) {
		if u.looksUp(s.call) {
			keys = append(keys, s.open[0])
		}
	}
	tree.runAll(c.branches)
	return keys
}

// looksUp reports whether c has one open variable, and that is a key into a known
// term or a table of facts.
func (u *Unfolder) looksUp(c call) bool {
	args := ast.Args(c.Term)
	symbol := symbolOf(c.Term)
	pred := u.Program.Predicate(symbol)
	if len(c.open) != 1 || len(c.outputs()) == 0 || pred == nil && symbol.Name != "arg" {
		return false
	}
	isFacts := u.Unfoldable(c.Goal) && !slices.ContainsFunc(pred.Rules, func(rule *program.Rule) bool { return !u.Program.Bound(rule.Body).Exact })
	return isFacts || slices.ContainsFunc(args, func(arg ast.Term) bool { return len(ast.Args(arg)) > 0 && ast.Ground(arg) })
}

// Deepen returns the clauses of the step after up to that many more steps on
// their leftmost goals: the resultants of Definition 2.6 of "Efficient Reductants
// Calculi using Partial Evaluation Techniques with Thresholding". It stops early
// rather than go past maxLeaves.
func (c Choice) Deepen(steps, maxLeaves int) []Clause {
	u := c.unfolder
	level := c.branches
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
