package cleanup

import (
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// finishSearches writes out the clauses that call a loop with data on which it soon
// ends. Such calls arise where a goal was taken as an instance of a more general one.
func (p *cleaning) finishSearches() (changed bool) {
	rules := p.Rules()
	for _, pred := range p.Predicates {
		var clauses []local.Clause
		for _, clause := range pred.Clauses {
			leaves, complete := p.finished(clause)
			if !complete || len(leaves) > 1 && rules+len(leaves)-1 > p.Room {
				clauses = append(clauses, clause)
				continue
			}
			clauses = append(clauses, leaves...)
			rules += len(leaves) - 1
			changed = true
		}
		pred.Clauses = clauses
	}
	return changed
}

func (p *cleaning) finished(clause local.Clause) (leaves []local.Clause, complete bool) {
	d := p.unfolder()
	atom := d.FirstAtom(clause)
	callee := p.callee(atom)
	if callee == nil || p.Fuel.Spent() || safety.Pattern(ast.Args(atom)).General() || !d.Recursive(p.own(callee)) {
		return nil, false
	}
	choice, ok := d.Split(clause)
	if !ok {
		return nil, false
	}
	return choice.Exhaust(maxCopied)
}
