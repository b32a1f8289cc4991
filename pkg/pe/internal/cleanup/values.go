package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A value is a formula that only works out a degree, as a membership function does.
// Each run of it has one outcome or raises an error, has no effect, and binds no
// variable but fresh ones. A value may be dropped where its degree cannot matter.

// isValue reports whether f is one, given k, which it brings up to date.
func (p *cleaning) isValue(f program.Formula, k *knowledge) bool {
	switch f := f.(type) {
	case *program.Apply:
		return f.Err() == nil && !slices.ContainsFunc(f.Args(), func(arg program.Formula) bool { return !p.isValue(arg, k) })
	case *program.Goal:
		is := p.isValueGoal(f, k)
		if on := ast.Args(f.Term); is && p.control(f) == builtin.TruthDegree {
			k.note(isScalar, on[1])
		}
		k.learnGoal(f, false)
		k.note(mentioned, f.Term)
		return is
	}
	return true
}

func (p *cleaning) isValueGoal(g *program.Goal, k *knowledge) bool {
	if g.Late {
		return k.knows(g.Term, isScalar)
	}
	if v, _, assigns := p.assignment(g); assigns {
		return k.isFresh(v)
	}
	if k.namesNumber(g) {
		return true
	}
	if b, ok := p.branching(g); ok {
		if b.test == nil || b.second == nil || !p.onlyTests(b.test) {
			return false
		}
		return p.isValue(b.first, k.clone()) && p.isValue(b.second, k.clone())
	}
	if f, ok := p.argument(g, builtin.TruthDegree); ok {
		d := ast.Args(g.Term)[1]
		return k.isFresh(d) && !mentions(d.(ast.Var), f) && p.isValue(f, k.clone())
	}
	if callee := p.callee(g.Term); callee != nil {
		return p.isValuePredicate(callee)
	}
	_, isSet := p.Original.FuzzySet(g.Term)
	return p.isTrue(g) || p.Original.Flags.FailureSteps && (isSet || p.isTest(g))
}

func (c *Code) onlyTests(f program.Formula) bool {
	return !slices.ContainsFunc(conjunctionOf(f).conjuncts, func(conjunct program.Formula) bool { return !c.isTest(conjunct) })
}

// isValuePredicate reports whether every call of pred is a value.
func (p *cleaning) isValuePredicate(pred *Predicate) bool {
	is, known := p.valuePredicates[pred]
	if known {
		return is
	}
	// A loop is none.
	p.valuePredicates[pred] = false
	if len(pred.Clauses) != 1 || !safety.Pattern(ast.Args(pred.Clauses[0].Head)).General() {
		return false
	}
	k := &knowledge{code: p.Code, facts: map[int]fact{}}
	k.note(mentioned, pred.Clauses[0].Head)
	p.valuePredicates[pred] = p.isValue(pred.Clauses[0].Body, k)
	return p.valuePredicates[pred]
}

// isClosedValue reports whether f is a value whose bindings nothing else sees.
func (e *editor) isClosedValue(f program.Formula, at position) bool {
	escapes := func(v ast.Var) bool { return at.isFresh(v) && at.isLive(v) }
	return e.isValue(f, e.knowledge(at)) && !slices.ContainsFunc(ast.Vars(termsOf(f)...), escapes)
}

// absorbConstants drops the values beside a degree that decides their connective:
// bottom in a t-norm, and top in a t-conorm.
func (p *cleaning) absorbConstants() bool { return p.editAll((*editor).absorbConstant) }

func (e *editor) absorbConstant(rest conjunction, at position) []program.Formula {
	p := e.Original
	if at.exposure.Has(safety.Caught) || p.Flags.SimplificationSteps && !e.allowsEarlierBounds(at) {
		return nil
	}
	if a, isApply := rest.conjuncts[0].(*program.Apply); isApply && len(a.Args()) == 2 && a.Connective().Has(degree.Monotone|degree.BottomIdentity) {
		if slices.Contains(a.Args(), e.top()) && e.isClosedValue(a, at.before(rest.conjuncts[1:]...)) {
			return rest.replacing(e.top())
		}
	}
	if len(rest.conjuncts) < 2 {
		return nil
	}
	if i := slices.IndexFunc(rest.conjuncts, isConstantDegree); i > 0 && at.inValue && rest.and.Connective().Has(degree.Idempotent) {
		// Degrees go first, as they do outside "on".
		return slices.Concat(rest.conjuncts[i:i+1], rest.conjuncts[:i], rest.conjuncts[i+1:])
	}
	if !slices.Contains(rest.conjuncts, program.Formula(program.Const(p.Lattice.Bottom))) {
		return nil
	}
	// From the right, since a later conjunct may be all that needs an earlier one.
	var kept []program.Formula
	for i, f := range slices.Backward(rest.conjuncts) {
		isBottom := f == program.Const(p.Lattice.Bottom)
		if isBottom || !e.isClosedValue(f, at.after(rest.conjuncts[:i]...).before(kept...)) {
			kept = append([]program.Formula{f}, kept...)
		}
	}
	if len(kept) == len(rest.conjuncts) {
		return nil
	}
	return kept
}

func isConstantDegree(f program.Formula) bool {
	_, is := f.(program.Const)
	return is
}
