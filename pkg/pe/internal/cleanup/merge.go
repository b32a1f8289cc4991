package cleanup

import (
	"encoding/binary"
	"strconv"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// mergeEqualPredicates makes one of predicates that have the same clauses and exposure,
// and call equal ones in turn: the coarsest such partition, found by refinement.
func (p *cleaning) mergeEqualPredicates() bool {
	return p.merge(func(pred *Predicate) string { return strconv.Itoa(int(pred.exposure())) })
}

// mergeAllEqualPredicates does so whatever their exposures.
func (p *cleaning) mergeAllEqualPredicates() bool {
	return p.merge(func(*Predicate) string { return "" })
}

func (p *cleaning) merge(kind func(*Predicate) string) bool {
	callees := map[*Predicate][]*Predicate{}
	class, classes := p.classify(func(pred *Predicate) string {
		key := []byte(kind(pred))
		for _, clause := range pred.Clauses {
			body := p.mapCalls(clause.Body, func(callee *Predicate, args []ast.Term) ast.Term {
				callees[pred] = append(callees[pred], callee)
				return ast.New("\xff", args...)
			})
			key = append(key, p.key(local.Clause{Head: ast.New("\xff", ast.Args(clause.Head)...), Body: body})...)
		}
		return string(key)
	})
	for before := 0; before < classes && classes < len(p.Predicates); {
		p.Fuel.Spend(10 * len(p.Predicates))
		if p.Fuel.Spent() {
			return false
		}
		coarse := class
		before = classes
		class, classes = p.classify(func(pred *Predicate) string {
			key := binary.AppendUvarint(nil, uint64(coarse[pred]))
			for _, callee := range callees[pred] {
				key = binary.AppendUvarint(key, uint64(coarse[callee]))
			}
			return string(key)
		})
	}
	return p.redirect(class)
}

// classify numbers the predicates, alike where their keys are.
func (c *Code) classify(key func(*Predicate) string) (class map[*Predicate]int, classes int) {
	class, numbers := map[*Predicate]int{}, map[string]int{}
	for _, pred := range c.Predicates {
		k := key(pred)
		if _, seen := numbers[k]; !seen {
			numbers[k] = len(numbers)
		}
		class[pred] = numbers[k]
	}
	return class, len(numbers)
}

// redirect sends all calls of a class to one predicate: an entry, or else the first.
func (c *Code) redirect(class map[*Predicate]int) (changed bool) {
	chosen := map[int]*Predicate{}
	for _, pred := range c.Predicates {
		first := chosen[class[pred]]
		if first == nil || first.Entry == nil && pred.Entry != nil {
			chosen[class[pred]] = pred
		}
		changed = changed || first != nil && (first.Entry == nil || pred.Entry == nil)
	}
	for _, pred := range c.Predicates {
		// The one that stays now stands for them all.
		for i, clause := range pred.Clauses {
			kept := &chosen[class[pred]].Clauses[i]
			kept.Saved = min(kept.Saved, clause.Saved)
		}
	}
	for i := 0; changed && i < len(c.Predicates); i++ {
		clauses := c.Predicates[i].Clauses
		for j := range clauses {
			clauses[j].Body = c.mapCalls(clauses[j].Body, func(callee *Predicate, args []ast.Term) ast.Term {
				return ast.New(chosen[class[callee]].symbol().Name, args...)
			})
		}
	}
	return changed
}
