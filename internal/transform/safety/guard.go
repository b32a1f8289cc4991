package safety

import (
	"errors"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Pattern is what one step makes of some variables, in their order. The step
// applies to just those instances of the variables that unify with it.
type Pattern []ast.Term

// PatternOf returns the values of vars in store, and whether they are finite.
func PatternOf(vars []ast.Var, store *subst.Store) (pattern Pattern, finite bool) {
	pattern = make(Pattern, len(vars))
	for i, v := range vars {
		pattern[i], finite = store.Resolve(v)
		if !finite {
			return nil, false
		}
	}
	return pattern, true
}

// General reports whether the pattern is distinct variables, and so fits every instance.
func (pattern Pattern) General() bool {
	seen := map[int]bool{}
	for _, t := range pattern {
		v, isVar := t.(ast.Var)
		if !isVar || seen[v.ID] {
			return false
		}
		seen[v.ID] = true
	}
	return true
}

// Guard returns "+(Tests) & rest", which takes one step and goes on with rest
// where vars unify with none of the patterns, and elsewhere has no derivation.
// It so stands in for the failure step of an atom whose other steps have those
// patterns. There must be at least one, each [Crisp] and none general. New
// variables come from fresh. An error says, in words, why no guard would do.
func Guard(p *program.Program, vars []ast.Var, patterns []Pattern, rest program.Formula, e Exposure, fresh *subst.Store) (program.Formula, error) {
	wrapper := "+"
	if _, isBuiltin := p.Builtin(ast.Symbol{Name: wrapper, Arity: 1}); !isBuiltin {
		// This one leaves a bottom behind where the tests fail.
		wrapper = "once"
	}
	bound := p.Bound(rest)
	switch {
	case !JoinsTests(p):
		return nil, errors.New("a guard needs a default & that obeys the laws of a conjunction")
	case wrapper != "+" && e.Has(Visible):
		return nil, errors.New("a guard needs the built-in +/1, which the program redefines")
	case e.Has(Counted) && (bound.Degree != p.Lattice.Top || p.Similarity != nil):
		return nil, errors.New("a guarded rule could be abandoned before its guard is tested, and that would be counted")
	case p.Flags.SimplificationSteps && bound.Exact && p.Lattice.IsBottom(bound.Degree):
		return nil, errors.New("under simplification_steps a guard beside bottom is never tested")
	}
	return p.Conjoin(&program.Goal{Term: ast.New(wrapper, p.Term(Mismatches(p, vars, patterns, fresh)))}, rest), nil
}

// Mismatches returns the tests of a [Guard].
func Mismatches(p *program.Program, vars []ast.Var, patterns []Pattern, fresh *subst.Store) (tests program.Formula) {
	for _, pattern := range slices.Backward(distinct(patterns)) {
		test := &program.Goal{Term: mismatch(vars, pattern, fresh)}
		if tests == nil {
			tests = test
		} else {
			tests = p.Conjoin(test, tests)
		}
	}
	return tests
}

// JoinsTests reports whether the default & can join the tests of a guard, and
// the guard to what follows.
func JoinsTests(p *program.Program) bool {
	return p.And.Has(degree.TopIdentity | degree.BottomAbsorbs | degree.Monotone)
}

// maxCompared bounds the quadratic search for patterns that others cover.
const maxCompared = 200

// distinct leaves out the patterns that another one covers.
func distinct(patterns []Pattern) []Pattern {
	if len(patterns) > maxCompared {
		return patterns
	}
	covers := func(a, b Pattern) bool { return subst.Subsumes(ast.List(a, ast.Nil), ast.List(b, ast.Nil)) }
	var kept []Pattern
	for _, pattern := range patterns {
		if !slices.ContainsFunc(kept, func(old Pattern) bool { return covers(old, pattern) }) {
			kept = append(slices.DeleteFunc(kept, func(old Pattern) bool { return covers(pattern, old) }), pattern)
		}
	}
	return kept
}

// mismatch returns "Vars \= Pattern", without the variables that the pattern leaves free.
func mismatch(vars []ast.Var, pattern Pattern, fresh *subst.Store) ast.Term {
	names := subst.Matching{}
	var left, right []ast.Term
	for i, t := range pattern {
		if v, isVar := t.(ast.Var); isVar && names[v.ID] == nil {
			names[v.ID] = vars[i]
		} else {
			left, right = append(left, vars[i]), append(right, t)
		}
	}
	for _, v := range ast.Vars(right...) {
		if names[v.ID] == nil {
			names[v.ID] = fresh.Fresh("_")
		}
	}
	if len(left) == 1 {
		return ast.New(`\=`, left[0], names.Apply(right[0]))
	}
	return ast.New(`\=`, ast.List(left, ast.Nil), names.Apply(ast.List(right, ast.Nil)))
}
