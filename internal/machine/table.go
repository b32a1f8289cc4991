package machine

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/fuzzpe/fuzzpe/internal/core"
	"github.com/fuzzpe/fuzzpe/internal/truth"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A procedure is what a call refers to. Its table is made by the first call.
type procedure struct {
	symbol ast.Symbol
	table  atomic.Pointer[table]
	once   sync.Once
}

// rows are compiled rules, in the order in which they are tried.
type rows struct {
	sources []*core.Rule
	// rules is nil for a ground fact, which is only its arguments and its degree.
	rules   []*rule
	cells   []cell
	degrees []truth.Degree
}

// A table holds the rules that a call may match, and selects among them.
type table struct {
	rows
	arity uint32
	// slots is room for any rule, and for another that is tried ahead of time.
	slots uint32
	// unknown is the call's symbol if it matches no predicate, not even a dynamic one.
	unknown     *ast.Symbol
	weak, large bool
	// nearness is the similarity of each row's predicate. It is nil if all are the call's own.
	nearness []truth.Degree
	columns  []column

	// A small table has sets of rows: all of them, and the simple rules, which need
	// no similarity, occurs check or bound. The columns whose keys are just the
	// roots of arguments are chained from first; narrows says that there are others.
	all, simple uint32
	first       *column
	narrows     bool

	// A large table has the key of each row in each column, and indexes.
	keys    []cell
	indexes atomic.Pointer[[]*index]
	mutex   sync.Mutex
}

const (
	// smallTable is the most rows that are selected by bit sets.
	smallTable = 16
	// maxColumns bounds the work of a call, and lets a set of columns be a word.
	maxColumns = 32
	// maxColumnDepth bounds how far inside an argument a column may lie.
	maxColumnDepth = 6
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
	cases  []keyCase
	others uint32
	next   *column
	// open counts the rows with anyKey. varied says that the rest do not all have one key.
	open   int
	varied bool
}

type keyCase struct {
	key  cell
	rows uint32
}

func (im *image) key(root cell) cell {
	if root.isSymbol() && int(root.name()) < len(im.classes) {
		return symbolCell(im.classes[root.name()], root.arity())
	}
	if root == negativeZero {
		return floatZero
	}
	return root
}

func (p *procedure) build(im *image) *table {
	p.once.Do(func() {
		t := &table{arity: uint32(p.symbol.Arity), slots: uint32(p.symbol.Arity), weak: im.source.Similarity != nil}
		t.gather(im, p.symbol)
		for _, r := range t.rules {
			if r != nil {
				t.slots = max(t.slots, 2*r.slots)
			}
		}
		if t.large = len(t.rules) > smallTable; len(t.rules) > 1 {
			t.findColumns(im)
		}
		if t.indexes.Store(new([]*index)); !t.large {
			t.findSets(im.source.Flags.OccursCheck)
		}
		p.table.Store(t)
	})
	return p.table.Load()
}

func (t *table) findSets(occursCheck bool) {
	for row, r := range t.rules {
		if t.all |= 1 << row; r != nil && !t.weak && !occursCheck && !r.doomed && (r.keeps&quiet != 0 || r.guards == nil) {
			t.simple |= 1 << row
		}
	}
	for i := range slices.Backward(t.columns) {
		if c := &t.columns[i]; t.weak || c.within != anyKey {
			t.narrows = true
		} else {
			c.next, t.first = t.first, c
		}
	}
}

// gather takes the rows of the symbol's own predicate, then those of all similar
// ones in textual order.
func (t *table) gather(im *image, symbol ast.Symbol) {
	type origin struct {
		*rows
		row      int
		nearness truth.Degree
	}
	var similar []origin
	matching := im.source.Matching(symbol)
	if len(matching) == 0 {
		t.unknown = &symbol
	}
	for _, pred := range matching {
		if pred.Symbol == symbol {
			t.rows = *im.rows[pred]
			continue
		}
		nearness, _ := im.source.Similarity.Between(symbol, pred.Symbol)
		for row := range pred.Rules {
			similar = append(similar, origin{im.rows[pred], row, nearness})
		}
	}
	if similar == nil {
		return
	}
	slices.SortFunc(similar, func(a, b origin) int { return a.sources[a.row].Number - b.sources[b.row].Number })
	t.rows = rows{slices.Clone(t.sources), slices.Clone(t.rules), slices.Clone(t.cells), slices.Clone(t.degrees)}
	t.nearness = slices.Repeat([]truth.Degree{im.source.Lattice.Top}, len(t.rules))
	for _, o := range similar {
		t.sources, t.rules = append(t.sources, o.sources[o.row]), append(t.rules, o.rules[o.row])
		t.cells, t.degrees = append(t.cells, o.cells[o.row*int(t.arity):][:t.arity]...), append(t.degrees, o.degrees[o.row])
		t.nearness = append(t.nearness, o.nearness)
	}
}

// A columnDraft is a column with its key in each row, and the columns inside it.
type columnDraft struct {
	column
	keys  []cell
	inner []*columnDraft
}

// findColumns takes the arguments that have keys, and the places inside them
// that tell more rows apart, the shallow ones first.
func (t *table) findColumns(im *image) {
	var drafts []*columnDraft
	for arg := 0; arg < int(t.arity) && len(drafts) < maxColumns; arg++ {
		d := &columnDraft{column: column{arg: uint32(arg)}, keys: make([]cell, len(t.rules))}
		term := func(row int) ast.Term { return ast.Args(t.sources[row].Head)[arg] }
		for row, r := range t.rules {
			if r != nil {
				d.keys[row] = im.keyOfTerm(term(row))
			} else if c := t.cells[row*int(t.arity)+arg]; c.isStruct() {
				d.keys[row] = im.key(im.ground[c.index()])
			} else {
				d.keys[row] = im.key(c)
			}
		}
		if d.survey(im, term, 0); d.open < len(t.rules) {
			drafts = append(drafts, d)
		}
	}
	for i := 0; i < len(drafts); i++ {
		for _, inner := range drafts[i].inner[:min(len(drafts[i].inner), maxColumns-len(drafts))] {
			inner.parent, drafts = uint32(i), append(drafts, inner)
		}
	}
	t.adopt(drafts)
}

func (t *table) adopt(drafts []*columnDraft) {
	if t.large {
		t.keys = make([]cell, len(t.rules)*len(drafts))
	}
	for i, d := range drafts {
		if !t.large {
			d.findCases()
		} else {
			for row, key := range d.keys {
				t.keys[row*len(drafts)+i] = key
			}
		}
		t.columns = append(t.columns, d.column)
	}
}

func (d *columnDraft) findCases() {
	for row, key := range d.keys {
		if key == anyKey {
			d.others |= 1 << row
		}
	}
	for row, key := range d.keys {
		if key == anyKey {
			continue
		}
		i := slices.IndexFunc(d.cases, func(c keyCase) bool { return c.key == key })
		if i < 0 {
			i, d.cases = len(d.cases), append(d.cases, keyCase{key, d.others})
		}
		d.cases[i].rows |= 1 << row
	}
	if zero := d.rowsFor(floatZero); zero != d.others {
		d.cases = append(d.cases, keyCase{negativeZero, zero})
	}
}

// survey counts the keys of d, and drafts the useful columns inside its
// commonest compound. The term of a row is asked for only if it is a compound.
func (d *columnDraft) survey(im *image, term func(row int) ast.Term, depth int) {
	var first, commonest cell
	compounds := map[cell]int{}
	for _, key := range d.keys {
		switch {
		case key == anyKey:
			d.open++
		case key == absentKey:
		default:
			if first == anyKey {
				first = key
			}
			d.varied = d.varied || key != first
			if key.isSymbol() && key.arity() > 0 && key.name() != bigName {
				if compounds[key]++; compounds[key] > compounds[commonest] {
					commonest = key
				}
			}
		}
	}
	if compounds[commonest] < 2 || depth == maxColumnDepth {
		return
	}
	for arg := 0; arg < min(commonest.arity(), maxColumns) && len(d.inner) < maxColumns>>depth; arg++ {
		inner := &columnDraft{column: column{arg: uint32(arg), within: commonest}, keys: make([]cell, len(d.keys))}
		innerTerm := func(row int) ast.Term { return ast.Args(term(row))[arg] }
		for row, key := range d.keys {
			if key == commonest {
				inner.keys[row] = im.keyOfTerm(innerTerm(row))
			} else if key != anyKey {
				inner.keys[row] = absentKey
			}
		}
		if inner.survey(im, innerTerm, depth+1); inner.varied || inner.inner != nil {
			d.inner = append(d.inner, inner)
		}
	}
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
