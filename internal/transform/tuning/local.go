package tuning

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// localState is the state of iterated local search on a group.
type localState struct {
	// attempts counts those made so far, and fruitless those since the last clear gain.
	attempts, fruitless int
	localEffort         int64
}

const (
	// attemptsAtOnce is the size of a batch. It is fixed, so that the result does
	// not depend on the number of cores.
	attemptsAtOnce = 8
	// clearGain is the share of the deviation that an attempt must save to count as fruitful.
	clearGain = 0.001
	// maxSweeps bounds the rounds of one descent. Few take more than five.
	maxSweeps = 50
)

// attempt descends from a batch of new starting points, and reports whether it
// found a better solution.
func (s *search) attempt(g *group) (improved bool) {
	found := make([]solution, attemptsAtOnce)
	g.localEffort += s.inParallel(len(found), func(w *worker, i int) {
		number := g.attempts + i
		random := rand.New(rand.NewPCG(s.task.Seed, uint64(g.symbols[0])<<32|uint64(number)))
		start := slices.Clone(g.best.values)
		if number%2 == 0 {
			s.task.scatter(g, start, random)
		} else {
			s.task.perturb(g, start, random)
		}
		// Discrete degrees too are led by the gradient, in half the attempts.
		found[i] = descend(w, g, start, g.continuous || number%4 < 2 && g.derived)
	})
	g.attempts += len(found)
	g.fruitless += len(found)
	for _, f := range found {
		if f.cost.below(cost{g.best.cost.unmet, g.best.cost.deviation * (1 - clearGain)}) {
			g.fruitless = 0
		}
		if f.cost.below(g.best.cost) {
			g.best = f
			improved = true
		}
	}
	return improved
}

// scatter draws a value for each symbol. A sum of many degrees is top, and flat,
// unless all are small, as their product is bottom unless all are large. So two
// draws in three keep near one end of the candidates.
func (t *task) scatter(g *group, values []degree.Degree, random *rand.Rand) {
	end := random.IntN(3)
	width := math.Pow(float64(len(values)), -random.Float64())
	for level, symbol := range g.symbols {
		s := &t.symbols[symbol]
		position := random.Float64()
		switch {
		case s.connectives != nil:
		case end == 0:
			position *= width
		case end == 1:
			position = 1 - position*width
		}
		values[level] = t.valueAt(s, position)
	}
}

// perturb draws new values for a few symbols.
func (t *task) perturb(g *group, values []degree.Degree, random *rand.Rand) {
	for range 1 + random.IntN(2+len(values)/4) {
		level := random.IntN(len(values))
		values[level] = t.valueAt(&t.symbols[g.symbols[level]], random.Float64())
	}
}

// valueAt returns the value at a position, from 0 to 1, among the candidates of s.
func (t *task) valueAt(s *symbol, position float64) degree.Degree {
	last := len(s.candidates) - 1
	if s.continuous {
		low, high := s.candidates[0].Float(), s.candidates[last].Float()
		if d, ok := t.reals.rounded(low + position*(high-low)); ok {
			return d
		}
	}
	return s.candidates[min(int(position*float64(last+1)), last)]
}

// A descent improves one solution. Between its moves, all slots of its group agree
// with the values of the symbols.
type descent struct {
	*worker
	group *group
	cost  cost
}

// descend returns a local optimum near start, or as far as it got when time ran out.
func descend(w *worker, g *group, start []degree.Degree, byGradient bool) solution {
	d := &descent{worker: w, group: g, cost: g.load(w, start)}
	if byGradient && w.task.reals != nil {
		d.followGradient()
		d.snapToCandidates()
	}
	for sweep := 0; sweep < maxSweeps && d.sweep(); sweep++ {
		if g.continuous {
			d.followGradient()
		}
	}
	if g.continuous && d.cost.below(cost{g.best.cost.unmet, g.best.cost.deviation * polishingMargin}) {
		d.polish()
	}
	found := g.solution(w, cost{})
	// The sum of the gains has rounding errors.
	found.cost = g.load(w, found.values)
	return found
}

// sweep gives each symbol in turn its best candidate, and reports whether any changed.
func (d *descent) sweep() (changed bool) {
	for level, symbol := range d.group.symbols {
		changed = d.choose(level, d.task.symbols[symbol].candidates) || changed
	}
	return changed
}

// choose gives one symbol the best of some values, if that is better than its own.
func (d *descent) choose(level int, values []degree.Degree) (changed bool) {
	if d.stopped() {
		return false
	}
	symbol, affected := d.group.symbols[level], d.group.affected[level]
	own := d.values[symbol]
	before, _ := d.run(affected, cost{}, unlimited())
	least, chosen := before, own
	for _, value := range values {
		if value == own || d.stopped() {
			continue
		}
		d.values[symbol] = value
		if total, better := d.run(affected, cost{}, least); better {
			least = total
			chosen = value
		}
	}
	d.values[symbol] = chosen
	d.run(affected, cost{}, unlimited())
	d.cost = d.cost.minus(before).plus(least)
	return chosen != own
}
