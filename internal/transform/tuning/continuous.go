package tuning

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

const (
	// maxIterations bounds the steps of one descent along the gradient.
	maxIterations = 100
	// An error below smoothing times the mean error counts by its square. Smoothing
	// starts at 1, and falls to leastSmoothing as the steps gain less than slowGain.
	leastSmoothing, slowGain = 1e-3, 1e-3
	// Damping starts here, and rises up to maxDampings times before a step is given up.
	firstDamping, maxDampings = 1e-3, 6
	// polishingMargin is how many times the best deviation a solution may have, to be worth polishing.
	polishingMargin = 1.02
)

// A linearization is the errors of a group's tests near one solution.
type linearization struct {
	// levels are those of the symbols that are numbers, and point their values.
	levels []int
	point  []float64
	// errors has, for each test, its degree less the expected one, and rates the
	// distance for each unit of that. A test whose degree is no number has 0 for both.
	errors, rates []float64
	// slopes has, for each symbol, the derivative of each error.
	slopes [][]float64
}

// followGradient moves all symbols that are numbers at once, by the method of
// Levenberg and Marquardt. That minimizes a sum of squares, so each square is
// divided by its error's size at the last step (iteratively reweighted least
// squares). A step is taken only if it lowers the true cost.
func (d *descent) followGradient() {
	smoothing, damping := 1.0, firstDamping
	for range maxIterations {
		if d.stopped() || smoothing < leastSmoothing || d.cost.deviation == 0 {
			return
		}
		before := d.cost
		damping = d.improve(d.linearize(), smoothing, damping)
		if d.cost.deviation > before.deviation*(1-slowGain) {
			smoothing /= 10
			damping = firstDamping
		}
	}
}

// improve takes the least damped step that lowers the cost, if it finds one, and
// returns the damping to try next.
func (d *descent) improve(at *linearization, smoothing, damping float64) float64 {
	g := d.group
	own := g.solution(d.worker, d.cost)
	matrix, downhill := at.normalEquations(smoothing, d.task.reals)
	d.effort += int64(len(at.levels) * len(at.levels) * len(at.errors) / 8)
	for range maxDampings {
		for i, change := range solveDamped(matrix, downhill, damping) {
			if value, ok := d.task.reals.rounded(at.point[i] + change); ok {
				d.values[g.symbols[at.levels[i]]] = value
			}
		}
		if total, better := d.run(g.steps, cost{}, d.cost); better {
			d.cost = total
			return damping / 5
		}
		damping *= 8
	}
	g.load(d.worker, own.values)
	return damping
}

// linearize finds the slopes by finite differences, since a connective may be any Prolog.
func (d *descent) linearize() *linearization {
	g, t := d.group, d.task
	at := &linearization{errors: d.errors()}
	for i, e := range at.errors {
		test := &d.steps[g.tests[i]]
		rate := 1.0
		if math.IsNaN(e) {
			at.errors[i], rate = 0, 0
		} else if e != 0 {
			rate = t.cost(test.test, d.values[test.out]).deviation / math.Abs(e)
		}
		at.rates = append(at.rates, rate)
	}
	for level, symbol := range g.symbols {
		own := d.values[symbol]
		if t.symbols[symbol].connectives != nil || !t.reals.has(own) || d.stopped() {
			continue
		}
		x := own.Float()
		change := resolution / 10 * max(1, math.Abs(x))
		if x+change > t.reals.high {
			change = -change
		}
		moved, ok := t.reals.nearest(x + change)
		if !ok {
			continue
		}
		d.set(level, moved)
		slopes := d.errors()
		d.set(level, own)
		for i, e := range slopes {
			slopes[i] = (e - at.errors[i]) / change
			if math.IsNaN(e) {
				slopes[i] = 0
			}
		}
		at.levels = append(at.levels, level)
		at.point = append(at.point, x)
		at.slopes = append(at.slopes, slopes)
	}
	return at
}

func (d *descent) set(level int, value degree.Degree) {
	d.values[d.group.symbols[level]] = value
	d.run(d.group.affected[level], cost{}, unlimited())
}

// errors returns the degree of each test less the expected one, or NaN if either is no number.
func (d *descent) errors() []float64 {
	errors := make([]float64, len(d.group.tests))
	for i, number := range d.group.tests {
		s := &d.steps[number]
		test, got := &d.task.tests[s.test], d.values[s.out]
		errors[i] = math.NaN()
		if !test.Precondition && d.task.reals.has(got) && d.task.reals.has(test.Expected) {
			errors[i] = got.Float() - test.Expected.Float()
		}
	}
	return errors
}

// normalEquations returns the lower triangle of JᵀWJ, and -JᵀWe. A symbol that
// the gradient presses against an end of the range gets zeros, and so stays.
func (at *linearization) normalEquations(smoothing float64, r *reals) (matrix [][]float64, downhill []float64) {
	mean := 0.0
	for _, e := range at.errors {
		mean += math.Abs(e) / float64(len(at.errors))
	}
	weighted := make([]float64, len(at.errors))
	pressed := make([]bool, len(at.slopes))
	for i, slopes := range at.slopes {
		for test, e := range at.errors {
			weighted[test] = slopes[test] * at.rates[test] / max(math.Abs(e), smoothing*mean, math.SmallestNonzeroFloat32)
		}
		pull := -dot(weighted, at.errors)
		pressed[i] = pull < 0 && at.point[i] <= r.low || pull > 0 && at.point[i] >= r.high
		row := make([]float64, i+1)
		for j := range row {
			if !pressed[i] && !pressed[j] {
				row[j] = dot(weighted, at.slopes[j])
			}
		}
		if pressed[i] {
			pull = 0
		}
		matrix = append(matrix, row)
		downhill = append(downhill, pull)
	}
	return matrix, downhill
}

// dot is the sum of the products of a with as many numbers of b. The conversion
// forbids a fused multiply-add, which only some machines have.
func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += float64(x * b[i])
	}
	return sum
}

// solveDamped solves (A + damping·D) x = b by Cholesky's method. A is given by its
// lower triangle. D is its diagonal, raised a little so that no entry is 0.
func solveDamped(a [][]float64, b []float64, damping float64) []float64 {
	floor := math.SmallestNonzeroFloat32
	for i, row := range a {
		floor += row[i] / float64(1000*len(a))
	}
	lower := make([][]float64, len(a))
	x := slices.Clone(b)
	for i, row := range a {
		lower[i] = make([]float64, i+1)
		for j := range i {
			lower[i][j] = (row[j] - dot(lower[i][:j], lower[j])) / lower[j][j]
		}
		lower[i][i] = math.Sqrt(row[i] + damping*(row[i]+floor) - dot(lower[i][:i], lower[i]))
		x[i] = (x[i] - dot(lower[i][:i], x)) / lower[i][i]
	}
	for i := len(x) - 1; i >= 0; i-- {
		x[i] /= lower[i][i]
		for j := range i {
			x[j] -= float64(lower[i][j] * x[i])
		}
	}
	return x
}

// snapToCandidates moves each number that is not continuous to its nearest candidate.
func (d *descent) snapToCandidates() {
	values := d.group.solution(d.worker, cost{}).values
	for level, symbol := range d.group.symbols {
		s := &d.task.symbols[symbol]
		if s.continuous || slices.Contains(s.candidates, values[level]) {
			continue
		}
		x := values[level].Float()
		values[level] = slices.MinFunc(s.candidates, func(a, b degree.Degree) int {
			return cmp.Compare(math.Abs(a.Float()-x), math.Abs(b.Float()-x))
		})
	}
	d.cost = d.group.load(d.worker, values)
}

// polish moves one symbol at a time, by ever smaller steps. It gets past corners
// and jumps, where the gradient misleads.
func (d *descent) polish() {
	const sweepsPerSize = 4
	for size := 0.03; size > resolution/2; size /= 3 {
		for sweep, changed := 0, true; changed && sweep < sweepsPerSize; sweep++ {
			changed = false
			for level, symbol := range d.group.symbols {
				if d.task.symbols[symbol].continuous {
					changed = d.choose(level, d.task.reals.around(d.values[symbol], size)) || changed
				}
			}
		}
	}
}
