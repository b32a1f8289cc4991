package threshold

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// parts returns the greatest degrees that single rules give an answer, if its
// degree is their supremum, and else just that degree.
func parts(l *degree.Lattice, a tabling.Answer) (greatest []degree.Degree) {
	if a.Proof == nil {
		return []degree.Degree{a.Degree}
	}
	for _, s := range a.Proof.Supports {
		if !slices.ContainsFunc(greatest, func(d degree.Degree) bool { return l.Leq(s.Degree, d) }) {
			greatest = append(slices.DeleteFunc(greatest, func(d degree.Degree) bool { return l.Leq(d, s.Degree) }), s.Degree)
		}
	}
	if len(greatest) > 1 {
		if sup, err := degree.Folding("", l.Sup).Apply(greatest); err == nil && l.Equal(sup, a.Degree) {
			return greatest
		}
	}
	return []degree.Degree{a.Degree}
}

// reductantRule returns the rule that gives t its degree. An argument that similarity
// would let other terms match is tested with = instead: "p(X) <- X = a & 0.8".
func reductantRule(p *checked.Program, t *target) *checked.Rule {
	degrees := make([]checked.Formula, len(t.parts))
	for i, part := range t.parts {
		degrees[i] = checked.Const(part)
	}
	body := degrees[0]
	if len(degrees) > 1 {
		body = applyBound(p, "@sup", degrees...)
	}
	args := slices.Clone(ast.Args(t.atom))
	for i, arg := range slices.Backward(ast.Args(t.atom)) {
		if matchesOthers(p, arg, ast.Args(t.atom)[:i]) {
			args[i] = ast.Var{ID: t.vars + i}
			body = guarded(p, &checked.Goal{Term: ast.New("=", args[i], arg)}, body)
		}
	}
	symbol, _ := ast.SymbolOf(t.atom)
	rule := p.NewRule(ast.New(symbol.Name, args...), body)
	rule.Source = ast.Tidy(rule.Source).(*ast.Rule)
	return rule
}

// matchesOthers reports whether an argument of a head, after those before it,
// weakly unifies with a term that is not an instance of it.
func matchesOthers(p *checked.Program, arg ast.Term, before []ast.Term) bool {
	if p.Similarity == nil {
		return false
	}
	for t := range ast.Subterms(arg) {
		if symbol, ok := ast.SymbolOf(t); ok && !p.Similarity.Rigid(symbol) {
			return true
		}
		if v, isVar := t.(ast.Var); isVar && slices.Contains(ast.Vars(before...), v) {
			return true
		}
	}
	return false
}

// guarded returns a formula that is body where test holds, and else bottom.
func guarded(p *checked.Program, test, body checked.Formula) checked.Formula {
	if p.And.Has(degree.TopIdentity | degree.BottomAbsorbs) {
		return p.Conjoin(test, body)
	}
	return applyBound(p, "@inf", test, body)
}

// applyBound applies @sup or @inf, which every lattice has for any number of arguments.
func applyBound(p *checked.Program, name string, args ...checked.Formula) checked.Formula {
	applied, _ := p.Apply(name, args...)
	return applied
}
