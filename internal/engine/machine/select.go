package machine

import "math/bits"

// A cursor goes through the rows that a call selects.
type cursor struct {
	// set holds the next rows, counted from base. It is empty only at the end.
	set  uint32
	base int32
	// In a large table, further rows are found along two chains of index: that of
	// the call's keys, and that of the rows without keys. With no index, keyed counts up.
	keyed, open int32
	index       *index
}

const (
	// noRow ends a chain. It is after every row.
	noRow = 1<<31 - 1
	// window is the number of rows that a cursor's set can hold.
	window = 32
)

func (c *cursor) peek() int32 { return c.base + int32(bits.TrailingZeros32(c.set)) }

// take returns the next row. In a large table, an empty set must then be refilled.
func (c *cursor) take() int32 {
	row := c.peek()
	c.set &= c.set - 1
	return row
}

// selection holds the keys of the call that is being resolved, and the terms that
// they are the keys of.
type selection struct {
	keys, keyTerms [maxColumns]cell
	// prefetched is never read. It keeps the loads of [Machine.prefetch] in the code.
	prefetched uint64
}

func (c *column) rowsFor(key cell) uint32 {
	cases := c.cases
	if c.buckets != nil {
		cases = c.buckets[bucketOf(key)]
	}
	for _, k := range cases {
		if k.key == key {
			return k.rows
		}
	}
	return c.others
}

// findKeys finds the keys of the call, and returns the columns where it has one.
func (m *Machine) findKeys(t *table) (bound uint32) {
	bound, _ = m.scanColumns(t, 0)
	return bound
}

// scanColumns is findKeys. In a small table it also narrows a set of rows to those
// that the keys select, and stops when at most one is left.
func (m *Machine) scanColumns(t *table, set uint32) (bound, selected uint32) {
	heap := m.heap
	columns := t.columns[:min(len(t.columns), maxColumns)]
	for i := range columns {
		c, key := &columns[i], absentKey
		switch parent := c.parent % maxColumns; {
		case c.within == anyKey:
			key = deref(heap, *m.slot(c.arg))
		case m.keys[parent] == c.within:
			key = deref(heap, heap[m.keyTerms[parent].index()+1+int(c.arg)])
		case m.keys[parent] == anyKey:
			key = anyKey
		}
		if key.isRef() {
			m.keys[i] = anyKey
			continue
		}
		if key.isStruct() {
			m.keyTerms[i], key = key, heap[key.index()]
		}
		if t.weak || key == negativeZero {
			key = m.image.key(key)
		}
		m.keys[i], bound = key, bound|1<<(i%maxColumns)
		if set != 0 {
			set &= c.rowsFor(key)
			if set&(set-1) == 0 {
				break
			}
		}
	}
	return bound, set
}

// selectLarge starts c on a large table.
func (m *Machine) selectLarge(t *table, c *cursor) {
	c.keyed, c.open = 0, noRow
	if bound := m.findKeys(t); bound != 0 {
		c.index = t.indexFor(bound)
		c.keyed = c.index.first(t, m.keys[:])
		c.open = c.index.firstOpen
	}
	if row := min(c.keyed, c.open); row != noRow {
		m.prefetch(t, row)
		m.refill(t, c)
	}
}

// prefetch reads the parts of a row together, so that their waits for memory overlap.
func (m *Machine) prefetch(t *table, row int32) {
	m.prefetched = t.degrees[row].A
	if t.arity > 0 {
		m.prefetched += uint64(t.cells[int(row)*int(t.arity)])
	}
}

// refill puts the next rows of a large table in the empty set of c. The call's
// arguments must be as they were when it was made.
func (m *Machine) refill(t *table, c *cursor) {
	switch x := c.index; {
	case min(c.keyed, c.open) == noRow:
	case x == nil:
		count := min(len(t.rules)-int(c.keyed), window)
		c.base, c.set = c.keyed, uint32(uint64(1)<<count-1)
		c.keyed += window
		if int(c.keyed) >= len(t.rules) {
			c.keyed = noRow
		}
	case x.exact:
		row, set := c.keyed, uint32(0)
		for c.base = row; row-c.base < window; row = x.next[row] {
			set |= 1 << (uint(row-c.base) % window)
		}
		c.keyed, c.set = row, set
	default:
		m.refillChecking(t, m.findKeys(t), c)
	}
}

// refillChecking merges the two chains, and checks each row's keys in the bound columns.
func (m *Machine) refillChecking(t *table, bound uint32, c *cursor) {
	for {
		row := min(c.keyed, c.open)
		if c.set == 0 {
			c.base = row
		}
		if row == noRow || row-c.base >= window {
			return
		}
		if row == c.keyed {
			c.keyed = c.index.next[row]
		} else {
			c.open = c.index.next[row]
		}
		if compatible(t.keysOf(row), m.keys[:], bound) {
			c.set |= 1 << (row - c.base)
		}
	}
}

func (t *table) keysOf(row int32) []cell { return t.keys[int(row)*len(t.columns):] }

// compatible reports whether a row admits the keys of a call in some columns.
func compatible(row, keys []cell, columns uint32) bool {
	for ; columns != 0; columns &= columns - 1 {
		if i := bits.TrailingZeros32(columns); row[i] != keys[i] && row[i] != anyKey {
			return false
		}
	}
	return true
}
