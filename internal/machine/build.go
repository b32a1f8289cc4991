package machine

// terms is code that builds terms: template is copied to the heap, and then each
// of roots gives one term.
type terms struct{ roots, template []cell }

// build copies a template to the heap, and returns its address.
func (m *Machine) build(template, env []cell) int {
	base := len(m.heap)
	if cap(m.heap)-base < len(template) {
		m.heap = grown(m.heap, len(template))
	}
	m.heap = m.heap[:base+len(template)]
	built := m.heap[base:][:len(template)]
	for i, c := range template {
		switch c.tag() {
		case slotTag:
			c = env[c.index()]
		case freshTag:
			env[c.index()] = cell(base + i)
			c = cell(base + i)
		case voidTag:
			c = cell(base + i)
		case innerTag:
			c = tagged(structTag, base+i+c.index())
		}
		built[i] = c
	}
	return base
}

// term returns the term for one of the roots of a template that was built at base.
func (m *Machine) term(root cell, base int, env []cell) cell {
	switch root.tag() {
	case slotTag:
		return env[root.index()]
	case freshTag:
		env[root.index()] = m.newVariable()
		return env[root.index()]
	case voidTag:
		return m.newVariable()
	case innerTag:
		return tagged(structTag, base+root.index())
	}
	return root
}

// load builds terms for a built-in. They are good until the next load.
func (m *Machine) load(t *terms, env []cell) []cell {
	if len(m.operands) < len(t.roots) {
		m.operands = make([]cell, 2*len(t.roots))
	}
	operands := m.operands[:len(t.roots)]
	m.fill(operands, t, env)
	return operands
}

func (m *Machine) fill(to []cell, t *terms, env []cell) {
	base := len(m.heap)
	if len(t.template) > 0 {
		m.build(t.template, env)
	}
	for i, root := range t.roots {
		to[i] = m.term(root, base, env)
	}
}
