// Package fixpoint finds where a slowly rising system of equations x = F(x) on [0,1]
// comes to rest, without taking all its steps.
//
// When steps are tiny, iteration follows the flow x' = F(x) - x. That flow is
// followed here by the implicit Euler method, in strides that double while they
// succeed. A stride counts only if the system is still rising at its end, at the
// rate that was predicted; one that has passed a fixpoint is not. The built-in
// connectives are computed to about 30 digits, since near a slow limit the rate is
// far below the rounding of a float.
package fixpoint

import (
	"math"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/graph"
)

const (
	// maxUnknowns bounds one loop, whose strides take cubic time.
	maxUnknowns = 128
	// maxStrides bounds one attempt.
	maxStrides = 2000
	// rounding is the relative error of a float that a few operations made.
	rounding = 4e-16
)

// A Point is the value of an unknown.
type Point struct {
	X float64
	// Exact says that X is the limit, as nearly as a float can be. Iterating in
	// floats from there would only add rounding errors.
	Exact bool
}

// Limit returns points between start and the least fixpoint above it, usually
// that fixpoint. F is monotone, and at least start there. more is called for each
// stride, and ends the search by returning false.
func Limit(system []Formula, start []float64, more func() bool) []Point {
	x, limit := make([]wide, len(start)), make([]Point, len(start))
	for i := range x {
		x[i] = wide{hi: start[i]}
	}
	unknowns := make([]int, len(system))
	for i := range unknowns {
		unknowns[i] = i
	}
	// Each loop is solved after those that feed it.
	for _, members := range graph.Components(unknowns, func(i int) []int { return system[i].unknowns }) {
		slices.Sort(members)
		f := newFlow(system, members, x)
		rests := len(members) <= maxUnknowns && f.follow(more)
		exact := f.noise < rounding && (f.finish() || rests)
		for _, i := range members {
			limit[i] = Point{x[i].hi, exact}
		}
	}
	return limit
}

// A flow is the equations of one loop. Its vectors and matrices are by member.
type flow struct {
	system  []Formula
	members []int
	x       []wide
	// noise is the relative error of a rate, and nudge the step that slopes are taken over.
	noise, nudge float64
}

func newFlow(system []Formula, members []int, x []wide) *flow {
	if slices.ContainsFunc(members, func(i int) bool { return system[i].rough }) {
		return &flow{system, members, x, rounding, 1e-7}
	}
	return &flow{system, members, x, 1e-29, 1e-15}
}

// follow reports whether the flow has come to rest.
func (f *flow) follow(more func() bool) bool {
	duration := 16.0
	for range maxStrides {
		rates := f.rates()
		switch {
		case !f.moving(rates):
			return true
		case !more():
			return false
		case duration < 1:
			// Plain iteration is always safe, and gets past the corner of a minimum.
			for _, i := range f.members {
				f.x[i] = greater(f.x[i], f.system[i].value(f.x))
			}
			duration = 2
		case f.stride(rates, duration):
			duration *= 2
		default:
			duration /= 4
		}
	}
	return false
}

// finish moves a flow that is next to short decimals onto them, if they solve its
// equations, and reports whether they do.
//
// A limit that is only touched is otherwise known to half the
// digits of the arithmetic, and a loop that it feeds would halve them again.
func (f *flow) finish() bool {
	before := make([]wide, len(f.members))
	for k, i := range f.members {
		before[k] = f.x[i]
		if short := shorten(f.x[i].hi); short != f.x[i].hi {
			f.x[i] = decimal(short)
		}
	}
	if slices.ContainsFunc(f.rates(), func(rate float64) bool { return math.Abs(rate) > 4*f.noise*f.x[f.members[0]].hi }) {
		for k, i := range f.members {
			f.x[i] = before[k]
		}
		return false
	}
	return true
}

func (f *flow) rate(i int) float64 { return f.system[i].value(f.x).minus(f.x[i]).hi }

func (f *flow) rates() []float64 {
	rates := make([]float64, len(f.members))
	for k, i := range f.members {
		rates[k] = f.rate(i)
	}
	return rates
}

// moving reports whether some rate stands out from the noise.
func (f *flow) moving(rates []float64) bool {
	for k, i := range f.members {
		if rates[k] > 4*f.noise*f.x[i].hi {
			return true
		}
	}
	return false
}

// stride moves on by that duration, and reports whether it could.
func (f *flow) stride(rates []float64, duration float64) bool {
	moves := solve(f.matrix(rates, duration), slices.Clone(rates))
	before := make([]wide, len(moves))
	for k, i := range f.members {
		before[k] = f.x[i]
		f.x[i] = f.x[i].plus(wide{hi: moves[k]})
	}
	after := f.rates()
	ok := f.moving(after)
	for k, i := range f.members {
		// A member may fall back by as much as its start was rounded up.
		predicted, x := moves[k]/duration, f.x[i].hi
		ok = ok && x <= 1 && moves[k] >= -rounding*x && math.Abs(after[k]-predicted) <= math.Abs(predicted)/2+2*f.noise*x
	}
	for k, i := range f.members {
		if !ok {
			f.x[i] = before[k]
		}
	}
	return ok
}

// matrix returns 1/duration less the slopes of the rates.
func (f *flow) matrix(rates []float64, duration float64) [][]float64 {
	m := make([][]float64, len(f.members))
	for k, i := range f.members {
		m[k] = make([]float64, len(f.members))
		m[k][k] = 1
		for _, j := range f.system[i].unknowns {
			column, isMember := slices.BinarySearch(f.members, j)
			if !isMember {
				continue
			}
			// The slope is taken from below, where every connective is defined.
			old := f.x[j]
			nudge := f.nudge * old.hi
			f.x[j] = old.minus(wide{hi: nudge})
			if nudge > 0 {
				m[k][column] = (f.rate(i) - rates[k]) / nudge
			}
			f.x[j] = old
		}
		m[k][k] += 1 / duration
	}
	return m
}

// solve is Gaussian elimination in place. The matrix of a stride that can succeed
// is an M-matrix, which needs no pivoting.
func solve(m [][]float64, b []float64) []float64 {
	for k := range m {
		for row := k + 1; row < len(m); row++ {
			if factor := m[row][k] / m[k][k]; factor != 0 {
				for column := k; column < len(m); column++ {
					m[row][column] -= factor * m[k][column]
				}
				b[row] -= factor * b[k]
			}
		}
	}
	for k := len(m) - 1; k >= 0; k-- {
		for column := k + 1; column < len(m); column++ {
			b[k] -= m[k][column] * b[column]
		}
		b[k] /= m[k][k]
	}
	return b
}
