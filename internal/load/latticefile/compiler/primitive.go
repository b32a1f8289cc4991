package compiler

import (
	"math"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// maxExprSize bounds an expression, which doubles each time it is used twice.
const maxExprSize = 256

type binding struct {
	id    int
	value ast.Term
	next  *binding
}

func (b *binding) deref(t ast.Term) ast.Term {
	for link := b; link != nil; {
		v, isVar := t.(ast.Var)
		switch {
		case !isVar:
			return t
		case link.id == v.ID:
			t, link = link.value, b
		default:
			link = link.next
		}
	}
	return t
}

// hold returns a term that stands for the value of e.
func (c *compiler) hold(e *expr) ast.Term {
	c.held = append(c.held, e)
	return ast.Var{ID: -len(c.held)}
}

// number returns a dereferenced term as an expression if it is a number, or nil.
func (c *compiler) number(t ast.Term) *expr {
	if v, ok := t.(ast.Var); ok && v.ID < 0 {
		return c.held[-1-v.ID]
	}
	if n, ok := arith.FromTerm(t); ok {
		return constantExpr(n)
	}
	return nil
}

func (c *compiler) atomic(t ast.Term) bool {
	_, isAtom := t.(ast.Atom)
	return isAtom || c.number(t) != nil
}

func unbound(t ast.Term) (id int, ok bool) {
	v, ok := t.(ast.Var)
	return v.ID, ok && v.ID >= 0
}

// expression compiles an arithmetic expression, or returns nil.
func (c *compiler) expression(b *binding, t ast.Term) *expr {
	t = b.deref(t)
	if e := c.number(t); e != nil {
		return e
	}
	symbol, ok := ast.SymbolOf(t)
	f, evaluable := arith.Lookup(symbol)
	c.work++
	if !ok || !evaluable || c.work > maxWork {
		return nil
	}
	if symbol.Arity == 0 {
		value, _ := f(nil) // a constant cannot fail
		return constantExpr(value)
	}
	e := &expr{functor: symbol.Name, size: 1}
	for i, operand := range []**expr{&e.left, &e.right}[:symbol.Arity] {
		*operand = c.expression(b, ast.Args(t)[i])
		if *operand == nil {
			return nil
		}
		e.size += (*operand).size
		if e.size > maxExprSize {
			return nil
		}
	}
	if symbol.Arity == 1 {
		e.unary = arith.Unary(symbol.Name)
		e.real = arith.RealFunction(symbol.Name)
	} else {
		e.binary = arith.Binary(symbol.Name)
		e.operator = operatorOf(symbol.Name)
	}
	return e.folded()
}

// folded returns the value of e if its operands are constants, or nil if it has none.
func (e *expr) folded() *expr {
	if !e.left.isConstant() || e.right != nil && !e.right.isConstant() {
		return e
	}
	value := e.eval(nil)
	if isNaN(value) {
		return nil
	}
	n, _ := ToNumber(value)
	return constantExpr(n)
}

// raises reports whether an expression has, within some depth, an atom that is no
// number, such as pos_inf.
func raises(b *binding, t ast.Term, depth int) bool {
	t = b.deref(t)
	if atom, ok := t.(ast.Atom); ok {
		_, evaluable := arith.Lookup(ast.Symbol{Name: string(atom)})
		return !evaluable && atom != ast.Nil
	}
	return depth > 0 && slices.ContainsFunc(ast.Args(t), func(arg ast.Term) bool { return raises(b, arg, depth-1) })
}

// maxRaisingDepth ends the look into an expression, which may be cyclic.
const maxRaisingDepth = 8

// primitive compiles a state whose first goal has no rules.
func (c *compiler) primitive(s *state, facts *fact, symbol ast.Symbol, args []ast.Term) *Tree {
	if kinds, ok := builtin.TypeTest(symbol); ok {
		return c.typeTest(s, facts, kinds, s.bindings.deref(args[0]))
	}
	if relation, ok := arith.LookupComparison(symbol.Name); ok && symbol.Arity == 2 {
		if left, right := c.expression(s.bindings, args[0]), c.expression(s.bindings, args[1]); left != nil && right != nil {
			return c.branch(s, facts, &test{comparison, relation, left, right})
		}
	}
	_, compares := arith.LookupComparison(symbol.Name)
	if symbol.Arity == 2 && (compares && raises(s.bindings, args[0], maxRaisingDepth) ||
		(compares || symbol.Name == "is") && raises(s.bindings, args[1], maxRaisingDepth)) {
		return &Tree{outcome: Raises}
	}
	switch symbol.String() {
	case "is/2":
		if e := c.expression(s.bindings, args[1]); e != nil {
			return c.unify(s, facts, s.bindings.deref(args[0]), c.hold(e))
		}
	case "=/2":
		return c.unify(s, facts, s.bindings.deref(args[0]), s.bindings.deref(args[1]))
	case "==/2":
		if a, b := s.bindings.deref(args[0]), s.bindings.deref(args[1]); c.atomic(a) && c.atomic(b) {
			return c.unify(s, facts, a, b)
		} else if c.number(a) != nil && ast.Args(b) != nil || c.number(b) != nil && ast.Args(a) != nil {
			return c.run(s.retry, facts)
		}
	}
	return &Tree{}
}

func (c *compiler) typeTest(s *state, facts *fact, kinds builtin.Kinds, t ast.Term) *Tree {
	kind := builtin.Compound
	if e := c.number(t); e != nil {
		kind = builtin.Float
		switch {
		case kinds.Has(builtin.Float) && !kinds.Has(builtin.Integer):
			return c.branch(s, facts, &test{kind: isFloat, left: e})
		case kinds.Has(builtin.Integer) && !kinds.Has(builtin.Float):
			return c.branch(s, facts, &test{kind: isInteger, left: e})
		}
	} else if _, ok := unbound(t); ok {
		kind = builtin.Variable
	} else if _, ok := t.(ast.Atom); ok {
		kind = builtin.Atom
	}
	if kinds.Has(kind) {
		return c.run(s.then(), facts)
	}
	return c.run(s.retry, facts)
}

// unify compiles a state whose first goal comes down to a = b, both dereferenced.
func (c *compiler) unify(s *state, facts *fact, a, b ast.Term) *Tree {
	if _, ok := unbound(b); ok {
		a, b = b, a
	}
	if id, ok := unbound(a); ok {
		next := s.then()
		if !ast.Equal(a, b) {
			next.bindings = &binding{id, b, s.bindings}
		}
		return c.run(next, facts)
	}
	if x, y := c.number(a), c.number(b); x != nil && y != nil {
		kind := identical
		if x.fractional() || y.fractional() {
			kind = comparison
		}
		return c.branch(s, facts, &test{kind, arith.Equal, x, y})
	}
	symbol, ok := ast.SymbolOf(a)
	others, same := ast.Match(b, symbol.Name, symbol.Arity)
	if !ok || !same {
		return c.run(s.retry, facts)
	}
	equations := make([]ast.Term, len(others))
	for i, arg := range ast.Args(a) {
		equations[i] = ast.New("=", arg, others[i])
	}
	return c.run(s.then(equations...), facts)
}

// fractional reports whether e is a constant that no integer equals.
func (e *expr) fractional() bool {
	value := e.constant.Float64()
	return value != math.Trunc(value)
}
