package machine

import (
	"math/bits"
	"slices"
)

// An index chains the rows of a large table that have the same keys in some columns.
type index struct {
	// bound are the columns of the calls that it serves, and columns those that it hashes.
	bound, columns uint32
	// exact says that such a call selects its chain, no more and no less.
	exact bool
	// buckets is a hash table of chains, with linear probing. firstOpen starts the
	// chain of the rows that have anyKey in one of the columns. next continues them all.
	buckets   []bucket
	firstOpen int32
	next      []int32
	// hints has a bit set for each chain. Most searches for absent keys end there.
	hints []uint8
	// Where the keys of one column lie close together, as names and small integers
	// do, direct takes the place of buckets: it starts the chain of each key from least on.
	direct []int32
	least  cell
}

type bucket struct {
	// hash spares most probes a look at the keys. first is noRow in a free bucket.
	hash  uint32
	first int32
}

// maxJointIndexes bounds the indexes on several columns, of which there could be
// one for each subset. Calls that come too late for one use their best column.
const maxJointIndexes = 16

func mix(hash uint64, c cell) uint64 {
	const golden = 0x9E3779B97F4A7C15
	return (hash ^ hash>>29 ^ uint64(c) ^ uint64(c)>>32) * golden
}

func (x *index) hash(keys []cell) uint32 {
	var hash uint64
	for columns := x.columns; columns != 0; columns &= columns - 1 {
		hash = mix(hash, keys[bits.TrailingZeros32(columns)])
	}
	return uint32(hash >> 32)
}

// home is the first bucket that a hash may be in.
func (x *index) home(hash uint32) int { return int(uint64(hash) * uint64(len(x.buckets)) >> 32) }

// first returns the first row that has the given keys, or noRow.
func (x *index) first(t *table, keys []cell) int32 {
	if x.direct != nil {
		if at := keys[bits.TrailingZeros32(x.columns)] - x.least; at < cell(len(x.direct)) {
			return x.direct[at]
		}
		return noRow
	}
	hash := x.hash(keys)
	if at, bit := x.hint(keys, hash); x.hints[at]&bit == 0 {
		return noRow
	}
	return x.buckets[x.find(t, keys, hash)].first
}

// hint returns the place of the bit for some keys. Those that agree in the first
// column, as a run of calls often does, share a line of the processor's cache.
func (x *index) hint(keys []cell, hash uint32) (at int, bit uint8) {
	const line = 64
	first := uint32(mix(0, keys[bits.TrailingZeros32(x.columns)]) >> 32)
	return (x.home(first) ^ int(hash/8%line)) & (len(x.hints) - 1), 1 << (hash % 8)
}

// find returns the bucket of some keys, or the free one where they would go.
func (x *index) find(t *table, keys []cell, hash uint32) int {
	for at := x.home(hash); ; at = (at + 1) & (len(x.buckets) - 1) {
		if b := x.buckets[at]; b.first == noRow || b.hash == hash && compatible(t.keysOf(b.first), keys, x.columns) {
			return at
		}
	}
}

// indexFor returns the index for calls that have keys in the bound columns.
func (t *table) indexFor(bound uint32) *index {
	for _, x := range *t.indexes.Load() {
		if x.bound == bound {
			return x
		}
	}
	return t.addIndex(bound)
}

func (t *table) addIndex(bound uint32) *index {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	indexes := *t.indexes.Load()
	if i := slices.IndexFunc(indexes, func(x *index) bool { return x.bound == bound }); i >= 0 {
		return indexes[i]
	}
	added := index{columns: t.columnsToHash(bound, len(indexes) < maxJointIndexes)}
	built := slices.IndexFunc(indexes, func(x *index) bool { return x.columns == added.columns })
	if built >= 0 {
		added = *indexes[built]
	} else {
		added.fill(t)
	}
	added.bound, added.exact = bound, added.columns == bound && added.firstOpen == noRow
	if built < 0 || len(indexes) < 4*maxJointIndexes {
		indexes = append(slices.Clip(indexes), &added)
		t.indexes.Store(&indexes)
	}
	return &added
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
		if joint && (c.open == 0 || int64(cost)*int64(cost) <= int64(len(t.rules))) {
			columns |= 1 << i
		}
	}
	return columns | 1<<best
}

// fill chains the rows from the last to the first, so that each chain is in order.
func (x *index) fill(t *table) {
	x.next = make([]int32, len(t.rules))
	x.firstOpen = noRow
	if bits.OnesCount32(x.columns) == 1 && x.fillDirect(t, bits.TrailingZeros32(x.columns)) {
		return
	}
	x.resize(smallTable)
	used := 0
	for row := int32(len(t.rules) - 1); row >= 0; row-- {
		keys := t.keysOf(row)
		if x.isOpen(keys) {
			x.next[row], x.firstOpen = x.firstOpen, row
			continue
		}
		hash := x.hash(keys)
		b := &x.buckets[x.find(t, keys, hash)]
		x.next[row], *b = b.first, bucket{hash, row}
		if x.next[row] == noRow {
			used++
			if 2*used > len(x.buckets) {
				x.resize(2 * len(x.buckets))
			}
		}
	}
	x.hints = make([]uint8, len(x.buckets))
	for _, b := range x.buckets {
		if b.first != noRow {
			at, bit := x.hint(t.keysOf(b.first), b.hash)
			x.hints[at] |= bit
		}
	}
}

// maxSparseness bounds the entries of a direct index for each row.
const maxSparseness = 8

// fillDirect is fill for one column, unless its keys are too far apart.
func (x *index) fillDirect(t *table, column int) bool {
	rows, least, most := int32(len(t.rules)), ^cell(0), anyKey
	for row := range rows {
		if key := t.keysOf(row)[column]; key != anyKey {
			least = min(least, key)
			most = max(most, key)
		}
	}
	if most < least || most-least > maxSparseness*cell(rows) {
		return false
	}
	x.direct = slices.Repeat([]int32{noRow}, int(most-least)+1)
	x.least = least
	for row := rows - 1; row >= 0; row-- {
		first := &x.firstOpen
		if key := t.keysOf(row)[column]; key != anyKey {
			first = &x.direct[key-least]
		}
		x.next[row], *first = *first, row
	}
	return true
}

func (x *index) isOpen(keys []cell) bool {
	for columns := x.columns; columns != 0; columns &= columns - 1 {
		if keys[bits.TrailingZeros32(columns)] == anyKey {
			return true
		}
	}
	return false
}

// resize takes a power of two.
func (x *index) resize(size int) {
	old := x.buckets
	x.buckets = slices.Repeat([]bucket{{first: noRow}}, size)
	for _, b := range old {
		if b.first == noRow {
			continue
		}
		at := x.home(b.hash)
		for x.buckets[at].first != noRow {
			at = (at + 1) & (size - 1)
		}
		x.buckets[at] = b
	}
}
