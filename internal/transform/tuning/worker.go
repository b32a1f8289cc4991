package tuning

import (
	"context"
	"math"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// A cost is what a substitution loses on some tests.
type cost struct {
	// unmet counts the preconditions that are bottom, and the tests that have no distance.
	unmet     int
	deviation float64
}

func unlimited() cost { return cost{unmet: math.MaxInt} }

func (c cost) plus(d cost) cost  { return cost{c.unmet + d.unmet, c.deviation + d.deviation} }
func (c cost) minus(d cost) cost { return cost{c.unmet - d.unmet, c.deviation - d.deviation} }

// below reports whether c is better than d by more than rounding.
func (c cost) below(d cost) bool { return c.deviation < d.allows(c.unmet) }

// allows returns the deviation under which a cost with so many unmet is below c.
func (c cost) allows(unmet int) float64 {
	const noise = 1e-13
	switch {
	case unmet < c.unmet:
		return math.Inf(1)
	case unmet > c.unmet:
		return math.Inf(-1)
	}
	return c.deviation*(1-degree.Tolerance) - noise
}

// A worker evaluates a circuit, for one goroutine.
type worker struct {
	*circuit
	task   *task
	ctx    context.Context
	values []degree.Degree
	// effort counts the steps that were run. It stands in for time, so that results do not depend on that.
	effort int64

	// args and given are kept for their memory.
	args  []degree.Degree
	given []int
	// spans hold the bounds of slots: see bound.go.
	spans []span
	// inner evaluates the residuals of undecided tests.
	inner *worker
}

func (w *worker) stopped() bool { return w.ctx.Err() != nil }

// run takes the steps, and adds the cost of the tests among them to spent. It gives
// up as soon as that is not below limit, and leaves the slots of the rest as they were.
func (w *worker) run(steps []int32, spent, limit cost) (total cost, below bool) {
	v, all := w.values, w.steps
	allowed := limit.allows(spent.unmet)
	for n, i := range steps {
		s := &all[i]
		a, b := v[s.a], v[s.b]
		switch s.op {
		case opKernel, opChosenKernel:
			kernel := s.kernel
			if s.op == opChosenKernel {
				kernel = s.connectives[v[s.chooser].A].Kernel
			}
			switch {
			case a.B|b.B != 0:
				// The second word of a degree of the unit lattice is 0.
				v[s.out] = undecided
			case kernel == degree.Product:
				// Most steps weigh something, and are spared the call.
				v[s.out] = degree.FromFloat(a.Float() * b.Float())
			default:
				v[s.out] = degree.FromFloat(kernel.Apply(a.Float(), b.Float()))
			}
		case opApply:
			value, ok := s.arithmetic.Apply(a, b)
			if !ok || s.arithmetic == degree.NoArithmetic {
				value = w.apply(s.details, a, b)
			}
			v[s.out] = value
		case opFirst:
			if a != undecided && w.task.lattice.IsBottom(a) {
				a = b
			}
			v[s.out] = a
		case opUnless:
			if b == undecided {
				a = b
			}
			v[s.out] = a
		case opAssuming:
			if b == undecided || w.task.lattice.IsBottom(b) {
				a = undecided
			}
			v[s.out] = a
		case opTest:
			if a == undecided {
				a = w.decide(s.test)
			}
			v[s.out] = a
			if s.isPlain && a != undecided {
				spent.deviation += math.Abs(a.Float() - b.Float())
			} else {
				spent = spent.plus(w.task.cost(s.test, a))
				allowed = limit.allows(spent.unmet)
			}
			if spent.deviation >= allowed {
				w.effort += int64(n + 1)
				return spent, false
			}
		}
	}
	w.effort += int64(len(steps))
	return spent, spent.deviation < allowed
}

// apply applies a connective whose first argument is a, and whose last is b.
func (w *worker) apply(how *details, a, b degree.Degree) degree.Degree {
	c := how.connectives[0]
	if how.symbolic {
		c = how.connectives[w.values[how.chooser].A]
	}
	var value degree.Degree
	var err error
	switch {
	case a == undecided || b == undecided:
		return undecided
	case len(how.args) == 2 && c.Binary != nil:
		value, err = c.Binary(a, b)
	default:
		w.args = w.args[:0]
		for _, arg := range how.args {
			w.args = append(w.args, w.values[arg])
		}
		if slices.Contains(w.args, undecided) {
			return undecided
		}
		value, err = c.Apply(w.args)
	}
	if err != nil {
		return undecided
	}
	return value
}

// cost returns what test number i costs if it has the degree got.
func (t *task) cost(i int, got degree.Degree) cost {
	test := &t.tests[i]
	switch {
	case got == undecided || test.Precondition && t.lattice.IsBottom(got):
		return cost{unmet: 1}
	case test.Precondition:
		return cost{}
	}
	distance, err := t.distance(test.Expected, got)
	if err != nil {
		return cost{unmet: 1}
	}
	return cost{deviation: distance}
}
