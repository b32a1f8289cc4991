// Package budget holds work to its limits on steps, time and memory.
//
// A search counts its steps on a [Meter], and charges the meter before it
// allocates more than a step's worth. That is how a search stops by itself, and
// keeps what it has found. [Guard] stands behind all meters: it watches the
// process, and ends a command whose work does not stop in time.
package budget

import (
	"context"
	"errors"
	"math"
	"runtime"

	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

const (
	// pollBytes is how much may be charged between two measurements of the heap.
	pollBytes = 1 << 20
	// stepBytes is what a step may allocate without a charge of its own.
	stepBytes = 1 << 10
)

// A Meter counts the steps of one search. It is not safe for concurrent use.
type Meter struct {
	ctx                 context.Context
	done                <-chan struct{}
	maxSteps, maxMemory int64
	steps               int64
	// credit is what may still be charged before the next measurement.
	credit int64
	// collectAt is the heap size at which a collection tells how much is live.
	collectAt int64
	// catching counts the calls of [Meter.Catch] that are under way.
	catching int
}

// New returns a meter at zero steps.
func New(ctx context.Context, limits limit.Limits) *Meter {
	limits = Effective(limits)
	return &Meter{ctx: ctx, done: ctx.Done(), maxSteps: limits.Steps, maxMemory: limits.Memory, collectAt: limits.Memory}
}

// Effective returns limits as plain numbers, for an engine that counts for itself.
func Effective(limits limit.Limits) limit.Limits {
	return limit.Limits{Steps: effective(limits.Steps, limit.DefaultSteps), Memory: effective(limits.Memory, limit.DefaultMemory)}
}

func effective(value, fallback int64) int64 {
	switch {
	case value == 0:
		return fallback
	case value < 0:
		return math.MaxInt64
	}
	return value
}

// Steps returns the number of steps taken.
func (m *Meter) Steps() int64 { return m.steps }

// MaxSteps returns the step limit, for an engine that counts steps itself.
func (m *Meter) MaxSteps() int64 { return m.maxSteps }

// MaxMemory returns the memory limit, for an engine that counts bytes itself.
func (m *Meter) MaxMemory() int64 { return m.maxMemory }

// Step counts one step, or returns the reason why it may not be taken. It looks
// at the context each time, since one step on large terms may take long.
func (m *Meter) Step() error {
	select {
	case <-m.done:
		return m.ctx.Err()
	default:
	}
	if m.steps >= m.maxSteps {
		return limit.ErrSteps
	}
	if err := m.Charge(stepBytes); err != nil {
		return err
	}
	m.steps++
	return nil
}

// Charge is called before that many bytes are allocated, and returns the reason
// why they may not be: the memory limit, or the end of the context. A walk that
// allocates nothing charges the bytes that it reads, so that it can be stopped.
//
// A charge need not be exact and is never paid back, since charges only decide
// when the heap is measured. Most cost one subtraction.
func (m *Meter) Charge(bytes int64) error {
	m.credit -= bytes
	if m.credit >= 0 {
		return nil
	}
	return m.admit(bytes)
}

// Poll checks the context and the memory limit at once.
func (m *Meter) Poll() error { return m.admit(0) }

// admit measures whether there is room for that many more bytes. Memory is the
// process's heap and stacks, since Go keeps no finer account.
func (m *Meter) admit(bytes int64) error {
	m.credit = -1
	if err := m.ctx.Err(); err != nil {
		return err
	}
	if bytesInUse() > m.collectAt-bytes {
		runtime.GC()
		live := bytesInUse()
		if live > m.maxMemory-bytes {
			return limit.ErrMemory
		}
		// Leave room for garbage, or a search near the limit would only collect.
		m.collectAt = max(m.maxMemory, live+bytes+m.maxMemory/4)
	}
	m.credit = pollBytes
	return nil
}

// MustCharge is [Meter.Charge] for code that cannot return an error, such as a
// walk over a term. A refusal abandons the innermost [Meter.Catch]. Outside any,
// the work goes on until its next step. A nil meter allows everything.
func (m *Meter) MustCharge(bytes int64) {
	if m == nil || m.catching == 0 {
		return
	}
	if err := m.Charge(bytes); err != nil {
		panic(refusal{m, err})
	}
}

type refusal struct {
	meter *Meter
	err   error
}

// Catch runs work, and returns its error or that of a refused [Meter.MustCharge].
func (m *Meter) Catch(work func() error) (err error) {
	outer := m.catching
	m.catching++
	defer func() {
		m.catching = outer
		fault := recover()
		if refused, ok := fault.(refusal); ok && refused.meter == m {
			err = refused.err
		} else if fault != nil {
			panic(fault)
		}
	}()
	return work()
}

// Exhausted reports whether err comes from a limit or from the context,
// rather than from a fault in the program.
func Exhausted(err error) bool {
	var reached limit.Error
	return errors.As(err, &reached) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}
