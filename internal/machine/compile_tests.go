package machine

import (
	"github.com/fuzzpe/fuzzpe/internal/arith"
	"github.com/fuzzpe/fuzzpe/internal/builtin"
	"github.com/fuzzpe/fuzzpe/internal/core"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// isTest reports whether g can be compiled into a [test].
func (c *compiler) isTest(g *core.Goal) bool {
	symbol, _ := ast.SymbolOf(g.Term)
	info, isBuiltin := c.image.source.Builtin(symbol)
	if g.Late || !isBuiltin {
		return false
	}
	switch info.Control {
	case builtin.None:
		entry, _ := builtin.Find[cell](symbol)
		return entry.Run != nil
	case builtin.Not, builtin.Plus, builtin.Once:
		_, ok := c.onlyTests(ast.Args(g.Term)[0], g.Place.Arg(0))
		return ok
	}
	return info.Control == builtin.NotSimilar
}

// onlyTests returns the goals of t, if it is a conjunction of tests. The search
// for such a formula needs no stacks, unless it has a depth to keep to.
func (c *compiler) onlyTests(t ast.Term, place ast.Place) (tests []*core.Goal, ok bool) {
	f, ok := c.known(t, place)
	if !ok || c.image.source.Flags.DepthLimit > 0 {
		return nil, false
	}
	for part := range parts(f, nil) {
		switch part := part.(type) {
		case *core.Goal:
			tests, ok = append(tests, part), c.isTest(part)
		case *core.Apply:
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

func (c *compiler) group(kind testKind, goals []*core.Goal) *test {
	t := &test{kind: kind}
	for _, g := range goals {
		t.inner = append(t.inner, c.test(g))
	}
	return t
}

func (c *compiler) test(g *core.Goal) *test {
	start, args := c.checkpoint(), ast.Args(g.Term)
	var t *test
	switch control := c.image.source.Control(g); control {
	case builtin.None:
		t = c.primitive(g.Term)
	case builtin.NotSimilar:
		t = &test{kind: testDissimilar, terms: c.terms(args...)}
	default:
		inner, _ := c.onlyTests(args[0], g.Place.Arg(0))
		if t = c.group(testAll, inner); control == builtin.Not {
			t.kind = testNotAll
		}
		t.prunes = control == builtin.Plus
	}
	t.pos, t.fresh = g.Place.Pos, c.setSince(start)
	t.prunes = t.prunes || !c.image.source.Flags.FailureSteps
	return t
}

// primitive compiles a call of a built-in that has code in the table.
func (c *compiler) primitive(goal ast.Term) *test {
	symbol, _ := ast.SymbolOf(goal)
	entry, _ := builtin.Find[cell](symbol)
	args, t := ast.Args(goal), &test{kind: testByTable, symbol: symbol, run: entry.Run}
	comparison, compares := arith.LookupComparison(symbol.Name)
	kinds, testsType := builtin.TypeTest(symbol)
	switch {
	case symbol.Name == "=":
		return c.unification(args[0], args[1])
	case compares && c.isArithmetic(args[0]) && c.isArithmetic(args[1]):
		t.kind, t.comparison, t.left, t.right = testCompare, comparison, c.expression(args[0]), c.expression(args[1])
		return t
	case symbol.Name == "is" && c.isArithmetic(args[1]):
		t.kind, t.right, t.terms = testIs, c.expression(args[1]), c.terms(args[0])
		return t
	case testsType:
		t.kind, t.kinds = testType, kinds
	case symbol.Name == `\=`:
		t.kind = testApart
	case symbol.Name == "==":
		t.kind = testSame
	case symbol.Name == `\==`:
		t.kind = testNotSame
	}
	t.terms = c.terms(args...)
	return t
}

// unification takes a term apart where it can, rather than build another like it.
func (c *compiler) unification(a, b ast.Term) *test {
	for _, sides := range [][2]ast.Term{{a, b}, {b, a}} {
		if slot, set := c.slotOf(sides[0]); set {
			return &test{kind: testMatch, pattern: c.pattern(nil, slot, c.tree(sides[1]), false)}
		}
	}
	if _, isVar := b.(ast.Var); !isVar {
		a, b = b, a
	}
	return &test{kind: testUnify, terms: c.terms(a, b)}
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
		return &expression{kind: exprSlot, slot: slot}
	}
	symbol, _ := ast.SymbolOf(t)
	switch args := ast.Args(t); len(args) {
	case 1:
		return &expression{kind: kindOfFunction(symbol), unary: arith.Unary(symbol.Name), left: c.expression(args[0])}
	case 2:
		return &expression{kind: kindOfFunction(symbol), binary: arith.Binary(symbol.Name), left: c.expression(args[0]), right: c.expression(args[1])}
	}
	n, _ := arith.Eval(t, nil) // a number or a constant has a value
	if i, small := n.Int64(); small && fitsCell(i) {
		return &expression{kind: exprInt, small: i, number: n}
	}
	return &expression{kind: exprNumber, number: n}
}
