package machine

// A matcher unifies a slot with one part of a head.
type matcher struct {
	kind matchKind
	slot int32
	// inner counts the matchers after this one that are for its subterms.
	inner int
	// operand is the term to unify with, or the symbol of the compound.
	operand cell
	// args read a compound that is there; template builds one that is not.
	args, template []cell
}

type matchKind uint8

const (
	matchCompound matchKind = iota
	matchOperand
	// matchBuilt builds template and unifies it; matchNothing only builds it.
	matchBuilt
	matchNothing
)

// match runs matchers, by weak unification if weak is set.
func (m *Machine) match(code []matcher, env []cell, weak bool) bool {
	for i := 0; i < len(code); i++ {
		op := &code[i]
		if op.kind != matchCompound {
			if !m.matchWhole(op, env, weak) {
				return false
			}
			continue
		}
		t := m.deref(env[op.slot])
		if t.isRef() {
			m.bind(t, tagged(structTag, m.build(op.template, env)))
			i += op.inner
			continue
		}
		if !t.isStruct() {
			return false
		}
		if symbol := m.heap[t.index()]; symbol != op.operand && !(weak && m.weakenBy(symbol, op.operand)) {
			return false
		}
		args := m.heap[t.index()+1:][:len(op.args)]
		for j, operand := range op.args {
			switch operand.tag() {
			case freshTag:
				env[operand.index()] = args[j]
				continue
			case voidTag:
				continue
			case slotTag:
				operand = env[operand.index()]
			}
			if args[j] != operand && !m.unifyAs(weak, args[j], operand) {
				return false
			}
		}
	}
	return true
}

func (m *Machine) matchWhole(op *matcher, env []cell, weak bool) bool {
	operand := op.operand
	switch {
	case op.kind == matchNothing:
		m.build(op.template, env)
		return true
	case op.kind == matchBuilt:
		operand = tagged(structTag, m.build(op.template, env))
	case operand.tag() == slotTag:
		operand = env[operand.index()]
	case operand.tag() == freshTag:
		env[operand.index()] = env[op.slot]
		return true
	case operand.tag() == voidTag:
		return true
	}
	return env[op.slot] == operand || m.unifyAs(weak, env[op.slot], operand)
}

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

// unifyRoot unifies value with root i of t. A new variable just takes the value.
func (m *Machine) unifyRoot(t *terms, i, base int, value cell, env []cell) bool {
	if root := t.roots[i]; root.tag() == freshTag {
		env[root.index()] = value
		return true
	}
	return m.unify(m.term(t.roots[i], base, env), value)
}

// load builds terms for a built-in. They are good until the next load.
func (m *Machine) load(t *terms, env []cell) []cell {
	m.operands = m.appendTerms(m.operands[:0], t, env)
	return m.operands
}

func (m *Machine) appendTerms(to []cell, t *terms, env []cell) []cell {
	base := len(m.heap)
	if len(t.template) > 0 {
		m.build(t.template, env)
	}
	for _, root := range t.roots {
		if root.tag() == slotTag {
			to = append(to, env[root.index()])
		} else {
			to = append(to, m.term(root, base, env))
		}
	}
	return to
}
