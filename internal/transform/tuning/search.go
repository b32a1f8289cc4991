package tuning

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A search shares its effort among the groups of a task.
type search struct {
	*circuit
	task   *task
	ctx    context.Context
	groups []*group
	// levels has, for each slot, the level of the last symbol that it depends on, or -1.
	levels  []int
	workers []*worker
}

// Efforts are in steps of a circuit, of which a core runs some 10^8 a second.
const (
	// Branch and bound that expects to need more than infeasibleEffort gets the smaller share.
	infeasibleEffort = 1e11
	// largerShare is how many times the effort of one search the other gets.
	largerShare = 8
	// With no deadline, a group that cannot be exhausted is given up after so many
	// attempts in a row without a clear gain, on continuous degrees or on discrete ones.
	continuousPatience, discretePatience = 24, 400
	// Discrete ones also get at least this much effort, in which bounds may yet finish.
	leastEffort = 2e9
)

func newSearch(ctx context.Context, t *task) (*search, error) {
	root, err := t.deriveAll(ctx)
	if err != nil {
		return nil, err
	}
	b := newBuilder(root)
	for i, d := range t.derivations {
		if d != nil {
			b.test(i, d)
		}
	}
	s := &search{circuit: b.circuit, task: t, ctx: ctx, groups: split(t, b.circuit), workers: make([]*worker, runtime.GOMAXPROCS(0))}
	s.levels = slices.Repeat([]int{-1}, len(s.initial))
	marks := slices.Clone(s.levels)
	for _, g := range s.groups {
		g.order(t, s.circuit, marks)
		s.prepareExhaustive(g)
		g.best = g.solution(s.worker(0), cost{})
		g.best.cost = g.load(s.worker(0), g.best.values)
	}
	return s, nil
}

func (s *search) worker(i int) *worker {
	if s.workers[i] == nil {
		s.workers[i] = &worker{circuit: s.circuit, task: s.task, ctx: s.ctx, values: slices.Clone(s.initial)}
	}
	return s.workers[i]
}

// inParallel does count jobs on all cores, and returns their effort.
func (s *search) inParallel(count int, job func(w *worker, i int)) int64 {
	var next, effort atomic.Int64
	var fault atomic.Pointer[string]
	var running sync.WaitGroup
	for core := range min(count, len(s.workers)) {
		w := s.worker(core)
		running.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					fault.Store(new(fmt.Sprint(cause)))
				}
			}()
			w.effort = 0
			for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
				job(w, i)
			}
			effort.Add(w.effort)
		})
	}
	running.Wait()
	if cause := fault.Load(); cause != nil {
		// The caller's goroutine has the recovery that reports an internal error.
		panic(*cause)
	}
	return effort.Load()
}

func (s *search) run() {
	s.inParallel(len(s.groups), func(w *worker, i int) {
		before := w.effort
		s.refine(w, s.groups[i])
		s.groups[i].localEffort = w.effort - before
	})
	for active := slices.Clone(s.groups); s.ctx.Err() == nil && !s.isSettled(); {
		active = slices.DeleteFunc(active, s.isFinished)
		if len(active) == 0 {
			return
		}
		for _, g := range active {
			s.advance(g)
		}
		if s.task.Progress != nil {
			s.task.Progress(s.total().deviation, s.covered())
		}
	}
}

// refine descends from the best solution of g.
func (s *search) refine(w *worker, g *group) {
	if found := descend(w, g, g.best.values, g.continuous); found.cost.below(g.best.cost) {
		g.best = found
	}
}

// isSettled reports whether the deviation is at the cut, or a precondition is sure to be unmet.
func (s *search) isSettled() bool {
	total := s.total()
	return total.unmet == 0 && total.deviation <= s.task.Cut ||
		slices.ContainsFunc(s.groups, func(g *group) bool { return g.best.cost.unmet > 0 && g.isProved() })
}

// isProved reports whether no substitution is better than the best of g.
func (g *group) isProved() bool {
	return !(cost{}).below(g.best.cost) || len(g.open) == 0 && !g.continuous
}

func (s *search) isFinished(g *group) bool {
	_, hasDeadline := s.ctx.Deadline()
	switch {
	case g.isProved():
		return true
	case g.continuous && g.best.cost.below(cost{deviation: resolution * float64(len(g.tests))}):
		return true
	case hasDeadline:
		return false
	case g.continuous:
		return g.fruitless >= continuousPatience
	}
	return g.fruitless >= discretePatience && g.exhaustiveEffort+g.localEffort > leastEffort && s.effortLeft(g) > infeasibleEffort
}

// effortLeft estimates what branch and bound needs, from the share that it has covered.
func (s *search) effortLeft(g *group) float64 {
	left := s.uncovered(g)
	return float64(g.exhaustiveEffort) * left / max(1-left, 1e-300)
}

// advance gives g a batch of the search that is behind its share.
func (s *search) advance(g *group) {
	exhaustive, local := float64(g.exhaustiveEffort), float64(g.localEffort)
	var attempts bool
	if left := s.effortLeft(g); g.continuous || left > infeasibleEffort {
		attempts = len(g.open) == 0 || local < largerShare*exhaustive
	} else {
		batch := attemptsAtOnce * local / float64(1+g.attempts)
		attempts = largerShare*(local+batch) < exhaustive && batch < left
	}
	if attempts {
		s.attempt(g)
	} else if s.exhaust(g) && g.continuous {
		s.refine(s.worker(0), g)
	}
}

func (s *search) total() (sum cost) {
	for _, g := range s.groups {
		sum = sum.plus(g.best.cost)
	}
	return sum
}

// covered returns the share of its substitutions that the least advanced group has ruled out.
func (s *search) covered() float64 {
	least := 1.0
	for _, g := range s.groups {
		if g.continuous && !g.isProved() {
			return 0
		} else if !g.isProved() {
			least = min(least, max(0, 1-s.uncovered(g)))
		}
	}
	return least
}

// proved reports whether the best substitution is known to be optimal.
func (s *search) proved() bool {
	isOpen := func(g *group) bool { return !g.isProved() || s.task.skipped.Load() && (cost{}).below(g.best.cost) }
	return !slices.ContainsFunc(s.groups, isOpen)
}

func (s *search) bestValues() []degree.Degree {
	values := s.task.start()
	for _, g := range s.groups {
		for level, symbol := range g.symbols {
			values[symbol] = g.best.values[level]
		}
	}
	return values
}

// explain returns the error of a precondition that the best substitution does not meet.
func (s *search) explain(unmet *unmetPrecondition) error {
	goal := s.task.source.Show(unmet.Goal)
	preconditions := 0
	for _, test := range s.task.tests {
		if test.Precondition {
			preconditions++
		}
	}
	if preconditions > 1 {
		goal += " together with the others"
	}
	switch {
	case slices.ContainsFunc(s.groups, func(g *group) bool { return g.best.cost.unmet > 0 && g.isProved() }) && !s.task.skipped.Load():
		return program.Fault(unmet.Place, "unsatisfiable precondition: no candidates meet "+goal)
	case s.ctx.Err() != nil:
		return fmt.Errorf("%v: no values were found that meet the precondition %s: %w", unmet.Place.Pos, goal, s.ctx.Err())
	}
	return program.Fault(unmet.Place, "this precondition may be unsatisfiable: no values were found that meet "+goal)
}

const (
	// nudge is how far a continuous symbol is moved, to see whether the tests notice.
	nudge = 0.001
	// lookingTime bounds the look for undetermined symbols once the search has been stopped.
	lookingTime = 200 * time.Millisecond
)

// undetermined returns the symbols that could have another value at no cost, while
// the others keep theirs.
func (s *search) undetermined(ctx context.Context) (symbols []ast.Symbol) {
	w := s.worker(0)
	if s.ctx.Err() != nil {
		var cancel context.CancelFunc
		w.ctx, cancel = context.WithTimeout(ctx, lookingTime)
		defer cancel()
	}
	determined := make([]bool, len(s.task.symbols))
	for _, g := range s.groups {
		d := &descent{worker: w, group: g, cost: g.load(w, g.best.values)}
		for level, symbol := range g.symbols {
			determined[symbol] = !d.isIndifferent(level)
		}
	}
	for i, symbol := range s.task.symbols {
		if !determined[i] && len(symbol.candidates) > 1 {
			symbols = append(symbols, symbol.Symbol)
		}
	}
	return symbols
}

// isIndifferent reports whether another value of one symbol has the same cost.
func (d *descent) isIndifferent(level int) bool {
	symbol, affected := d.group.symbols[level], d.group.affected[level]
	own := d.values[symbol]
	others := d.task.symbols[symbol].candidates
	if d.task.symbols[symbol].continuous {
		others = d.task.reals.around(own, nudge)
	}
	ownCost, _ := d.run(affected, cost{}, unlimited())
	defer d.set(level, own)
	return slices.ContainsFunc(others, func(other degree.Degree) bool {
		if other == own || d.stopped() {
			return false
		}
		d.values[symbol] = other
		otherCost, _ := d.run(affected, cost{}, unlimited())
		return !ownCost.below(otherCost) && !otherCost.below(ownCost) && !d.stopped()
	})
}
