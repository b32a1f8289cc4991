package machine

import (
	"github.com/fuzzpe/fuzzpe/internal/truth"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A verdict is what is known of the degrees that a frame may be given. Bounds are
// monotone, so every degree above alive is viable too, and none below dead.
type verdict struct {
	alive, dead truth.Degree
	hasDead     bool
}

// A visit is a frame that a walk passed, and the bound that it brought there.
type visit struct {
	frame int32
	bound truth.Degree
}

const (
	// longWalk is the number of frames after which a walk is worth preparing for the next.
	longWalk = 64
	// maxProbes halvings bring a probe within rounding of the degree that it starts from.
	maxProbes = 50
)

func (m *Machine) isBottom(d truth.Degree) bool {
	if m.reals {
		return d.A == 0
	}
	return m.lattice.IsBottom(d)
}

// viable reports whether the derivation can still give a wanted answer, if the
// running formula comes to at most d.
func (m *Machine) viable(d truth.Degree) bool {
	if viable, settled := m.byFlags(m.flags, d); settled {
		return viable
	}
	return m.viableAt(m.frame, m.through(&m.context, d))
}

func (m *Machine) byFlags(f flags, d truth.Degree) (viable, settled bool) {
	if m.isBottom(d) {
		return false, f&absorbing != 0
	}
	return true, f&lenient != 0
}

func (m *Machine) through(c *context, d truth.Degree) truth.Degree {
	if c.op != nil {
		d = m.boundOf(c.op, c.weight, d)
	}
	d.A = min(d.A, c.cap)
	return d
}

// viableAt is viable for a degree that is given to a frame.
//
// A deep recursion that lowers the bound a little at each step would outrun the
// verdicts every time. So a long walk is followed by probes, which move them at
// least half of the way to the true border.
func (m *Machine) viableAt(frame int32, d truth.Degree) bool {
	viable := m.walk(frame, d)
	if len(m.visits) < longWalk {
		return viable
	}
	probe := m.top
	if viable {
		probe = m.bottom
	}
	for probes, ok := 0, true; ok && probes < maxProbes && m.walk(frame, probe) != viable; probes++ {
		probe, ok = m.halfway(probe, d)
	}
	return viable
}

// halfway returns a degree between two, on lattices that have ever more of them.
func (m *Machine) halfway(a, b truth.Degree) (truth.Degree, bool) {
	mean := func(x, y uint64) float64 { return (truth.Degree{A: x}.Float() + truth.Degree{A: y}.Float()) / 2 }
	switch {
	case m.lattice.IsInterval():
		return m.lattice.Member(ast.New("i", ast.Float(mean(a.A, b.A)), ast.Float(mean(a.B, b.B))))
	case m.lattice.Numeric && !m.lattice.Finite:
		return m.lattice.Member(ast.Float(mean(a.A, b.A)))
	}
	return a, false
}

// walk carries a bound up the frames until something settles it, and leaves the
// outcome with each of them.
func (m *Machine) walk(at int32, d truth.Degree) (viable bool) {
	m.visits = m.visits[:0]
	for settled := false; !settled; {
		f := &m.frames[at]
		if viable, settled = m.byVerdict(at, d); settled {
			break
		}
		here := visit{at, d}
		switch in := f.resume; {
		case in == nil:
		case in.op == opJoin:
			d = m.boundOf(in.connective, d, in.degree)
		case in.op == opNext || in.op == opApply:
			args, first := m.argumentsAt(at, d)
			d, f = in.connective.bound(args), &m.frames[first]
		default:
			viable, settled = m.wanted(at, d), true
			continue
		}
		if viable, settled = m.byFlags(f.flags, d); !settled {
			m.visits = append(m.visits, here)
			d, at = m.through(&f.context, d), f.parent
		}
	}
	m.record(viable)
	return viable
}

// wanted reports whether the search whose answers go to a frame wants degree d.
func (m *Machine) wanted(frame int32, d truth.Degree) bool {
	if frame != queryFrame {
		return !m.isBottom(d)
	}
	threshold := m.options.Threshold
	return (m.options.Zeros || !m.isBottom(d)) && (threshold == nil || m.lattice.Leq(*threshold, d))
}

func (m *Machine) byVerdict(frame int32, d truth.Degree) (viable, settled bool) {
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
func (m *Machine) atMost(a, b truth.Degree) bool {
	if m.reals {
		return a.A <= b.A
	}
	return a == b || m.lattice.Leq(a, b)
}

func (m *Machine) record(viable bool) {
	if len(m.visits) > 0 && len(m.verdicts) < len(m.frames) {
		m.verdicts = append(m.verdicts, make([]verdict, len(m.frames)-len(m.verdicts))...)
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
