package eval

import (
	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// stepwise is the evaluator that rewrites the goal.
type stepwise struct {
	search *reference.Search
	query  *program.Query
	start  reference.State
	last   reference.Answer
}

func newStepwise(p *program.Program, query *program.Query, meter *budget.Meter, options reference.Options) *stepwise {
	stepper := &reference.Stepper{Program: p, Meter: meter}
	start := stepper.Start(query.Formula, p.NewStore(query.Term))
	return &stepwise{search: stepper.Search(start, options), query: query, start: start}
}

func (r *stepwise) next() (degree degree.Degree, found bool, err error) {
	r.last, found, err = r.search.Next()
	return r.last.Degree, found, err
}

func (r *stepwise) totalSteps() int64 { return r.search.Meter.Steps() }

func (*stepwise) spent() bool { return false }

func (*stepwise) release() {}

func (r *stepwise) describe() (Answer, []ast.Term, error) {
	final := r.last.State
	return Answer{Steps: final.Steps, InterpretiveSteps: program.Applications(final.Formula())}, final.Store.Values(r.query.Vars), nil
}

// maxTraceSize bounds the symbols of one trace. Each line repeats the goal, so a
// trace grows with the square of its derivation.
const maxTraceSize = 5_000_000

const errTraceSize limit.Error = "trace size limit reached: a trace has more than 5,000,000 symbols; trace a smaller goal"

// trace lists the admissible steps of the last answer, then the interpretive ones.
func (r *stepwise) trace() ([]State, error) {
	var trace []State
	names := r.search.NewNames(r.query.Vars)
	room := maxTraceSize
	add := func(by string, goal program.Formula, state reference.State) bool {
		terms := append(state.Store.Values(r.query.Vars), state.Store.Export(r.search.Program.Term(goal)))
		room -= subst.PrintedSize(room, terms...)
		if room >= 0 {
			shown, bindings := names.Show(goal, &state.Store)
			trace = append(trace, State{by, shown, bindings})
		}
		return room >= 0
	}
	state := r.start
	fits := add("", state.Formula(), state)
	for _, taken := range r.last.Path {
		fits = fits && add(taken.Label(state.Selected()), taken.State.Formula(), taken.State)
		if !fits {
			break
		}
		state = taken.State
	}
	// The interpretive steps are made all at once, so they are sized up first.
	if steps := program.Applications(state.Formula()); !fits || steps*steps > room {
		return nil, errTraceSize
	}
	for _, stage := range r.search.Interpretation(state.Formula()) {
		if !add("interpretive", stage, state) {
			return nil, errTraceSize
		}
	}
	return trace, nil
}
