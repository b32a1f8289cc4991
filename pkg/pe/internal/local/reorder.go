package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Reorder moves each goal that only takes apart what an earlier one has built to
// just after that one, so that the two can be fused. The goals must all succeed.
//
// Such a goal has at most one answer, ends, and raises no error, so the answers
// keep their order as long as the goals that it overtakes are pure.
func (u *Unfolder) Reorder(goals []*program.Goal) []*program.Goal {
	if u.Program.Similarity != nil {
		return goals
	}
	for j := 2; j < len(goals) && !u.fuel.Spent(); j++ {
		for i := j - 2; i >= 0 && u.pure(goals[i+1]) && u.pure(goals[j]); i-- {
			if u.feeds(goals[i], goals[j]) {
				goals = slices.Concat(goals[:i+1], goals[j:j+1], goals[i+1:j], goals[j+1:])
				break
			}
		}
	}
	return goals
}

func (u *Unfolder) feeds(producer, consumer *program.Goal) bool {
	u.fuel.Spend(1)
	for at, arg := range ast.Args(consumer.Term) {
		proof := feeding{Unfolder: u, steps: maxFeedingSteps}
		if safety.IsVar(arg) && proof.builds(producer, arg, port{u.rulesOf(consumer), at}) {
			return true
		}
	}
	return false
}

// rulesOf returns the predicate that g calls, if that is unfoldable.
func (u *Unfolder) rulesOf(g *program.Goal) *program.Predicate {
	if symbol := symbolOf(g.Term); u.Unfoldable(g) {
		return u.Program.Predicate(symbol)
	}
	return nil
}

// A port is an argument of a predicate.
type port struct {
	*program.Predicate
	at int
}

const maxFeedingSteps = 200

// A feeding is a proof, by induction on the derivations of a producer, that what
// it builds leads a consumer through one rule at a time to its end.
type feeding struct {
	*Unfolder
	// assumed holds the pairs of producer and consumer that are being proved.
	assumed [][2]port
	steps   int
}

// builds reports whether each answer of g makes v fit for the consumer.
func (f *feeding) builds(g *program.Goal, v ast.Term, consumer port) bool {
	producer := port{f.rulesOf(g), slices.IndexFunc(ast.Args(g.Term), func(t ast.Term) bool { return ast.Equal(t, v) })}
	if producer.Predicate == nil || producer.at < 0 || consumer.Predicate == nil {
		return false
	}
	if slices.Contains(f.assumed, [2]port{producer, consumer}) {
		return true
	}
	f.assumed = append(f.assumed, [2]port{producer, consumer})
	defer func() { f.assumed = f.assumed[:len(f.assumed)-1] }()
	return !slices.ContainsFunc(producer.Rules, func(rule *program.Rule) bool {
		return !f.fits(ast.Args(rule.Head)[producer.at], rule, consumer)
	})
}

// fits reports whether t is fit for the consumer once the body of rule has succeeded.
func (f *feeding) fits(t ast.Term, rule *program.Rule, consumer port) bool {
	f.fuel.Spend(stepCost)
	f.steps--
	if f.steps < 0 || consumer.Predicate == nil {
		return false
	}
	if safety.IsVar(t) {
		return slices.ContainsFunc(safety.Sites(rule.Body, 0), func(site safety.Site) bool {
			return f.Fatal(site.Exposure) && f.Rearranges(site.Exposure) && f.builds(site.Goal, t, consumer)
		})
	}
	f.fuel.Spend(len(consumer.Rules))
	matching := slices.DeleteFunc(slices.Clone(consumer.Rules), func(r *program.Rule) bool { return safety.Clash(f.Program, t, ast.Args(r.Head)[consumer.at]) })
	if len(matching) != 1 {
		return len(matching) == 0
	}
	pattern := ast.Args(matching[0].Head)[consumer.at]
	parts := subst.Matching{}
	if safety.IsVar(pattern) || !parts.Match(pattern, t) || !plainConjunction(matching[0].Body) {
		return false
	}
	return !slices.ContainsFunc(safety.Sites(matching[0].Body, 0), func(site safety.Site) bool {
		for at, arg := range ast.Args(site.Term) {
			if v, ok := arg.(ast.Var); ok && parts[v.ID] != nil && f.fits(parts[v.ID], rule, port{f.rulesOf(site.Goal), at}) {
				return false
			}
		}
		return true
	})
}

// plainConjunction reports whether all the connectives of f are t-norms, which never raise an error.
func plainConjunction(f program.Formula) bool {
	a, ok := f.(*program.Apply)
	return !ok || safety.IsTNorm(a) && !slices.ContainsFunc(a.Args(), func(arg program.Formula) bool { return !plainConjunction(arg) })
}
