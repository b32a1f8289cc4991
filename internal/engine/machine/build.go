package machine

// terms is code that builds terms: template is copied to the heap, and then each
// of roots is a constant, a slot, a new variable (freshTag or voidTag), or the
// offset in the template of a compound (innerTag).
type terms struct{ roots, template []cell }

// build copies a template to the heap, and returns its address.
func (m *Machine) build(template []cell) int {
	base := len(m.heap)
	if cap(m.heap)-base < len(template) {
		m.heap = grown(m, m.heap, len(template))
	}
	m.heap = m.heap[:base+len(template)]
	heap, slots, env := m.heap, m.slots, m.env
	for i, c := range template {
		at := base + i
		switch {
		case c.tag() == slotTag:
			c = slots[env+c.slot()]
		case c.tag() < slotTag:
		case c.tag() == freshTag:
			slots[env+c.slot()], c = cell(at), cell(at)
		case c.tag() == voidTag:
			c = cell(at)
		case c.tag() == innerTag:
			c = tagged(structTag, at+c.index())
		}
		heap[at] = c
	}
	return base
}

// prepare builds the compounds of t, and returns their address for [Machine.term].
func (m *Machine) prepare(t *terms) int {
	if t.template == nil {
		return 0
	}
	return m.build(t.template)
}

// term returns the term for a root. The roots must be taken in order.
func (m *Machine) term(root cell, built int) cell {
	if root.tag() == slotTag {
		return m.slots[m.env+uint32(root)]
	}
	return m.otherTerm(root, built)
}

func (m *Machine) otherTerm(root cell, built int) cell {
	switch root.tag() {
	case innerTag:
		return tagged(structTag, built+root.index())
	case freshTag:
		*m.slot(root.slot()) = cell(len(m.heap))
		return m.newVariable()
	case voidTag:
		return m.newVariable()
	}
	return root
}

// load builds terms for a built-in. They are good until the next load.
func (m *Machine) load(t *terms) []cell {
	built := m.prepare(t)
	m.operands = m.operands[:0]
	for _, root := range t.roots {
		m.operands = append(m.operands, m.term(root, built))
	}
	return m.operands
}

// loadOne builds the only term of t, and dereferences it.
func (m *Machine) loadOne(t *terms) cell {
	root := t.roots[0]
	if root.tag() == slotTag {
		return m.deref(*m.slot(root.slot()))
	}
	return m.otherTerm(root, m.prepare(t))
}

// loadTwo does so for two terms.
func (m *Machine) loadTwo(t *terms) (a, b cell) {
	a, b = t.roots[0], t.roots[1]
	if a.tag() == slotTag && b.tag() == slotTag {
		return m.deref(*m.slot(a.slot())), m.deref(*m.slot(b.slot()))
	}
	built := m.prepare(t)
	a = m.term(t.roots[0], built)
	b = m.term(t.roots[1], built)
	return m.deref(a), m.deref(b)
}
