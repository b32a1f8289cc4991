package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// solveEquations takes unifications apart, and puts the value of a fresh variable
// in the places where it is used: a compiler's copy propagation.
func (p *cleaning) solveEquations() bool { return p.editAll((*editor).solveEquation) }

func (e *editor) solveEquation(rest conjunction, at position) []program.Formula {
	sides, ok := e.builtinCall(rest.conjuncts[0], "=", 2)
	if !ok {
		return e.solveInTest(rest, at)
	}
	s, ok := e.solve(sides[:1], sides[1:], rest.conjuncts[1:], at)
	switch {
	case !ok:
		return rest.replacing(e.failure())
	case len(s.equations) == 0:
	case len(s.equations) == 1 && ast.Equal(s.equations[0].(*program.Goal).Term, ast.New("=", sides...)):
		if nested := e.nestEquation(rest, at); nested != nil {
			return nested
		}
		return e.propagateConstant(sides, rest, at)
	case !at.exposure.Fatal(e.Original) && (len(s.equations) > 1 || s.substituted):
		// A failure step would no longer undo it all.
		return nil
	case len(s.equations) > 1 && (len(s.equations) > maxEquations || !e.conjoins()):
		return nil
	}
	if !e.spend(len(s.equations)-1, at) {
		return nil
	}
	return slices.Concat([]program.Formula{e.top()}, s.equations, s.rest)
}

// solveInTest does without an equation in the test of a conditional, whose variable only the first branch needs.
func (e *editor) solveInTest(rest conjunction, at position) []program.Formula {
	b, ok := e.branching(rest.conjuncts[0])
	if !ok || b.test == nil {
		return nil
	}
	test := conjunctionOf(b.test)
	at = at.before(rest.conjuncts[1:]...).inPart(e.Original, builtin.IfThen, 0)
	for i, conjunct := range test.conjuncts {
		sides, isEquation := e.builtinCall(conjunct, "=", 2)
		if !isEquation {
			continue
		}
		later, ok := e.eliminate(sides[0], sides[1], append([]program.Formula{b.first}, test.conjuncts[i+1:]...), at.after(test.conjuncts[:i]...))
		if ok && !runsVariable(e.Original, b.first) {
			b.first = later[0]
			b.test = e.conjoin(test.and, slices.Concat(test.conjuncts[:i], later[1:])...)
			return rest.replacing(e.conditional(b))
		}
	}
	return nil
}

// maxEquations is the most that take the place of one unification.
const maxEquations = 4

// nestEquation turns "X = [a|T], T = [b|U]" into "X = [a, b|U]", where T is fresh and has
// no other use. Only equations may come between, since those commute.
func (e *editor) nestEquation(rest conjunction, at position) []program.Formula {
	if !at.exposure.Fatal(e.Original) {
		return nil
	}
	first := rest.conjuncts[0]
	for i := 1; i < len(rest.conjuncts) && e.calls(rest.conjuncts[i], "=", 2); i++ {
		for _, v := range ast.Vars(e.term(first)) {
			value, binds := e.otherSide(rest.conjuncts[i], v)
			if binds && occurrences(v, termsOf(rest.conjuncts...)...) == 2 && at.isFresh(v) && !at.isLive(v) {
				e.save(1, at)
				return substitute(subst.Matching{v.ID: value}, slices.Delete(slices.Clone(rest.conjuncts), i, i+1)...)
			}
		}
	}
	return nil
}

// propagateConstant uses a constant in the goals that follow "V = Constant", where V is needed later still.
func (e *editor) propagateConstant(sides []ast.Term, rest conjunction, at position) []program.Formula {
	v, isVar := sides[0].(ast.Var)
	later := rest.conjuncts[1:]
	if !isVar || !isConstant(sides[1]) || !mentions(v, later...) || !at.exposure.Fatal(e.Original) && !at.isFresh(v) {
		return nil
	}
	if later, ok := e.withValue(v, sides[1], later, at); ok {
		return append([]program.Formula{rest.conjuncts[0]}, later...)
	}
	return nil
}

func isConstant(t ast.Term) bool { return !safety.IsVar(t) && len(ast.Args(t)) == 0 }

// A solution is what is left of a unification and of the goals that follow it.
type solution struct {
	equations, rest []program.Formula
	substituted     bool
}

// solve unifies two lists of terms as far as can be done ahead of time. It reports
// false if they never unify.
func (e *editor) solve(left, right []ast.Term, rest []program.Formula, at position) (s solution, ok bool) {
	s.rest = rest
	left, right = slices.Clone(left), slices.Clone(right)
	for len(left) > 0 {
		a, b := left[0], right[0]
		left, right = left[1:], right[1:]
		if ast.Equal(a, b) {
			continue
		}
		if !safety.IsVar(a) && !safety.IsVar(b) {
			sides, same := sameRoot(a, b)
			if !same {
				return s, false
			}
			left = slices.Concat(ast.Args(a), left)
			right = slices.Concat(sides, right)
			continue
		}
		pending := newGoal("pending", slices.Concat(left, right)...)
		later, ok := e.eliminate(a, b, append([]program.Formula{pending}, s.rest...), at)
		if !ok {
			if !safety.IsVar(a) {
				a, b = b, a
			}
			equation := newGoal("=", a, b)
			s.equations = append(s.equations, equation)
			at = at.after(equation)
			continue
		}
		terms := ast.Args(later[0].(*program.Goal).Term)
		left, right = terms[:len(left)], terms[len(left):]
		s.rest = later[1:]
		s.substituted = true
	}
	return s, true
}

// sameRoot returns the arguments of b, if it is a compound with the symbol of a.
func sameRoot(a, b ast.Term) ([]ast.Term, bool) {
	compound, isCompound := a.(*ast.Compound)
	if !isCompound {
		return nil, false
	}
	return ast.Match(b, compound.Functor, len(compound.Args))
}

// maxCopiedTerm is the most symbols of a term that is written in several places.
const maxCopiedTerm = 7

// eliminate returns the formulas that follow "a = b", changed so as to do without
// it, if one side is a variable that only they use.
func (e *editor) eliminate(a, b ast.Term, later []program.Formula, at position) ([]program.Formula, bool) {
	for _, sides := range [][2]ast.Term{{b, a}, {a, b}} {
		v, isVar := sides[0].(ast.Var)
		value := sides[1]
		if !isVar || !at.isFresh(v) || at.isLive(v) || occurrences(v, value) > 0 {
			continue
		}
		if _, small := safety.Size(maxCopiedTerm, value); !small && occurrences(v, termsOf(later...)...) > 1 {
			continue
		}
		if changed, ok := e.withValue(v, value, later, at); ok {
			return changed, true
		}
	}
	return nil, false
}

// withValue returns formulas with value in the place of v, unless one runs v as a
// goal and could tell that it is known sooner.
func (e *editor) withValue(v ast.Var, value ast.Term, formulas []program.Formula, at position) ([]program.Formula, bool) {
	changed := substitute(subst.Matching{v.ID: value}, formulas...)
	if !e.runs(v, formulas...) {
		return changed, true
	}
	if other, isVar := value.(ast.Var); isVar {
		readAsBefore := !at.construct.mention(other)
		return changed, readAsBefore || e.allowsEarlierBounds(at) && e.knowledge(at).knows(other, isScalar|wasRead)
	}
	if _, isDegree := e.Original.Lattice.Member(value); !isDegree || !e.allowsEarlierBounds(at) {
		return nil, false
	}
	for i, f := range changed {
		changed[i] = e.Original.Settle(f)
		if !safety.Printable(e.Original, changed[i]) || e.hidesBound(formulas[i], v, at) {
			return nil, false
		}
	}
	return changed, true
}

// runs reports whether v is a goal in formulas, or a part of a degree.
func (c *Code) runs(v ast.Var, formulas ...program.Formula) bool {
	for _, f := range formulas {
		for g := range c.Original.Calls(f) {
			if g.Late && occurrences(v, g.Term) > 0 {
				return true
			}
		}
	}
	return false
}

// runsVariable reports whether any goal of f is only known at run time.
func runsVariable(p *program.Program, f program.Formula) bool {
	for g := range p.Calls(f) {
		if g.Late {
			return true
		}
	}
	return false
}

// hidesBound reports whether f runs v, outside any construct, at an exposure at
// which an earlier bound could show.
func (e *editor) hidesBound(f program.Formula, v ast.Var, at position) bool {
	return slices.ContainsFunc(safety.Sites(f, at.exposure), func(site safety.Site) bool {
		at.exposure = site.Exposure
		return site.Late && occurrences(v, site.Term) > 0 && !e.allowsEarlierBounds(at)
	})
}
