package safety

import (
	"context"
	"errors"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// maxInnerSteps bounds the search inside one control construct. It is small since
// in a search that runs away, each step costs more than the one before.
const maxInnerSteps = 500

// MaxEndless is how many searches a transformation gives up before it tries no more.
const MaxEndless = 4

// ErrEndless says that the search inside a control construct was given up.
var ErrEndless = errors.New("does not end within 500 steps")

// Steps returns all the steps from a state, and always ends. An error is
// [ErrEndless], a *[builtin.Thrown], or that of the stepper's meter or its Admit.
func Steps(ctx context.Context, stepper *reference.Stepper, state reference.State) ([]reference.Step, error) {
	if g := state.Selected(); g == nil || !mayNotEnd(stepper.Program, g) {
		return stepper.Successors(state).All()
	}
	meter := budget.New(ctx, limit.Limits{Steps: maxInnerSteps, Memory: stepper.Meter.MaxMemory()})
	steps, err := (&reference.Stepper{Program: stepper.Program, Meter: meter, Admit: stepper.Admit}).Successors(state).All()
	for range meter.Steps() {
		if err := stepper.Meter.Step(); err != nil {
			return nil, err
		}
	}
	if errors.Is(err, limit.ErrSteps) {
		err = ErrEndless
	}
	return steps, err
}

// mayNotEnd reports whether one call of a built-in may have endlessly many steps.
func mayNotEnd(p *program.Program, g *program.Goal) bool {
	symbol, _ := ast.SymbolOf(g.Term)
	info, _ := p.Builtin(symbol)
	return !g.Late && (info.Control != builtin.None || info.Enumerates)
}
