package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Change rewrites a formula that has the given exposure.
type Change func(program.Formula, safety.Exposure) program.Formula

// MapParts returns g with the formulas inside it changed, if it is a control construct.
func MapParts(p *program.Program, g *program.Goal, e safety.Exposure, change Change) *program.Goal {
	if p.Control(g) == builtin.None {
		return g
	}
	return &program.Goal{Term: parts{p, change}.construct(g.Term, e), Place: g.Place}
}

// MapCalls returns f with each goal replaced, also inside control constructs.
func MapCalls(p *program.Program, f program.Formula, replace func(*program.Goal) program.Formula) program.Formula {
	return program.MapGoals(f, func(g *program.Goal) program.Formula {
		return replace(MapParts(p, g, 0, func(part program.Formula, _ safety.Exposure) program.Formula { return MapCalls(p, part, replace) }))
	})
}

type parts struct {
	*program.Program
	change Change
}

func (p parts) construct(t ast.Term, e safety.Exposure) ast.Term {
	symbol, _ := ast.SymbolOf(t)
	info, _ := p.Builtin(symbol)
	args := slices.Clone(ast.Args(t))
	if info.Control == builtin.Call && len(args) > 1 {
		extended, callable := program.Extend(args[0], args[1:])
		if !callable {
			return t
		}
		args = []ast.Term{extended}
	}
	for _, i := range info.GoalArgs {
		leads := info.Control == builtin.Or && i == 0
		if leads && isConditional(args[0]) {
			args[0] = p.construct(args[0], e)
		} else if changed := p.part(args[i], p.exposure(info.Control, i, e)); !leads || !isConditional(changed) && !safety.IsVar(changed) {
			args[i] = changed
		}
	}
	return ast.New(symbol.Name, args...)
}

// isConditional reports whether t would make a disjunction an if-then-else.
func isConditional(t ast.Term) bool {
	_, ok := ast.Match(t, "->", 2)
	return ok
}

// exposure returns that of argument i of a construct. Where errors or abandoned
// derivations may show, everything is taken to.
func (p parts) exposure(construct builtin.Control, i int, outer safety.Exposure) safety.Exposure {
	inside := safety.Inside(p.Program, construct, i, outer)
	if (outer | inside).Has(safety.Counted | safety.Caught) {
		return Exact
	}
	return inside
}

func (p parts) part(t ast.Term, e safety.Exposure) ast.Term {
	f, err := p.Formula(t, ast.Place{})
	if err != nil || len(safety.Terms(f)) == 0 {
		return t
	}
	changed := p.change(f, e)
	if _, isDegree := p.Lattice.Member(ast.Atom("true")); changed == program.Const(p.Lattice.Top) && p.LikeProlog() && !isDegree {
		return ast.Atom("true")
	}
	return p.Term(changed)
}

// simplifyParts returns the body of b with the formulas inside its control
// constructs unfolded in place.
func (u *Unfolder) simplifyParts(b branch) program.Formula {
	sites := safety.Sites(b.Body, b.Exposure)
	if u.fuel.Spent() || !slices.ContainsFunc(sites, func(site safety.Site) bool { return u.Program.Control(site.Goal) != builtin.None }) {
		return b.Body
	}
	counts := b.Occurrences()
	next := b.next
	i := -1
	simplify := func(part program.Formula, e safety.Exposure) program.Formula {
		head := Tuple("part", counts.Shared(safety.Terms(part)...))
		tree := unfolding{Unfolder: u, mode: inPlace}
		tree.run(branch{Clause: Clause{Head: head, Body: safety.Fold(u.Program, part, e), Exposure: e}, next: next, splits: 1})
		switch {
		case len(tree.leaves) == 0:
			return Failing(u.Program)
		case slices.ContainsFunc(safety.Sites(tree.leaves[0].Body, e), func(site safety.Site) bool { return site.Late }):
			// The construct would read that goal sooner than its rule did.
			return part
		}
		next = max(next, tree.leaves[0].width())
		// The shared variables may have changed names.
		names := subst.Matching{}
		names.Match(tree.leaves[0].Head, head)
		return program.MapTerms(tree.leaves[0].Body, names.Apply)
	}
	body := program.MapGoals(b.Body, func(g *program.Goal) program.Formula {
		i++
		return MapParts(u.Program, g, sites[i].Exposure, simplify)
	})
	if _, ok := u.settle(body); !ok {
		return b.Body
	}
	return body
}

// reenters reports whether a control construct of f may lead back to the predicate
// of atom. Unfolding that call in place would only unroll a loop.
func (u *Unfolder) reenters(f program.Formula, atom ast.Term) bool {
	symbol, _ := ast.SymbolOf(atom)
	loopsBack := func(callee *program.Predicate) bool {
		return slices.ContainsFunc(u.Program.Matching(symbol), func(pred *program.Predicate) bool { return u.Together(pred, callee) })
	}
	for construct := range program.Goals(f) {
		for g := range u.Program.Calls(construct) {
			called, _ := ast.SymbolOf(g.Term)
			if g != construct && (g.Late || slices.ContainsFunc(u.Program.Matching(called), loopsBack)) {
				return true
			}
		}
	}
	return false
}
