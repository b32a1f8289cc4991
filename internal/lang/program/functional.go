package program

import (
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Functional reports whether p's rules are "lhs -> rhs." A program has rules of
// one kind only.
func (p *Program) Functional() bool { return len(p.Rewrites) > 0 }

// NeedLogic returns the error of work that needs a logic program, if p is functional.
func (p *Program) NeedLogic() error {
	if !p.Functional() {
		return nil
	}
	if err := p.misplacedTest(); err != nil {
		return err
	}
	return Fault(p.Rewrites[0].Place, "this is a rule of a functional program, and a logic program is needed here: use narrow to run it")
}

// misplacedTest returns an error if a rule "lhs -> rhs." is really a test,
// "Degree -> Goal."
func (p *Program) misplacedTest() error {
	for _, rewrite := range p.Rewrites {
		if _, isDegree := p.Lattice.Member(rewrite.Left); isDegree {
			return Fault(rewrite.Place, "this is a test, Degree -> Goal, and no rule: give its file to tune, as in fuzzpe tune PROGRAM --tests TESTS")
		}
	}
	return nil
}

// checkOneKind refuses a mixture, at the first rule of the rarer kind, and tests
// that could be no functional rules.
func (c *checker) checkOneKind() {
	leftIsNumber := func(rewrite *ast.Rewrite) bool { _, ok := arith.FromTerm(rewrite.Left); return ok }
	mixed := len(c.rules) > 0 && c.Functional()
	if err := c.misplacedTest(); err != nil && (mixed || slices.ContainsFunc(c.Rewrites, leftIsNumber)) {
		c.report(err)
		return
	}
	if !mixed {
		return
	}
	const remedy = "a program is either logic (head <- body.) or functional (lhs -> rhs.)"
	if logic, functional := c.rules[0].Source, c.Rewrites[0]; len(c.rules) < len(c.Rewrites) {
		c.fail(logic.Place, fmt.Sprintf("this is a logic rule, but the one at %v is functional; %s", functional.Pos, remedy))
	} else {
		c.fail(functional.Place, fmt.Sprintf("this is a functional rule, but the one at %v is logic; %s", logic.Pos, remedy))
	}
}
