package lint

import (
	"encoding/binary"
	"hash/fnv"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/engine/tabling"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// The search for a loop is short: one that takes long to close is missed. Its
// effort counts the terms that it reads and the ancestors that it passes.
const (
	stepsForPredicate  = 20_000
	effortForPredicate = 150_000
	effortForProgram   = 500_000
	// leastEffort is what each predicate gets when the program's effort is spent.
	leastEffort  = 2000
	stepEffort   = 10
	maxCallDepth = 1000
	maxBranches  = 2000
	maxCallSize  = 200
	// A tabulation that is to show an end gets this much.
	tablingSteps, tablingGrowth = 1000, 100
)

// checkRecursion runs the most general call of each predicate that can recurse,
// and watches for a call that leads to a variant of itself. Depth-first search
// then goes round for ever, where tabling goes round once.
func (c *checker) checkRecursion() {
	reported := map[ast.Symbol]bool{}
	left := effortForProgram
	for _, pred := range c.recursive() {
		if reported[pred.Symbol] || left < -effortForProgram {
			continue
		}
		allowed := max(leastEffort, min(effortForPredicate, left/3))
		store := c.NewStore()
		store.Effort = new(allowed)
		args := make([]ast.Term, pred.Symbol.Arity)
		for i := range args {
			args[i] = store.Fresh("_")
		}
		stepper := &reference.Stepper{Program: c.Program, Meter: budget.New(c.ctx, limit.Limits{Steps: stepsForPredicate})}
		call, pos := loopSearch{stepper}.from(stepper.Start(&program.Goal{Term: ast.New(pred.Symbol.Name, args...)}, store), 1, nil)
		left -= allowed - *store.Effort
		symbol, _ := ast.SymbolOf(call)
		if call == nil || reported[symbol] {
			continue
		}
		reported[symbol] = true
		left -= tablingSteps * stepEffort
		if c.bestEnds(call) {
			c.advise(Recursion, pos, "run does not end on the recursion of %v: the call %s leads to the same call again; best ends on it", symbol, c.Show(call))
		}
	}
}

// recursive returns the predicates from which a cycle of calls can be reached.
func (c *checker) recursive() []*program.Predicate {
	calls := c.CallGraph()
	return slices.DeleteFunc(slices.Clone(c.Predicates), func(pred *program.Predicate) bool {
		return !calls.ReachesCycle(pred) || pred.Rules[0].Hidden
	})
}

// An ancestor is a call that is still running.
type ancestor struct {
	call ast.Term
	// shape is the same for calls that are variants.
	shape uint64
	// pending is the number of goals that were left when it was made, itself included.
	pending int
	// bound is that of the whole goal, and is set only if the call is a repeat.
	bound *degree.Degree
	depth int
	up    *ancestor
}

type loopSearch struct{ *reference.Stepper }

// from returns a call that repeats its ancestor in the tree below s, and its place.
func (l loopSearch) from(s reference.State, pending int, running *ancestor) (ast.Term, ast.Pos) {
	g := s.Selected()
	if g == nil || *s.Store.Effort < 0 || !l.Viable(s, reference.Options{}) {
		return nil, ast.Pos{}
	}
	for running != nil && running.pending > pending {
		running = running.up
	}
	if symbol, _ := ast.SymbolOf(g.Term); !g.Late && len(l.Program.Matching(symbol)) > 0 {
		call, finite := s.Store.Resolve(g.Term)
		_, small := safety.Size(maxCallSize, call)
		current := &ancestor{call: call, pending: pending, up: running}
		if running != nil {
			current.depth = running.depth + 1
		}
		*s.Store.Effort -= current.depth / 4
		if !finite || !small || current.depth > maxCallDepth || slices.ContainsFunc(l.Program.Matching(symbol), cuts) {
			return nil, ast.Pos{}
		}
		current.shape = shapeOf(call)
		if l.repeats(current, s) {
			return call, g.Place.Pos
		}
		running = current
	}
	var steps []reference.Step
	for successors := l.Successors(s); len(steps) < maxBranches; {
		next, ok, _ := successors.Next() // an error ends just this branch
		if !ok {
			break
		}
		steps = append(steps, next)
		*s.Store.Effort -= stepEffort
	}
	// The recursive rules tend to come last, behind those that use up the steps.
	for _, next := range slices.Backward(steps) {
		left := pending - 1
		for range program.Goals(next.Body) {
			left++
		}
		if call, pos := l.from(next.State, left, running); call != nil {
			return call, pos
		}
	}
	return nil, ast.Pos{}
}

// shapeOf hashes the symbols of t, with all variables alike.
func shapeOf(t ast.Term) uint64 {
	hash := fnv.New64a()
	for sub := range ast.Subterms(t) {
		symbol, _ := ast.SymbolOf(sub)
		n, _ := sub.(ast.Int)
		hash.Write(binary.AppendVarint([]byte(symbol.Name), int64(n)))
	}
	return hash.Sum64()
}

func cuts(pred *program.Predicate) bool { return pred.Cuts }

// repeats reports whether a call is a variant of an ancestor, and the degree is
// not on its way to bottom, as it is when each round takes "0.9 &luka".
func (l loopSearch) repeats(current *ancestor, s reference.State) bool {
	for a := current.up; a != nil; a = a.up {
		if a.shape == current.shape && subst.Variant(a.call, current.call) {
			goal := s.Formula()
			current.bound = new(l.Program.Bound(goal).Degree)
			return positive(goal) || a.bound != nil && *a.bound == *current.bound
		}
	}
	return false
}

func positive(f program.Formula) bool {
	apply, ok := f.(*program.Apply)
	return !ok || apply.Connective().Has(degree.Positive) && !slices.ContainsFunc(apply.Args(), func(arg program.Formula) bool { return !positive(arg) })
}

// bestEnds tries tabling on call, and judges by the rules if that takes long.
func (c *checker) bestEnds(call ast.Term) bool {
	var numbering subst.Store
	// A variable that starts with _ would have no answers listed.
	call = ast.Substitute(numbering.Renaming()(call), func(v ast.Var) ast.Term { return ast.Var{ID: v.ID, Name: "V"} })
	query := &program.Query{Term: call, Formula: &program.Goal{Term: call}, Vars: ast.Vars(call)}
	_, err := tabling.Solve(c.Program, query, budget.New(c.ctx, limit.Limits{Steps: tablingSteps}), tabling.Options{Growth: tablingGrowth})
	return err == nil || budget.Exhausted(err) && c.functionFree(call)
}

// functionFree reports whether the rules that call reaches build no terms, so
// that it has finitely many calls and answers.
func (c *checker) functionFree(call ast.Term) bool {
	builds := func(atom ast.Term) bool {
		return slices.ContainsFunc(ast.Args(atom), func(arg ast.Term) bool { return len(ast.Args(arg)) > 0 && !ast.Ground(arg) })
	}
	symbol, _ := ast.SymbolOf(call)
	seen := map[*program.Predicate]bool{}
	for queue := c.Matching(symbol); len(queue) > 0; queue = queue[1:] {
		if seen[queue[0]] {
			continue
		}
		seen[queue[0]] = true
		for _, rule := range queue[0].Rules {
			if builds(rule.Head) {
				return false
			}
			for g := range c.Calls(rule.Body) {
				symbol, _ := ast.SymbolOf(g.Term)
				if info, isBuiltin := c.Builtin(symbol); builds(g.Term) && (!isBuiltin || info.Binds && info.GoalArgs == nil) {
					return false
				}
				queue = append(queue, c.Matching(symbol)...)
			}
		}
	}
	return true
}
