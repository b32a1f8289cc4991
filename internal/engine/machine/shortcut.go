package machine

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A shortcut runs the common cases of a built-in on cells. Its arguments are the
// roots of [terms] whose template is at built. For any other case, and for every
// error, it binds nothing and leaves the call to the table of built-ins.
type shortcut func(m *Machine, roots []cell, built int) (ok, done bool)

// maxShortcutArity bounds the compounds that a shortcut builds or lists without a charge.
const maxShortcutArity = 256

// maxShortcutItems does so for the lists that it sorts or spells, and the terms that it walks.
const maxShortcutItems = 4096

func shortcutFor(symbol ast.Symbol) shortcut {
	switch symbol.String() {
	case "arg/3":
		return (*Machine).arg
	case "functor/3":
		return (*Machine).functor
	case "=../2":
		return (*Machine).univ
	case "copy_term/2":
		return (*Machine).copy
	case "compare/3":
		return (*Machine).compareTerms
	case "term_variables/2":
		return (*Machine).termVariables
	case "sort/2":
		return sorter(sorting{unique: true})
	case "msort/2":
		return sorter(sorting{})
	case "keysort/2":
		return sorter(sorting{key: 1, pairs: true})
	case "sort/4":
		return (*Machine).sortBy
	case "atom_codes/2":
		return (*Machine).atomCodes
	case "atom_chars/2":
		return (*Machine).atomChars
	}
	return nil
}

//go:noinline
func withShortcut(run shortcut, args terms, general testCode) testCode {
	return func(m *Machine) bool {
		if ok, done := run(m, args.roots, m.prepare(&args)); done {
			return ok
		}
		return general(m)
	}
}

// repeatsNewVariable reports whether one root sets a slot that another reads.
func (t terms) repeatsNewVariable() bool {
	return slices.ContainsFunc(t.roots, func(root cell) bool {
		return root.tag() == freshTag && slices.Contains(t.roots, tagged(slotTag, root.index()))
	})
}

// input returns the dereferenced term for a root. A variable that is new there comes as 0, which is one too.
func (m *Machine) input(root cell, built int) cell {
	switch root.tag() {
	case slotTag:
		return m.deref(*m.slot(root.slot()))
	case innerTag:
		return tagged(structTag, built+root.index())
	case freshTag, voidTag:
		return 0
	}
	return root
}

// output unifies the term for a root with a value. A variable that is new there just takes it.
func (m *Machine) output(root cell, built int, value cell) bool {
	switch root.tag() {
	case freshTag:
		*m.slot(root.slot()) = value
		return true
	case voidTag:
		return true
	}
	trail := len(m.trail)
	return m.unify(m.input(root, built), value) && m.sound(trail)
}

func (m *Machine) arg(roots []cell, built int) (ok, done bool) {
	index := m.input(roots[0], built)
	t := m.input(roots[1], built)
	if !index.isInt() || !t.isStruct() || m.isBig(t) {
		return false, false
	}
	i := index.int()
	return 1 <= i && i <= int64(m.heap[t.index()].arity()) && m.output(roots[2], built, m.heap[t.index()+int(i)]), true
}

// takingArgument is arg/3 as a loop over a compound has it: from two slots to a new variable.
//
//go:noinline
func takingArgument(roots []cell, general testCode) testCode {
	index, term, result := roots[0], roots[1], roots[2]
	if index.tag() != slotTag || term.tag() != slotTag || result.tag() != freshTag {
		return general
	}
	return func(m *Machine) bool {
		i := m.deref(*m.slot(index.slot()))
		t := m.deref(*m.slot(term.slot()))
		if !t.isStruct() || m.isBig(t) || i < intCell(1) || i > intCell(int64(m.heap[t.index()].arity())) {
			return general(m)
		}
		*m.slot(result.slot()) = m.heap[t.index()+i.index()]
		return true
	}
}

// nameAndArity takes apart a term that is no variable.
func (m *Machine) nameAndArity(t cell) (name cell, arity int) {
	if !t.isStruct() || m.isBig(t) {
		return t, 0
	}
	symbol := m.heap[t.index()]
	return symbolCell(symbol.name(), 0), symbol.arity()
}

func (m *Machine) functor(roots []cell, built int) (ok, done bool) {
	if t := m.input(roots[0], built); !t.isRef() {
		name, arity := m.nameAndArity(t)
		return m.output(roots[1], built, name) && m.output(roots[2], built, intCell(int64(arity))), true
	}
	name := m.input(roots[1], built)
	arity := m.input(roots[2], built)
	if !name.isSymbol() || !arity.isInt() || arity.int() < 0 || arity.int() > maxShortcutArity {
		return false, false
	}
	if arity.int() == 0 {
		return m.output(roots[0], built, name), true
	}
	at := len(m.heap)
	m.heap = append(m.heap, symbolCell(name.name(), int(arity.int())))
	for range arity.int() {
		m.newVariable()
	}
	return m.output(roots[0], built, tagged(structTag, at)), true
}

func (m *Machine) univ(roots []cell, built int) (ok, done bool) {
	if t := m.input(roots[0], built); !t.isRef() {
		name, arity := m.nameAndArity(t)
		if arity > maxShortcutArity {
			return false, false
		}
		m.todo = append(m.todo[:0], name)
		if arity > 0 {
			m.todo = append(m.todo, m.arguments(t)...)
		}
		return m.output(roots[1], built, m.newList(m.todo, emptyList)), true
	}
	list := m.input(roots[1], built)
	length, rest := m.skip(list)
	if rest != emptyList || length < 2 || length > maxShortcutArity {
		return false, false
	}
	name := m.deref(m.heap[list.index()+1])
	if !name.isSymbol() {
		return false, false
	}
	at := len(m.heap)
	m.heap = append(m.heap, symbolCell(name.name(), length-1))
	for range length - 1 {
		list = m.deref(m.heap[list.index()+2])
		m.heap = append(m.heap, m.deref(m.heap[list.index()+1]))
	}
	return m.output(roots[0], built, tagged(structTag, at)), true
}

// copy is copy_term/2.
func (m *Machine) copy(roots []cell, built int) (ok, done bool) {
	t := m.input(roots[0], built)
	if t == 0 {
		return false, false
	}
	copied, err := m.copyTerm(t)
	m.fault = err
	return err == nil && m.output(roots[1], built, copied), true
}

// termVariables is term_variables/2 of a small term with few variables.
func (m *Machine) termVariables(roots []cell, built int) (ok, done bool) {
	const maxVariables = 32
	t := m.input(roots[0], built)
	if t == 0 {
		return false, false
	}
	m.items = m.items[:0]
	m.todo = append(m.todo[:0], t)
	for room := maxShortcutItems; len(m.todo) > 0; {
		switch c := m.deref(pop(&m.todo)); {
		case c.isRef() && !slices.Contains(m.items, c):
			m.items = append(m.items, c)
		case c.isStruct() && c.index() >= len(m.image.ground):
			args := m.arguments(c)
			room -= len(args)
			if room < 0 {
				return false, false
			}
			for _, arg := range slices.Backward(args) {
				if arg.tag() <= structTag {
					m.todo = append(m.todo, arg)
				}
			}
		}
		if len(m.items) > maxVariables {
			return false, false
		}
	}
	m.spend(builtinWork)
	return m.output(roots[1], built, m.newList(m.items, emptyList)), true
}

// compareTerms is compare/3.
func (m *Machine) compareTerms(roots []cell, built int) (ok, done bool) {
	wanted := m.input(roots[0], built)
	a := m.input(roots[1], built)
	b := m.input(roots[2], built)
	isOrder := wanted.isSymbol() && lessName <= wanted.name() && wanted.name() <= greaterName
	if a == 0 || b == 0 || !wanted.isRef() && !isOrder {
		return false, false
	}
	return m.output(roots[0], built, symbolCell(uint32(equalName+m.order(a, b)), 0)), true
}

// solverFor returns the code of a built-in that may have several solutions, with its shortcut.
func solverFor(symbol ast.Symbol) solver {
	entry, _ := builtin.Find[cell](symbol)
	general := func(m *Machine, args []cell) (ok, more bool, err error) {
		m.spend(builtinWork)
		return entry.Solutions(m.store(), args, &m.candidate)
	}
	switch builtin.Public(symbol).Name {
	case "between":
		return counting(general)
	case "length":
		return measuring(general)
	}
	return general
}

// counting is between/3 from one small integer to another.
//
//go:noinline
func counting(general solver) solver {
	return func(m *Machine, args []cell) (ok, more bool, err error) {
		low := m.deref(args[0])
		high := m.deref(args[1])
		variable := m.deref(args[2])
		if !low.isInt() || !high.isInt() || !variable.isRef() || low.int() > high.int() {
			return general(m, args)
		}
		n := low.int() + m.candidate[0]
		m.candidate[0]++
		m.bind(variable, intCell(n))
		return true, n < high.int(), nil
	}
}

// measuring is length/2 of a proper list.
//
//go:noinline
func measuring(general solver) solver {
	return func(m *Machine, args []cell) (ok, more bool, err error) {
		length, rest := m.skip(args[0])
		wanted := m.deref(args[1])
		if rest != emptyList || !wanted.isRef() && (!wanted.isInt() || wanted.int() < 0) {
			return general(m, args)
		}
		m.spend(int64(length))
		return m.unify(wanted, intCell(int64(length))), false, nil
	}
}
