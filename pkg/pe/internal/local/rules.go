package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// standsAlone reports whether pred is a loop that needs no other predicate.
func standsAlone(p *program.Program, pred *program.Predicate) (loops bool) {
	for _, rule := range pred.Rules {
		for g := range p.Calls(rule.Body) {
			symbol, _ := ast.SymbolOf(g.Term)
			if callee := p.Predicate(symbol); callee != nil && callee != pred {
				return false
			}
			loops = loops || symbol == pred.Symbol
		}
	}
	return loops
}

// whyFixed is [safety.WhyFixed], except that the library's plain loops are
// unfolded, and rules that are too large are not.
func whyFixed(p *program.Program, pred *program.Predicate) string {
	switch why := safety.WhyFixed(pred); {
	case why != "" && !(safety.IsLibrary(pred) && !pred.Cuts && standsAlone(p, pred)):
		return why
	case slices.ContainsFunc(pred.Rules, func(r *program.Rule) bool { _, ok := measure(r); return !ok }):
		return "has a rule that is too large to unfold"
	case !p.Flags.FailureSteps && slices.ContainsFunc(pred.Rules, func(r *program.Rule) bool { return safety.MayCut(p, r.Body) }):
		return "has a branch with a variable that may be bound to a cut"
	}
	return ""
}

// WhyFixed says why the rules of pred cannot be unfolded, or returns "".
func (u *Unfolder) WhyFixed(pred *program.Predicate) string { return u.fixed[pred] }

// Unfoldable reports whether g is an atom whose rules are all known and may be
// copied into another rule.
func (u *Unfolder) Unfoldable(g *program.Goal) bool {
	symbol, _ := ast.SymbolOf(g.Term)
	if _, isBuiltin := u.Program.Builtin(symbol); isBuiltin || g.Late {
		return false
	}
	matching := u.Program.Matching(symbol)
	if len(matching) == 0 {
		return u.Program.UndefinedError(symbol) == nil
	}
	return !slices.ContainsFunc(matching, func(pred *program.Predicate) bool { return u.fixed[pred] != "" })
}

// GoalExposure returns the exposure of an entry. A cut commits to the first
// answer that is not abandoned, so where cuts meet degrees each bound may show.
func (u *Unfolder) GoalExposure() safety.Exposure {
	p := u.Program
	var cuts, graded bool
	for _, rule := range p.Rules {
		for g := range p.Calls(rule.Body) {
			cuts, graded = cuts || g.Late || g.Term == ast.Atom("!"), graded || g.Late && p.Dialect != program.Prolog
		}
		graded = graded || hasDegree(p, rule.Body)
	}
	if cuts && (graded || p.Similarity != nil) && !p.Flags.FailureSteps {
		return Exact
	}
	return safety.GoalExposure(p)
}

// hasDegree reports whether a degree between bottom and top is written in f.
func hasDegree(p *program.Program, f program.Formula) bool {
	var parts []program.Formula
	switch f := f.(type) {
	case program.Const:
		return !p.Lattice.IsTop(degree.Degree(f)) && !p.Lattice.IsBottom(degree.Degree(f))
	case *program.Apply:
		parts = f.Args()
		if !safety.IsTNorm(f) {
			return true
		}
	case *program.Goal:
		parts, _ = p.Inner(f)
	}
	return slices.ContainsFunc(parts, func(part program.Formula) bool { return hasDegree(p, part) })
}
