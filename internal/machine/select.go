package machine

import (
	"math/bits"
	"slices"
)

// A cursor goes through the rows that a call selects.
type cursor struct {
	// row is the next one, or noRow.
	row int32
	// In a small table, set holds the rows after it.
	set uint32
	// In a large one they are found along two chains of index: that of the call's
	// keys, and that of the rows without keys. With no index, keyed counts up.
	keyed, open int32
	index       *index
}

// noRow ends a chain. It is after every row.
const noRow = 1<<31 - 1

// selection holds the keys of the call that is being resolved.
type selection struct {
	keys, keyTerms [maxColumns]cell
	// bound is the set of the columns whose keys are not anyKey.
	bound uint32
}

// keyOf finds the key of the call in column i, once it has those of the columns before.
func (m *Machine) keyOf(i int, c *column) cell {
	var t cell
	switch {
	case c.within == anyKey:
		t = m.args[c.arg]
	case m.keys[c.parent] == c.within:
		t = m.heap[m.keyTerms[c.parent].index()+1+c.arg]
	case m.keys[c.parent] == anyKey:
		return anyKey
	default:
		return absentKey
	}
	if t = m.deref(t); t.isRef() {
		return anyKey
	}
	m.keyTerms[i%maxColumns] = t
	return m.image.key(m.root(t))
}

// selectSmall returns the set of the rows of a small table that the call selects.
func (m *Machine) selectSmall(t *table) uint32 {
	set := uint32(1)<<len(t.rules) - 1
	for i := range t.columns {
		c := &t.columns[i]
		key := m.keyOf(i, c)
		if m.keys[i%maxColumns] = key; key == anyKey {
			continue
		}
		fitting := c.others
		for _, k := range c.cases {
			if k.key == key {
				fitting = k.rows
				break
			}
		}
		// The last row is as quickly tried as ruled out.
		if set &= fitting; set&(set-1) == 0 {
			break
		}
	}
	return set
}

func (m *Machine) findKeys(t *table) {
	m.bound = 0
	for i := range t.columns {
		if m.keys[i] = m.keyOf(i, &t.columns[i]); m.keys[i] != anyKey {
			m.bound |= 1 << i
		}
	}
}

// selectLarge starts c on a large table.
func (m *Machine) selectLarge(t *table, c *cursor) {
	m.findKeys(t)
	c.keyed, c.open = 0, noRow
	if c.index = t.indexFor(m.bound); c.index != nil {
		c.keyed, c.open = c.index.first[c.index.bucket(m.keys[:])], c.index.firstOpen
	}
	m.advanceLarge(t, c)
}

func (m *Machine) advance(t *table, c *cursor) {
	switch {
	case t.keys != nil:
		m.advanceLarge(t, c)
	case c.set == 0:
		c.row = noRow
	default:
		c.row = int32(bits.TrailingZeros32(c.set))
		c.set &= c.set - 1
	}
}

func (m *Machine) advanceLarge(t *table, c *cursor) {
	for {
		switch c.row = min(c.keyed, c.open); {
		case int(c.row) >= len(t.rules):
			c.row = noRow
			return
		case c.index == nil:
			c.keyed++
		case c.row == c.keyed:
			c.keyed = c.index.next[c.row]
		default:
			c.open = c.index.next[c.row]
		}
		if m.keysFit(t.keys[int(c.row)*len(t.columns):]) {
			return
		}
	}
}

func (m *Machine) keysFit(row []cell) bool {
	for bound := m.bound; bound != 0; bound &= bound - 1 {
		i := bits.TrailingZeros32(bound) % maxColumns
		if row[i] != m.keys[i] && row[i] != anyKey {
			return false
		}
	}
	return true
}

// An index chains the rows of a table by the hash of their keys in some columns.
// Rows of different keys may share a chain, since a cursor checks each row.
type index struct {
	// bound are the columns of the calls that it serves, and columns those that it hashes.
	bound, columns uint32
	shift          uint8
	// first starts the chain of each bucket, and firstOpen that of the rows that
	// have anyKey in one of the columns. next continues them all, in order.
	first, next []int32
	firstOpen   int32
}

// maxJointIndexes bounds the indexes on several columns, of which there could be
// one for each subset. Calls that come too late for one use their best column.
const maxJointIndexes = 16

func mix(hash uint64, c cell) uint64 {
	return (hash ^ hash>>29 ^ uint64(c) ^ uint64(c)>>32) * 0x9E3779B97F4A7C15
}

func (x *index) bucket(keys []cell) uint64 {
	var hash uint64
	for columns := x.columns; columns != 0; columns &= columns - 1 {
		hash = mix(hash, keys[bits.TrailingZeros32(columns)])
	}
	return hash >> x.shift
}

// indexFor returns the index for calls with keys in the bound columns, or nil.
func (t *table) indexFor(bound uint32) *index {
	if bound == 0 {
		return nil
	}
	if indexes := t.indexes.Load(); indexes != nil {
		for _, x := range *indexes {
			if x.bound == bound {
				return x
			}
		}
	}
	return t.addIndex(bound)
}

func (t *table) addIndex(bound uint32) *index {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	var indexes []*index
	if known := t.indexes.Load(); known != nil {
		indexes = *known
	}
	columns := t.columnsToHash(bound, len(indexes) < maxJointIndexes)
	if i := slices.IndexFunc(indexes, func(x *index) bool { return x.columns == columns }); i >= 0 {
		if indexes[i].bound == bound || len(indexes) >= 2*maxJointIndexes {
			return indexes[i]
		}
		shared := *indexes[i]
		indexes = append(slices.Clip(indexes), &shared)
	} else {
		indexes = append(slices.Clip(indexes), t.newIndex(columns))
	}
	added := indexes[len(indexes)-1]
	added.bound = bound
	t.indexes.Store(&indexes)
	return added
}

// columnsToHash chooses among the bound columns. A row without a key in one of
// them is looked at by every call, so only columns with few such rows are joined.
func (t *table) columnsToHash(bound uint32, joint bool) (columns uint32) {
	best, leastCost := 0, noRow
	for i, c := range t.columns {
		if bound&(1<<i) == 0 {
			continue
		}
		cost := c.open
		if !c.varied {
			cost = len(t.rules)
		}
		if cost < leastCost {
			best, leastCost = i, cost
		}
		if joint && cost*cost <= len(t.rules) {
			columns |= 1 << i
		}
	}
	return columns | 1<<best
}

func (t *table) newIndex(columns uint32) *index {
	size := bits.Len(uint(len(t.rules)))
	x := &index{
		columns: columns, shift: uint8(64 - size), firstOpen: noRow,
		first: slices.Repeat([]int32{noRow}, 1<<size), next: make([]int32, len(t.rules)),
	}
	for row := len(t.rules) - 1; row >= 0; row-- {
		keys := t.keys[row*len(t.columns):]
		chain := &x.first[x.bucket(keys)]
		for rest := columns; rest != 0; rest &= rest - 1 {
			if keys[bits.TrailingZeros32(rest)] == anyKey {
				chain = &x.firstOpen
			}
		}
		x.next[row], *chain = *chain, int32(row)
	}
	return x
}
