package score

import (
	"context"
	"errors"
	"runtime"
	"sync"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/load/sheet"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// An outcome is the score of a row, or its error.
type outcome struct {
	degree   ast.Term
	bindings []ast.Binding
	err      error
}

func (o outcome) value(name string) ast.Term { return eval.Answer{Bindings: o.bindings}.Value(name) }

// A solver runs the goal on the values of its inputs, within limits of its own.
type solver func(ctx context.Context, values []ast.Term) outcome

// An evaluator scores rows. It is safe for concurrent use.
type evaluator struct {
	table *sheet.Instances
	// first is what a row is tried with: perhaps the residual, and with a share of the memory.
	first solver
	// original runs the program as it was written, with all the memory. Only one row at a time does.
	original solver
	alone    sync.Mutex
	// brief runs it with few steps, to find the cell that caused an error.
	brief solver
	// shared runs it with a share of the memory. It is nil if first does that.
	shared solver
}

const (
	// minRowsToSpecialize is the size of table below which specializing takes longer than it saves.
	minRowsToSpecialize = 100
	// briefSteps bounds each run that looks for the cause of an error.
	briefSteps = 1_000_000
)

func newEvaluator(ctx context.Context, p *program.Program, goal string, query *checked.Query, table *sheet.Instances, options Options) (*evaluator, error) {
	prepared, err := eval.New(p).Prepare(goal, eval.Options{}, namesOf(table.Inputs)...)
	if err != nil {
		return nil, err
	}
	whole := budget.Effective(options.Limits)
	share := limit.Limits{Steps: whole.Steps, Memory: max(1, whole.Memory/int64(4*runtime.GOMAXPROCS(0)))}
	within := func(limits limit.Limits) solver { return byDerivations(prepared.WithLimits(limits)) }
	if options.Best {
		// Tabling measures the memory of the whole process.
		share = whole
		within = newTabulator(bridge.Open(p), query, table.Inputs).within
	}
	e := &evaluator{
		table: table, first: within(share), original: within(whole),
		brief: within(limit.Limits{Steps: min(briefSteps, whole.Steps), Memory: share.Memory}),
	}
	// The residual needs less, and so would pass a low limit at which the original stops.
	isLow := whole.Steps < limit.DefaultSteps || whole.Memory < limit.DefaultMemory
	if rows, _ := table.RowsAtLeast(); options.Best || rows < minRowsToSpecialize || isLow {
		return e, nil
	}
	if residual := specialize(ctx, bridge.Open(p), query, table.Inputs, table.Results); residual != nil {
		e.shared = e.first
		e.first = byDerivations(residual.WithLimits(share))
		if len(table.Results) == 0 && bridge.Open(p).Lattice.Reals {
			e.first = degreeOnly(residual.WithLimits(share))
		}
	}
	return e, ctx.Err()
}

func byDerivations(goal *eval.Goal) solver {
	return func(ctx context.Context, values []ast.Term) outcome {
		answer, _, err := goal.Best(ctx, values...)
		return outcome{answer.Degree, answer.Bindings, err}
	}
}

// degreeOnly is [byDerivations] for a goal without results. It builds no answer.
func degreeOnly(goal *eval.Goal) solver {
	return func(ctx context.Context, values []ast.Term) outcome {
		d, err := goal.Degree(ctx, values...)
		return outcome{degree: ast.Float(d), err: err}
	}
}

func (e *evaluator) score(ctx context.Context, instance *sheet.Instance) outcome {
	if instance.Fault != nil {
		return outcome{err: instance.Fault}
	}
	o := e.first(ctx, instance.Values)
	if o.err == nil {
		return o
	}
	if e.shared != nil && !errors.Is(o.err, limit.ErrMemory) {
		// The original tells where in its text the error is, and may end where the residual does not.
		o = e.shared(ctx, instance.Values)
	}
	if errors.Is(o.err, limit.ErrMemory) {
		o = e.scoreAlone(ctx, instance.Values)
	}
	if o.err != nil {
		return outcome{err: &rowError{e.explain(ctx, instance, o.err), o.err}}
	}
	return o
}

func (e *evaluator) scoreAlone(ctx context.Context, values []ast.Term) outcome {
	e.alone.Lock()
	defer e.alone.Unlock()
	return e.original(ctx, values)
}

// explain places an error at its row, or at the cell that caused it.
func (e *evaluator) explain(ctx context.Context, instance *sheet.Instance, err error) *sheet.Fault {
	raised, isRaised := errors.AsType[*ast.Diagnostic](err)
	switch {
	case errors.Is(err, limit.ErrSteps):
		return e.table.RowFault(instance, err.Error()+"; raise --max-steps")
	case errors.Is(err, limit.ErrMemory):
		return e.table.RowFault(instance, err.Error()+"; raise --max-memory")
	case !isRaised:
		return e.table.RowFault(instance, err.Error())
	}
	cause := raised.Message
	if raised.Pos.File != nil {
		cause += " (at " + raised.Pos.String() + ")"
	}
	culprit := sheet.Experiment{
		Raised: raised, Values: instance.Values,
		SameColumn: func(i, j int) bool { return i == j },
		Run:        func(values []ast.Term) error { return e.brief(ctx, values).err },
	}.Culprit()
	if culprit < 0 {
		return e.table.RowFault(instance, cause)
	}
	return e.table.CellFault(instance, culprit, cause)
}

// A rowError is an error of the search, as it is told of a row.
type rowError struct {
	*sheet.Fault
	cause error
}

func (e *rowError) Unwrap() error { return e.cause }
