package machine

import (
	"math/bits"
	"slices"
)

// A partition divides a large table of rules by the key of one argument. Its
// parts are mostly small tables, which have quicker ways to enter a rule.
type partition struct {
	arg uint32
	// buckets holds the part for each key, by its lowest bits. others is for any other key.
	buckets [][]keyPart
	others  *table
}

type keyPart struct {
	key   cell
	table *table
}

const (
	// maxPartitioned bounds the rows of a table that is partitioned, since each part takes room.
	maxPartitioned = 4096
	// maxOpenRows bounds the rows that have no key, since every part has them all.
	maxOpenRows = 8
)

// newPartition divides t by its first argument that suits, or returns nil.
func (t *table) newPartition(im *image) *partition {
	column := slices.IndexFunc(t.columns, func(c column) bool { return c.within == anyKey && c.varied && c.open <= maxOpenRows })
	if column < 0 || !t.hasRules || t.weak || len(t.rules) > maxPartitioned {
		return nil
	}
	rowsByKey := map[cell][]int{}
	for row := range t.rules {
		key := t.keysOf(int32(row))[column]
		rowsByKey[key] = append(rowsByKey[key], row)
	}
	open := rowsByKey[anyKey]
	delete(rowsByKey, anyKey)
	p := &partition{arg: t.columns[column].arg, buckets: make([][]keyPart, 2<<bits.Len(uint(len(rowsByKey)))), others: t.part(im, open)}
	for key, keyed := range rowsByKey {
		part := t.part(im, slices.Sorted(slices.Values(slices.Concat(keyed, open))))
		p.add(key, part)
		if key == floatZero {
			p.add(negativeZero, part)
		}
	}
	return p
}

// part returns a table of some rows of t.
func (t *table) part(im *image, rows []int) *table {
	part := &table{arity: t.arity, slots: t.arity}
	for _, row := range rows {
		part.add(&t.rows, row, t.arity)
	}
	part.analyze(im)
	return part
}

func (p *partition) bucket(key cell) *[]keyPart { return &p.buckets[key&cell(len(p.buckets)-1)] }

func (p *partition) add(key cell, part *table) {
	bucket := p.bucket(key)
	*bucket = append(*bucket, keyPart{key, part})
}

// partOf returns the part of t that serves the call at env, or nil.
func (m *Machine) partOf(t *table) *table {
	if p := t.partition; p != nil {
		if arg := m.deref(*m.slot(p.arg)); !arg.isRef() {
			return p.partFor(m.root(arg))
		}
	}
	return nil
}

func (p *partition) partFor(key cell) *table {
	for _, part := range *p.bucket(key) {
		if part.key == key {
			return part.table
		}
	}
	return p.others
}
