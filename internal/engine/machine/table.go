package machine

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A procedure is what a call refers to. Its table is made by the first call.
type procedure struct {
	symbol ast.Symbol
	table  atomic.Pointer[table]
	once   sync.Once
	// library marks the shared code of a library predicate; copied holds a copy of such code.
	library bool
	copied  *rows
}

// rows are compiled rules, in the order in which they are tried.
type rows struct {
	sources []*program.Rule
	// rules is nil for a ground fact, which is only its arguments and its degree.
	rules   []*rule
	cells   []cell
	degrees []degree.Degree
}

// add appends a row of other.
func (r *rows) add(other *rows, row int, arity uint32) {
	r.sources = append(r.sources, other.sources[row])
	r.rules = append(r.rules, other.rules[row])
	r.cells = append(r.cells, other.cells[row*int(arity):][:arity]...)
	r.degrees = append(r.degrees, other.degrees[row])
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
	// hasRules says that some row is no ground fact.
	hasRules bool
	// nearness is the similarity of each row's predicate. It is nil if all are the call's own.
	nearness []degree.Degree
	columns  []column

	// A small table has sets of rows: all of them, and the simple rules, which need
	// no similarity, occurs check or bound. The columns whose keys are just the
	// roots of arguments are chained from first; narrows says that there are others.
	all, simple uint32
	first       *column
	narrows     bool
	// loop is set if the rules search or copy a list.
	loop *listLoop

	// A large table has the key of each row in each column, and indexes.
	keys    []cell
	indexes atomic.Pointer[[]*index]
	mutex   sync.Mutex
	// partition, if there is one, serves the calls that have its key.
	partition *partition
}

const (
	// smallTable is the most rows that are selected by bit sets.
	smallTable = window
	// maxColumns bounds the work of a call, and lets a set of columns be a word.
	maxColumns = 32
	// maxColumnDepth bounds how far inside an argument a column may lie.
	maxColumnDepth = 5
)

func (p *procedure) build(im *image) *table {
	p.once.Do(func() {
		t := &table{arity: uint32(p.symbol.Arity), slots: uint32(p.symbol.Arity), weak: im.source.Similarity != nil}
		if p.copied != nil {
			t.rows = *p.copied
		} else {
			t.gather(im, p.symbol)
		}
		t.analyze(im)
		t.loop = t.findLoop(p, im)
		p.table.Store(t)
	})
	return p.table.Load()
}

// analyze works out how to select among the rows.
func (t *table) analyze(im *image) {
	for _, r := range t.rules {
		if r != nil {
			t.slots = max(t.slots, 2*r.slots)
			t.hasRules = true
		}
	}
	t.large = len(t.rules) > smallTable
	if len(t.rules) > 1 {
		t.findColumns(im)
	}
	t.indexes.Store(new([]*index))
	if t.large {
		t.partition = t.newPartition(im)
	} else {
		t.findSets(im.source.Flags.OccursCheck)
	}
}

// rule returns that of a row, or nil. A table of facts is spared the wait for memory.
func (t *table) rule(row int32) *rule {
	if !t.hasRules {
		return nil
	}
	return t.rules[row]
}

func (t *table) findSets(occursCheck bool) {
	for row, r := range t.rules {
		t.all |= 1 << row
		if r != nil && !t.weak && !occursCheck && !r.doomed && (r.keeps&quiet != 0 || r.guards == nil) {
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
		nearness degree.Degree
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
	t.nearness = slices.Repeat([]degree.Degree{im.source.Lattice.Top}, len(t.rules))
	for _, o := range similar {
		t.add(o.rows, o.row, t.arity)
		t.nearness = append(t.nearness, o.nearness)
	}
}
