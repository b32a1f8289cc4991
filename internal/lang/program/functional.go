package program

import "fmt"

// Functional reports whether p's rules are "lhs -> rhs." A program has rules of
// one kind only.
func (p *Program) Functional() bool { return len(p.Rewrites) > 0 }

// NeedLogic returns the error of work that needs a logic program, if p is functional.
func (p *Program) NeedLogic() error {
	if !p.Functional() {
		return nil
	}
	return Fault(p.Rewrites[0].Place, "this is a rule of a functional program, and a logic program is needed here: use narrow to run it")
}

// checkOneKind refuses a mixture, at the first rule of the rarer kind.
func (c *checker) checkOneKind() {
	if len(c.rules) == 0 || !c.Functional() {
		return
	}
	const remedy = "a program is either logic (head <- body.) or functional (lhs -> rhs.)"
	if logic, functional := c.rules[0].Source, c.Rewrites[0]; len(c.rules) < len(c.Rewrites) {
		c.fail(logic.Place, fmt.Sprintf("this is a logic rule, but the one at %v is functional; %s", functional.Pos, remedy))
	} else {
		c.fail(functional.Place, fmt.Sprintf("this is a functional rule, but the one at %v is logic; %s", logic.Pos, remedy))
	}
}
