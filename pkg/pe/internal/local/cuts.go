package local

import (
	"maps"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// The clauses of a new predicate keep the cuts of the rules that they come from. In a
// two-valued program such a cut goes where it is sure to be reached, and with it the
// later clauses, or where it has nothing to cut.

func (u *Unfolder) resolvesCuts(e safety.Exposure) bool { return u.TwoValued && u.Rearranges(e) }

// reachesCut reports whether the goal at the cursor is a cut that every call gets to, at the first try.
func (u *unfolding) reachesCut(b branch, sites []safety.Site) bool {
	if !u.ownsCuts || !safety.IsCut(sites[b.cursor].Goal) || !u.resolvesCuts(b.Exposure) {
		return false
	}
	before := make([]program.Formula, b.cursor)
	for i := range before {
		before[i] = sites[i].Goal
	}
	return u.succeeds(b.Clause, before...)
}

// withoutCut returns c without goal number i, which is a cut.
func (u *Unfolder) withoutCut(c Clause, i int) Clause {
	c.Body = safety.Fold(u.Program, replace(c.Body, i, program.Const(u.Program.Lattice.Top)), c.Exposure)
	c.Saved++
	return c
}

// succeeds reports whether every call matches the head of c, and then gets exactly one
// answer from the goals, unless they raise an error.
func (u *Unfolder) succeeds(c Clause, goals ...program.Formula) bool {
	bound := Count(c.Inputs()...)
	return safety.Pattern(c.Inputs()).General() && !slices.ContainsFunc(goals, func(f program.Formula) bool { return !u.cannotFail(f, bound) })
}

// cannotFail reports that of f, and adds its variables to those that may be bound.
func (u *Unfolder) cannotFail(f program.Formula, bound Occurrences) bool {
	p := u.Program
	switch f := f.(type) {
	case *program.Apply:
		fails := func(arg program.Formula) bool { return !u.cannotFail(arg, bound) }
		return safety.IsTNorm(f) && !p.Lattice.IsBottom(p.Bound(f).Degree) && !slices.ContainsFunc(f.Args(), fails)
	case *program.Goal:
		defer bound.Add(f.Term)
		return !f.Late && u.goalCannotFail(f, bound)
	}
	return !p.Lattice.IsBottom(p.Bound(f).Degree)
}

func (u *Unfolder) goalCannotFail(g *program.Goal, bound Occurrences) bool {
	p := u.Program
	symbol := symbolOf(g.Term)
	args := ast.Args(g.Term)
	isResult := func(t ast.Term) bool {
		v, isVar := t.(ast.Var)
		return isVar && bound[v.ID] == 0 && Count(g.Term)[v.ID] == 1
	}
	switch symbol.String() {
	case "true/0", "throw/1":
		return true
	case "is/2", "=/2":
		return isResult(args[0])
	case builtin.String + "/2":
		return isResult(args[1])
	case "findall/3":
		return u.TwoValued && p.LikeProlog() && isResult(args[2])
	case ";/2":
		inner, err := p.Inner(g)
		if err != nil || !u.TwoValued || !safety.IsConditional(args[0]) {
			return false
		}
		afterCondition := maps.Clone(bound)
		afterCondition.Add(ast.Args(args[0])[0])
		then := safety.Branches(p, inner[0].(*program.Goal))
		return len(then) == 1 && u.cannotFail(then[0], afterCondition) && u.cannotFail(inner[1], maps.Clone(bound))
	}
	return u.NeverFails(g)
}

// maxCompared bounds the quadratic search for clauses that an earlier one cuts off.
const maxCompared = 64

// dropNeedlessCuts drops the leaves that are only matched along with an earlier one
// that cuts at once, and the cuts of the last that have nothing to cut.
func (u *unfolding) dropNeedlessCuts() {
	if len(u.leaves) == 0 || u.gaveUp || !u.resolvesCuts(u.leaves[0].Exposure) {
		return
	}
	var cutting []ast.Term
	u.leaves = slices.DeleteFunc(u.leaves, func(c Clause) bool {
		inputs := ast.List(c.Inputs(), ast.Nil)
		if slices.ContainsFunc(cutting, func(earlier ast.Term) bool { return subst.Subsumes(earlier, inputs) }) {
			return true
		}
		if sites := safety.Sites(c.Body, c.Exposure); len(sites) > 0 && safety.IsCut(sites[0].Goal) && len(cutting) < maxCompared {
			cutting = append(cutting, inputs)
		}
		return false
	})
	last := &u.leaves[len(u.leaves)-1]
	removed := 0
	for i, site := range safety.Sites(last.Body, last.Exposure) {
		if safety.IsCut(site.Goal) {
			*last = u.withoutCut(*last, i-removed)
			removed++
		} else if !u.Semideterminate(site.Goal) {
			break
		}
	}
}
