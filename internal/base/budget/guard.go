package budget

import (
	"context"
	"errors"
	"math"
	"runtime/debug"
	"time"

	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

const (
	// Grace is how long work has, once its context has ended, to report what it found.
	Grace = 600 * time.Millisecond
	// watchEvery lets the fastest allocation pass a threshold by a few megabytes.
	watchEvery = 2 * time.Millisecond
	// leastGuarded is the least limit that the whole process is held to. Below it,
	// the runtime and the program itself would take most of the room.
	leastGuarded = 100 << 20
	// maxStacks is the last size of a stack before Go's own limit, which is fatal.
	maxStacks = 1 << 30
)

// ErrAbandoned marks the error of work that [Guard] did not wait for. The work
// is still running, so the process must exit.
var ErrAbandoned = errors.New("the work could not be stopped")

// Guard runs work so that the process stays below twice the memory limit, and
// returns within [Grace] of the end of ctx. It sets the collector's limit
// meanwhile, so it is for a command, not for a library.
//
// If the process nears that size, Guard calls cancel, which must end ctx. When
// work ends with a cancellation, Guard returns the cause of it. A panic of the
// work is raised again in the caller.
func Guard(ctx context.Context, cancel context.CancelCauseFunc, limits limit.Limits, work func() error) error {
	sizes := thresholdsFor(limits)
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(sizes.collect))
	if BytesHeld() > sizes.collect {
		// What earlier work left behind is not to count against this one.
		debug.FreeOSMemory()
	}
	type outcome struct {
		err   error
		fault any
	}
	done := make(chan outcome, 1)
	go func() {
		var o outcome
		defer func() {
			o.fault = recover()
			done <- o
		}()
		o.err = work()
	}()
	watch := time.NewTicker(watchEvery)
	defer watch.Stop()
	ended := ctx.Done()
	var overdue <-chan time.Time
	for {
		select {
		case o := <-done:
			if o.fault != nil {
				panic(o.fault)
			}
			return withCause(ctx, o.err)
		case <-ended:
			ended = nil
			overdue = time.After(Grace)
		case <-overdue:
			return abandoned{causeOf(ctx)}
		case <-watch.C:
			held := BytesHeld()
			if held > sizes.abandon || stackBytes() >= maxStacks {
				cancel(limit.ErrMemory)
				return abandoned{causeOf(ctx)}
			}
			if held > sizes.cancel {
				cancel(limit.ErrMemory)
			}
		}
	}
}

// thresholds are the sizes of the process at which the collector works hard, at
// which the work is cancelled, and at which it is no longer waited for.
type thresholds struct{ collect, cancel, abandon int64 }

func thresholdsFor(limits limit.Limits) thresholds {
	tenth := min(max(effective(limits.Memory, limit.DefaultMemory), leastGuarded)/10, math.MaxInt64/20)
	return thresholds{collect: 13 * tenth, cancel: 15 * tenth, abandon: 17 * tenth}
}

// causeOf returns the limit that ended ctx, or else its own error. A signal has a
// cause too, which is just a cancellation.
func causeOf(ctx context.Context) error {
	if cause := context.Cause(ctx); errors.As(cause, new(limit.Error)) || errors.Is(cause, context.DeadlineExceeded) {
		return cause
	}
	return ctx.Err()
}

// withCause turns a cancellation into its cause, if that is a limit. What err
// wraps can still be found.
func withCause(ctx context.Context, err error) error {
	if cause := causeOf(ctx); errors.Is(err, context.Canceled) && cause != nil && cause != context.Canceled {
		return cancelled{cause, err}
	}
	return err
}

type cancelled struct{ cause, err error }

func (c cancelled) Error() string      { return c.cause.Error() }
func (c cancelled) Unwrap() error      { return c.cause }
func (c cancelled) As(target any) bool { return errors.As(c.err, target) }

// abandoned reads as its cause, which is what a user can act on.
type abandoned struct{ cause error }

func (a abandoned) Error() string        { return a.cause.Error() }
func (a abandoned) Unwrap() error        { return a.cause }
func (a abandoned) Is(target error) bool { return target == ErrAbandoned }
