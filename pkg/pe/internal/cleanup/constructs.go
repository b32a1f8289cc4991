package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// This file takes formulas apart and puts them together. The parts of a control
// construct are terms, so each is read as a formula and written back.

func (c *Code) top() program.Formula { return program.Const(c.Original.Lattice.Top) }

func (c *Code) failure() program.Formula { return local.Failing(c.Original) }

func newGoal(name string, args ...ast.Term) *program.Goal {
	return &program.Goal{Term: ast.New(name, args...)}
}

// builtinCall returns the arguments of f, if it is a call of that built-in.
func (c *Code) builtinCall(f program.Formula, name string, arity int) ([]ast.Term, bool) {
	g, isGoal := f.(*program.Goal)
	if !isGoal || g.Late {
		return nil, false
	}
	symbol, _ := ast.SymbolOf(g.Term)
	if symbol.Name != name || symbol.Arity != arity {
		return nil, false
	}
	_, isBuiltin := c.Original.Builtin(symbol)
	return ast.Args(g.Term), isBuiltin
}

func (c *Code) calls(f program.Formula, name string, arity int) bool {
	_, ok := c.builtinCall(f, name, arity)
	return ok
}

func (c *Code) isTrue(f program.Formula) bool { return f == c.top() || c.calls(f, "true", 0) }

func (c *Code) isFailure(f program.Formula) bool {
	return c.calls(f, "fail", 0) || c.calls(f, "false", 0)
}

// control returns the control construct that f is, or [builtin.None].
func (c *Code) control(f program.Formula) builtin.Control {
	if g, isGoal := f.(*program.Goal); isGoal {
		return c.Original.Control(g)
	}
	return builtin.None
}

// isTest reports whether f is a built-in that has no effect and binds nothing.
func (c *Code) isTest(f program.Formula) bool {
	g, isGoal := f.(*program.Goal)
	if !isGoal || c.calls(f, "throw", 1) {
		return false
	}
	_, isTest := safety.IsTest(c.Original, g)
	return isTest
}

// isDeterminate reports whether f is one built-in that either fails or gives top, once.
func (c *Code) isDeterminate(f program.Formula) bool {
	return c.isTest(f) || c.calls(f, "=", 2) || c.calls(f, "is", 2)
}

// operands returns the expressions that f evaluates, if it is arithmetic.
func operands(f program.Formula) []ast.Term {
	g, isGoal := f.(*program.Goal)
	if !isGoal || g.Late {
		return nil
	}
	switch symbol, _ := ast.SymbolOf(g.Term); {
	case !safety.IsArithmetic(symbol):
		return nil
	case symbol.Name == "is":
		return ast.Args(g.Term)[1:]
	}
	return ast.Args(g.Term)
}

// assignment returns the parts of "V is Expression".
func (c *Code) assignment(f program.Formula) (v ast.Var, expression ast.Term, ok bool) {
	sides, ok := c.builtinCall(f, "is", 2)
	if !ok {
		return v, nil, false
	}
	v, ok = sides[0].(ast.Var)
	return v, sides[1], ok
}

// parts returns the formulas of terms, if each is one.
func (c *Code) parts(terms ...ast.Term) ([]program.Formula, bool) {
	parts := make([]program.Formula, len(terms))
	for i, t := range terms {
		f, err := c.Original.Formula(t, ast.Place{})
		if err != nil {
			return nil, false
		}
		parts[i] = f
	}
	return parts, true
}

// term returns f as a part of a control construct.
func (c *Code) term(f program.Formula) ast.Term {
	p := c.Original
	if f != c.top() || !p.LikeProlog() {
		return p.Term(f)
	}
	if _, isDegree := p.Lattice.Member(ast.Atom("true")); isDegree {
		return p.Term(f)
	}
	return ast.Atom("true")
}

// argument returns the formula that f runs, if it is that construct of one part.
func (c *Code) argument(f program.Formula, construct builtin.Control) (program.Formula, bool) {
	if c.control(f) != construct {
		return nil, false
	}
	parts, ok := c.parts(ast.Args(f.(*program.Goal).Term)[0])
	if !ok {
		return nil, false
	}
	return parts[0], true
}

// A branching is "Test -> First ; Second". A disjunction has no test, and
// "Test -> First" no second branch.
type branching struct{ test, first, second program.Formula }

func (c *Code) branching(f program.Formula) (b branching, ok bool) {
	control := c.control(f)
	if control != builtin.Or && control != builtin.IfThen {
		return b, false
	}
	terms := ast.Args(f.(*program.Goal).Term)
	if control == builtin.Or {
		// A variable on the left may turn out to be "->".
		if safety.IsVar(terms[0]) {
			return b, false
		}
		if guarded, hasTest := ast.Match(terms[0], "->", 2); hasTest {
			terms = append(slices.Clone(guarded), terms[1])
		}
	}
	parts, ok := c.parts(terms...)
	switch {
	case !ok:
		return b, false
	case len(parts) == 3:
		return branching{parts[0], parts[1], parts[2]}, true
	case control == builtin.IfThen:
		return branching{test: parts[0], first: parts[1]}, true
	}
	return branching{first: parts[0], second: parts[1]}, true
}

func (b branching) branches() []program.Formula {
	if b.second == nil {
		return []program.Formula{b.first}
	}
	return []program.Formula{b.first, b.second}
}

// branch undoes [Code.branching]. It fails on a disjunction whose first branch
// would make it an if-then-else.
func (c *Code) branch(b branching) (*program.Goal, bool) {
	t := c.term(b.first)
	if b.test != nil {
		t = ast.New("->", c.term(b.test), t)
	} else if c.control(b.first) == builtin.IfThen || safety.IsVar(t) {
		return nil, false
	}
	if b.second != nil {
		t = ast.New(";", t, c.term(b.second))
	}
	return &program.Goal{Term: t}, true
}

// A conjunction is formulas that one t-norm joins from the right. A single formula
// may have no connective.
type conjunction struct {
	and       *program.Apply
	conjuncts []program.Formula
}

func conjunctionOf(f program.Formula) conjunction {
	var c conjunction
	for {
		a, isApply := f.(*program.Apply)
		if !isApply || len(a.Args()) != 2 || !safety.IsTNorm(a) || c.and != nil && a.Connective() != c.and.Connective() {
			c.conjuncts = append(c.conjuncts, f)
			return c
		}
		if c.and == nil {
			c.and = a
		}
		c.conjuncts = append(c.conjuncts, a.Args()[0])
		f = a.Args()[1]
	}
}

// conjoin joins the conjuncts that are not top by the connective of and or, if
// that is nil, by the default one. Where there are several, it must be a t-norm.
func (c *Code) conjoin(and *program.Apply, conjuncts ...program.Formula) program.Formula {
	conjuncts = slices.DeleteFunc(slices.Clone(conjuncts), func(f program.Formula) bool { return f == c.top() })
	if len(conjuncts) == 0 {
		return c.top()
	}
	if and == nil {
		and = c.Original.Conjoin(c.top(), c.top())
	}
	return safety.Conjoin(and, conjuncts)
}

// conjoins reports whether the default & is a t-norm, so that it may join crisp goals to a formula.
func (c *Code) conjoins() bool { return safety.IsTNorm(c.Original.Conjoin(c.top(), c.top())) }

// size returns the number of goals in formulas, also inside control constructs.
func (c *Code) size(formulas ...program.Formula) (goals int) {
	for _, f := range formulas {
		for range c.Original.Calls(f) {
			goals++
		}
	}
	return goals
}

func termsOf(formulas ...program.Formula) (terms []ast.Term) {
	for _, f := range formulas {
		for g := range program.Goals(f) {
			terms = append(terms, g.Term)
		}
	}
	return terms
}

// occurrences counts those of v in terms.
func occurrences(v ast.Var, terms ...ast.Term) (n int) {
	for _, t := range terms {
		switch t := t.(type) {
		case ast.Var:
			if t.ID == v.ID {
				n++
			}
		case *ast.Compound:
			n += occurrences(v, t.Args...)
		}
	}
	return n
}

func mentions(v ast.Var, formulas ...program.Formula) bool {
	return slices.ContainsFunc(formulas, func(f program.Formula) bool {
		switch f := f.(type) {
		case *program.Goal:
			return occurrences(v, f.Term) > 0
		case *program.Apply:
			return mentions(v, f.Args()...)
		}
		return false
	})
}

func substitute(values map[int]ast.Term, formulas ...program.Formula) []program.Formula {
	changed := make([]program.Formula, len(formulas))
	for i, f := range formulas {
		changed[i] = program.MapTerms(f, subst.Matching(values).Apply)
	}
	return changed
}
