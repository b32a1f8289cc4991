package tuning

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// exhaustiveState is the state of branch and bound on a group.
//
// The tree has two rounds of choices. The first confines each symbol to a part of
// its candidates, so that the bounds on all tests narrow together. The second
// gives each a value from its part.
type exhaustiveState struct {
	// sorted are the steps by level: that of the last symbol that each depends on.
	// Those of level i start at starts[i], and are run when its symbol changes.
	sorted []int32
	starts []int
	// bounded are those of the sorted steps that have bounds: see bound.go.
	bounded []int32
	// parts divide the candidates of each level's symbol.
	parts [][][]degree.Degree
	// open are the subtrees that are left, in depth-first order. Each is given by
	// the choices that lead to it.
	open             [][]int
	exhaustiveEffort int64
}

// prepareExhaustive sorts the steps of g, and writes the level of their slots in levels.
func (s *search) prepareExhaustive(g *group) {
	for level, symbol := range g.symbols {
		s.levels[symbol] = level
		for _, i := range g.affected[level] {
			s.levels[s.steps[i].out] = level
		}
	}
	levelOf := func(i int32) int { return s.levels[s.steps[i].out] }
	g.sorted = slices.Clone(g.steps)
	slices.SortStableFunc(g.sorted, func(a, b int32) int { return levelOf(a) - levelOf(b) })
	for level := range len(g.symbols) + 1 {
		start, _ := slices.BinarySearchFunc(g.sorted, level, func(i int32, level int) int { return levelOf(i) - level })
		g.starts = append(g.starts, start)
	}
	g.bounded = s.boundedSteps(g)
	for _, symbol := range g.symbols {
		g.parts = append(g.parts, s.task.symbols[symbol].parts(g.bounded != nil))
	}
	if len(g.symbols) > 0 {
		g.open = [][]int{{}}
	}
}

// parts returns single connectives and thirds of the degrees, or just the whole if
// no bounds would gain by them.
func (s *symbol) parts(bounded bool) [][]degree.Degree {
	size := len(s.candidates)
	switch {
	case bounded && s.connectives != nil:
		size = 1
	case bounded && size > 4:
		size = (size + 2) / 3
	}
	return slices.Collect(slices.Chunk(s.candidates, size))
}

// uncovered returns the share of all substitutions of g that is left.
func (s *search) uncovered(g *group) (sum float64) {
	for _, path := range g.open {
		share := 1.0
		for level, part := range path[:min(len(path), len(g.symbols))] {
			if len(g.symbols)+level >= len(path) {
				share *= float64(len(g.parts[level][part]))
			}
			share /= float64(len(s.task.symbols[g.symbols[level]].candidates))
		}
		sum += share
	}
	return sum
}

const (
	// subtreesAtOnce is the size of a batch. It is fixed, so that the result does
	// not depend on the number of cores.
	subtreesAtOnce = 32
	// A subtree is put back in parts once it has cost as much as running all steps
	// runsPerSubtree times, and at least leastSubtreeEffort.
	runsPerSubtree, leastSubtreeEffort = 30, 100_000
)

// exhaust explores a batch of subtrees, and reports whether it found a better solution.
func (s *search) exhaust(g *group) (improved bool) {
	explorers := make([]explorer, min(subtreesAtOnce, len(g.open)))
	g.exhaustiveEffort += s.inParallel(len(explorers), func(w *worker, i int) {
		allowed := max(leastSubtreeEffort, runsPerSubtree*int64(len(g.steps)))
		explorers[i] = explorer{worker: w, levels: s.levels, group: g, found: g.best, maxEffort: w.effort + allowed}
		explorers[i].explore(g.open[i])
	})
	var open [][]int
	for _, e := range explorers {
		open = append(open, e.left...)
		if e.found.cost.below(g.best.cost) {
			g.best = e.found
			improved = true
		}
	}
	g.open = append(open, g.open[len(explorers):]...)
	return improved
}

// An explorer searches one subtree, depth first.
type explorer struct {
	*worker
	levels []int
	group  *group
	path   []int
	// allowed holds, by level, the candidates that the path leaves to a symbol.
	allowed   [][]degree.Degree
	maxEffort int64
	// found is the best solution that it knows, and left the subtrees that it did not get to.
	found solution
	left  [][]int
}

func (e *explorer) explore(path []int) {
	g := e.group
	e.path = append(make([]int, 0, 2*len(g.symbols)), path...)
	e.allowed = make([][]degree.Degree, len(g.symbols))
	for level, symbol := range g.symbols {
		e.allow(level, e.task.symbols[symbol].candidates)
		if level < len(path) {
			e.allow(level, g.parts[level][path[level]])
		}
	}
	if len(path) < len(g.symbols) {
		if e.mayImprove(0, cost{}) {
			e.confine()
		}
		return
	}
	var spent cost
	chosen := path[len(g.symbols):]
	for level, choice := range chosen {
		var promising bool
		spent, promising = e.enter(level, choice, spent)
		if !promising {
			return
		}
	}
	if e.mayImprove(len(chosen), spent) {
		e.assign(spent)
	}
}

// postpones reports whether a choice is left for a later batch.
func (e *explorer) postpones(choice int) bool {
	if e.effort <= e.maxEffort && !e.stopped() {
		return false
	}
	e.left = append(e.left, append(slices.Clone(e.path), choice))
	return true
}

// confine tries each part of the next symbol's candidates.
func (e *explorer) confine() {
	g, level := e.group, len(e.path)
	if level == len(g.symbols) {
		e.assign(cost{})
		return
	}
	whole := e.allowed[level]
	for choice, part := range g.parts[level] {
		if e.postpones(choice) {
			continue
		}
		e.allow(level, part)
		if len(part) == len(whole) || e.mayImprove(0, cost{}) {
			e.path = append(e.path, choice)
			e.confine()
			e.path = e.path[:level]
		}
	}
	e.allow(level, whole)
}

// assign tries each value that is allowed to the next symbol.
func (e *explorer) assign(spent cost) {
	g, depth := e.group, len(e.path)
	level := depth - len(g.symbols)
	following := len(g.symbols) - 1 - level
	// With fewer symbols to follow, bounds cost more than they save.
	checksBounds := following > 2 && len(e.allowed[level]) > 1
	for choice := range e.allowed[level] {
		if following > 0 && e.postpones(choice) {
			continue
		}
		switch total, promising := e.enter(level, choice, spent); {
		case !promising:
		case following == 0:
			e.found = g.solution(e.worker, total)
		case !checksBounds || e.mayImprove(level+1, total):
			e.path = append(e.path, choice)
			e.assign(total)
			e.path = e.path[:depth]
		}
	}
}

// enter gives a symbol a value, and runs the steps that then have all their inputs.
func (e *explorer) enter(level, choice int, spent cost) (total cost, promising bool) {
	g := e.group
	e.values[g.symbols[level]] = e.allowed[level][choice]
	return e.run(g.sorted[g.starts[level]:g.starts[level+1]], spent, e.found.cost)
}
