package tabling

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A liveGoal is a live term as the reference evaluator takes it. The variable
// of term with ID i is vars[i].
type liveGoal struct {
	term ast.Term
	vars []intern.Term
}

func (e *engine) exportGoal(live intern.Term) liveGoal {
	defer e.Undo(e.StartFreezing())
	term := e.Export(e.Freeze(live))
	return liveGoal{term, slices.Clone(e.Frozen())}
}

// searchLeaf runs a leaf, as it is written, by depth-first search.
func (e *engine) searchLeaf(o *op) error {
	e.noteJudgedOpen(o)
	goal := e.exportGoal(e.Thaw(o.goal, 0))
	return e.search(o, goal, len(goal.vars))
}

// search goes on with each solution of a goal whose variables have IDs below
// width. It returns the error that the goal raised, or that of a limit.
func (e *engine) search(o *op, goal liveGoal, width int) error {
	stepper := &reference.Stepper{Program: e.program, Meter: e.meter}
	start := stepper.Start(&program.Goal{Term: goal.term, Place: ast.Place{Pos: o.node.place.Pos}}, subst.Store{Next: width})
	var solutions, growth int64
	for answer, err := range stepper.Search(start, reference.Options{}).All() {
		if err != nil {
			return err
		}
		mark := e.Mark()
		made, ok := e.bindSolution(goal, &answer.State.Store)
		if ok {
			e.proceed(o, answer.Degree, computed)
		}
		e.Undo(mark)
		solutions++
		if solutions > fewAnswers {
			growth += int64(made)
		}
		if e.overgrown(growth) {
			e.stop(&Overgrowth{o.node.symbol(), infinitelyMany})
		}
		if e.err != nil {
			break
		}
	}
	return nil
}

// bindSolution binds the variables of goal as solved does, unless that takes a
// cyclic term. It returns the number of new variables in their values.
func (e *engine) bindSolution(goal liveGoal, solved *subst.Store) (made int, ok bool) {
	vars := map[int]intern.Term{}
	for id, v := range goal.vars {
		vars[id] = v
	}
	for id, v := range goal.vars {
		value, finite := solved.Resolve(ast.Var{ID: id})
		if !finite || !e.Unify(v, builtin.Import(e.store, value, vars)) {
			return 0, false
		}
	}
	return len(vars) - len(goal.vars), true
}

// collect runs bagof/3, setof/3 or aggregate_all/3 on a complete table. Its goal
// gives way to a choice among the table's answers, and the library does the rest.
func (e *engine) collect(o *op, t int32) {
	found := e.essential(t)
	slices.SortFunc(found, e.byValues)
	// The tuple holds the variables of the table's call.
	tuple := e.store.NewTerm("tuple", e.variablesOf(e.live(o.inner[0].args)))
	goal := e.exportGoal(e.store.NewTerm("pair", []intern.Term{e.Thaw(o.goal, 0), tuple}))
	call, pattern := ast.Args(goal.term)[0], ast.Args(goal.term)[1]
	width := len(goal.vars)
	choices := make([]ast.Term, len(found))
	for i, f := range found {
		values := subst.Shift(ast.New("tuple", e.exportAll(e.valuesOf(f.answer))...), width)
		width += int(e.answers[f.answer].vars)
		choices[i] = ast.New(",", ast.New("=", pattern, values), e.lattice.Source(f.degree))
	}
	args := slices.Clone(ast.Args(call))
	_, hidden := unquantified(args[1])
	args[1] = anyOf(choices)
	for id := len(goal.vars); id < width; id++ {
		hidden = append(hidden, ast.Var{ID: id, Name: "_"})
	}
	name := o.node.symbol().Name
	if name != "aggregate_all" {
		args[1] = ast.New("^", ast.List(hidden, ast.Nil), args[1])
	}
	if err := e.search(o, liveGoal{ast.New(name, args...), goal.vars}, width); err != nil {
		e.raise(o, err)
	}
}

// anyOf returns the disjunction of goals, as a balanced tree.
func anyOf(goals []ast.Term) ast.Term {
	switch len(goals) {
	case 0:
		return ast.Atom("fail")
	case 1:
		return goals[0]
	}
	return ast.New(";", anyOf(goals[:len(goals)/2]), anyOf(goals[len(goals)/2:]))
}
