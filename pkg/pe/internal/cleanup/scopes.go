package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// separateScopes gives a branch or a negation variables of its own, where it only
// shares their names with other goals. One that it uses just once then prints as
// "_", and SWI-Prolog does not warn of a singleton.
func (p *cleaning) separateScopes() bool {
	if !p.Original.LikeProlog() {
		return false
	}
	p.mustEditAll = true
	return p.editAll((*editor).separateScope)
}

func (e *editor) separateScope(rest conjunction, at position) []program.Formula {
	f := rest.conjuncts[0]
	at = at.before(rest.conjuncts[1:]...)
	own := subst.Matching{}
	separate := func(part program.Formula, isShared func(ast.Var) bool) program.Formula {
		for _, v := range ast.Vars(termsOf(part)...) {
			if isShared(v) && at.isFresh(v) {
				own[v.ID] = e.variables.Fresh(v.Name)
			}
		}
		return substitute(own, part)[0]
	}
	var changed program.Formula
	if e.control(f) == builtin.Not {
		changed = separate(f, at.isLive)
	} else if b, ok := e.branching(f); ok && b.second != nil {
		others := slices.DeleteFunc([]program.Formula{b.test, b.first}, func(f program.Formula) bool { return f == nil })
		b.second = separate(b.second, func(v ast.Var) bool { return mentions(v, others...) && !at.isLive(v) })
		changed, _ = e.branch(b)
	}
	if len(own) == 0 {
		return nil
	}
	return rest.replacing(changed)
}
