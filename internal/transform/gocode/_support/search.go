package support

import (
	"context"
	"errors"
	"runtime/metrics"
)

// ErrDepth is the error of a recursion that is more than [MaxDepth] calls deep.
var ErrDepth = errors.New("recursion depth limit reached")

// ErrSteps is the error of a call that takes more than [MaxSteps] steps.
var ErrSteps = errors.New("step limit reached")

// ErrMemory is the error of a call during which the live heap grows by more than [MaxMemory].
var ErrMemory = errors.New("memory limit reached")

// A search is one call of an exported function.
type search struct {
	ctx   context.Context
	steps int64
	depth int
	// heap is the size of the live heap when the search first looked at it.
	heap uint64
}

// step counts a unit of work, and now and then looks at the context and the limits.
func (s *search) step() {
	s.steps++
	if s.steps%1024 == 0 {
		s.poll()
	}
}

func (s *search) poll() {
	checkContext(s.ctx)
	if s.steps > MaxSteps {
		raise(ErrSteps)
	}
	if s.steps%(1<<18) != 0 {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	if size := live[0].Value.Uint64(); s.heap == 0 || size < s.heap {
		s.heap = size
	} else if size-s.heap > MaxMemory {
		raise(ErrMemory)
	}
}

// enter counts a recursive call, until leave.
func (s *search) enter() {
	s.depth++
	if s.depth > MaxDepth {
		raise(ErrDepth)
	}
	s.step()
}

func (s *search) leave() { s.depth-- }

// eachInteger yields the integers from low to high, and reports whether it got to their end.
func eachInteger(run *search, low, high int64, yield func(int64) bool) bool {
	for n := low; n <= high; n++ {
		run.step()
		if !yield(n) {
			return false
		}
		if n == high {
			break
		}
	}
	return true
}
