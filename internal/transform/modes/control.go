package modes

import (
	"cmp"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A builtinCall is a call of a built-in or a control construct, and what follows it.
type builtinCall struct {
	*walker
	goal *program.Goal
	args []ast.Term
	s    state
	k    next
}

const unknownBuiltin = "is a built-in that only the engine has"

func (c builtinCall) run(symbol ast.Symbol, info builtin.Info) *Block {
	switch info.Control {
	case builtin.None:
		if symbol.String() == "=/2" {
			return c.conclude(c.unified(nil, c.args[0], c.args[1]))
		}
		return c.withClosedLists(func(c builtinCall) *Block { return c.predicate(builtin.Public(symbol)) })
	case builtin.Cut:
		return then([]Step{&Cut{}}, c.k(c.s, c.top()))
	case builtin.Or:
		return c.or()
	case builtin.IfThen:
		return c.ifThenElse(c.args, c.goal.Place, nil)
	case builtin.Call:
		return c.callWithArgs()
	case builtin.Once:
		return c.first(c.args[0], c.goal.Place.Arg(0), c.s.search(), c.k, c.fail)
	case builtin.Not:
		return c.not()
	case builtin.Plus:
		return c.plus()
	case builtin.Catch:
		return c.catch()
	case builtin.Findall:
		return c.findall()
	case builtin.TruthDegree:
		return c.truthDegree()
	case builtin.Similar:
		return c.conclude(c.unified(c.program.Equations, c.args[0], c.args[1]))
	case builtin.NotSimilar:
		return c.concludeNot(c.unified(c.program.Equations, c.args[0], c.args[1]))
	}
	return c.refuse(c.goal, unknownBuiltin)
}

func (c builtinCall) fail() *Block { return c.failure(c.s, c.k) }

func callSymbol() ast.Symbol { return ast.Symbol{Name: "call", Arity: 1} }

// read reads a term that is to be run, and passes the formula to use.
func (w *walker) read(t ast.Term, place ast.Place, s state, use func(program.Formula) *Block) *Block {
	f, err := w.program.FormulaIn(&s.store, t, place)
	switch {
	case err == nil:
		return use(f)
	case ast.Ground(s.resolve(t)):
		return raise(builtin.TypeError("callable", s.resolve(t), callSymbol()))
	}
	return w.refuse(&program.Goal{Term: t, Place: place}, "is not a formula")
}

// late runs a variable, or a degree with variables in it.
func (w *walker) late(g *program.Goal, s state, k next) *Block {
	if value := w.asValue(s, g.Term); value != nil {
		isSet := value.Type.IsList() && w.program.HasDegreeShape(ast.Symbol{Name: ast.Cons, Arity: 2})
		switch {
		case value.Type.isNumeric() || value.Type.Degrees || isSet:
			return w.finished(s, w.termAsDegree(value), k)
		case value.Type.Is(Atom):
			return w.lateAtom(g, value, s, k)
		}
		// The refusal goes away if an earlier test has shown the value to be a number.
		refused := w.refuse(g, unknownGoal+" (if it is a degree, give it the type float or test it with number/1)")
		isNumber := primitive("isNumber", Type{Kind: Bool}, value.asTerm())
		return &Block{End: &If{tests(isNumber), w.finished(s, w.termAsDegree(value), k), refused}}
	}
	return w.read(g.Term, g.Place, s, func(f program.Formula) *Block {
		still, isGoal := f.(*program.Goal)
		switch {
		case isGoal && still.Late && w.isGround(s, still.Term):
			return w.finished(s, w.termAsDegree(w.build(s, still.Term)), k)
		case isGoal && still.Late:
			return raise(builtin.Instantiation(callSymbol()))
		case w.program.HasCut(f):
			return w.callPart(f, s, k)
		}
		return w.solve(f, s, k)
	})
}

const unknownGoal = "stands for a goal that is only known at run time"

// lateAtom runs an atom that is only known at run time. It is one of the few goals
// without arguments that can succeed, or a degree, or else it has no rules.
func (w *walker) lateAtom(g *program.Goal, name *Expr, s state, k next) *Block {
	var goals []ast.Atom
	for _, pred := range w.program.Predicates {
		if pred.Symbol.Arity == 0 {
			goals = append(goals, ast.Atom(pred.Symbol.Name))
		}
	}
	if w.program.LikeProlog() || w.program.Flags.UnknownIsError || len(goals) > tableRows || goals != nil && w.program.Similarity != nil {
		return w.refuse(g, unknownGoal)
	}
	isDegree := primitive("namesDegree", Type{Kind: Bool}, name)
	code := &Block{End: &If{tests(isDegree), w.finished(s, w.termAsDegree(name), k), w.failure(s, k)}}
	for _, goal := range append(goals, "!", "true") {
		runs := goal
		if goal == "!" {
			runs = "true" // a cut in a variable cuts nothing outside it
		}
		known := w.late(&program.Goal{Term: runs, Place: g.Place, Late: true}, s, k)
		code = &Block{End: &If{tests(equal(name, constant(goal))), known, code}}
	}
	return code
}

func (c builtinCall) callWithArgs() *Block {
	goal := c.s.store.Deref(c.args[0])
	if _, isFree := c.asFree(c.s, goal); !isFree && len(c.args) > 1 {
		extended, callable := program.Extend(goal, c.args[1:])
		if !callable || isOpenList(goal) {
			return c.refuse(c.goal, "calls a goal that is only known at run time")
		}
		goal = extended
	}
	return c.solve(&program.Goal{Term: goal, Place: c.goal.Place.Arg(0), Late: true}, c.s, c.k)
}

// branch runs a part of a control construct in place, so that its cuts are those of the rule.
func (w *walker) branch(t ast.Term, place ast.Place, s state, k next) *Block {
	return w.read(t, place, s, func(f program.Formula) *Block { return w.solve(f, s, k) })
}

func (c builtinCall) or() *Block {
	place := c.goal.Place
	if parts, ok := ast.Match(c.s.store.Deref(c.args[0]), "->", 2); ok {
		return c.ifThenElse(parts, place.Arg(0), c.args[1])
	}
	return &Block{End: &Choice{Alternatives: []*Block{
		c.branch(c.args[0], place.Arg(0), c.s, c.k),
		c.branch(c.args[1], place.Arg(1), c.s, c.k),
	}}}
}

func (c builtinCall) ifThenElse(parts []ast.Term, place ast.Place, otherwise ast.Term) *Block {
	found := func(s state, r *Expr) *Block {
		return c.weakened(r, func(s state, k next) *Block { return c.branch(parts[1], place.Arg(1), s, k) }, s, c.k)
	}
	orElse := c.fail
	if otherwise != nil {
		orElse = func() *Block { return c.branch(otherwise, c.goal.Place.Arg(1), c.s, c.k) }
	}
	return c.first(parts[0], place.Arg(0), c.s.search().needing(parts[1]), found, orElse)
}

func (c builtinCall) not() *Block {
	inner := c.s.search()
	inner.needed = nil
	return c.read(c.args[0], c.goal.Place.Arg(0), c.s, func(f program.Formula) *Block {
		return c.inSteps(f, inner, func(steps []Step, _ func(next) *Block) *Block { return c.unless(steps) })
	})
}

// first goes on with found from the first answer of an inner search, and with orElse if it has none.
func (c builtinCall) first(t ast.Term, place ast.Place, inner state, found next, orElse func() *Block) *Block {
	return c.read(t, place, c.s, func(f program.Formula) *Block {
		return c.inSteps(f, inner, func(steps []Step, resume func(next) *Block) *Block {
			answered := resume(func(end state, d *Expr) *Block { return found(c.s.after(end), d) })
			if !slices.ContainsFunc(steps, stepCanFail) {
				return &Block{End: &If{steps, answered, &Block{}}}
			}
			return &Block{End: &If{steps, answered, orElse()}}
		})
	})
}

func (c builtinCall) plus() *Block {
	return c.read(c.args[0], c.goal.Place.Arg(0), c.s, func(f program.Formula) *Block {
		return c.inSteps(f, c.s.search(), func(steps []Step, resume func(next) *Block) *Block {
			return then(steps, resume(func(end state, d *Expr) *Block { return c.k(c.s.after(end), d) }))
		})
	})
}

// inSteps gives use the inner search for f as steps without branches, and a
// function that goes on from them. A formula that branches becomes a call.
func (w *walker) inSteps(f program.Formula, inner state, use func(steps []Step, resume func(next) *Block) *Block) *Block {
	var found []arrival
	marker := &Answer{}
	code := simplify(w.solve(f, inner, func(s state, d *Expr) *Block {
		return w.prune(s, d, func(s state) *Block {
			found = append(found, arrival{state: s, degree: d})
			return &Block{End: marker}
		})
	}), nil)
	steps := code.Steps
	hasCut := slices.ContainsFunc(steps, isA[*Cut])
	switch {
	case code.End == End(marker) && len(found) == 1 && !hasCut:
		return use(steps, func(k next) *Block { return k(found[0].state, found[0].degree) })
	case code.End == nil && !hasCut:
		return use(append(steps, &Test{boolean(false)}), func(next) *Block { return &Block{} })
	}
	site, refusal := w.partSite(f, inner)
	if refusal != nil {
		return &Block{End: refusal}
	}
	return use([]Step{site.call}, func(k next) *Block { return w.returned(site, inner, k) })
}

// findall has the & of the degrees that it collects. For none that is bottom, except in Prolog.
func (c builtinCall) findall() *Block {
	inner := c.s.search()
	inner.needed = c.args[:1]
	and := c.connective(c.program.And)
	return c.read(c.args[1], c.goal.Place.Arg(1), c.s, func(f program.Formula) *Block {
		return c.inSteps(f, inner, func(steps []Step, resume func(next) *Block) *Block {
			collect := &Collect{Steps: steps, Connective: and}
			var found []arrival
			resume(func(s state, d *Expr) *Block {
				found = append(found, arrival{state: s, degree: d})
				return &Block{}
			})
			var item Type
			switch {
			case len(found) > 1 || len(found) == 1 && !c.isGround(found[0].state, c.args[0]):
				return c.refuse(c.goal, "collects terms that are not ground")
			case len(found) == 1:
				collect.Item, collect.Degree = c.build(found[0].state, c.args[0]), found[0].degree
				item = collect.Item.Type
			}
			collect.List = variable("Found", ListOf(item))
			total := c.top()
			if len(found) == 1 && !(c.isTop(collect.Degree) && and != nil && and.Has(degree.TopIdentity)) {
				if and == nil || !and.lawful(degree.Associative|degree.TopIdentity) {
					return c.refuse(c.goal, "joins degrees by "+c.program.And.Name+", which is not a built-in t-norm")
				}
				collect.Total = variable("Found degree", Type{Kind: Degree})
				total = collect.Total
			}
			return then([]Step{collect}, c.collected(collect.List, total))
		})
	})
}

// collected unifies the list of findall with its result.
func (c builtinCall) collected(list, total *Expr) *Block {
	u := c.unifier(c.s, nil)
	if !c.program.LikeProlog() {
		meet, _ := c.program.Lattice.Connective("@inf", 2)
		total = c.combine(c.connective(meet), total, c.truth(equal(list, constant(ast.Nil)).Negated()))
	}
	if len(c.args) == 4 {
		if !c.isGround(c.s, c.args[3]) {
			return c.refuse(c.goal, "makes a list whose end is not ground")
		}
		list = u.define("Found", primitive("prepend", Type{Kind: Term}, list.As(ListOf(Type{Kind: Term})), c.build(c.s, c.args[3]).asTerm()))
	}
	u.unify(c.args[2], c.term(list))
	u.degree = total
	return c.conclude(u)
}

// truthDegree binds its second argument to each degree of its first, bottom too.
func (c builtinCall) truthDegree() *Block {
	inner := c.s.search().needing(c.args[1])
	inner.context.Reports = true
	return c.read(c.args[0], c.goal.Place.Arg(0), c.s, func(f program.Formula) *Block {
		site, refusal := c.reportingSite(f, inner)
		if refusal != nil {
			return &Block{End: refusal}
		}
		choice := &Choice{}
		mayDiffer := false
		answers := c.returned(site, inner, func(end state, d *Expr) *Block {
			u := c.unifier(c.s.after(end), nil)
			u.unify(c.args[1], c.term(c.degreeAsTerm(d)))
			steps := u.finish()
			mayDiffer = mayDiffer || u.failed || slices.ContainsFunc(steps, stepCanFail)
			if refused := u.refused(c.goal); refused != nil || u.failed {
				return cmp.Or(refused, &Block{})
			}
			return then(append(steps, &Matched{choice}), c.k(u.state, c.top()))
		})
		choice.Alternatives = []*Block{then([]Step{site.call}, answers)}
		if mayDiffer || site.call.Proc.CanFail {
			choice.Otherwise = c.fail()
		}
		return &Block{End: choice}
	})
}

// reportingSite returns a call that answers for the abandoned derivations of f too.
func (c builtinCall) reportingSite(f program.Formula, inner state) (site, *Refusal) {
	if g, ok := f.(*program.Goal); ok && !g.Late && !hasBigInteger(g.Term) {
		if symbol, _ := ast.SymbolOf(g.Term); c.program.Predicate(symbol) != nil {
			return c.callSite(g, inner, false)
		}
	}
	return c.partSite(f, inner)
}
