package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// modes say what the calls of new predicates pass as each argument. Of the calls
// of an entry nothing is known.
type modes struct {
	// mayBeOpen: some call may pass other than a number, or an expression that has been evaluated.
	mayBeOpen map[argument]bool
	// isOutput: some call passes a fresh variable.
	isOutput map[argument]bool
}

// findModes starts from the best case, and gives up on arguments until the rest holds.
func (p *cleaning) findModes() modes {
	m := modes{map[argument]bool{}, map[argument]bool{}}
	pending := slices.Clone(p.Predicates)
	for _, pred := range p.Predicates {
		for i := range pred.symbol().Arity {
			m.mayBeOpen[argument{pred, i}] = pred.Entry != nil
		}
	}
	mark := func(set map[argument]bool, a argument) {
		if !set[a] {
			set[a] = true
			pending = append(pending, a.of)
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		pred := pending[0]
		for _, clause := range pred.Clauses {
			p.eachCallWithKnowledge(pred, clause, m.given(pred, clause.Head), func(callee *Predicate, args []ast.Term, k *knowledge) {
				for i, arg := range args {
					if !isNumberTerm(arg) && !k.knows(arg, evaluated) {
						mark(m.mayBeOpen, argument{callee, i})
					}
					if k.isFresh(arg) || m.passesOutput(pred, clause.Head, arg) {
						mark(m.isOutput, argument{callee, i})
					}
				}
			})
		}
	}
	return m
}

// given returns what is known of the variables of a head of pred.
func (m modes) given(pred *Predicate, head ast.Term) map[int]fact {
	facts := map[int]fact{}
	for i, arg := range ast.Args(head) {
		if v, isVar := arg.(ast.Var); isVar && !m.mayBeOpen[argument{pred, i}] {
			facts[v.ID] = evaluated
		}
	}
	return facts
}

// passesOutput reports whether arg is a variable that the head has only in outputs.
func (m modes) passesOutput(pred *Predicate, head, arg ast.Term) (passes bool) {
	for i, parameter := range ast.Args(head) {
		if safety.IsVar(arg) && occurrences(arg.(ast.Var), parameter) > 0 {
			if !m.isOutput[argument{pred, i}] {
				return false
			}
			passes = true
		}
	}
	return passes
}

// eachCallWithKnowledge visits the calls of new predicates in a clause, each with
// what is known as it starts.
func (p *cleaning) eachCallWithKnowledge(pred *Predicate, clause local.Clause, given map[int]fact, visit func(*Predicate, []ast.Term, *knowledge)) {
	seen := 0
	e, ok := p.editor(pred, &clause, func(e *editor, rest conjunction, at position) []program.Formula {
		if g, isGoal := rest.conjuncts[0].(*program.Goal); isGoal && e.callee(g.Term) != nil {
			seen++
			visit(e.callee(g.Term), ast.Args(g.Term), e.knowledge(at))
		}
		return nil
	})
	if ok {
		e.given = given
		e.edit()
	}
	calls := 0
	p.eachCall(clause.Body, func(*Predicate, ast.Term) { calls++ })
	if seen < calls {
		// Some lie where an editor does not go, and may pass anything.
		p.eachCall(clause.Body, func(callee *Predicate, atom ast.Term) {
			k := &knowledge{code: p.Code, facts: map[int]fact{}}
			k.note(mentioned, atom)
			visit(callee, ast.Args(atom), k)
		})
	}
}
