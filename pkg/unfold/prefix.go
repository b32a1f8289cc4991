package unfold

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A prefix is what has run by the time that a goal of a body is selected: the
// match of the head, and the goals to the left.
type prefix struct {
	// vars holds the IDs of the variables that may have been bound.
	vars  map[int]bool
	goals []*program.Goal
	// branches says that the goals are more than tests with one outcome each.
	branches bool
}

func newPrefix(head ast.Term) *prefix {
	p := &prefix{vars: map[int]bool{}}
	p.note(head)
	return p
}

func (p *prefix) note(t ast.Term) {
	for _, v := range ast.Vars(t) {
		p.vars[v.ID] = true
	}
}

func (p *prefix) add(program *program.Program, g *program.Goal) {
	p.note(g.Term)
	p.goals = append(p.goals, g)
	p.branches = p.branches || !safety.Determinate(program, g)
}

// open returns the variables of g that may be bound when it is selected.
func (p *prefix) open(g *program.Goal) []ast.Var {
	var open []ast.Var
	for _, v := range ast.Vars(g.Term) {
		if p.vars[v.ID] {
			open = append(open, v)
		}
	}
	return open
}
