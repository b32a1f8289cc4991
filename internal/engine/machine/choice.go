package machine

// A choice is a choice point: the registers as they were, and what to try next.
type choice struct {
	context
	// Either the code at alt runs, which must drop the choice point when it is
	// spent, or else the call goes on through table.
	alt    *instr
	table  *table
	cursor cursor

	heap, trail               int
	steps, applications, owed int64
	env, envTop               uint32
	frame, search             int32
	// The frames up to frameFence and the slots below slotFence are kept for this
	// choice point or an older one.
	frameFence int32
	slotFence  uint32

	// The rest is for the choice point at the bottom of an inner search, which
	// opener started. Its results so far are those after the first results.
	opener  *instr
	results int
}

// A barrier is what a cut goes back to. The steps that have come to be owed
// since then are never taken.
type barrier struct {
	choices int
	owed    int64
}

// pushChoice makes a choice point that keeps the slots below envTop.
func (m *Machine) pushChoice(alt *instr, envTop uint32) *choice {
	if len(m.choices) == cap(m.choices) {
		m.choices = grown(m, m.choices, 1)
	}
	m.frameFence = max(m.frameFence, m.frame)
	m.slotFence = max(m.slotFence, envTop)
	m.choices = m.choices[:len(m.choices)+1]
	c := &m.choices[len(m.choices)-1]
	c.context = m.context
	c.alt = alt
	c.heap = len(m.heap)
	c.trail = len(m.trail)
	c.steps = m.steps()
	c.applications = m.applications
	c.owed = m.owed
	c.frame = m.frame
	c.env = m.env
	c.envTop = m.envTop
	c.search = m.search
	c.frameFence, c.slotFence = m.frameFence, m.slotFence
	return c
}

// keepChoices drops all choice points but the first n.
func (m *Machine) keepChoices(n int) {
	m.choices = m.choices[:n]
	c := &m.choices[n-1]
	m.frameFence, m.slotFence = c.frameFence, c.slotFence
}

func (m *Machine) dropChoice() { m.keepChoices(len(m.choices) - 1) }

func (m *Machine) cut(b barrier) {
	m.keepChoices(b.choices)
	m.owed = b.owed
}

// currentBarrier is the barrier of a cut that is local to what runs next.
func (m *Machine) currentBarrier() barrier { return barrier{len(m.choices), m.owed} }

func (m *Machine) saveBarrier(slot uint32) {
	m.slots[m.env+slot], m.slots[m.env+slot+1] = intCell(int64(m.barrier.choices)), intCell(m.barrier.owed)
}

func (m *Machine) savedBarrier(slot uint32) barrier {
	return barrier{int(m.slots[m.env+slot].int()), m.slots[m.env+slot+1].int()}
}

// restoreRegisters goes back to where the derivation was at c, but keeps its bindings.
func (m *Machine) restoreRegisters(c *choice) {
	m.context = c.context
	m.frame = c.frame
	m.env = c.env
	m.envTop = c.envTop
	m.search = c.search
	m.applications = c.applications
	m.setSteps(c.steps)
}

// backtrack resumes the newest choice point. It returns nil if that fails too.
func (m *Machine) backtrack() *instr {
	c := &m.choices[len(m.choices)-1]
	m.total += m.owed - c.owed
	m.owed = c.owed
	m.undo(c.trail)
	m.cutHeap(c.heap)
	m.restoreRegisters(c)
	if m.due() {
		if err := m.poll(0); err != nil {
			return m.stop(err)
		}
	}
	if c.alt != nil {
		return c.alt
	}
	m.barrier = barrier{len(m.choices) - 1, m.owed}
	if m.isLast(c.table, c.cursor.set) {
		m.dropChoice()
		return m.enterLast(c.table.rules[c.cursor.peek()], 0)
	}
	return m.resolve(c.table, &c.cursor, true)
}
