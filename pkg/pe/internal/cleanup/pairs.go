package cleanup

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// pairDegrees brackets "D is E" with the "D" that follows it, among the operands of another
// connective than the default. The pair then reads as the one operand that it stands for.
func (p *cleaning) pairDegrees() bool { return p.editAll((*editor).pairDegree) }

func (e *editor) pairDegree(rest conjunction, at position) []program.Formula {
	v, _, assigns := e.assignment(rest.conjuncts[0])
	if !assigns || len(rest.conjuncts) < 2 || rest.and.Connective() == e.Original.And || !e.conjoins() || !e.mayRegroup(rest.and, at) {
		return nil
	}
	read, isGoal := rest.conjuncts[1].(*program.Goal)
	if !isGoal || !ast.Equal(read.Term, v) {
		return nil
	}
	return append([]program.Formula{e.conjoin(nil, rest.conjuncts[:2]...)}, rest.conjuncts[2:]...)
}
