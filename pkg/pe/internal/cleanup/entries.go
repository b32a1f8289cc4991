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

// matchEntriesOnce leaves a Prolog entry one clause, which matches its known data and
// calls a new predicate. Otherwise each clause that is tried would match all that data.
func (p *cleaning) matchEntriesOnce() (changed bool) {
	if p.Original.Dialect != program.Prolog {
		return false
	}
	inner := map[*Predicate]*Predicate{}
	for _, pred := range slices.Clone(p.Predicates) {
		if pred.Entry == nil || slices.ContainsFunc(pred.Clauses, func(clause local.Clause) bool { return clause.Saved == 0 }) {
			continue
		}
		symbols, _ := safety.Size(math.MaxInt, ast.Args(pred.Entry)...)
		if !pred.isCheapEntry() && (symbols-pred.symbol().Arity)*(len(pred.Clauses)-1) > maxRematched {
			inner[pred] = p.moveClauses(pred)
		}
	}
	if len(inner) == 0 {
		return false
	}
	for _, pred := range p.Predicates {
		for i, clause := range pred.Clauses {
			pred.Clauses[i].Body = p.mapCalls(clause.Body, func(callee *Predicate, args []ast.Term) ast.Term {
				return ast.New(cmp.Or(inner[callee], callee).symbol().Name, args...)
			})
		}
	}
	return true
}

// moveClauses gives those of an entry to a new predicate, which the entry then calls at the cost of a step.
func (c *Code) moveClauses(entry *Predicate) *Predicate {
	number := len(c.named)
	for c.named[WorkingName(number)] != nil {
		number++
	}
	renamed := func(head ast.Term) ast.Term { return ast.New(WorkingName(number), ast.Args(head)...) }
	moved := &Predicate{Definition: entry.Definition, Clauses: entry.Clauses}
	moved.Definition.Head = renamed(entry.Definition.Head)
	for i, clause := range moved.Clauses {
		moved.Clauses[i].Head = renamed(clause.Head)
		moved.Clauses[i].Saved--
	}
	entry.Clauses = []local.Clause{{Head: entry.Definition.Head, Body: &program.Goal{Term: moved.Definition.Head}, Exposure: entry.exposure()}}
	c.Add(moved)
	return moved
}
