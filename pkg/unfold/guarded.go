package unfold

import (
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A binding may not move into the head past a guard, whose tests would see it.
// It can become the guard's last test instead, which costs no step:
//
//	p(X) <- +(X \= a) & q(X).    becomes    p(X) <- +(X \= a & X = b) & 0.5.

// maxRepeatedTests bounds the tests that a call runs again for the new rules,
// so that one step saved does not cost a search of quadratic size.
const maxRepeatedTests = 16

// guardTests returns the tests of the guard that the goal directly follows, or
// nil if there is none that may take its bindings.
func (s *selection) guardTests() program.Formula {
	p, guard := s.program, s.prefix.goals[0]
	if len(s.prefix.goals) > 1 || s.prefix.branches || p.Control(guard) != builtin.Plus ||
		s.exposure.Has(safety.Counted|safety.Caught) || !safety.JoinsTests(p) {
		return nil
	}
	inner, err := p.Inner(guard)
	if err != nil {
		return nil
	}
	return inner[0]
}

// dropExcluded leaves out the moves whose bindings the guard has ruled out.
func (s *selection) dropExcluded() error {
	if s.tests == nil {
		return nil
	}
	tests := conjuncts(s.program, s.tests)
	before := len(s.moves)
	for i, move := range slices.Backward(s.moves) {
		if slices.ContainsFunc(tests, func(test program.Formula) bool { return excludes(test, &move.Store) }) {
			s.moves, s.patterns = slices.Delete(s.moves, i, i+1), slices.Delete(s.patterns, i, i+1)
		}
	}
	if len(s.moves) < before {
		s.out.explanation += fmt.Sprintf("; the guard rules out %d of %d", before-len(s.moves), before)
	}
	switch {
	case len(s.moves)*len(tests) > maxRepeatedTests || len(s.moves) == 0 && !s.program.Flags.FailureSteps:
		return obstacle("the guard would be repeated too often")
	case len(s.moves) == 0:
		store := subst.Store{Next: s.rule.Vars}
		unchanged, _ := safety.PatternOf(s.open, &store)
		s.moves = []reference.Move{{Kind: reference.ByFailure, Body: program.Const(s.program.Lattice.Bottom), Store: store}}
		s.patterns = []safety.Pattern{unchanged}
	}
	return nil
}

// conjuncts returns the parts that the default & joins.
func conjuncts(p *program.Program, f program.Formula) (parts []program.Formula) {
	a, ok := f.(*program.Apply)
	if !ok || a.Connective() != p.And {
		return []program.Formula{f}
	}
	for _, arg := range a.Args() {
		parts = append(parts, conjuncts(p, arg)...)
	}
	return parts
}

// excludes reports whether test says that two terms do not unify which store makes equal.
func excludes(test program.Formula, store *subst.Store) bool {
	g, isGoal := test.(*program.Goal)
	if !isGoal {
		return false
	}
	sides, ok := ast.Match(g.Term, `\=`, 2)
	return ok && ast.Equal(store.Export(sides[0]), store.Export(sides[1]))
}

// equations returns the bindings of a pattern as tests.
func (s *selection) equations(pattern safety.Pattern) (tests []program.Formula) {
	for i, v := range s.open {
		if !ast.Equal(v, pattern[i]) {
			tests = append(tests, &program.Goal{Term: ast.New("=", v, pattern[i])})
		}
	}
	return tests
}

// withTests returns body with the target's guard, and more tests in it, as its first goal.
func (s *selection) withTests(body program.Formula, more ...program.Formula) program.Formula {
	tests := s.tests
	for _, test := range more {
		tests = s.program.Conjoin(tests, test)
	}
	var guard program.Formula = &program.Goal{Term: ast.New("+", s.program.Term(s.fold(tests)))}
	return program.MapGoals(body, func(g *program.Goal) (replacement program.Formula) {
		replacement, guard = guard, nil
		if replacement == nil {
			return g
		}
		return replacement
	})
}
