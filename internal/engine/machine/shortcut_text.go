package machine

import "unicode/utf8"

// atomCodes is atom_codes/2 on a short ASCII text.
func (m *Machine) atomCodes(roots []cell, built int) (ok, done bool) {
	return m.atomText(roots, built, false)
}

// atomChars is atom_chars/2 on such a text.
func (m *Machine) atomChars(roots []cell, built int) (ok, done bool) {
	return m.atomText(roots, built, true)
}

func (m *Machine) atomText(roots []cell, built int, asChars bool) (ok, done bool) {
	atom := m.input(roots[0], built)
	if atom.isRef() {
		if !m.loadText(m.input(roots[1], built), asChars) {
			return false, false
		}
		m.spend(int64(len(m.text)))
		return m.output(roots[0], built, symbolCell(m.names.idOfBytes(m.text), 0)), true
	}
	if !atom.isSymbol() {
		return false, false
	}
	name := m.names.text(atom.name())
	m.items = m.items[:0]
	for i := range len(name) {
		if name[i] >= utf8.RuneSelf || i == maxShortcutItems {
			return false, false
		}
		character := intCell(int64(name[i]))
		if asChars {
			character = symbolCell(m.names.id(name[i:i+1]), 0)
		}
		m.items = append(m.items, character)
	}
	return m.output(roots[1], built, m.newList(m.items, emptyList)), true
}

// loadText puts in m.text what a dereferenced list spells, if that is short and ASCII.
func (m *Machine) loadText(list cell, asChars bool) bool {
	heap := m.heap
	m.text = m.text[:0]
	for ; list.isStruct() && heap[list.index()] == consSymbol && len(m.text) < maxShortcutItems; list = deref(heap, heap[list.index()+2]) {
		switch c := deref(heap, heap[list.index()+1]); {
		case !asChars && intCell(0) <= c && c < intCell(utf8.RuneSelf):
			m.text = append(m.text, byte(c.int()))
		case asChars && c.isSymbol() && isASCIICharacter(m.names.text(c.name())):
			m.text = append(m.text, m.names.text(c.name())...)
		default:
			return false
		}
	}
	return list == emptyList
}

func isASCIICharacter(text string) bool { return len(text) == 1 && text[0] < utf8.RuneSelf }
