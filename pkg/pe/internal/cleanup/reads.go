package cleanup

import (
	"maps"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// A degreeReads finds the variables among goals that can only be degrees when they are
// reached. In "score(X, D) <- D is X / 9, D" a caller may pass anything as D, but "is"
// lets only a number through, so that goal calls no predicate.
type degreeReads struct {
	*Code
	// evaluablesAreNoGoals says that no term which arithmetic accepts, such as e or max(1, 2), calls a predicate.
	evaluablesAreNoGoals bool
}

func (c *Code) degreeReads() degreeReads {
	p := c.Original
	isEvaluable := func(pred *program.Predicate) bool {
		_, is := arith.Lookup(pred.Symbol)
		return is || pred.Symbol.Name == ast.Cons
	}
	return degreeReads{c, p.Similarity == nil && !slices.ContainsFunc(p.Predicates, isEvaluable)}
}

// without returns f, which has the exposure e, with top in the place of those goals. It
// calls what f does. degrees holds the variables that are known so far, and gets more.
func (r degreeReads) without(f program.Formula, e safety.Exposure, degrees local.Occurrences) program.Formula {
	sites := safety.Sites(f, e)
	return program.MapGoals(f, func(g *program.Goal) program.Formula {
		site := sites[0]
		sites = sites[1:]
		if b, ok := r.branching(g); ok {
			return r.withoutInBranches(b, site, degrees)
		}
		changed := local.MapCalls(r.Original, g, func(call *program.Goal) program.Formula {
			if v, isVar := call.Term.(ast.Var); isVar && degrees[v.ID] > 0 {
				return r.top()
			}
			return call
		})
		r.learn(site, degrees)
		return changed
	})
}

func (r degreeReads) withoutInBranches(b branching, site safety.Site, degrees local.Occurrences) program.Formula {
	afterTest := maps.Clone(degrees)
	if b.test != nil {
		b.test = r.without(b.test, safety.Inside(r.Original, builtin.IfThen, 0, site.Exposure), afterTest)
	}
	b.first = r.without(b.first, safety.Inside(r.Original, builtin.IfThen, 1, site.Exposure), afterTest)
	if b.second != nil {
		b.second = r.without(b.second, site.Exposure, maps.Clone(degrees))
	}
	changed, ok := r.branch(b)
	if !ok {
		return site.Goal
	}
	changed.Place = site.Place
	return changed
}

// learn adds the variables that are degrees, or no goals, once a derivation is past site.
func (r degreeReads) learn(site safety.Site, degrees local.Occurrences) {
	goesOnIfItFails := site.Exposure.Has(safety.Visible)
	if goesOnIfItFails && r.Original.Flags.SimplificationSteps {
		return
	}
	if r.evaluablesAreNoGoals {
		degrees.Add(operands(site.Goal)...)
	}
	var result ast.Term
	switch g := site.Goal; {
	case goesOnIfItFails:
	case r.calls(g, "is", 2), r.calls(g, "number", 1), r.calls(g, "float", 1), r.calls(g, "integer", 1):
		result = ast.Args(g.Term)[0]
	case r.control(g) == builtin.TruthDegree:
		result = ast.Args(g.Term)[1]
	}
	if safety.IsVar(result) {
		degrees.Add(result)
	}
}
