package tabling

import (
	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
)

// A Series solves goals that differ only in constants which are not called. It keeps
// the compiled rules and the stored facts from one goal to the next, and no table.
// It is not safe for concurrent use.
type Series struct {
	program *program.Program
	// engine is nil, or has solved earlier goals in so many steps.
	engine *engine
	steps  int64
	// predicates counts those that it had after its first goal.
	predicates int
}

// An engine also keeps the terms that it has met, and the predicates that stood for
// its goals. These bounds say when a new one pays.
const (
	seriesSteps, seriesStepsPerRule = 1 << 16, 16
	stalePredicates                 = 64
)

// NewSeries is for a program that has the library predicates of all its goals.
func NewSeries(p *program.Program) *Series { return &Series{program: p} }

// Solve gives what [Solve] does. The result lasts until the next call.
func (s *Series) Solve(query *program.Query, meter *budget.Meter) (*Result, error) {
	e := s.engine
	s.engine = nil
	if e == nil {
		e = newEngine(s.program, meter, Options{})
		s.steps = 0
	}
	e.meter = meter
	e.domain = domain{}
	result, err := e.solve(query)
	if s.steps == 0 {
		s.predicates = len(e.predicates)
	}
	s.steps += 1 + meter.Steps()
	isWorn := s.steps > int64(seriesSteps+seriesStepsPerRule*len(s.program.Rules)) || len(e.predicates) > s.predicates+stalePredicates
	// A goal made at run time has changed the call graph, and a limit may have cut a step short.
	if !isWorn && !e.restarted && e.fault == nil && !budget.Exhausted(err) {
		s.engine = e
	}
	return result, err
}
