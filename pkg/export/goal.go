package export

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// goal translates an atom, a call of a built-in or a late goal.
func (c *clause) goal(g *program.Goal, at site) code {
	symbol, _ := ast.SymbolOf(g.Term)
	info, isBuiltin := c.Builtin(symbol)
	switch {
	case g.Late && c.source != nil && !safety.MayBeGoal(c.Program, c.source, g.Term):
		degree := c.degree()
		return c.aboveBottom(at, code{append(c.check(at), ast.New("fz_checked_degree", g.Term, degree)), degree})
	case g.Late || !c.isSpelledOut(g):
		return c.withContext(at, func(ctx, degree ast.Term) ast.Term { return ast.New("fz_solve", g.Term, ctx, degree) })
	case !isBuiltin && !at.strict && c.names.public[symbol] != "" && !c.tables[symbol]:
		c.needContext(symbol)
		return c.withContext(at, func(ctx, degree ast.Term) ast.Term { return extended(c.names.inner[symbol], g.Term, ctx, degree) })
	}
	var k code
	if isBuiltin {
		k = c.builtin(g, info, at)
	} else {
		k = c.atom(symbol, g.Term, at)
	}
	// A step that always ends and raises nothing may as well run in vain.
	if c.counts || info.Raises || info.Control == builtin.Cut || c.Flags.UnknownIsError || c.Lacks(symbol) {
		k.goals = slices.Concat(c.check(at), k.goals)
	}
	return k
}

// isSpelledOut reports whether the parts of a control construct can be
// translated now. If not, the interpreter gets all of it.
func (e *exporter) isSpelledOut(g *program.Goal) bool {
	inner, err := e.Inner(g)
	if control := e.Control(g); err == nil && (control == builtin.Or || control == builtin.Call && len(ast.Args(g.Term)) > 1) {
		first, isGoal := inner[0].(*program.Goal)
		return !isGoal || !first.Late || e.HasCut(g)
	}
	return err == nil
}

func (c *clause) withContext(at site, call func(ctx, degree ast.Term) ast.Term) code {
	ctx, goals := c.context(at)
	degree := c.degree()
	return c.aboveBottom(at, code{append(goals, call(ctx, degree)), degree})
}

// aboveBottom makes code that may give bottom fit for its site.
func (c *clause) aboveBottom(at site, k code) code {
	if at.strict {
		return k.then(ast.New("fz_above_bottom", k.degree))
	}
	return k
}

// atom translates a call that needs no context.
func (c *clause) atom(symbol ast.Symbol, atom ast.Term, at site) code {
	if name, defined := c.names.public[symbol]; defined {
		degree := c.degree()
		return c.orFailureStep(at, "*->", code{[]ast.Term{extended(name, atom, degree)}, degree})
	}
	switch {
	case c.UndefinedError(symbol) != nil:
		indicator := ast.New("/", ast.Atom(symbol.Name), ast.Int(symbol.Arity))
		if c.Lacks(symbol) {
			return c.crisp(ast.New("fz_unsupported", indicator))
		}
		return c.crisp(ast.New("throw", ast.New("error", ast.New("existence_error", ast.Atom("procedure"), indicator), indicator)))
	case c.takesFailureSteps(at):
		return code{degree: c.bottom()}
	}
	return c.crisp(ast.Atom("fail"))
}

func (c *clause) crisp(goals ...ast.Term) code { return code{goals, c.top()} }

func (c *clause) takesFailureSteps(at site) bool { return c.Flags.FailureSteps && !at.absorbing }

// orFailureStep gives bottom where k has no solution. The arrow is "->" if k has
// at most one, and else "*->".
func (c *clause) orFailureStep(at site, arrow string, k code) code {
	if !c.takesFailureSteps(at) {
		return k
	}
	condition := conjunction(k.goals...)
	if _, isVar := k.degree.(ast.Var); isVar {
		return code{[]ast.Term{ast.New(";", ast.New(arrow, condition, conjunction()), ast.New("=", k.degree, c.bottom()))}, k.degree}
	}
	return c.conditional(arrow, condition, code{degree: k.degree}, code{degree: c.bottom()})
}

func (c *clause) conditional(arrow string, condition ast.Term, then, otherwise code) code {
	degree := c.degree()
	branch := func(k code) ast.Term {
		if v, isVar := k.degree.(ast.Var); isVar && safety.Mentions(condition, []ast.Var{v}) {
			return conjunction(k.then(ast.New("=", degree, v)).goals...)
		}
		return c.into(degree, k)
	}
	return code{[]ast.Term{ast.New(";", ast.New(arrow, condition, branch(then)), branch(otherwise))}, degree}
}

func (c *clause) builtin(g *program.Goal, info builtin.Info, at site) code {
	symbol, _ := ast.SymbolOf(g.Term)
	args := ast.Args(g.Term)
	switch info.Control {
	case builtin.None:
		arrow := "->"
		if info.Enumerates {
			arrow = "*->"
		}
		symbol = builtin.Public(symbol)
		call := ast.New(prologName(symbol), args...)
		if _, hidden := c.names.public[ast.Symbol{Name: symbol.Name, Arity: symbol.Arity - 1}]; hidden && info.Library {
			// With its degree, a predicate of the program has the name and arity of the built-in.
			call = ast.New(":", ast.Atom("system"), call)
		}
		return c.orFailureStep(at, arrow, c.crisp(call))
	case builtin.Cut:
		return c.crisp(g.Term)
	case builtin.Similar, builtin.NotSimilar:
		degree := c.degree()
		match := ast.New("fz_match", ast.List(args[:1], ast.Nil), ast.List(args[1:], ast.Nil), c.top(), degree)
		if info.Control == builtin.NotSimilar {
			return c.orFailureStep(at, "->", c.crisp(ast.New(`\+`, match)))
		}
		return c.orFailureStep(at, "->", code{[]ast.Term{match}, degree})
	}
	return c.control(g, info.Control, at)
}

// prologName returns the predicate that does in SWI-Prolog what a built-in does here.
func prologName(symbol ast.Symbol) string {
	switch symbol.Name {
	case "atom", "atom_length", "functor", "arg":
		return supportPrefix + symbol.Name
	case "=..":
		return "fz_univ"
	case builtin.String:
		return "fz_string"
	}
	return symbol.Name
}
