package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// simplifyControl decides the tests and control constructs whose outcome is plain,
// and writes each of the others in its simplest form.
func (p *cleaning) simplifyControl() bool { return p.editAll((*editor).simplifyControl) }

func (e *editor) simplifyControl(rest conjunction, at position) []program.Formula {
	if joined := e.joinConjuncts(rest, at); joined != nil {
		return joined
	}
	if lifted := e.liftCertainGoals(rest, at); lifted != nil {
		return lifted
	}
	simpler := e.simpler(rest.conjuncts[0], at)
	// A construct needs a goal in each of its parts.
	if e.calls(rest.conjuncts[0], "true", 0) && (rest.and != nil || at.construct == nil) {
		simpler = e.top()
	}
	if simpler == nil {
		return nil
	}
	if simpler == e.top() {
		e.save(1, at)
	}
	return rest.replacing(simpler)
}

// joinConjuncts drops the brackets around a first conjunct, or turns "X >= 9, X =< 9" into "X =:= 9".
func (e *editor) joinConjuncts(rest conjunction, at position) []program.Formula {
	if len(rest.conjuncts) < 2 {
		return nil
	}
	if inner := e.spliced(rest.conjuncts[0], rest.and, at); len(inner) > 1 {
		return rest.replacing(inner...)
	}
	sides := operands(rest.conjuncts[0])
	first, _ := outcomes(rest.conjuncts[0], sides)
	if second, same := outcomes(rest.conjuncts[1], sides); !same || first&second != arith.Equal || !isFunctional(sides...) {
		return nil
	}
	e.save(1, at)
	return append([]program.Formula{newGoal("=:=", sides...)}, rest.conjuncts[2:]...)
}

// simpler returns a formula that does what f does in no more steps, or nil.
func (e *editor) simpler(f program.Formula, at position) program.Formula {
	if b, ok := e.branching(f); ok {
		if b.test == nil {
			return e.simplerDisjunction(b, at)
		}
		return e.simplerConditional(b, at)
	}
	if negated, ok := e.argument(f, builtin.Not); ok {
		return e.simplerNegation(negated)
	}
	if goal, ok := e.argument(f, builtin.Once); ok && (e.isDeterminate(goal) || goal == e.top()) {
		return goal
	}
	switch holds, decided := e.decide(f, at); {
	case !decided:
		return nil
	case holds:
		return e.top()
	}
	return e.failure()
}

// decide gives the outcome of a test that has the same one for all instances.
func (e *editor) decide(f program.Formula, at position) (holds, decided bool) {
	if !e.isTest(f) {
		return false, false
	}
	symbol, _ := ast.SymbolOf(f.(*program.Goal).Term)
	args := ast.Args(f.(*program.Goal).Term)
	isFresh := func(t ast.Term) bool { return safety.IsVar(t) && at.isFresh(t.(ast.Var)) }
	if kinds, isTypeTest := builtin.TypeTest(symbol); isTypeTest {
		return kinds.Has(builtin.Variable), isFresh(args[0])
	}
	switch symbol.Name {
	case "==", `\==`, `\=`:
		if ast.Equal(args[0], args[1]) {
			return symbol.Name == "==", true
		}
		apart := safety.Clash(e.Original, args[0], args[1]) || symbol.Name != `\=` && slices.ContainsFunc(args, isFresh)
		return symbol.Name != "==", apart
	}
	return false, false
}

func (e *editor) simplerNegation(negated program.Formula) program.Formula {
	if e.isTrue(negated) {
		return e.failure()
	}
	if e.isFailure(negated) {
		return e.top()
	}
	if inner, ok := e.argument(negated, builtin.Not); ok && e.isTest(inner) {
		return inner
	}
	if b, ok := e.branching(negated); ok && b.test != nil && b.second == nil && e.isTrue(b.first) {
		return newGoal(`\+`, e.term(b.test))
	}
	return e.opposite(negated)
}

// opposite returns the test that holds just where f fails, or nil. An order on
// numbers has none, since NaN is neither less than a number nor at least it.
func (c *Code) opposite(f program.Formula) program.Formula {
	for _, pair := range [][2]string{{"==", `\==`}, {"=:=", `=\=`}} {
		for i, name := range pair {
			if sides, ok := c.builtinCall(f, name, 2); ok {
				return newGoal(pair[1-i], sides...)
			}
		}
	}
	return nil
}

func (e *editor) simplerDisjunction(b branching, at position) program.Formula {
	switch {
	case !at.exposure.Fatal(e.Original):
		return nil
	case e.isFailure(b.first):
		return e.lifted(b.second, at)
	case e.isFailure(b.second):
		return e.lifted(b.first, at)
	}
	return nil
}

// lifted returns a branch to take the place of its construct, or nil if that could show.
func (e *editor) lifted(branch program.Formula, at position) program.Formula {
	if e.isTrue(branch) {
		return e.top()
	}
	if readsBound(branch, at.earlier) || !e.mayReplaceGoal(branch, at) {
		return nil
	}
	return branch
}

func (e *editor) simplerConditional(b branching, at position) program.Formula {
	fatal := at.exposure.Fatal(e.Original)
	switch {
	case e.isTrue(b.test):
		return e.lifted(b.first, at)
	case e.isFailure(b.test) && b.second == nil:
		return e.failure()
	case e.isFailure(b.test):
		return e.lifted(b.second, at)
	case b.second == nil && e.isDeterminate(b.test):
		return e.unconditional(b, at)
	case b.second != nil && e.isTest(b.test) && !at.exposure.Has(safety.Caught) && ast.Equal(e.term(b.first), e.term(b.second)):
		return e.lifted(b.first, at)
	case b.second != nil && fatal && e.isFailure(b.first) && e.isTrue(b.second):
		return newGoal(`\+`, e.term(b.test))
	case b.second != nil && e.isFailure(b.second):
		b.second = nil
		return e.conditional(b)
	}
	if test, ok := e.firstAnswerOf(b.test); ok {
		b.test = test
		return e.conditional(b)
	}
	if negated, ok := e.argument(b.test, builtin.Not); ok && b.second != nil && e.isTest(negated) && e.conjoins() {
		return e.conditional(branching{negated, b.second, b.first})
	}
	return nil
}

// conditional is [Code.branch] for one that has a test.
func (c *Code) conditional(b branching) program.Formula {
	g, _ := c.branch(b)
	return g
}

// unconditional turns "Test -> Then" into "Test, Then".
func (e *editor) unconditional(b branching, at position) program.Formula {
	if e.isTrue(b.first) {
		return b.test
	}
	if !at.exposure.Fatal(e.Original) || !e.conjoins() || e.Original.Bound(b.first).Degree != e.Original.Lattice.Top || readsBound(b.first, at.after(b.test).earlier) {
		return nil
	}
	return e.conjoin(nil, b.test, b.first)
}

// firstAnswerOf returns G, if f is once(G) or "G -> true".
func (e *editor) firstAnswerOf(f program.Formula) (program.Formula, bool) {
	if b, ok := e.branching(f); ok && b.test != nil && b.second == nil && e.isTrue(b.first) && e.conjoins() {
		return b.test, true
	}
	return e.argument(f, builtin.Once)
}
