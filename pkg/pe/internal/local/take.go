package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// take returns the clause that a move leads to, if a program can hold it.
func (u *Unfolder) take(s *selection, m move) (Clause, bool) {
	r := resolver{store: &m.store, names: betterNames(m, s.store.Next)}
	c := s.Clause
	c.Head = r.resolve(s.Head)
	c.laterVars = s.laterVars.mapped(func(t ast.Term) ast.Term { return m.forward.Apply(r.resolve(t)) })
	c.Known = knownUnder(s.Known, m, &r)
	replaced := replace(s.Body, s.at, m.body)
	at := -1
	resolve := func(t ast.Term) ast.Term {
		at++
		if m.forward == nil || at <= s.at {
			return r.resolve(t)
		}
		return m.forward.Apply(r.resolve(t))
	}
	plugged := program.MapTerms(replaced, resolve)
	size, fits := safety.Size(u.maxSize, append(safety.Terms(plugged), c.Head)...)
	u.fuel.Spend(stepCost + 2*size)
	if _, laterVarsFit := safety.Size(2*u.maxSize, c.laterVars.used, c.laterVars.carried); !fits || !laterVarsFit || r.cyclic {
		return Clause{}, false
	}
	settled, calls, ok := u.settle(plugged)
	if !ok || u.bindsCut(replaced, plugged, resolve) || !u.keepsTiming(s, c.Head, plugged, settled) {
		return Clause{}, false
	}
	c.Body = safety.Fold(u.Program, settled, c.Exposure)
	c.Saved -= calls
	if m.saves < 0 || s.at == 0 || !u.MaySkip(s.Site.Exposure) {
		c.Saved += m.saves
	}
	return c, !s.inner || lateInputs(c) <= lateInputs(s.Clause)
}

// knownUnder returns the tests that still hold once a move is made.
func knownUnder(known []ast.Term, m move, r *resolver) (resolved []ast.Term) {
	if len(known) > 0 && !onlyShapes(m.pattern) {
		known = lasting(known)
	}
	for _, test := range known {
		resolved = append(resolved, r.resolve(test))
	}
	return resolved
}

// A control construct reads the variables among its goals as it starts, while the
// body of a rule reads each on reaching it. So a variable that may be bound by then
// cannot move from the one to the other.

// readsLate reports whether f would behave otherwise in a body than in a construct
// at whose start the open variables may be bound.
func (u *Unfolder) readsLate(f program.Formula, open []ast.Var) bool {
	if _, isApply := f.(*program.Apply); !isApply && u.Program.Flags.FailureSteps {
		return false
	}
	return slices.ContainsFunc(safety.Sites(f, 0), func(site safety.Site) bool { return site.Late && safety.Mentions(site.Term, open) })
}

// lateInputs counts the goals of c that are variables which a caller may bind.
func lateInputs(c Clause) (n int) {
	for g := range program.Goals(c.Body) {
		if g.Late && safety.Mentions(g.Term, ast.Vars(c.Inputs()...)) {
			n++
		}
	}
	return n
}

// settle reads the late goals of f that are now known. One that would not mean the
// same in its place goes inside call/1, at the cost of a step: calls counts those.
// It fails if a binding has put something that is no formula inside a construct.
func (u *Unfolder) settle(f program.Formula) (settled program.Formula, calls int, ok bool) {
	p := u.Program
	plain := true
	for g := range program.Goals(f) {
		plain = plain && !g.Late && p.Control(g) == builtin.None
	}
	if plain {
		return f, 0, true
	}
	settled = program.MapGoals(f, func(g *program.Goal) program.Formula {
		if !g.Late {
			return g
		}
		known, err := p.Formula(g.Term, g.Place)
		if still, isGoal := known.(*program.Goal); err == nil && isGoal && still.Late {
			return known
		}
		if err != nil || u.readsLate(known, ast.Vars(g.Term)) || safety.Cuts(p, known) || p.Validate(known) != nil {
			calls++
			return &program.Goal{Term: ast.New("call", g.Term), Place: g.Place}
		}
		return known
	})
	return settled, calls, p.Validate(settled) == nil
}

// bindsCut reports whether a variable among the operands inside a construct of f
// has become a cut in resolved. That cuts more here than in SWI-Prolog.
func (u *Unfolder) bindsCut(f, resolved program.Formula, resolve func(ast.Term) ast.Term) bool {
	p := u.Program
	if p.Flags.FailureSteps || !p.HasCut(resolved) {
		return false
	}
	for construct := range p.Calls(f) {
		inner, _ := p.Inner(construct)
		searched := len(inner) - len(safety.Branches(p, construct))
		for i, part := range inner {
			if _, isWhole := part.(*program.Goal); !(isWhole && i < searched) && u.becomesCut(part, resolve) {
				return true
			}
		}
	}
	return false
}

func (u *Unfolder) becomesCut(f program.Formula, resolve func(ast.Term) ast.Term) bool {
	return slices.ContainsFunc(safety.Sites(f, 0), func(site safety.Site) bool {
		if !site.Late {
			return false
		}
		known, err := u.Program.Formula(resolve(site.Term), site.Place)
		return err == nil && safety.Cuts(u.Program, known)
	})
}
