package machine

func (m *Machine) deref(c cell) cell { return deref(m.heap, c) }

func deref(heap []cell, c cell) cell {
	for c.isRef() {
		bound := heap[c]
		if bound == c {
			break
		}
		c = bound
	}
	return c
}

// bind binds an unbound variable. Every binding is trailed, so that a head or a
// test can be undone without a choice point; the collector drops the needless ones.
func (m *Machine) bind(variable, value cell) {
	m.heap[variable] = value
	m.trail = append(m.trail, uint32(variable))
}

// undo unbinds the variables from a point of the trail on.
func (m *Machine) undo(trail int) {
	heap := m.heap
	for _, variable := range m.trail[trail:] {
		heap[variable] = cell(variable)
	}
	m.trail = m.trail[:trail]
}

// cutHeap drops the cells from end on, which may have survived a collection.
func (m *Machine) cutHeap(end int) {
	m.heap = m.heap[:end]
	m.old = min(m.old, end)
}

func (m *Machine) newVariable() cell {
	variable := cell(len(m.heap))
	m.heap = append(m.heap, variable)
	return variable
}

func (m *Machine) newCompound(name uint32, args ...cell) cell {
	at := len(m.heap)
	m.heap = append(append(m.heap, symbolCell(name, len(args))), args...)
	return tagged(structTag, at)
}

// newList returns the list of items that ends in tail.
func (m *Machine) newList(items []cell, tail cell) cell {
	if len(items) == 0 {
		return tail
	}
	first := len(m.heap)
	m.reserveHeap(3 * len(items))
	m.heap = m.heap[:first+3*len(items)]
	heap := m.heap
	for i, item := range items {
		at := first + 3*i
		heap[at+2] = tagged(structTag, at+3)
		heap[at+1] = item
		heap[at] = consSymbol
	}
	m.heap[len(m.heap)-1] = tail
	return tagged(structTag, first)
}

// skip returns the number of items that a list starts with, and the rest, which is a list if it is cyclic.
func (m *Machine) skip(list cell) (length int, rest cell) {
	heap := m.heap
	rest = deref(heap, list)
	// A list with more items than the heap has cells is cyclic.
	for ; rest.isStruct() && heap[rest.index()] == consSymbol && length < len(heap); length++ {
		rest = deref(heap, heap[rest.index()+2])
	}
	return length, rest
}

// reserveHeap makes room for so many more cells.
func (m *Machine) reserveHeap(cells int) {
	if cap(m.heap)-len(m.heap) < cells {
		m.heap = grown(m, m.heap, cells)
	}
}

// arguments returns those of a compound, in place.
func (m *Machine) arguments(compound cell) []cell {
	at := compound.index()
	return m.heap[at+1:][:m.heap[at].arity()]
}

// root returns the symbol of a compound, and any other term as it is.
func (m *Machine) root(c cell) cell {
	if c.isStruct() {
		return m.heap[c.index()]
	}
	return c
}

// A patch is a heap cell that a traversal has overwritten, to see at no cost
// where it has been. The traversal ends with [Machine.unpatch].
type patch struct {
	at  int
	was cell
}

func (m *Machine) patch(at int, c cell) {
	m.patches = append(m.patches, patch{at, m.heap[at]})
	m.heap[at] = c
}

func (m *Machine) unpatch() {
	if len(m.patches) > pollEvery {
		m.pollSoon()
	}
	for len(m.patches) > 0 {
		p := pop(&m.patches)
		m.heap[p.at] = p.was
	}
}

func pop[T any](stack *[]T) T {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}
