package compare

import (
	"context"
	"iter"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/narrow"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/table"
)

const (
	// batchTime is long against the clock's resolution, and short against a time slice.
	batchTime = 2 * time.Millisecond
	// measuringTime is how long batches go on being run for one goal.
	measuringTime = 200 * time.Millisecond
)

// A caller finds the answers of a goal as a service would: from a program that
// is loaded and compiled, to answers that are terms. The comparison has shown
// that the goal raises no error.
type caller func(ctx context.Context, goal string)

func newCaller(p *program.Program, options Options) (caller, error) {
	if options.Best {
		return func(ctx context.Context, goal string) {
			_, _ = table.Best(ctx, p, goal, table.Options{Threshold: options.Threshold, First: options.First, Limits: options.Limits})
		}, nil
	}
	if bridge.Open(p).Functional() {
		engine, err := narrow.New(p)
		return func(ctx context.Context, goal string) {
			if search, err := engine.Query(ctx, goal, narrow.Options{Threshold: options.Threshold, Limits: options.Limits}); err == nil {
				drain(search.Answers(), options.First)
			}
		}, err
	}
	// An engine keeps the goals that it has compiled.
	engine := eval.New(p)
	return func(ctx context.Context, goal string) {
		if search, err := engine.Query(ctx, goal, eval.Options{Threshold: options.Threshold, Limits: options.Limits}); err == nil {
			drain(search.Answers(), options.First)
		}
	}, nil
}

func drain[Answer any](answers iter.Seq2[Answer, error], first int) {
	count := 0
	for range answers {
		count++
		if count == first {
			return
		}
	}
}

// timed adds to a comparer the time of a call on each side, where both searches end.
func timed(compare comparer, before, after *program.Program, options Options) (comparer, error) {
	callBefore, err := newCaller(before, options)
	if err != nil {
		return nil, err
	}
	callAfter, err := newCaller(after, options)
	return func(ctx context.Context, goal string) (Result, error) {
		result, err := compare(ctx, goal)
		if err != nil || result.Before.Err != nil || result.After.Err != nil {
			return result, err
		}
		result.Before.Time, result.After.Time = timeInTurn(ctx, goal, callBefore, callAfter)
		return result, nil
	}, err
}

// timeInTurn returns the time of a call on each side. The sides take turns, so
// that other work on the machine slows both alike.
func timeInTurn(ctx context.Context, goal string, callBefore, callAfter caller) (before, after time.Duration) {
	// The first call compiles the program and the goal, and builds indexes.
	callBefore(ctx, goal)
	callAfter(ctx, goal)
	first, second := stopwatch{call: callBefore}, stopwatch{call: callAfter}
	for start := time.Now(); time.Since(start) < measuringTime && ctx.Err() == nil; {
		first.runBatch(ctx, goal)
		second.runBatch(ctx, goal)
	}
	return first.fastest, second.fastest
}

// A stopwatch keeps the mean time of a call in its fastest batch.
type stopwatch struct {
	call caller
	// extra is the number of calls in a batch beyond the first.
	extra   int
	fastest time.Duration
}

func (s *stopwatch) runBatch(ctx context.Context, goal string) {
	calls := s.extra + 1
	start := time.Now()
	for range calls {
		s.call(ctx, goal)
	}
	elapsed := time.Since(start)
	if elapsed < batchTime {
		s.extra += calls
	}
	if each := elapsed / time.Duration(calls); s.fastest == 0 || each < s.fastest {
		s.fastest = each
	}
}
