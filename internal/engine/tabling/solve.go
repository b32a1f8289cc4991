// Package tabling computes the least fuzzy Herbrand model of a program, as much
// of it as a goal needs, by tabulation with thresholding.
//
// The model is that of Definitions 4.2 and 4.3 of "A Declarative Semantics for a
// Fuzzy Logic Language Managing Similarities and Truth Degrees". The method is that
// of "Combining Tabulation and Thresholding Techniques for Executing Multi-Adjoint
// Logic Programs", lifted to first order. Its four operations are:
//
//	Rule 1, Root Expansion   engine.expand, with the threshold in engine.improves
//	Rule 2, New Subgoal      engine.frozenTable
//	Rule 3, Value Update     engine.conclude
//	Rule 4, Answer Return    engine.returnAnswer
//
// Each distinct call has a table of answers. An answer is an instance of the
// call and a degree, which only rises; the model's degree of a ground atom is the
// supremum of the answers that cover it. A rule is compiled to a chain of
// operations, one for each leaf of its body. Plain facts are looked up in an
// index. At any other atom the rule leaves a frame with that atom's table, and
// goes on from there with each answer that the table publishes.
//
// Under a connective that bottom does not absorb, the rule also goes on without
// any answer, with bottom for the atom and its variables still open. That is a
// lower bound on every instance, and answers raise the instances that they cover.
//
// Predicates are put in levels, callees below callers, and the lowest level with
// work goes first. So a negation or a falling connective, which must look down,
// finds its tables complete. Where no connective can raise a degree, a level
// publishes its greatest answer first, and that answer is final.
package tabling

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Options adjust one tabulation.
type Options struct {
	// Threshold, if not nil, keeps the answers of at least it.
	Threshold *degree.Degree
	// First, if above 0, keeps that many answers.
	First int
	// NoPruning expands every rule, whatever its bound.
	NoPruning bool
	// Forest and Proofs record what [Result.Forest] and [Answer.Proof] show.
	Forest, Proofs bool
	// Growth is the limit of [ErrGrowth]: 0 for [DefaultGrowth], negative for none.
	Growth int64
	// Observer, if not nil, is told of the progress every few thousand steps.
	Observer interface {
		Observe(steps int64, tables, answers int)
	}
}

// Progress is the size of a tabulation.
type Progress struct {
	Steps           int64
	Tables, Answers int
}

// Solve finds the greatest answers of a goal. If a limit ends it, the result
// comes beside the error, and holds lower bounds. Any other error is an
// *[ast.Diagnostic].
func Solve(p *program.Program, query *program.Query, meter *budget.Meter, options Options) (*Result, error) {
	return newEngine(p.WithLibrary(query.Formula), meter, options).solve(query)
}

func (e *engine) solve(query *program.Query) (*Result, error) {
	e.goal = query.Formula
	root, args, named := e.compileGoal(query)
	err := e.tabulate(func() { e.root = e.rootTable(root, args, len(query.Vars)) })
	if err != nil && !budget.Exhausted(err) {
		return nil, err
	}
	result := &Result{engine: e, vars: named}
	result.keep(e.essential(e.root))
	return result, cmp.Or(err, result.dropped)
}

// compileGoal returns a call, and its variables: those of the goal that answers
// bind. A variable that only the goal of a findall or its like has is local to that.
func (e *engine) compileGoal(query *program.Query) (root *predicate, args []intern.Term, named []ast.Var) {
	r := e.newReader()
	goal := r.read(query.Formula)
	positive := variables{}
	positive.addPositive(goal)
	named = slices.DeleteFunc(slices.Clone(query.Vars), func(v ast.Var) bool {
		return strings.HasPrefix(v.Name, "_") || r.quantified[v.ID] && !positive[v.ID]
	})
	if goal.kind == atomNode && len(named) == len(query.Vars) {
		return e.predicate(goal.symbol()), e.importAll(ast.Args(goal.term)), named
	}
	return e.auxiliary(goal, named, nil), e.slots(named), named
}

func (e *engine) rootTable(p *predicate, args []intern.Term, vars int) int32 {
	e.Reset(vars)
	return e.tableFor(p, e.live(args))
}

// errRestart says that a goal made at run time has changed the levels.
var errRestart = errors.New("the call graph has grown")

// tabulate calls start to make the first tables, and works until no table can change.
func (e *engine) tabulate(start func()) error {
	for {
		if err := e.analyze(); err != nil {
			return err
		}
		e.clear()
		start()
		e.work()
		if e.err != errRestart {
			return e.explain(e.err)
		}
		e.restarted = true
	}
}

// explain says where a limit was reached, or the program raised an error.
func (e *engine) explain(err error) error {
	switch {
	case err == nil || err == errEnough:
		return nil
	case budget.Exhausted(err) && !errors.Is(err, ErrGrowth):
		return fmt.Errorf("%w while tabling %v", err, e.busiest())
	}
	return reference.Uncaught(err)
}
