package machine

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// isTest reports whether g can be compiled into a [test].
func (c *compiler) isTest(g *program.Goal) bool {
	symbol, _ := ast.SymbolOf(g.Term)
	info, isBuiltin := c.image.source.Builtin(symbol)
	if g.Late || !isBuiltin {
		return false
	}
	switch info.Control {
	case builtin.None:
		return !info.Enumerates
	case builtin.Not, builtin.Plus, builtin.Once:
		_, ok := c.onlyTests(ast.Args(g.Term)[0], g.Place.Arg(0))
		return ok
	}
	return info.Control == builtin.NotSimilar
}

// onlyTests returns the goals of t, if it is a conjunction of tests. The search
// for such a formula needs no stacks, unless it has a depth to keep to.
func (c *compiler) onlyTests(t ast.Term, place ast.Place) (tests []*program.Goal, ok bool) {
	f, ok := c.known(t, place)
	if !ok || c.image.source.Flags.DepthLimit > 0 || c.testNesting == maxNesting {
		return nil, false
	}
	c.testNesting++
	defer func() { c.testNesting-- }()
	for part := range parts(f, nil) {
		switch part := part.(type) {
		case *program.Goal:
			tests = append(tests, part)
			ok = c.isTest(part)
		case *program.Apply:
			op := c.image.connective(part.Connective(), len(part.Args()), part.ShortCircuits())
			ok = op.ignoresTop && op.nests(len(part.Args()))
		default:
			ok = false
		}
		if !ok {
			return nil, false
		}
	}
	return tests, true
}

func (c *compiler) tests(goals []*program.Goal) (first *test) {
	last := &first
	for _, g := range goals {
		*last = c.test(g)
		last = &(*last).next
	}
	return first
}

func (c *compiler) test(g *program.Goal) *test {
	start := c.checkpoint()
	args := ast.Args(g.Term)
	control := c.image.source.Control(g)
	t := &test{prunes: control == builtin.Plus || !c.image.source.Flags.FailureSteps}
	switch control {
	case builtin.None:
		symbol, _ := ast.SymbolOf(g.Term)
		t.run = c.primitive(args, &site{symbol, g.Place.Pos})
	case builtin.NotSimilar:
		t.run = dissimilar(c.terms(args...))
	default:
		goals, _ := c.onlyTests(args[0], g.Place.Arg(0))
		if inner := c.tests(goals); control == builtin.Not {
			t.run = negating(inner, c.setSince(start))
		} else {
			t.run = requiring(inner)
		}
	}
	t.fresh = c.setSince(start)
	return t
}

// primitive compiles a call of a built-in that has code in the table.
func (c *compiler) primitive(args []ast.Term, at *site) testCode {
	name := at.symbol.Name
	comparison, compares := arith.LookupComparison(name)
	kinds, testsType := builtin.TypeTest(at.symbol)
	switch {
	case compares && c.isArithmetic(args[0]) && c.isArithmetic(args[1]):
		return comparing(comparison, c.expression(args[0]), c.expression(args[1]), at)
	case name == "is" && c.isArithmetic(args[1]):
		return computing(c.result(args[0]), c.expression(args[1]), at)
	case name == "=":
		return c.unification(args[0], args[1])
	case name == `\=`:
		return differing(c.terms(args...))
	case name == "==" || name == `\==`:
		return identifying(name == "==", c.terms(args...))
	case name[0] == '@':
		return ordering(c.terms(args...), at)
	case name == "true":
		return succeeding
	case testsType:
		return typeTesting(kinds, c.terms(args...))
	}
	return fromTable(c.terms(args...), at)
}

// unification takes a term apart where it can, rather than build another like it.
func (c *compiler) unification(a, b ast.Term) testCode {
	for _, sides := range [][2]ast.Term{{a, b}, {b, a}} {
		if slot, set := c.slotOf(sides[0]); set {
			return matching(linkMatchers(c.pattern(nil, slot, c.tree(sides[1]), false), false))
		}
	}
	if _, isVar := b.(ast.Var); !isVar {
		a, b = b, a
	}
	return unifying(c.terms(a), c.result(b))
}

// result compiles a term that a value is to be unified with. A new variable gets
// the root freshTag, and just takes the value.
func (c *compiler) result(t ast.Term) *terms {
	if v, isVar := t.(ast.Var); isVar && !c.byID[v.ID].set {
		return &terms{roots: []cell{tagged(freshTag, int(c.set(v.ID)))}}
	}
	return new(c.terms(t))
}

// isArithmetic reports whether every symbol of t is a function, and every variable is set.
func (c *compiler) isArithmetic(t ast.Term) bool {
	for sub := range ast.Subterms(t) {
		if symbol, ok := ast.SymbolOf(sub); ok {
			if _, evaluable := arith.Lookup(symbol); !evaluable {
				return false
			}
		} else if v, isVar := sub.(ast.Var); isVar && !c.byID[v.ID].set {
			return false
		}
	}
	return true
}

func (c *compiler) expression(t ast.Term) *expression {
	if slot, isVar := c.slotOf(t); isVar {
		return &expression{leaf: tagged(slotTag, int(slot))}
	}
	symbol, _ := ast.SymbolOf(t)
	args := ast.Args(t)
	if len(args) == 0 {
		n, _ := arith.Eval(t, nil) // a number or a constant has a value
		return constant(n)
	}
	e := &expression{operator: operatorOf(c.names.cell(symbol)), left: c.expression(args[0])}
	if len(args) == 1 {
		e.unary = arith.Unary(symbol.Name)
		return e
	}
	e.binary = arith.Binary(symbol.Name)
	e.right = c.expression(args[1])
	if symbol.Name == "**" || symbol.Name == "^" {
		e.operator = power
	}
	return e
}

func constant(n arith.Number) *expression {
	e := &expression{number: n, operator: otherOperator}
	if leaf, fits := numberCell(n); fits {
		e.leaf = leaf
	}
	return e
}
