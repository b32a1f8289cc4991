package machine

import (
	"math"

	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// flags say what is known of a place in the goal.
type flags uint8

const (
	// absorbing: bottom here dooms the derivation.
	absorbing flags = 1 << iota
	// quiet: moreover, nobody asks for doomed derivations, so it may just backtrack.
	quiet
	// lenient: no degree above bottom here dooms it.
	lenient
	// exact: degrees must be rounded just as the reference evaluator rounds them.
	exact

	allFlags = absorbing | quiet | lenient | exact
)

// A context turns the degree d of the running formula into min(cap, weight op d).
type context struct {
	// op is nil if there is no weight.
	op     *connective
	weight degree.Degree
	// cap bounds the first word of a degree. It is below noCap only on the unit lattice.
	cap   uint64
	flags flags
}

const noCap = math.MaxUint64

// A frame is a context that waits for a degree, and where to go on with it.
// Frames do not change once pushed, so choice points can share them.
type frame struct {
	context
	// resume is nil if the context was only spilled.
	resume *instr
	parent int32
	// The frame keeps the slots below envTop, of which resume uses those from env.
	env, envTop uint32
	// judged says that the frame has a verdict: see [Machine.viableAt].
	judged bool
}

// pushFrame saves the context, and starts an empty one with the flags in keeps.
func (m *Machine) pushFrame(resume *instr, envTop uint32, keeps flags) {
	at := max(m.frame, m.frameFence) + 1
	if int(at) == len(m.frames) {
		m.frames = grown(m, m.frames, 1)
		m.frames = m.frames[:cap(m.frames)]
	}
	f := &m.frames[at]
	f.context = m.context
	f.resume = resume
	f.parent = m.frame
	f.env = m.env
	f.envTop = envTop
	f.judged = false
	m.frame, m.op, m.cap = at, nil, noCap
	m.flags &= keeps
}

func (m *Machine) popFrame() {
	f := &m.frames[m.frame]
	m.context, m.frame = f.context, f.parent
}

// weigh makes the running formula the right side of "weight c ...".
func (m *Machine) weigh(c *connective, weight degree.Degree) {
	switch {
	case m.op == nil:
	case c.kernel == degree.Min && m.op.kernel != degree.NoKernel:
		// A monotone function distributes over the minimum.
		if m.op.kernel == degree.Product {
			m.cap = min(m.cap, product(m.weight, weight).A)
		} else {
			m.cap = min(m.cap, m.op.inlined(m.weight, weight).A)
		}
		return
	case m.op == c && c.kernel == degree.Product && m.flags&exact == 0:
		m.weight = product(m.weight, weight)
		return
	case c.divisor == 1:
		m.weight = c.inlined(m.weight, weight)
		return
	case m.op.isUseOf(c) && m.regroup(weight):
		return
	default:
		m.pushFrame(nil, m.frames[m.frame].envTop, allFlags)
	}
	if c.kernel == degree.Min {
		m.cap = min(m.cap, weight.A)
		return
	}
	m.op, m.weight = c, weight
	m.flags &= c.keeps
}

// shallow is the number of frames that cost less than checking a connective's laws.
const shallow = 1024

// regroup joins a weight to that of the context, if it may.
func (m *Machine) regroup(weight degree.Degree) bool {
	c := m.op
	switch {
	case c.Stated == nil && m.frame < shallow, !c.regroups(), m.flags&exact != 0 && !c.Has(degree.Idempotent):
		return false
	case c.kernel != degree.NoKernel:
		m.weight = c.inlined(m.weight, weight)
		return true
	}
	both, err := c.apply(m.operandsOf(c, m.weight, weight))
	if err == nil {
		m.weight = both
	}
	return err == nil
}

// weaken puts "r &" before the running formula, unless r is top.
func (m *Machine) weaken(r degree.Degree) (viable bool) {
	if r == m.top {
		return true
	}
	m.applications++
	m.weigh(m.conjunction(), r)
	return m.viable(m.top)
}

func (m *Machine) conjunction() *connective {
	if m.and == nil {
		m.and = m.image.and()
	}
	return m.and
}

// give ends the running formula with degree d, and resumes the frame that waits for it.
func (m *Machine) give(d degree.Degree) *instr {
	for {
		switch op := m.op; {
		case op == nil:
		case op.kernel == degree.Product:
			d = product(m.weight, d)
		case op.kernel != degree.NoKernel:
			d = op.inlined(m.weight, d)
		case op.passesTop && m.weight == m.top:
		default:
			if op.arithmetic != degree.NoArithmetic {
				if value, ok := op.arithmetic.Apply(m.weight, d); ok {
					d = value
					break
				}
			}
			var err error
			d, err = op.apply(m.operandsOf(op, m.weight, d))
			if err != nil {
				return m.undefined(op, err)
			}
		}
		d.A = min(d.A, m.cap)
		f := &m.frames[m.frame]
		if f.resume == nil {
			m.context, m.frame = f.context, f.parent
			continue
		}
		settled := m.flags&lenient != 0 && (m.reals && d.A != 0 || d == m.top || m.lattice.LoneBottom && d != m.bottom)
		if !settled && !m.accepts(d) {
			return m.abandon()
		}
		m.env, m.envTop = f.env, f.envTop
		in := f.resume
		if in.op != opJoin {
			m.given = d
			return in
		}
		m.context, m.frame = f.context, f.parent
		if d == m.top && in.connective.ignoresTop {
			return in.next
		}
		if in.connective.shortCircuits && m.isBottom(d) {
			m.applications -= in.count
			continue
		}
		m.weigh(in.connective, d)
		if !settled && m.isBottom(d) {
			m.flags &^= lenient
		}
		return in.next
	}
}

// accepts reports whether the derivation is viable if the newest frame is given d.
func (m *Machine) accepts(d degree.Degree) bool {
	if m.flags&lenient != 0 && !m.isBottom(d) {
		return true
	}
	// Most often this is a failure step under an average or the like.
	if f := &m.frames[m.frame]; f.flags&lenient != 0 && f.resume.op == opJoin && !m.isBottom(m.boundOf(f.resume.connective, d, f.resume.degree)) {
		return true
	}
	return m.viableAt(m.frame, d)
}

// undefined raises the error of a connective that has no value.
func (m *Machine) undefined(c *connective, err error) *instr {
	if m.tooDeep() {
		return nil
	}
	return m.raise(reference.ConnectiveErrorAt(c.pos, c.Connective, err))
}

// failure ends a goal that failed. The step is already counted.
func (m *Machine) failure() *instr {
	switch {
	case m.flags&quiet != 0 || m.failureStep == 0:
		return nil
	case m.flags&absorbing != 0:
		return m.abandon()
	}
	return m.give(m.bottom)
}

// nextArgument is opNext. The frame for each argument but the first holds the
// degree of the one before, as its weight.
func (m *Machine) nextArgument(in *instr) *instr {
	if in.connective.shortCircuits && m.isBottom(m.given) {
		_, m.frame = m.argumentsAt(m.frame, m.given)
		m.popFrame()
		m.applications -= in.count
		return m.give(m.bottom)
	}
	m.weight, m.flags = m.given, m.frames[m.frame].flags
	if m.isBottom(m.given) {
		m.flags &^= lenient
	}
	m.pushFrame(in.alt, m.envTop, in.connective.keeps)
	return in.next
}

// applyAll is opApply.
func (m *Machine) applyAll(in *instr) *instr {
	var args []degree.Degree
	args, m.frame = m.argumentsAt(m.frame, m.given)
	m.popFrame()
	d, err := in.connective.apply(args)
	if err != nil {
		return m.undefined(in.connective, err)
	}
	return m.give(d)
}

// argumentsAt returns the arguments of the connective whose hole is the given
// frame: the degrees before it, d, and the bounds after it. It also returns the
// frame of the first argument, which has the connective's own context.
func (m *Machine) argumentsAt(hole int32, d degree.Degree) (args []degree.Degree, first int32) {
	in := m.frames[hole].resume
	m.manyDegrees = append(m.manyDegrees[:0], in.bounds...)
	m.manyDegrees[in.slot] = d
	for i := in.slot; i > 0; i-- {
		m.manyDegrees[i-1], hole = m.frames[hole].weight, m.frames[hole].parent
	}
	return m.manyDegrees, hole
}
