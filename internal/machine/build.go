package machine

// terms is code that builds terms: template is copied to the heap, and then each
// of roots is a constant, a slot, or the offset in the template of a compound
// (innerTag) or a new variable (freshTag).
type terms struct{ roots, template []cell }

// build copies a template to the heap, and returns its address.
func (m *Machine) build(template []cell) int {
	base := len(m.heap)
	if cap(m.heap)-base < len(template) {
		m.heap = grown(m.heap, len(template), m.maxMemory)
	}
	m.heap = m.heap[:base+len(template)]
	heap, slots, env := m.heap, m.slots, m.env
	for i, c := range template {
		switch at := base + i; {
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
		heap[base+i] = c
	}
	return base
}

// load builds terms for a built-in. They are good until the next load.
func (m *Machine) load(t *terms) []cell {
	built := len(m.heap)
	if t.template != nil {
		m.build(t.template)
	}
	m.operands = m.operands[:0]
	for _, root := range t.roots {
		switch root.tag() {
		case slotTag:
			root = *m.slot(root.slot())
		case innerTag:
			root = tagged(structTag, built+root.index())
		case freshTag:
			root = cell(built + root.index())
		}
		m.operands = append(m.operands, root)
	}
	return m.operands
}
