package local

import (
	"math"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// After a choice that stays, the later goals only know what its branches have in common.
// Where one of them then stays for want of the rest, it is copied into the branches. So a
// jump of an interpreted program keeps its target, and a test is merged with its flag.

// A join is a choice whose branches give different known data to some variables.
type join struct {
	// at is the branch with its cursor on the choice.
	at branch
	differing
}

// differing are such variables. Those that are names get an atom in every branch.
type differing struct{ vars, names []ast.Var }

// maxDistributed is the most goals that are copied into each branch of a choice.
const maxDistributed = 8

// distribute goes back to a choice whose data the selected goal needs, and copies goals
// into its branches.
func (u *unfolding) distribute(b branch, s *selection) (branch, bool) {
	for _, j := range slices.Backward(b.joins) {
		if j.at.splits != b.splits {
			continue
		}
		if goals := u.goalsToCopy(j, b, s); goals > 0 {
			if body, ok := u.distributed(j.at, goals); ok {
				j.at.Body = body
				return j.at, true
			}
		}
	}
	return b, false
}

// goalsToCopy returns how many of the goals after a choice belong in its branches, for
// the sake of the selected one.
func (u *unfolding) goalsToCopy(j join, b branch, s *selection) int {
	symbol := symbolOf(s.Term)
	isKey := func(arg ast.Term) bool { return safety.IsVar(arg) && safety.Mentions(arg, j.vars) }
	if condition, ok := conditionOf(s.Term); ok {
		if !safety.Mentions(condition, j.names) {
			return 0
		}
		// Each branch takes its own arm of a test on a flag, so nothing need be there twice.
		if _, isBuiltin := u.Program.Builtin(symbolOf(condition)); isBuiltin && slices.ContainsFunc(ast.Args(condition), isKey) {
			if b.cursor == j.at.cursor+1 && safety.Mentions(safety.Sites(j.at.Body, 0)[b.cursor].Term, j.names) {
				return 1
			}
			return 0
		}
		return math.MaxInt
	}
	looksInto := (u.Program.Predicate(symbol) != nil || symbol.Name == "arg") && u.dataUsers(s.sites[s.at:s.at+1]) != nil
	if looksInto && slices.ContainsFunc(ast.Args(s.Term), isKey) {
		return math.MaxInt
	}
	return 0
}

// conditionOf returns that of an if-then-else.
func conditionOf(goal ast.Term) (ast.Term, bool) {
	sides, isChoice := ast.Match(goal, ";", 2)
	if !isChoice || !safety.IsConditional(sides[0]) {
		return nil, false
	}
	return ast.Args(sides[0])[0], true
}

// distributed returns the body of b with up to so many conjuncts moved into the choice at its cursor.
func (u *unfolding) distributed(b branch, goals int) (program.Formula, bool) {
	and, isApply := b.Body.(*program.Apply)
	if !isApply || !u.Joins(and, b.Exposure) || and.Connective() != u.Program.And {
		return nil, false
	}
	choice := safety.Sites(b.Body, b.Exposure)[b.cursor].Goal
	parts := safety.Conjuncts(and)
	at := slices.Index(parts, program.Formula(choice))
	end := at + 1 + min(goals, len(parts)-at-1)
	if at < 0 || end == at+1 {
		return nil, false
	}
	moved := safety.Conjoin(and, parts[at+1:end])
	if len(safety.Terms(moved)) > maxDistributed || hasLateGoal(moved) {
		return nil, false
	}
	wider := &program.Goal{Term: continued(choice.Term, u.Program.Term(moved), and.Spelling()), Place: ast.Place{Pos: choice.Place.Pos}}
	return safety.Conjoin(and, slices.Replace(parts, at, end, program.Formula(wider))), true
}

// continued returns a choice with a goal after each of its branches.
func continued(choice, goal ast.Term, and string) ast.Term {
	if sides, ok := ast.Match(choice, ";", 2); ok {
		return ast.New(";", continued(sides[0], goal, and), continued(sides[1], goal, and))
	}
	if sides, ok := ast.Match(choice, "->", 2); ok {
		return ast.New("->", sides[0], continued(sides[1], goal, and))
	}
	return ast.New(and, choice, goal)
}
