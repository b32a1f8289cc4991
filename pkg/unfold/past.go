package unfold

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A past is what has run by the time that a goal of a body is selected: the
// match of the head, and the goals to the left.
type past struct {
	// vars holds the IDs of the variables that may have been bound.
	vars  map[int]bool
	goals []*program.Goal
	// branches says that the goals are more than tests with one outcome each.
	branches bool
}

func newPast(head ast.Term) *past {
	p := &past{vars: map[int]bool{}}
	p.note(head)
	return p
}

func (p *past) note(t ast.Term) {
	for _, v := range ast.Vars(t) {
		p.vars[v.ID] = true
	}
}

func (p *past) add(program *program.Program, g *program.Goal) {
	p.note(g.Term)
	p.goals = append(p.goals, g)
	p.branches = p.branches || !isTest(program, g)
}

// open returns the variables of g that may be bound when it is selected.
func (p *past) open(g *program.Goal) []ast.Var {
	var open []ast.Var
	for _, v := range ast.Vars(g.Term) {
		if p.vars[v.ID] {
			open = append(open, v)
		}
	}
	return open
}

// isTest reports whether g has at most one outcome and runs no rule, as a
// comparison or a guard does. Running it once for each of several rules is then
// cheap, and keeps their order.
func isTest(p *program.Program, g *program.Goal) bool {
	for call := range p.Calls(g) {
		symbol, _ := ast.SymbolOf(call.Term)
		info, isBuiltin := p.Builtin(symbol)
		if !isBuiltin || call.Late {
			return false
		}
		switch info.Control {
		case builtin.None:
			if entry, _ := builtin.Find[ast.Term](symbol); entry.Run == nil {
				return false
			}
		case builtin.Plus, builtin.Not, builtin.Once, builtin.Similar, builtin.NotSimilar:
		default:
			return false
		}
	}
	return true
}
