package export

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// parts returns the formulas inside a control construct, normalized.
func (c *clause) parts(g *program.Goal) []program.Formula {
	inner, _ := c.Inner(g)
	for i, f := range inner {
		inner[i] = program.Normalize(f)
	}
	return inner
}

func (c *clause) control(g *program.Goal, control builtin.Control, at site) code {
	parts := c.parts(g)
	args := ast.Args(g.Term)
	// The degrees inside are no part of any bound until the construct has run.
	at.vetted = false
	switch control {
	case builtin.Or:
		return c.or(parts, at)
	case builtin.IfThen:
		failed := c.crisp(ast.Atom("fail"))
		if c.takesFailureSteps(at) {
			failed = code{degree: c.bottom()}
		}
		return c.ifThenElse(parts, failed, at)
	case builtin.Call:
		return c.opaque(parts[0], at)
	case builtin.Plus:
		return c.opaque(parts[0], strict())
	case builtin.Once:
		k := c.formula(parts[0], strict())
		return c.orFailureStep(at, "->", code{[]ast.Term{ast.New("once", conjunction(k.goals...))}, k.degree})
	case builtin.Not:
		return c.orFailureStep(at, "->", c.crisp(ast.New(`\+`, conjunction(c.formula(parts[0], strict()).goals...))))
	case builtin.Findall:
		return c.findall(parts[0], args, at)
	case builtin.TruthDegree:
		k := c.outcomes(parts[0])
		source := c.variable("Degree")
		k = k.then(ast.New("fz_source", k.degree, source), ast.New("=", args[1], source))
		return c.orFailureStep(at, "*->", c.crisp(k.goals...))
	}
	return c.catch(parts[0], args[1], parts[1], at)
}

// opaque translates a formula whose cuts are its own.
func (c *clause) opaque(f program.Formula, at site) code {
	k := c.formula(f, at)
	if c.HasCut(f) {
		k.goals = []ast.Term{ast.New("call", conjunction(k.goals...))}
	}
	return k
}

func (c *clause) or(parts []program.Formula, at site) code {
	if left, isGoal := parts[0].(*program.Goal); isGoal && c.Control(left) == builtin.IfThen && c.isSpelledOut(left) {
		return c.ifThenElse(c.parts(left), c.formula(parts[1], at), at)
	}
	degree := c.degree()
	return code{[]ast.Term{ast.New(";", c.into(degree, c.formula(parts[0], at)), c.into(degree, c.formula(parts[1], at)))}, degree}
}

func (c *clause) ifThenElse(parts []program.Formula, otherwise code, at site) code {
	condition := c.formula(parts[0], strict())
	return c.conditional("->", conjunction(condition.goals...), c.weakened(condition.degree, parts[1], at), otherwise)
}

func (c *clause) findall(goal program.Formula, args []ast.Term, at site) code {
	k := c.formula(goal, strict())
	pairs := c.variable("Found")
	items := c.variable("Items")
	degree := c.degree()
	var tail ast.Term = ast.Nil
	if len(args) == 4 {
		tail = args[3]
	}
	return c.aboveBottom(at, c.orFailureStep(at, "->", code{[]ast.Term{
		ast.New("findall", ast.New("-", args[0], k.degree), conjunction(k.goals...), pairs),
		ast.New("fz_collected", pairs, items, tail, degree),
		ast.New("=", args[2], items),
	}, degree}))
}

// outcomes translates a search that gives bottom for each abandoned derivation.
func (c *clause) outcomes(f program.Formula) code {
	k := c.formula(f, site{up: ast.Atom("counted")})
	degree := c.degree()
	return code{[]ast.Term{ast.New("fz_outcome", conjunction(k.goals...), k.degree, degree)}, degree}
}

func (c *clause) catch(goal program.Formula, ball ast.Term, recovery program.Formula, at site) code {
	var tried code
	if at.strict {
		tried = c.formula(goal, at)
	} else {
		tried = c.outcomes(goal)
	}
	degree := c.degree()
	attempt := c.into(degree, tried)
	handler := conjunction(ast.New("fz_catchable", ball), c.into(degree, c.formula(recovery, at)))
	return code{[]ast.Term{ast.New("catch", attempt, ball, handler)}, degree}
}
