package modes

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/similarity"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// predicate runs a built-in that is no control construct.
func (c builtinCall) predicate(symbol ast.Symbol) *Block {
	if kinds, ok := builtin.TypeTest(symbol); ok {
		return c.test(c.hasKind(c.args[0], kinds))
	}
	if outcomes, ok := arith.LookupComparison(symbol.Name); ok && symbol.Arity == 2 {
		return c.comparison(symbol, outcomes)
	}
	switch symbol.String() {
	case "true/0":
		return c.test(boolean(true))
	case "fail/0", "false/0":
		return c.test(boolean(false))
	case "throw/1":
		return c.throw()
	case `\=/2`:
		return c.concludeNot(c.unified(nil, c.args[0], c.args[1]))
	case "unify_with_occurs_check/2":
		u := c.unifier(c.s, nil)
		u.occursCheck = true
		u.unify(c.args[0], c.args[1])
		return c.conclude(u)
	case "==/2":
		return c.conclude(c.identical())
	case `\==/2`:
		return c.concludeNot(c.identical())
	case "@</2":
		return c.ordered(arith.Less)
	case "@>/2":
		return c.ordered(arith.Greater)
	case "@=</2":
		return c.ordered(arith.Less | arith.Equal)
	case "@>=/2":
		return c.ordered(arith.Greater | arith.Equal)
	case "ground/1":
		return c.test(boolean(c.isGround(c.s, c.args[0])))
	case "is/2":
		value, fault := c.evaluate(c.s, c.args[1])
		if fault != nil {
			return c.arithmeticFault(symbol, fault)
		}
		return c.results(c.args[:1], value)
	}
	return c.structural(symbol)
}

func (c builtinCall) unified(similar *similarity.Relation, a, b ast.Term) *unifier {
	u := c.unifier(c.s, similar)
	u.unify(a, b)
	return u
}

// identical is a unification that binds nothing.
func (c builtinCall) identical() *unifier {
	u := c.unifier(c.s, nil)
	u.occursCheck = true
	u.unify(c.args[0], c.args[1])
	u.failed = u.failed || len(u.bound) > 0
	return u
}

// test runs a built-in that binds nothing.
func (c builtinCall) test(condition *Expr) *Block {
	u := c.unifier(c.s, nil)
	u.require(condition)
	return c.conclude(u)
}

// results runs a built-in that unifies terms with values.
func (c builtinCall) results(terms []ast.Term, values ...*Expr) *Block {
	return c.resultsOf(c.unifier(c.s, nil), terms, values...)
}

func (c builtinCall) resultsOf(u *unifier, terms []ast.Term, values ...*Expr) *Block {
	for i, value := range values {
		if v, _ := terms[i].(ast.Var); value.MayRaise() {
			value = u.define(v.Name, value)
		}
		u.unify(terms[i], c.term(value))
	}
	return c.conclude(u)
}

// conclude goes on from a built-in that succeeds where a unification does.
func (c builtinCall) conclude(u *unifier) *Block {
	if refused := u.refused(c.goal); refused != nil {
		return refused
	}
	if u.failed {
		// The steps so far may still raise an error.
		return &Block{End: &If{append(u.steps, &Test{boolean(false)}), &Block{}, c.fail()}}
	}
	conditions := Conditions(u.steps)
	if !c.failureIsFinal(c.s) && len(conditions) > 0 && len(conditions) == len(u.steps) && c.isTop(u.degree) && !c.bindsLive(u) {
		return c.finished(c.s, c.truth(Conjunction(conditions...)), c.k)
	}
	steps := u.finish()
	succeeded := c.k(u.state, u.degree)
	if !slices.ContainsFunc(steps, stepCanFail) {
		return then(steps, succeeded)
	}
	return &Block{End: &If{steps, succeeded, c.fail()}}
}

func (c builtinCall) bindsLive(u *unifier) bool {
	live := c.live(c.s)
	return slices.ContainsFunc(u.bound, func(v ast.Var) bool { return hasVar(live, v) })
}

// concludeNot goes on from a built-in that succeeds where a unification fails.
func (c builtinCall) concludeNot(u *unifier) *Block {
	if refused := u.refused(c.goal); refused != nil {
		return refused
	}
	if u.failed {
		return c.test(boolean(true))
	}
	return c.unless(u.steps)
}

// unless goes on from a built-in that succeeds where steps have no solution.
func (c builtinCall) unless(steps []Step) *Block {
	if conditions := Conditions(steps); len(conditions) == len(steps) {
		return c.test(Conjunction(conditions...).Negated())
	}
	return &Block{End: &If{steps, c.fail(), c.k(c.s, c.top())}}
}

func numberKinds() builtin.Kinds {
	kinds, _ := builtin.TypeTest(ast.Symbol{Name: "number", Arity: 1})
	return kinds
}

// hasKind tests whether t is one of some sorts of term.
func (c builtinCall) hasKind(t ast.Term, kinds builtin.Kinds) *Expr {
	value := c.asValue(c.s, t)
	if value == nil {
		view := c.s.store.ForBuiltins()
		return boolean(kinds.Has(view.Kind(view.Deref(t))))
	}
	possible := map[Kind][]builtin.Kind{
		Int: {builtin.Integer}, Float: {builtin.Float}, Number: {builtin.Integer, builtin.Float}, Atom: {builtin.Atom},
		Term: {builtin.Integer, builtin.Float, builtin.Atom, builtin.Compound},
	}[value.Type.Kind]
	if value.Type.IsList() {
		possible = []builtin.Kind{builtin.Atom, builtin.Compound}
	}
	accepted := slices.DeleteFunc(slices.Clone(possible), func(kind builtin.Kind) bool { return !kinds.Has(kind) })
	switch {
	case len(accepted) == 0 || len(accepted) == len(possible):
		return boolean(len(accepted) > 0)
	case value.Type.IsList() && kinds.Has(builtin.Atom):
		return equal(value, constant(ast.Nil))
	case value.Type.IsList():
		return equal(value, constant(ast.Nil)).Negated()
	case len(accepted) == 3:
		return primitive("isCompound", Type{Kind: Bool}, value).Negated()
	case len(accepted) == 2:
		return primitive("isNumber", Type{Kind: Bool}, value)
	}
	names := map[builtin.Kind]string{builtin.Integer: "isInteger", builtin.Float: "isReal", builtin.Atom: "isAtom", builtin.Compound: "isCompound"}
	return primitive(names[accepted[0]], Type{Kind: Bool}, value.asTerm())
}

// ordered compares two terms by the standard order.
func (c builtinCall) ordered(outcomes arith.Comparison) *Block {
	if !c.isGround(c.s, c.args[0]) || !c.isGround(c.s, c.args[1]) {
		return c.refuse(c.goal, "compares terms that are not ground")
	}
	a, b := c.build(c.s, c.args[0]), c.build(c.s, c.args[1])
	if a.Op == Constant && b.Op == Constant {
		order := builtin.Compare(c.s.store.ForBuiltins(), a.Value, b.Value)
		return c.test(boolean(outcomes.Holds(arith.Int(int64(order)), arith.Int(0))))
	}
	if t := join(a.Type, b.Type); !t.Is(Int) && !t.Is(Atom) {
		a, b = a.asTerm(), b.asTerm()
	}
	return c.test(compare(outcomes, a, b))
}

func (c builtinCall) comparison(symbol ast.Symbol, outcomes arith.Comparison) *Block {
	var sides [2]*Expr
	for i := range sides {
		var fault error
		sides[i], fault = c.evaluate(c.s, c.args[i])
		if fault != nil {
			return c.arithmeticFault(symbol, fault)
		}
	}
	return c.test(compareNumbers(outcomes, sides[0], sides[1]))
}

// arithmeticFault is the code of an expression that never has a value.
func (c builtinCall) arithmeticFault(symbol ast.Symbol, fault error) *Block {
	if reason, ok := fault.(unsupported); ok {
		return c.refuse(c.goal, reason.Error())
	}
	raised := &Raise{Message: builtin.Arithmetic(fault, symbol).Error()}
	expressions := c.args
	if symbol.Name == "is" {
		expressions = c.args[1:]
	}
	if free := c.freeVars(c.s, expressions...); len(free) > 0 {
		raised.unbound = program.Fault(c.goal.Place, "nothing binds "+free[0].Name+" before "+c.program.Show(c.goal.Term)+", which is an error; should it be an input?")
	}
	return &Block{Steps: []Step{raised}}
}
