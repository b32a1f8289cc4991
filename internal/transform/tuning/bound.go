package tuning

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// A span holds all values that a slot can still get. Spans are kept on the unit
// lattice, and only through connectives that are monotone and defined everywhere:
// the least values of the arguments then give the least value.
type span struct{ low, high float64 }

func (s span) with(other span) span { return span{min(s.low, other.low), max(s.high, other.high)} }

func kernelSpan(k degree.Kernel, a, b span) span {
	return span{k.Apply(a.low, b.low), k.Apply(a.high, b.high)}
}

// boundedSteps returns the sorted steps of g that have spans, or nil if no test has one.
func (s *search) boundedSteps(g *group) (bounded []int32) {
	l := s.task.lattice
	if !l.Tuning.Absolute {
		return nil
	}
	lawful := map[*degree.Connective]bool{}
	isUnlawful := func(c *degree.Connective) bool {
		if _, known := lawful[c]; !known {
			lawful[c] = c.Has(degree.Monotone) && !c.Partial()
		}
		return !lawful[c]
	}
	unbounded := map[slot]bool{}
	for _, i := range g.sorted {
		step := &s.steps[i]
		has := step.op != opUnless && (step.op != opApply || !slices.ContainsFunc(step.connectives, isUnlawful))
		for input := range step.inputs() {
			has = has && !unbounded[input]
		}
		if has {
			bounded = append(bounded, i)
		} else {
			unbounded[step.out] = true
		}
	}
	if !slices.ContainsFunc(bounded, func(i int32) bool { return s.steps[i].op == opTest }) {
		return nil
	}
	return bounded
}

// mayImprove reports whether some allowed values of the symbols from a level on could
// give a better solution, as far as spans tell.
func (e *explorer) mayImprove(level int, spent cost) bool {
	g := e.group
	if g.bounded == nil {
		return true
	}
	first, _ := slices.BinarySearchFunc(g.bounded, level, func(i int32, level int) int { return e.levels[e.steps[i].out] - level })
	for _, i := range g.bounded[first:] {
		e.effort += 2
		s := &e.steps[i]
		a, b := e.span(s.a, level), e.span(s.b, level)
		switch s.op {
		case opKernel:
			e.spans[s.out] = kernelSpan(s.kernel, a, b)
		case opChosenKernel:
			hull := span{1, 0}
			for _, c := range e.possible(s.details, level) {
				hull = hull.with(kernelSpan(c.Kernel, a, b))
			}
			e.spans[s.out] = hull
		case opApply:
			e.spans[s.out] = e.spanOfApplication(s.details, level)
		case opFirst:
			if a.low == 0 {
				a.high = max(a.high, b.high)
			}
			e.spans[s.out] = a
		case opTest:
			if s.isPlain {
				spent.deviation += max(0, a.low-b.low, b.low-a.high)
			} else if a.high == 0 {
				spent.unmet++ // a precondition
			}
			if !spent.below(e.found.cost) {
				return false
			}
		}
	}
	return true
}

// allow confines the symbol of a level to some of its candidates.
func (e *explorer) allow(level int, candidates []degree.Degree) {
	e.allowed[level] = candidates
	if e.group.bounded == nil {
		return
	}
	if e.spans == nil {
		e.spans = make([]span, len(e.values))
	}
	hull := span{1, 0}
	for _, d := range candidates {
		hull = hull.with(span{d.Float(), d.Float()})
	}
	e.spans[e.group.symbols[level]] = hull
}

// span returns that of a slot, when the symbols below a level have values.
func (e *explorer) span(at slot, level int) span {
	if e.levels[at] >= level {
		return e.spans[at]
	}
	if d := e.values[at]; d != undecided {
		return span{d.Float(), d.Float()}
	}
	return span{0, 1}
}

// possible returns the connectives that a step may still apply.
func (e *explorer) possible(how *details, level int) []*degree.Connective {
	switch {
	case !how.symbolic:
		return how.connectives
	case e.levels[how.chooser] < level:
		return how.connectives[e.values[how.chooser].A:][:1]
	}
	allowed := e.allowed[e.levels[how.chooser]]
	return how.connectives[allowed[0].A:][:len(allowed)]
}

func (e *explorer) spanOfApplication(how *details, level int) span {
	count := len(how.args)
	e.args = slices.Grow(e.args[:0], 2*count)[:2*count]
	lows, highs := e.args[:count], e.args[count:]
	for i, arg := range how.args {
		s := e.span(arg, level)
		lows[i], highs[i] = degree.FromFloat(s.low), degree.FromFloat(s.high)
	}
	hull := span{1, 0}
	for _, c := range e.possible(how, level) {
		low, lowErr := c.Apply(lows)
		high, highErr := c.Apply(highs)
		if lowErr != nil || highErr != nil {
			return span{0, 1}
		}
		hull = hull.with(span{low.Float(), high.Float()})
	}
	return hull
}
