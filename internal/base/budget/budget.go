// Package budget meters a search against its limits and its context.
package budget

import (
	"context"
	"errors"
	"math"
	"runtime"
	"runtime/metrics"

	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// pollEvery is the number of steps between looks at the heap. The context is
// looked at before each, since one step on large terms may take long.
const pollEvery = 1024

// A Meter counts the steps of one search. It is not safe for concurrent use.
type Meter struct {
	ctx                 context.Context
	done                <-chan struct{}
	maxSteps, maxMemory int64
	steps, nextPoll     int64
	collectAt           int64
}

// New returns a meter at zero steps.
func New(ctx context.Context, limits limit.Limits) *Meter {
	m := &Meter{
		ctx:       ctx,
		done:      ctx.Done(),
		maxSteps:  effective(limits.Steps, limit.DefaultSteps),
		maxMemory: effective(limits.Memory, limit.DefaultMemory),
	}
	m.collectAt = m.maxMemory
	return m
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

// Step counts one step, or returns the reason why it may not be taken.
func (m *Meter) Step() error {
	select {
	case <-m.done:
		return m.ctx.Err()
	default:
	}
	if m.steps >= m.nextPoll {
		if m.steps >= m.maxSteps {
			return limit.ErrSteps
		}
		if err := m.Poll(); err != nil {
			return err
		}
		m.nextPoll = min(m.steps+pollEvery, m.maxSteps)
	}
	m.steps++
	return nil
}

// Poll checks the context and the memory limit without counting a step.
// Memory is the process's heap and stacks, since Go keeps no finer account.
func (m *Meter) Poll() error {
	if err := m.ctx.Err(); err != nil {
		return err
	}
	if memoryInUse() <= m.collectAt {
		return nil
	}
	runtime.GC()
	live := memoryInUse()
	if live > m.maxMemory {
		return limit.ErrMemory
	}
	// Leave room for garbage, or a search near the limit would only collect.
	m.collectAt = max(m.maxMemory, live+m.maxMemory/4)
	return nil
}

func memoryInUse() int64 {
	samples := []metrics.Sample{
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/memory/classes/heap/stacks:bytes"},
	}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() + samples[1].Value.Uint64())
}

// Exhausted reports whether err comes from a limit or from the context,
// rather than from a fault in the program.
func Exhausted(err error) bool {
	var reached limit.Error
	return errors.As(err, &reached) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}
