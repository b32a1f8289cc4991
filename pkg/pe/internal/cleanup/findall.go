package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// unrollFindall writes out a findall over clauses that each give exactly one answer, as
// those of a table of weights do. Later goals are then specialized to its list.
//
//	findall(W - D, fires(X, W, D), L)
//
// becomes "cold(X) on D1, hot(X) on D2, L = [5 - D1, 25 - D2]".
func (p *cleaning) unrollFindall() bool { return p.editAll((*editor).unrollFindall) }

// maxUnrolled is the most clauses that are written out, and maxListCopies the most places that get their list.
const maxUnrolled, maxListCopies = 64, 4

func (e *editor) unrollFindall(rest conjunction, at position) []program.Formula {
	args, ok := e.builtinCall(rest.conjuncts[0], "findall", 3)
	if !ok || at.exposure.Has(safety.Caught) || !e.conjoins() {
		return nil
	}
	goals, items, ok := e.collected(args[0], args[1], at)
	if !ok || e.goals+e.size(goals...) > maxValueGoals {
		return nil
	}
	steps, _ := e.certainSteps(e.knowledge(at), goals...)
	if !e.spend(steps, at) {
		// As one construct they take the step that findall did. The list is then put where it is used.
		result, isVar := args[2].(ast.Var)
		isLocal := isVar && at.isFresh(result) && !at.isLive(result) && occurrences(result, termsOf(rest.conjuncts[1:]...)...) <= maxListCopies
		goals = []program.Formula{newGoal("once", e.term(e.conjoin(nil, goals...)))}
		if isLocal && !e.runs(result, rest.conjuncts[1:]...) {
			e.goals += e.size(goals...)
			return append(goals, substitute(subst.Matching{result.ID: ast.List(items, ast.Nil)}, rest.conjuncts[1:]...)...)
		}
		if !e.spend(1, at) {
			return nil
		}
	}
	e.goals += e.size(goals...)
	return rest.replacing(append(goals, newGoal("=", args[2], ast.List(items, ast.Nil)))...)
}

// collected returns the instances of template that findall collects from call, and the
// goals that work them out, if each clause is certain to give one.
func (e *editor) collected(template, call ast.Term, at position) (goals []program.Formula, items []ast.Term, ok bool) {
	callee := e.callee(call)
	if callee == nil || callee == e.pred || len(callee.Clauses) == 0 || len(callee.Clauses) > maxUnrolled || !safety.Pattern(ast.Args(call)).General() {
		return nil, nil, false
	}
	k := e.knowledge(at)
	for _, clause := range callee.Clauses {
		item, body, ok := e.instance(template, call, clause, at)
		// findall copies an item, which shows unless what it shares with the rest is ground.
		isShared := func(v ast.Var) bool { return !at.isFresh(v) && !k.knows(v, evaluated) }
		if !ok || slices.ContainsFunc(ast.Vars(item), isShared) {
			return nil, nil, false
		}
		if _, certain := e.certainSteps(k.clone(), body); !certain {
			return nil, nil, false
		}
		goals = append(goals, conjunctionOf(body).conjuncts...)
		items = append(items, item)
	}
	return goals, items, true
}

// instance returns template and the body of a clause, with new variables, once call has
// matched its head. It fails if that match could bind a variable that is not fresh.
func (e *editor) instance(template, call ast.Term, clause local.Clause, at position) (item ast.Term, body program.Formula, ok bool) {
	rename := e.variables.Renaming()
	head := ast.Args(rename(clause.Head))
	inputs := subst.Matching{}
	outputs := subst.Matching{}
	for _, v := range ast.Vars(template) {
		if at.isFresh(v) {
			outputs[v.ID] = e.variables.Fresh(v.Name)
		}
	}
	for i, arg := range ast.Args(call) {
		own, isVar := head[i].(ast.Var)
		switch v := arg.(ast.Var); {
		case at.isFresh(v):
			outputs[v.ID] = head[i]
		case isVar && inputs[own.ID] == nil:
			inputs[own.ID] = v
		default:
			return nil, nil, false
		}
	}
	return inputs.Apply(outputs.Apply(template)), program.MapTerms(program.MapTerms(clause.Body, rename), inputs.Apply), true
}

// certainSteps returns the most steps that formulas take, if they have exactly one
// answer, at top, or raise an error, and only give fresh variables a number or a degree.
func (e *editor) certainSteps(k *knowledge, formulas ...program.Formula) (steps int, certain bool) {
	for _, f := range formulas {
		for _, conjunct := range conjunctionOf(f).conjuncts {
			if conjunct == e.top() {
				continue
			}
			inner := 0
			if b, ok := e.branching(conjunct); ok && b.second != nil {
				first, firstIsCertain := e.certainSteps(k.clone(), b.first)
				second, secondIsCertain := e.certainSteps(k.clone(), b.second)
				if !firstIsCertain || !secondIsCertain {
					return 0, false
				}
				inner = max(first, second)
			} else if !e.calls(conjunct, "is", 2) && !e.calls(conjunct, "=", 2) && e.control(conjunct) != builtin.TruthDegree {
				return 0, false
			}
			if !e.isValue(conjunct, k) {
				return 0, false
			}
			steps += 1 + inner
		}
	}
	return steps, true
}

// liftCertainGoals takes goals out of a once/1 that has nothing to cut, as soon as their
// steps have been saved.
func (e *editor) liftCertainGoals(rest conjunction, at position) []program.Formula {
	goal, ok := e.firstAnswerOf(rest.conjuncts[0])
	if !ok || !e.conjoins() {
		return nil
	}
	steps, certain := e.certainSteps(e.knowledge(at), goal)
	if !certain || !e.spend(steps-1, at) {
		return nil
	}
	return rest.replacing(conjunctionOf(goal).conjuncts...)
}
