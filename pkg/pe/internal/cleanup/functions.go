package cleanup

import (
	"maps"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// A calling is a predicate, and the set of its arguments that are inputs.
type calling struct {
	pred   *Predicate
	inputs uint64
}

const maxInputs = 64

// isFunction reports whether a call that has succeeded would, if made again with the
// inputs as it has left them, have just one answer: top, with the same results.
// That holds if the inputs choose the clause, and fix all else that it binds.
func (c *Code) isFunction(call calling, known map[calling]bool) bool {
	is, tried := known[call]
	if !tried {
		is = (&functionProof{c, map[calling]bool{}}).holds(call)
		known[call] = is
	}
	return is
}

// A functionProof assumes what it is proving, by induction on the length of the first call.
type functionProof struct {
	*Code
	assumed map[calling]bool
}

// maxFunctionClauses bounds the clauses that are compared pair by pair.
const maxFunctionClauses = 200

func (p *functionProof) holds(call calling) bool {
	if p.assumed[call] {
		return true
	}
	p.assumed[call] = true
	clauses := call.pred.Clauses
	if len(clauses) > maxFunctionClauses {
		return false
	}
	inputs := func(clause local.Clause) ast.Term {
		var args []ast.Term
		for i, arg := range ast.Args(clause.Head) {
			if call.inputs&(1<<i) != 0 {
				args = append(args, arg)
			}
		}
		return ast.New("inputs", args...)
	}
	for i, clause := range clauses {
		overlaps := func(other local.Clause) bool { return !safety.Clash(p.Original, inputs(clause), inputs(other)) }
		fixed := local.Count(inputs(clause))
		if slices.ContainsFunc(clauses[:i], overlaps) || !p.fixes(clause.Body, fixed) || !allFixed(fixed, clause.Head) {
			return false
		}
	}
	return true
}

func allFixed(fixed local.Occurrences, terms ...ast.Term) bool {
	return !slices.ContainsFunc(ast.Vars(terms...), func(v ast.Var) bool { return fixed[v.ID] == 0 })
}

// fixes reports whether f goes the same way each time, given the variables that
// are the same each time, and adds those that it makes so.
func (p *functionProof) fixes(f program.Formula, fixed local.Occurrences) bool {
	for _, conjunct := range conjunctionOf(f).conjuncts {
		if p.isTrue(conjunct) {
			continue
		}
		g, isGoal := conjunct.(*program.Goal)
		if !isGoal || !p.fixesGoal(g, fixed) {
			return false
		}
	}
	return true
}

func (p *functionProof) fixesGoal(g *program.Goal, fixed local.Occurrences) bool {
	if b, ok := p.branching(g); ok {
		return p.fixesConditional(b, fixed)
	}
	args := ast.Args(g.Term)
	callee := p.callee(g.Term)
	ok := false
	switch {
	case operands(g) != nil:
		ok = allFixed(fixed, operands(g)...) && isFunctional(operands(g)...)
	case p.calls(g, "=", 2):
		ok = allFixed(fixed, args[0]) || allFixed(fixed, args[1])
	case callee != nil && len(args) <= maxInputs:
		call := calling{pred: callee}
		for i, arg := range args {
			if allFixed(fixed, arg) {
				call.inputs |= 1 << i
			}
		}
		ok = p.holds(call)
	}
	fixed.Add(args...)
	return ok
}

// fixesConditional takes only a comparison of numbers for a test, which no later binding changes.
func (p *functionProof) fixesConditional(b branching, fixed local.Occurrences) bool {
	if b.second == nil || len(operands(b.test)) != 2 || !p.fixes(b.test, fixed) {
		return false
	}
	first, second := maps.Clone(fixed), maps.Clone(fixed)
	if !p.fixes(b.first, first) || !p.fixes(b.second, second) {
		return false
	}
	for id := range first {
		fixed[id] = second[id]
	}
	return true
}
