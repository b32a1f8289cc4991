package export

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// code is the goals that compute a degree, and the term that then holds it.
// A goal may be a conjunction, which [conjunction] flattens.
type code struct {
	goals  []ast.Term
	degree ast.Term
}

func (k code) then(goals ...ast.Term) code { return code{slices.Concat(k.goals, goals), k.degree} }

// after returns k with goals before its own. It copies none of the latter, so a
// long body takes linear time.
func (k code) after(goals []ast.Term) code {
	return code{slices.Concat(grouped(goals), grouped(k.goals)), k.degree}
}

// A site is where a formula stands in the whole goal.
//
// At a strict site bottom absorbs and any other degree leaves the goal above
// bottom, so code simply fails for bottom. Elsewhere code goes on with bottom,
// and each step is preceded by the check that the goal is still viable.
type site struct {
	strict bool
	// absorbing says that bottom absorbs, so that a failure step may just fail.
	absorbing bool
	// frames are the connectives around the formula within its clause, innermost
	// first, and up is the context around those.
	frames []ast.Term
	up     ast.Term
	// vetted says that the bound of the whole goal is still the one that the
	// translation saw to be above bottom.
	vetted bool
}

func strict() site { return site{strict: true, absorbing: true, up: ast.Nil} }

// isStrict reports whether c is bottom just where an argument is. Only stated
// laws count: a law that held on samples could fail and let a bottom through.
func isStrict(c *degree.Connective) bool {
	return c.Stated != nil && c.Has(degree.Positive|degree.BottomAbsorbs)
}

// formula translates a normalized formula that starts a body or a branch.
func (c *clause) formula(f program.Formula, at site) code {
	if at.strict && c.Lattice.IsBottom(c.Bound(f).Degree) {
		return code{[]ast.Term{ast.Atom("fail")}, c.bottom()}
	}
	switch f := f.(type) {
	case *program.Goal:
		return c.goal(f, at)
	case *program.Apply:
		connective := f.Connective()
		args := f.Args()
		if connective.Binary != nil && len(args) == 1 {
			return c.formula(args[0], at)
		}
		if connective.Binary != nil && len(args) > 2 {
			args = []program.Formula{args[0], program.Normalize(f.With(args[1:]...))}
		}
		return c.application(connective, nil, args, at)
	}
	return code{degree: c.constant(degree.Degree(f.(program.Const)))}
}

// weakened translates "r & f", where r is above bottom.
func (c *clause) weakened(r ast.Term, f program.Formula, at site) code {
	if d, isKnown := c.Lattice.Member(r); isKnown {
		return c.formula(program.Normalize(c.Weaken(d, f)), at)
	}
	if at.strict && c.Lattice.IsBottom(c.Bound(f).Degree) || c.Flags.SimplificationSteps && f == program.Const(c.Lattice.Bottom) {
		return c.formula(f, at)
	}
	return c.application(c.And, []ast.Term{r}, []program.Formula{f}, at)
}

// application runs the pending arguments of a connective in order, and applies it.
func (c *clause) application(connective *degree.Connective, known []ast.Term, pending []program.Formula, at site) code {
	if at.strict && !isStrict(connective) {
		k := c.application(connective, known, pending, site{absorbing: true, up: ast.Nil, vetted: len(known) == 0})
		return k.then(ast.New("fz_above_bottom", k.degree))
	}
	if len(pending) == 0 {
		return c.applied(connective, known)
	}
	if _, isGoal := pending[0].(*program.Goal); isGoal && len(at.frames) > maxFrames && !at.vetted {
		ctx, goals := c.context(at)
		return c.application(connective, known, pending, site{absorbing: at.absorbing, up: ctx}).after(goals)
	}
	first := c.formula(pending[0], c.argumentSite(connective, known, pending[1:], at))
	if _, isConstant := pending[0].(program.Const); !isConstant {
		at.vetted = false
	}
	rest := c.application(connective, append(slices.Clip(known), first.degree), pending[1:], at)
	if c.Flags.SimplificationSteps && connective.Name[0] == '&' && !at.strict && len(first.goals) > 0 && len(pending) > 1 {
		rest = c.conditional("->", ast.New("fz_bottom", first.degree), code{degree: c.bottom()}, rest)
	}
	return rest.after(first.goals)
}

// maxFrames bounds those that are written out again for each goal of a body.
const maxFrames = 8

// argumentSite returns the site of the argument between known and pending.
func (c *clause) argumentSite(connective *degree.Connective, known []ast.Term, pending []program.Formula, at site) site {
	if at.strict {
		return at
	}
	args := append(slices.Clip(known), c.variable("_"))
	for _, f := range pending {
		args = append(args, c.constant(c.Bound(f).Degree))
	}
	at.absorbing = at.absorbing && connective.Has(degree.BottomAbsorbs)
	if c.besideTop(connective, args) == nil {
		at.frames = slices.Concat([]ast.Term{c.call(connective, args)}, at.frames)
	}
	return at
}

// besideTop returns the one argument that matters, if the other is top and the identity.
func (c *clause) besideTop(connective *degree.Connective, args []ast.Term) ast.Term {
	for i := 0; len(args) == 2 && i < 2; i++ {
		if ast.Equal(args[i], c.top()) && connective.Stated != nil && connective.Has(degree.TopIdentity) {
			return args[1-i]
		}
	}
	return nil
}

func (c *clause) applied(connective *degree.Connective, args []ast.Term) code {
	if only := c.besideTop(connective, args); only != nil {
		return code{degree: only}
	}
	call := c.call(connective, args)
	degree := c.degree()
	symbol, _ := ast.SymbolOf(call)
	return code{[]ast.Term{extended(symbol.Name, call, degree)}, degree}
}

// call returns a connective on its arguments, without the one for its value.
func (e *exporter) call(connective *degree.Connective, args []ast.Term) ast.Term {
	if takesList(connective) {
		return ast.New(e.connectiveName(connective), ast.List(args, ast.Nil))
	}
	return ast.New(e.connectiveName(connective), args...)
}

// check returns the goal that abandons a derivation at a site, if one is needed.
func (c *clause) check(at site) []ast.Term {
	if at.isSurelyViable() {
		return nil
	}
	return []ast.Term{ast.New("fz_viable", c.frames(at), at.up)}
}

// context returns the context of a site, after the goals that build and check it.
func (c *clause) context(at site) (ctx ast.Term, goals []ast.Term) {
	switch {
	case len(at.frames) == 0:
		return at.up, nil
	case at.isSurelyViable():
		return c.frames(at), nil
	}
	ctx = c.variable("Ctx")
	return ctx, []ast.Term{ast.New("fz_within", c.frames(at), at.up, ctx)}
}

// isSurelyViable holds where nothing has changed since the last check.
func (at site) isSurelyViable() bool { return len(at.frames) == 0 || at.vetted }

// frames returns those of a site as a list, with holes that nothing else shares.
func (c *clause) frames(at site) ast.Term {
	return ast.Substitute(ast.List(at.frames, ast.Nil), func(v ast.Var) ast.Term {
		if v.Name == "_" {
			return c.variable("_")
		}
		return v
	})
}

// into returns the goals of k as one, leaving the degree in a variable. The
// degree of k must not be one that was computed before it.
func (c *clause) into(degree ast.Term, k code) ast.Term {
	if v, isVar := k.degree.(ast.Var); isVar {
		return subst.Matching{v.ID: degree}.Apply(conjunction(k.goals...))
	}
	return conjunction(k.then(ast.New("=", degree, k.degree)).goals...)
}
