package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// shareDegrees runs a value that a rule has several times once, as "Value on D",
// and reads D in each place.
func (p *cleaning) shareDegrees() (changed bool) {
	_, hasOn := p.Original.Builtin(ast.Symbol{Name: "on", Arity: 2})
	if !hasOn || p.Original.LikeProlog() || !p.conjoins() {
		return false
	}
	for _, pred := range p.Predicates {
		for i := range pred.Clauses {
			if e, ok := p.editor(pred, &pred.Clauses[i], nil); ok && !e.clause.Exposure.Has(safety.Counted|safety.Caught|safety.Measured) {
				for e.shareDegree() {
					changed = true
				}
			}
		}
	}
	return changed
}

func (e *editor) shareDegree() bool {
	sites := safety.Sites(e.clause.Body, e.clause.Exposure)
	for i, site := range sites {
		_, branches := e.branching(site.Goal)
		mayBeSkipped := e.Original.Flags.SimplificationSteps && site.Exposure.Has(safety.Visible)
		if mayBeSkipped || !branches && e.callee(site.Term) == nil {
			continue
		}
		repeats := e.repeats(sites, i)
		if len(repeats) == 0 {
			continue
		}
		d := &program.Goal{Term: e.variables.Fresh("Degree"), Late: true}
		n := -1
		e.clause.Body = program.MapGoals(e.clause.Body, func(g *program.Goal) program.Formula {
			n++
			switch {
			case n == i:
				return e.conjoin(nil, newGoal("on", g.Term, d.Term), d)
			case slices.Contains(repeats, n):
				return d
			}
			return g
		})
		return true
	}
	return false
}

// repeats returns the later sites that have the value of site i, with only values between.
func (e *editor) repeats(sites []safety.Site, i int) (repeats []int) {
	same := func(site safety.Site) bool { return ast.Equal(site.Term, sites[i].Term) }
	if !slices.ContainsFunc(sites[i+1:], same) {
		return nil
	}
	k := e.knowledge(e.start())
	for _, site := range sites[:i] {
		e.isValue(site.Goal, k)
	}
	if slices.ContainsFunc(ast.Vars(sites[i].Term), func(v ast.Var) bool { return k.isFresh(v) }) {
		return nil
	}
	for n := i; n < len(sites) && e.isValue(sites[n].Goal, k); n++ {
		if n > i && same(sites[n]) {
			repeats = append(repeats, n)
		}
	}
	return repeats
}
