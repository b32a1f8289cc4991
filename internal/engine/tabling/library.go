package tabling

import (
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
)

func inLibrary(pred *program.Predicate) bool {
	return pred != nil && len(pred.Rules) > 0 && pred.Rules[0].Library
}

// runLibrary runs a library predicate that cuts as a built-in, by depth-first search.
func (e *engine) runLibrary(o *op, goal intern.Term) {
	mark := e.StartFreezing()
	call := e.Export(e.Freeze(goal))
	e.Undo(mark)
	stepper := &reference.Stepper{Program: e.program, Meter: e.meter}
	start := stepper.Start(&program.Goal{Term: call, Place: o.node.place}, e.program.NewStore(call))
	for answer, err := range stepper.Search(start, reference.Options{}).All() {
		if err != nil {
			e.raise(o, err)
		} else if solved, finite := answer.State.Store.Resolve(call); finite && e.Unify(goal, builtin.Import(e.store, solved, map[int]intern.Term{})) {
			e.proceed(o, answer.Degree, computed)
		}
		e.Undo(mark)
		if e.err != nil {
			return
		}
	}
}
