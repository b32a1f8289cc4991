package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// inlineBodies puts the body of a clause in the place of a call that no other clause
// matches, wherever that call stands, if the body is small or has no other caller.
func (p *cleaning) inlineBodies() bool {
	callers := p.callers()
	return p.editAll(func(e *editor, rest conjunction, at position) []program.Formula {
		g, isGoal := rest.conjuncts[0].(*program.Goal)
		if !isGoal || e.callee(g.Term) == nil {
			return nil
		}
		callee := e.callee(g.Term)
		clauses := e.applicable(callee, g.Term)
		if len(clauses) == 0 {
			return rest.replacing(e.failure())
		}
		if len(clauses) > 1 || callee == e.pred || !e.isWorthCopying(callee, clauses[0], len(callers[callee]), at) {
			return nil
		}
		return e.inlineBody(g, clauses[0], rest, at)
	})
}

// applicable returns the clauses whose heads an instance of atom may match, or the first two of them.
func (c *Code) applicable(pred *Predicate, atom ast.Term) (clauses []local.Clause) {
	for _, clause := range pred.Clauses {
		if len(clauses) < 2 && !safety.Clash(c.Original, atom, clause.Head) {
			clauses = append(clauses, clause)
		}
	}
	return clauses
}

const (
	// A trivial body has at most so many goals and symbols.
	maxTrivialGoals, maxTrivialSymbols = 4, 60
	// maxInlinedGoals is the size up to which a body takes in others.
	maxInlinedGoals = 48
	// maxValueGoals is that size for a value, of which later passes leave little.
	maxValueGoals = 450
)

func (e *editor) isWorthCopying(callee *Predicate, clause local.Clause, calls int, at position) bool {
	goals := e.size(clause.Body)
	if goals == 0 {
		return true
	}
	if at.inValue && e.goals+goals <= maxValueGoals {
		return true
	}
	if e.goals+goals > maxInlinedGoals && goals > 1 {
		return false
	}
	if calls == 1 && callee.Entry == nil && len(callee.Clauses) == 1 {
		return !e.isRecursive(callee) || e.analysis().Together(e.own(callee), e.own(e.pred))
	}
	_, small := safety.Size(maxTrivialSymbols, termsOf(clause.Body)...)
	return small && goals <= maxTrivialGoals && !e.isRecursive(callee)
}

func (e *editor) inlineBody(call *program.Goal, clause local.Clause, rest conjunction, at position) []program.Formula {
	p := e.Original
	if p.HasCut(clause.Body) || !p.Flags.FailureSteps && safety.MayCut(p, clause.Body) || !e.mayReplaceGoal(clause.Body, at) {
		return nil
	}
	if p.Similarity != nil && !safety.Pattern(ast.Args(clause.Head)).General() {
		return nil
	}
	rename := e.variables.Renaming()
	head := rename(clause.Head)
	later := append([]program.Formula{program.MapTerms(clause.Body, rename)}, rest.conjuncts[1:]...)
	s, ok := e.solve(ast.Args(call.Term), ast.Args(head), later, at)
	if !ok {
		return rest.replacing(e.failure())
	}
	body := s.rest[0]
	if readsBound(body, at.construct) || len(s.equations) > maxEquations {
		return nil
	}
	// Where failure is not the end, one step must still undo the whole match.
	isOneTest := len(s.equations) == 1 && body == e.top() && !slices.ContainsFunc(ast.Vars(call.Term), func(v ast.Var) bool {
		return at.isFresh(v) && mentions(v, rest.conjuncts[1:]...)
	})
	if len(s.equations) > 0 && !isOneTest && (!at.exposure.Fatal(e.Original) || !e.conjoins() || !e.allowsEarlierBounds(at)) {
		return nil
	}
	if !e.spend(len(s.equations)-1-clause.Saved, at) {
		return nil
	}
	e.goals += len(s.equations) + e.size(body) - 1
	return slices.Concat(s.equations, e.spliced(body, rest.and, at), s.rest[1:])
}

// spliced returns the conjuncts of f, if they may join those of a conjunction one by one.
func (e *editor) spliced(f program.Formula, and *program.Apply, at position) []program.Formula {
	c := conjunctionOf(f)
	if c.and != nil && and != nil && c.and.Connective() == and.Connective() && e.mayRegroup(and, at) {
		return c.conjuncts
	}
	return []program.Formula{f}
}
