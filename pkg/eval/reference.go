package eval

import (
	"github.com/fuzzpe/fuzzpe/internal/budget"
	"github.com/fuzzpe/fuzzpe/internal/core"
	"github.com/fuzzpe/fuzzpe/internal/step"
	"github.com/fuzzpe/fuzzpe/internal/truth"
)

// reference is the evaluator that rewrites the goal.
type reference struct {
	search *step.Search
	query  *core.Query
	traces bool
	start  step.State
	last   step.Answer
}

func newReference(p *core.Program, query *core.Query, meter *budget.Meter, options step.Options) *reference {
	stepper := &step.Stepper{Program: p, Meter: meter}
	start := stepper.Start(query.Formula, p.NewStore(query.Term))
	return &reference{search: stepper.Search(start, options), query: query, traces: options.Trace, start: start}
}

func (r *reference) next() (degree truth.Degree, found bool, err error) {
	r.last, found, err = r.search.Next()
	return r.last.Degree, found, err
}

func (r *reference) totalSteps() int64 { return r.search.Meter.Steps() }

func (r *reference) describe() Answer {
	final := r.last.State
	answer := Answer{Bindings: final.Bindings(r.query.Vars), Steps: final.Steps, InterpretiveSteps: core.Applications(final.Formula())}
	if r.traces {
		answer.Trace = r.trace()
	}
	return answer
}

// trace lists the admissible steps of the last answer, then the interpretive ones.
func (r *reference) trace() []State {
	var trace []State
	names := r.search.NewNames(r.query.Vars)
	add := func(by string, goal core.Formula, state step.State) {
		shown, bindings := names.Show(goal, &state.Store)
		trace = append(trace, State{by, shown, bindings})
	}
	state := r.start
	add("", state.Formula(), state)
	for _, taken := range r.last.Path {
		add(taken.Label(state.Selected()), taken.State.Formula(), taken.State)
		state = taken.State
	}
	for _, stage := range r.search.Interpretation(state.Formula()) {
		add("interpretive", stage, state)
	}
	return trace
}
