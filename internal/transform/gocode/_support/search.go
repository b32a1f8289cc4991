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

// pollSteps is how many steps a search takes between looks at its context and limits.
const pollSteps = 1024

// A search is one call of an exported function.
type search struct {
	ctx context.Context
	// recent counts the steps since the last poll, and steps those before it.
	recent, depth int
	steps         int64
	// heap is the least size of the live heap that the search has seen.
	heap uint64
}

// step counts a unit of work.
func (s *search) step() {
	s.recent++
	if s.recent >= pollSteps {
		s.poll()
	}
}

// enter counts a step that is a recursive call, which lasts until leave.
func (s *search) enter() {
	s.depth++
	s.recent++
	if s.recent >= pollSteps || s.depth > MaxDepth {
		s.poll()
	}
}

func (s *search) leave() { s.depth-- }

func (s *search) poll() {
	checkContext(s.ctx)
	s.steps += pollSteps
	s.recent = 0
	switch {
	case s.depth > MaxDepth:
		raise(ErrDepth)
	case s.steps > MaxSteps:
		raise(ErrSteps)
	case s.steps%(256*pollSteps) == 0:
		s.checkHeap()
	}
}

func (s *search) checkHeap() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	if size := live[0].Value.Uint64(); s.heap == 0 || size < s.heap {
		s.heap = size
	} else if size-s.heap > MaxMemory {
		raise(ErrMemory)
	}
}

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
