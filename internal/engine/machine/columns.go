package machine

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A key is the root of a term, with a symbol replaced by its class. Terms with
// different keys do not unify, even weakly, unless one key is anyKey.
const (
	anyKey cell = 0
	// absentKey is for a place that the term does not have.
	absentKey = cell(voidTag) << tagShift
)

// A column is a place in the heads at which some have a key.
type column struct {
	// It is argument arg of the head or, if within is a key, of the compound with
	// that key in the column parent.
	arg, parent uint32
	within      cell

	// In a small table, these are the rows that fit each key, and any other key.
	// Many cases are also in buckets, by [bucketOf].
	cases []keyCase
	// likely is the case of the last compound, which a recursion meets most often.
	likely  keyCase
	buckets *[1 << bucketBits][]keyCase
	others  uint32
	next    *column
	// open counts the rows with anyKey. varied says that the rest do not all have one key.
	open   int
	varied bool
}

type keyCase struct {
	key  cell
	rows uint32
}

const (
	maxScannedCases = 5
	bucketBits      = 5
)

// bucketOf goes by the lowest bits, which tell apart names and small integers.
func bucketOf(key cell) cell { return key % (1 << bucketBits) }

func (im *image) key(root cell) cell {
	if root.isSymbol() && int(root.name()) < len(im.classes) {
		return symbolCell(im.classes[root.name()], root.arity())
	}
	if root == negativeZero {
		return floatZero
	}
	return root
}

// A columnDraft is a column with its key in each row, and the columns inside it.
type columnDraft struct {
	column
	key   func(row int) cell
	inner []*columnDraft
}

// findColumns takes the arguments that have keys, and the places inside them
// that tell more rows apart, the shallow ones first.
func (t *table) findColumns(im *image) {
	var drafts []*columnDraft
	for arg := 0; arg < int(t.arity) && len(drafts) < maxColumns; arg++ {
		term := func(row int) ast.Term { return ast.Args(t.sources[row].Head)[arg] }
		d := &columnDraft{column: column{arg: uint32(arg)}, key: func(row int) cell {
			c := t.cells[row*int(t.arity)+arg]
			switch {
			case t.rules[row] != nil:
				return im.keyOfTerm(term(row))
			case c.isStruct():
				c = im.ground[c.index()]
			}
			return im.key(c)
		}}
		d.survey(im, len(t.rules), term, 0)
		if d.open < len(t.rules) {
			drafts = append(drafts, d)
		}
	}
	for i := 0; i < len(drafts); i++ {
		for _, inner := range drafts[i].inner[:min(len(drafts[i].inner), maxColumns-len(drafts))] {
			inner.parent = uint32(i)
			drafts = append(drafts, inner)
		}
	}
	for _, d := range drafts {
		if !t.large {
			d.findCases(len(t.rules))
		}
		t.columns = append(t.columns, d.column)
	}
	if t.large {
		t.storeKeys(drafts)
	}
}

// storeKeys keeps no copy where the keys are just the cells, as in most fact tables.
func (t *table) storeKeys(drafts []*columnDraft) {
	same := len(drafts) == int(t.arity)
	for row := 0; same && row < len(t.rules); row++ {
		for i, d := range drafts {
			same = same && d.key(row) == t.cells[row*len(drafts)+i]
		}
	}
	t.keys = t.cells
	if same {
		return
	}
	t.keys = make([]cell, 0, len(t.rules)*len(drafts))
	for row := range t.rules {
		for _, d := range drafts {
			t.keys = append(t.keys, d.key(row))
		}
	}
}

func (d *columnDraft) findCases(rows int) {
	for row := range rows {
		if d.key(row) == anyKey {
			d.others |= 1 << row
		}
	}
	for row := range rows {
		key := d.key(row)
		if key == anyKey {
			continue
		}
		i := slices.IndexFunc(d.cases, func(c keyCase) bool { return c.key == key })
		if i < 0 {
			i = len(d.cases)
			d.cases = append(d.cases, keyCase{key, d.others})
		}
		d.cases[i].rows |= 1 << row
	}
	for _, c := range d.cases {
		if c.key.isSymbol() && c.key.arity() > 0 {
			d.likely = c
		}
	}
	if zero := d.rowsFor(floatZero); zero != d.others {
		d.cases = append(d.cases, keyCase{negativeZero, zero})
	}
	if len(d.cases) > maxScannedCases {
		d.buckets = new([1 << bucketBits][]keyCase)
		for _, c := range d.cases {
			d.buckets[bucketOf(c.key)] = append(d.buckets[bucketOf(c.key)], c)
		}
	}
}

// survey counts the keys of d, and drafts the useful columns inside its
// commonest compound. The term of a row is asked for only if it is a compound.
func (d *columnDraft) survey(im *image, rows int, term func(row int) ast.Term, depth int) {
	commonest := d.countKeys(rows)
	if commonest == anyKey || depth == maxColumnDepth {
		return
	}
	for arg := range min(commonest.arity(), maxColumns>>depth) {
		innerTerm := func(row int) ast.Term { return ast.Args(term(row))[arg] }
		keys := make([]cell, rows)
		for row := range keys {
			if key := d.key(row); key == commonest {
				keys[row] = im.keyOfTerm(innerTerm(row))
			} else if key != anyKey {
				keys[row] = absentKey
			}
		}
		inner := &columnDraft{column: column{arg: uint32(arg), within: commonest}, key: func(row int) cell { return keys[row] }}
		inner.survey(im, rows, innerTerm, depth+1)
		if inner.varied || inner.inner != nil {
			d.inner = append(d.inner, inner)
		}
	}
}

// countKeys sets open and varied, and returns the commonest key of compounds, or
// anyKey if no two have the same.
func (d *columnDraft) countKeys(rows int) (commonest cell) {
	first := anyKey
	compounds := map[cell]int{anyKey: 1}
	for row := range rows {
		switch key := d.key(row); {
		case key == anyKey:
			d.open++
		case key != absentKey:
			if first == anyKey {
				first = key
			}
			d.varied = d.varied || key != first
			if key.isSymbol() && key.arity() > 0 {
				compounds[key]++
				if compounds[key] > compounds[commonest] && key.name() != bigName {
					commonest = key
				}
			}
		}
	}
	return commonest
}

// keyOfTerm returns the key of a part of a head, whose names are all known.
func (im *image) keyOfTerm(t ast.Term) cell {
	if symbol, ok := ast.SymbolOf(t); ok {
		return im.key(im.names.cell(symbol))
	}
	if _, isVar := t.(ast.Var); isVar {
		return anyKey
	}
	return im.key((&compiler{}).leaf(t).root)
}
