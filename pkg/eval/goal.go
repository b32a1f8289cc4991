package eval

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// A Goal is a goal that has been parsed, checked and compiled once, and takes a
// ground term for each of its inputs. It is safe for concurrent use.
type Goal struct {
	plan   *plan
	limits limit.Limits
}

// Prepare compiles a goal whose named variables are its inputs, in that order.
// The options hold for every call. Unlike [Engine.Query], it takes a call of a
// predicate that has no rules for an error.
func (e *Engine) Prepare(goal string, options Options, inputs ...string) (*Goal, error) {
	parsed, err := e.parseAndBind(goal, options.Bind)
	if err != nil {
		return nil, err
	}
	return e.prepare(parsed, options, slices.Clone(inputs))
}

func (e *Engine) parseAndBind(text string, bind map[string]ast.Term) (parsedGoal, error) {
	goal, err := e.parse(text)
	if err != nil {
		return goal, err
	}
	names := slices.Sorted(maps.Keys(bind))
	values := make([]ast.Term, len(names))
	for i, name := range names {
		values[i] = bind[name]
	}
	values, _, err = goal.checkValues(names, values, nil)
	if err != nil {
		return goal, err
	}
	return goal.substitute(names, values)
}

func (e *Engine) prepare(goal parsedGoal, options Options, inputs []string) (*Goal, error) {
	if err := e.program.NeedValues("a prepared goal", goal.term); err != nil {
		return nil, err
	}
	p, err := e.plan(goal, inputs, settingsOf(options))
	if err != nil {
		return nil, err
	}
	var undefined []error
	for _, fault := range p.program.Undefined(p.query.Formula) {
		undefined = append(undefined, fault)
	}
	if undefined != nil {
		return nil, errors.Join(undefined...)
	}
	return &Goal{p, options.Limits}, nil
}

// Warnings returns one for each call in the goal that, whatever the inputs, is an
// instance of none of the entries of a residual program. Those of [Goal.Query] take
// its inputs into account.
func (g *Goal) Warnings() []*ast.Diagnostic {
	inputs := make([]ast.Var, len(g.plan.inputs))
	for i := range inputs {
		inputs[i].ID = len(g.plan.query.Vars) + i
	}
	return g.plan.program.Uncovered(g.plan.query.Formula, inputs)
}

// WithLimits returns the same goal with other limits, which hold for each call.
// It compiles nothing.
func (g *Goal) WithLimits(limits limit.Limits) *Goal { return &Goal{g.plan, limits} }

// Query returns the search for the goal with the given inputs. An error is about
// those; nothing runs until answers are asked for.
func (g *Goal) Query(ctx context.Context, inputs ...ast.Term) (*Search, error) {
	return g.plan.search(ctx, g.limits, inputs)
}

// Degree returns the supremum of the degrees of all answers, or bottom if there
// is none. The degrees of the lattice must be numbers.
func (g *Goal) Degree(ctx context.Context, inputs ...ast.Term) (float64, error) {
	lattice := g.plan.program.Lattice
	if !lattice.Numeric {
		return 0, fmt.Errorf("the degrees of the lattice %s are not numbers; Best gives one as a term", lattice.Name)
	}
	var s Search
	if err := g.plan.start(ctx, &s, g.limits, inputs); err != nil {
		return 0, err
	}
	for supremum := lattice.Bottom; ; {
		d, found, err := s.next()
		if err != nil {
			return 0, err
		}
		if !found {
			return degree.RoundFloat(supremum.Float(), degree.ProgramDigits), nil
		}
		supremum, err = lattice.Sup(supremum, d)
		if err != nil {
			return 0, err
		}
	}
}

// Best runs the whole search, and returns the first of its greatest answers, with
// the supremum of all degrees for its degree. Where degrees are not comparable,
// that may be more than any one answer has. With no answer it returns just bottom.
func (g *Goal) Best(ctx context.Context, inputs ...ast.Term) (best Answer, found bool, err error) {
	var s Search
	if err := g.plan.start(ctx, &s, g.limits, inputs); err != nil {
		return Answer{}, false, err
	}
	defer s.end()
	lattice := g.plan.program.Lattice
	best.program = g.plan.program
	var greatest degree.Degree
	for supremum := lattice.Bottom; ; {
		d, more, err := s.next()
		if err != nil {
			return Answer{}, false, err
		}
		if !more {
			best.Degree = g.plan.degreeTerm(supremum)
			return best, found, nil
		}
		supremum, err = lattice.Sup(supremum, d)
		if err == nil && (!found || lattice.Leq(greatest, d) && !lattice.Leq(d, greatest)) {
			found = true
			greatest = d
			best, err = s.answer(d)
		}
		if err != nil {
			return Answer{}, false, err
		}
	}
}
