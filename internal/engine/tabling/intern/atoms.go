package intern

import (
	"hash/maphash"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An atomTable is an open-addressed map from names to constants. Unlike Go's map
// it lets the stages of many lookups overlap: with a million facts, each stage is
// a wait for memory.
type atomTable struct {
	seed    maphash.Seed
	entries []atomEntry
	size    int

	batch []wantedAtom
}

// An atomEntry is empty if its hash is 0.
type atomEntry struct {
	key  atomKey
	hash uint32
	term Term
}

// An atomKey is the start of a name, and then its length or, if it does not fit,
// one more than fits. Most names are compared without a look elsewhere.
type atomKey [16]byte

const keyLength = len(atomKey{}) - 1

func keyOf(name string) (key atomKey) {
	copy(key[:], name)
	key[keyLength] = byte(min(len(name), keyLength+1))
	return key
}

// A wantedAtom is a lookup under way.
type wantedAtom struct {
	name string
	hash uint32
	term Term
}

func newAtomTable() atomTable {
	return atomTable{seed: maphash.MakeSeed(), entries: make([]atomEntry, 16)}
}

func (t *atomTable) hash(name string) uint32 { return uint32(maphash.String(t.seed, name)) | 1<<31 }

// entry returns the one with that name, or else the empty one where it belongs.
func (d *dictionary) entry(name string, hash uint32) *atomEntry {
	mask := uint32(len(d.atoms.entries) - 1)
	key := keyOf(name)
	for i := hash & mask; ; i = (i + 1) & mask {
		entry := &d.atoms.entries[i]
		if entry.hash == 0 || entry.hash == hash && entry.key == key && (len(name) <= keyLength || d.symbol(entry.term, 0).Name == name) {
			return entry
		}
	}
}

func (t *atomTable) grow() {
	old := t.entries
	t.entries = make([]atomEntry, 2*len(old))
	mask := uint32(len(t.entries) - 1)
	for _, entry := range old {
		if entry.hash == 0 {
			continue
		}
		i := entry.hash & mask
		for t.entries[i].hash != 0 {
			i = (i + 1) & mask
		}
		t.entries[i] = entry
	}
}

// atom stores the atom with that name. boxed, if not nil, is it as a term already.
func (d *dictionary) atom(name string, hash uint32, boxed ast.Term) Term {
	entry := d.entry(name, hash)
	if entry.hash != 0 {
		return entry.term
	}
	if boxed == nil {
		boxed = ast.Atom(name)
	}
	stored := d.add(boxed, traits{loose: !d.similar.Rigid(ast.Symbol{Name: name})})
	*entry = atomEntry{keyOf(name), hash, stored}
	d.atoms.size++
	if 4*d.atoms.size > 3*len(d.atoms.entries) {
		d.atoms.grow()
	}
	return stored
}

func (d *dictionary) functor(name string) Term { return d.atom(name, d.atoms.hash(name), nil) }

// ImportAll appends the stored forms of terms. It is quicker than one at a time.
func (d *dictionary) ImportAll(stored []Term, terms []ast.Term) []Term {
	table := &d.atoms
	table.batch = table.batch[:0]
	for _, t := range terms {
		name, _ := t.(ast.Atom)
		table.batch = append(table.batch, wantedAtom{name: string(name)})
	}
	for i := range table.batch {
		table.batch[i].hash = table.hash(table.batch[i].name)
	}
	for i := range table.batch {
		// This read only brings the entry into the cache.
		table.batch[i].term = table.entries[table.batch[i].hash&uint32(len(table.entries)-1)].term
	}
	for i, t := range terms {
		if _, isAtom := t.(ast.Atom); isAtom {
			stored = append(stored, d.atom(table.batch[i].name, table.batch[i].hash, t))
		} else {
			stored = append(stored, d.Import(t))
		}
	}
	return stored
}
