package machine

import (
	"math"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A verdict is what is known of the degrees that a frame may be given. Bounds are
// monotone, so every degree above alive is viable too, and none below dead.
type verdict struct {
	alive, dead degree.Degree
	hasDead     bool
}

// A visit is a frame that a walk passed, and the bound that it brought there.
type visit struct {
	frame int32
	bound degree.Degree
}

const (
	// longWalk is the number of frames after which a walk is worth preparing for the next.
	longWalk = 64
	// walksToTighten such walks pay for preparing, which does not always help.
	walksToTighten = 16
	// bisections leave a gap that stays small when a million frames add theirs up.
	bisections = 32
)

func (m *Machine) isBottom(d degree.Degree) bool {
	if m.reals {
		return d.A == 0
	}
	return m.lattice.IsBottom(d)
}

// viable reports whether the derivation can still give a wanted answer, if the
// running formula comes to at most d.
func (m *Machine) viable(d degree.Degree) bool {
	if viable, settled := m.byFlags(m.flags, d); settled {
		return viable
	}
	return m.viableAt(m.frame, m.through(&m.context, d))
}

func (m *Machine) byFlags(f flags, d degree.Degree) (viable, settled bool) {
	if m.isBottom(d) {
		return false, f&absorbing != 0
	}
	return true, f&lenient != 0
}

func (m *Machine) through(c *context, d degree.Degree) degree.Degree {
	if c.op != nil {
		d = m.boundOf(c.op, c.weight, d)
	}
	d.A = min(d.A, c.cap)
	return d
}

// viableAt is viable for a degree that is given to a frame.
//
// A deep recursion that lowers the bound a little at each step would outrun the
// verdicts every time. So after some long walks they are moved to the true border,
// from the oldest frame down, each with the help of the one above it.
func (m *Machine) viableAt(frame int32, d degree.Degree) bool {
	viable, _ := m.walk(frame, d, math.MaxInt)
	if len(m.visits) < longWalk {
		return viable
	}
	m.pollSoon()
	m.walked += len(m.visits)
	if m.walked >= walksToTighten*len(m.visits) {
		m.walked = 0
		m.visits, m.longVisits = m.longVisits, m.visits
		for _, visited := range slices.Backward(m.longVisits) {
			m.tighten(visited, viable)
		}
	}
	return viable
}

// tighten bisects between a bound that has a verdict and the degree furthest from it.
func (m *Machine) tighten(v visit, viable bool) {
	far := m.top
	if viable {
		far = m.bottom
	}
	for range bisections {
		middle, ok := m.halfway(v.bound, far)
		if !ok {
			return
		}
		if outcome, settled := m.walk(v.frame, middle, 1); settled && outcome == viable {
			v.bound = middle
		} else {
			far = middle
		}
	}
}

// halfway returns a degree between two, on the lattices that have ever more of them.
func (m *Machine) halfway(a, b degree.Degree) (degree.Degree, bool) {
	mean := func(x, y uint64) uint64 {
		return math.Float64bits((math.Float64frombits(x) + math.Float64frombits(y)) / 2)
	}
	middle := degree.Degree{A: mean(a.A, b.A), B: mean(a.B, b.B)}
	if m.lattice.Numeric && !m.reals {
		return m.lattice.Member(ast.Float(middle.Float()))
	}
	return middle, m.reals || m.lattice.IsInterval()
}

// walk carries a bound up the frames until something settles it, and leaves the
// outcome with each of them. It gives up after reach frames.
func (m *Machine) walk(at int32, d degree.Degree, reach int) (viable, settled bool) {
	for m.visits = m.visits[:0]; !settled; {
		f := &m.frames[at]
		viable, settled = m.byVerdict(at, d)
		if settled {
			break
		}
		if f.endsSearch() {
			viable = m.wanted(at, d)
			break
		}
		here := visit{at, d}
		switch in := f.resume; {
		case in == nil:
		case in.op == opJoin:
			d = m.boundOf(in.connective, d, in.degree)
		default:
			args, first := m.argumentsAt(at, d)
			d = in.connective.bound(args)
			f = &m.frames[first]
		}
		viable, settled = m.byFlags(f.flags, d)
		if !settled {
			if len(m.visits) == reach {
				return false, false
			}
			m.visits = append(m.visits, here)
			d = m.through(&f.context, d)
			at = f.parent
		}
	}
	m.record(viable)
	return viable, true
}

func (f *frame) endsSearch() bool {
	return f.resume != nil && f.resume.op != opJoin && f.resume.op != opNext && f.resume.op != opApply
}

// wanted reports whether the search whose answers go to a frame wants degree d.
func (m *Machine) wanted(frame int32, d degree.Degree) bool {
	if frame != queryFrame {
		return !m.isBottom(d)
	}
	threshold := m.options.Threshold
	return (m.options.Zeros || !m.isBottom(d)) && (threshold == nil || m.lattice.Leq(*threshold, d))
}

func (m *Machine) byVerdict(frame int32, d degree.Degree) (viable, settled bool) {
	if !m.frames[frame].judged {
		return false, false
	}
	v := &m.verdicts[frame]
	if m.atMost(v.alive, d) {
		return true, true
	}
	return false, v.hasDead && m.atMost(d, v.dead)
}

// atMost is the lattice's order, without its tolerance where that is easy.
func (m *Machine) atMost(a, b degree.Degree) bool {
	if m.reals {
		return a.A <= b.A
	}
	return a == b || m.lattice.Leq(a, b)
}

func (m *Machine) record(viable bool) {
	// The first visit is to the newest frame.
	if len(m.visits) > 0 && int(m.visits[0].frame) >= len(m.verdicts) {
		m.verdicts = grown(m, m.verdicts, int(m.visits[0].frame)+1-len(m.verdicts))
		m.verdicts = m.verdicts[:cap(m.verdicts)]
	}
	for _, visited := range m.visits {
		f, v := &m.frames[visited.frame], &m.verdicts[visited.frame]
		if !f.judged {
			// The derivation was viable when the frame was pushed, with top in its hole.
			f.judged, *v = true, verdict{alive: m.top}
		}
		if viable {
			v.alive = visited.bound
		} else {
			v.dead, v.hasDead = visited.bound, true
		}
	}
}
