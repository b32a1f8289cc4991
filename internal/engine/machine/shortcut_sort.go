package machine

import "slices"

// A sorting says how a shortcut sorts. Items with equal keys keep their order.
type sorting struct {
	// key is the number of the argument to sort by, or 0 for the whole item.
	key int
	// pairs says that each item must be Key-Value.
	pairs bool
	// unique keeps only the first of the items with equal keys.
	descending, unique bool
}

// A keyed is an item of a list with its key. Both are dereferenced.
type keyed struct{ key, item cell }

const pairSymbol = cell(symbolTag)<<tagShift | 2<<nameBits | (firstOperatorName + cell(subtract))

// sorter returns sort/2, msort/2 or keysort/2.
func sorter(how sorting) shortcut {
	return func(m *Machine, roots []cell, built int) (ok, done bool) { return m.sort(how, roots, built) }
}

// sortBy is sort/4.
func (m *Machine) sortBy(roots []cell, built int) (ok, done bool) {
	key := m.input(roots[0], built)
	order := m.input(roots[1], built)
	if !key.isInt() || key.int() < 0 || key.int() > maxArity || !order.isSymbol() {
		return false, false
	}
	name := m.names.text(order.name())
	how := sorting{key: int(key.int()), descending: name == "@>" || name == "@>=", unique: name == "@<" || name == "@>"}
	if !how.descending && !how.unique && name != "@=<" {
		return false, false
	}
	return m.sort(how, roots[2:], built)
}

// sort unifies the second root with the first, a short list, in order.
func (m *Machine) sort(how sorting, roots []cell, built int) (ok, done bool) {
	if !m.loadKeyed(m.input(roots[0], built), how) {
		return false, false
	}
	length := len(m.keyed)
	m.keyed = slices.Grow(m.keyed, length/2)
	entries := m.keyed[:length]
	m.mergeSort(entries, m.keyed[length:length+length/2], how.descending)
	m.items = m.items[:0]
	for i, entry := range entries {
		if !how.unique || i == 0 || m.order(entries[i-1].key, entry.key) != 0 {
			m.items = append(m.items, entry.item)
		}
	}
	m.spend(int64(length))
	return m.output(roots[1], built, m.newList(m.items, emptyList)), true
}

// loadKeyed puts the items of a dereferenced list in m.keyed, if it is short and each has a key.
func (m *Machine) loadKeyed(list cell, how sorting) bool {
	heap := m.heap
	m.keyed = m.keyed[:0]
	for ; list.isStruct() && heap[list.index()] == consSymbol && len(m.keyed) < maxShortcutItems; list = deref(heap, heap[list.index()+2]) {
		item := deref(heap, heap[list.index()+1])
		key := item
		if how.key > 0 {
			if !item.isStruct() || m.isBig(item) || m.root(item).arity() < how.key || how.pairs && m.root(item) != pairSymbol {
				return false
			}
			key = deref(heap, heap[item.index()+how.key])
		}
		m.keyed = append(m.keyed, keyed{key, item})
	}
	return list == emptyList
}

// follows reports whether key a must come after key b.
func (m *Machine) follows(a, b cell, descending bool) bool {
	if descending {
		a, b = b, a
	}
	if a.isInt() && b.isInt() {
		return a.int() > b.int()
	}
	return m.order(a, b) > 0
}

// mergeSort needs spare room for half of the entries.
func (m *Machine) mergeSort(entries, spare []keyed, descending bool) {
	const few = 6
	if len(entries) <= few {
		for i := 1; i < len(entries); i++ {
			for j := i; j > 0 && m.follows(entries[j-1].key, entries[j].key, descending); j-- {
				entries[j-1], entries[j] = entries[j], entries[j-1]
			}
		}
		return
	}
	half := len(entries) / 2
	m.mergeSort(entries[:half], spare, descending)
	m.mergeSort(entries[half:], spare, descending)
	if !m.follows(entries[half-1].key, entries[half].key, descending) {
		return
	}
	left := spare[:copy(spare, entries[:half])]
	for to, next, right := 0, 0, half; next < len(left); to++ {
		if right < len(entries) && m.follows(left[next].key, entries[right].key, descending) {
			entries[to] = entries[right]
			right++
		} else {
			entries[to] = left[next]
			next++
		}
	}
}
