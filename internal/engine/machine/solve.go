package machine

import "github.com/fuzzpe/fuzzpe/internal/lang/builtin"

// A solver tries one candidate solution of a built-in that may have several:
// the one at [Machine.candidate], as [builtin.Builtin.Solutions] does.
type solver func(m *Machine, args []cell) (ok, more bool, err error)

// cursorSlots is the number of slots that a [builtin.Cursor] takes.
const cursorSlots = uint32(len(builtin.Cursor{}))

// solve is opSolve. If more candidates follow the first, a choice point keeps
// the cursor and then the arguments in slots.
func (m *Machine) solve(in *instr) *instr {
	m.total++
	args := m.load(&in.terms)
	heap := len(m.heap)
	trail := len(m.trail)
	m.candidate = builtin.Cursor{}
	ok, more, err := in.solutions(m, args)
	switch {
	case err != nil:
		return m.raise(placed(err, in.pos))
	case more:
		copy(m.open(cursorSlots + uint32(len(args)))[cursorSlots:], args)
		m.saveCandidate()
		c := m.pushChoice(in.alt, m.envTop)
		c.heap = heap
		c.trail = trail
		c.results = 0
	case !ok:
		m.undo(trail)
		return m.failure()
	}
	return m.solution(ok, more)
}

// nextSolution is opSolution.
func (m *Machine) nextSolution(in *instr) *instr {
	m.total++
	m.offPath++
	slots := m.slots[m.env:m.envTop]
	for i := range m.candidate {
		m.candidate[i] = slots[i].int()
	}
	trail := len(m.trail)
	ok, more, err := in.solutions(m, slots[cursorSlots:])
	if err != nil {
		return m.raise(placed(err, in.pos))
	}
	m.saveCandidate()
	if more {
		return m.solution(ok, more)
	}
	wasSolved := m.choices[len(m.choices)-1].results == solved
	m.dropChoice()
	if !ok && !wasSolved {
		m.undo(trail)
		return m.failure()
	}
	return m.solution(ok, more)
}

func (m *Machine) saveCandidate() {
	for i, n := range m.candidate {
		*m.slot(uint32(i)) = intCell(n)
	}
}

// solution goes on after a candidate. If there are more, their choice point is the newest.
func (m *Machine) solution(ok, more bool) *instr {
	if !ok {
		return nil
	}
	if more {
		m.choices[len(m.choices)-1].results = solved
	}
	return m.give(m.top)
}
