package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A binding of an open variable cannot always move into the head: an earlier goal
// may cut, print or test it. It then stays where the goal was, as an equation, and
// only the goals after it are specialized to it.

// Equations say that each of some variables is a term.
type equations struct{ vars, values []ast.Term }

func (e *equations) add(v, value ast.Term) {
	e.vars = append(e.vars, v)
	e.values = append(e.values, value)
}

// joined returns them as one goal, which takes one step. There must be some.
func (e equations) joined() *program.Goal {
	if len(e.vars) == 1 {
		return &program.Goal{Term: ast.New("=", e.vars[0], e.values[0])}
	}
	return &program.Goal{Term: ast.New("=", ast.List(e.vars, ast.Nil), ast.List(e.values, ast.Nil))}
}

// each returns a goal for each.
func (e equations) each() (goals []program.Formula) {
	for i, v := range e.vars {
		goals = append(goals, &program.Goal{Term: ast.New("=", v, e.values[i])})
	}
	return goals
}

// detach returns what store says of the kept variables as equations, and a function
// that applies store to a term which follows those equations.
func detach(kept []ast.Var, store *subst.Store) (equations, func(ast.Term) ast.Term) {
	r := resolver{store: store}
	back := subst.Matching{}
	for _, v := range kept {
		if store.Lookup(v) == nil {
			back[v.ID] = v
		}
	}
	for _, v := range kept {
		if alias, isVar := r.value(v).(ast.Var); isVar && back[alias.ID] == nil {
			back[alias.ID] = v
		}
	}
	apply := func(t ast.Term) ast.Term { return back.Apply(r.resolve(t)) }
	var left equations
	for _, v := range kept {
		if value := apply(v); !ast.Equal(v, value) {
			left.add(v, value)
		}
	}
	return left, apply
}

// withEquation returns the one move of the selected goal in a form that binds no
// open variable: its bindings come first in its body.
func (u *Unfolder) withEquation(s *selection, m move) (move, bool) {
	p := u.Program
	e := s.Site.Exposure
	if !u.Fatal(e) || !u.Rearranges(e) || !safety.JoinsTests(p) || !safety.Crisp(p, m.pattern) || !u.finite(s.Term, &m.store) {
		return move{}, false
	}
	kept := boundBeforeEquations(s)
	left, apply := detach(kept, &m.store)
	detached := move{body: program.MapTerms(m.body, apply), store: s.store, rule: m.rule, saves: m.saves}
	detached.store.Next = m.store.Next
	for _, v := range without(ast.Vars(s.Term), kept) {
		if value := apply(v); !ast.Equal(v, value) {
			detached.store.Bind(v, value)
		}
	}
	if left.vars == nil {
		return detached, true
	}
	detached.body = u.conjoin(left.joined(), detached.body)
	detached.saves--
	detached.forward = subst.Matching{}
	for i, v := range left.vars {
		detached.forward[v.(ast.Var).ID] = left.values[i]
	}
	return detached, true
}

// boundBeforeEquations returns the open variables of the selected goal, but for those that
// only the equations just before it have. Those may as well be bound in there.
func boundBeforeEquations(s *selection) []ast.Var {
	before := s.before()
	for len(before) > 0 && isEquation(before[len(before)-1].Goal) && before[len(before)-1].Exposure == s.Site.Exposure {
		before = before[:len(before)-1]
	}
	earlier := Count(s.Inputs()...)
	for _, site := range before {
		earlier.Add(site.Term)
	}
	return slices.DeleteFunc(slices.Clone(s.open), func(v ast.Var) bool { return earlier[v.ID] == 0 })
}

// finite reports whether t, under store, is neither cyclic nor too large for a clause.
func (u *Unfolder) finite(t ast.Term, store *subst.Store) bool {
	r := resolver{store: store}
	_, fits := safety.Size(u.maxSize, r.resolve(t))
	return fits && !r.cyclic
}

func isEquation(g *program.Goal) bool {
	_, is := ast.Match(g.Term, "=", 2)
	return is && !g.Late
}

// reservedSteps are the saved steps that are kept for [Unfolder.withAnswerPattern]
// while goals are still to be specialized.
const reservedSteps = 8

// splitEquations writes "[X, Y] = [a, b]" as two goals, as far as the saved steps pay for that.
func (u *Unfolder) splitEquations(f program.Formula, saved *int) program.Formula {
	if !safety.JoinsTests(u.Program) || u.Program.Flags.FailureSteps && !plainConjunction(f) {
		return f
	}
	spare := *saved
	if u.Defers {
		spare -= reservedSteps
	}
	return program.MapGoals(f, func(g *program.Goal) program.Formula {
		if !isEquation(g) {
			return g
		}
		vars, varsEnd := ast.Items(ast.Args(g.Term)[0])
		values, valuesEnd := ast.Items(ast.Args(g.Term)[1])
		extra := len(vars) - 1
		if varsEnd != ast.Nil || valuesEnd != ast.Nil || len(vars) != len(values) || extra < 1 || extra > spare {
			return g
		}
		spare -= extra
		*saved -= extra
		return u.conjoin(equations{vars, values}.each()...)
	})
}
