package cleanup

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// maxRematched is the most symbols of known data that an entry's later clauses may match again.
const maxRematched = 30

// matchEntriesOnce moves the clauses of a Prolog entry to a new predicate, which one
// clause calls once it has matched the known data. Otherwise each clause that is tried
// would match it all. That call is a step, so the first clauses stay if they have saved none.
func (p *cleaning) matchEntriesOnce() (changed bool) {
	if p.Original.Dialect != program.Prolog {
		return false
	}
	// whole holds, for an entry, a predicate with all its clauses, for new code to call.
	whole := map[*Predicate]*Predicate{}
	for _, pred := range slices.Clone(p.Predicates) {
		if pred.Entry == nil || pred.isCheapEntry() {
			continue
		}
		kept := len(pred.Clauses)
		for kept > 0 && pred.Clauses[kept-1].Saved > 0 {
			kept--
		}
		symbols, _ := safety.Size(math.MaxInt, ast.Args(pred.Entry)...)
		if (symbols-pred.symbol().Arity)*(len(pred.Clauses)-kept-1) <= maxRematched {
			continue
		}
		moved := p.copyOf(pred, pred.Clauses[kept:])
		for i := range moved.Clauses {
			moved.Clauses[i].Saved--
		}
		whole[pred] = moved
		if kept > 0 {
			moved.isPart = true
			whole[pred] = p.copyOf(pred, pred.Clauses)
		}
		call := local.Clause{Head: pred.Definition.Head, Body: &program.Goal{Term: moved.Definition.Head}, Exposure: pred.exposure()}
		pred.Clauses = append(pred.Clauses[:kept], call)
	}
	if len(whole) == 0 {
		return false
	}
	for _, pred := range p.Predicates {
		for i, clause := range pred.Clauses {
			pred.Clauses[i].Body = p.mapCalls(clause.Body, func(callee *Predicate, args []ast.Term) ast.Term {
				return ast.New(cmp.Or(whole[callee], callee).symbol().Name, args...)
			})
		}
	}
	return true
}

// copyOf adds a predicate that has the definition of pred, and some of its clauses.
func (c *Code) copyOf(pred *Predicate, clauses []local.Clause) *Predicate {
	number := len(c.named)
	for c.named[WorkingName(number)] != nil {
		number++
	}
	renamed := func(head ast.Term) ast.Term { return ast.New(WorkingName(number), ast.Args(head)...) }
	copied := &Predicate{Definition: pred.Definition, Clauses: slices.Clone(clauses)}
	copied.Definition.Head = renamed(pred.Definition.Head)
	for i, clause := range clauses {
		copied.Clauses[i].Head = renamed(clause.Head)
	}
	c.Add(copied)
	return copied
}
