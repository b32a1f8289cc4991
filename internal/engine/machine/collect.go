package machine

import (
	"math/bits"
	"sort"
)

// A collector slides the live cells of the heap down. That keeps their order, on
// which choice points and the ages of variables depend.
//
// What survives a collection is old, and most collections leave the old cells
// alone. Only a binding can make one of them refer to a young cell, and the trail
// has all the bindings since the last collection.
//
// Slots are scanned without knowing which are set. That is safe because every
// cell says what it is: a stale address is dropped unless it happens to be that
// of a term, which is then kept a little longer.
type collector struct {
	heap []cell
	// floor is the end of the cells that are left alone, and firstDead the first garbage after it.
	floor, firstDead int
	// marks has a bit for each live cell, and before counts those before each word.
	marks  []uint64
	before []uint32
	todo   []cell
}

// collectGarbage collects the heap from floor on. It may run where all terms in
// use are the arguments at env, or in slots that a frame or a choice point keeps.
func (m *Machine) collectGarbage(floor int, arity uint32) {
	gc := &m.collector
	gc.start(m.heap, floor)
	roots := [][]cell{m.slots[m.env:][:arity], m.slots[:m.freeSlots()]}
	for i := range m.vars {
		gc.mark(m.queryVariable(i))
	}
	for _, cells := range roots {
		for i, c := range cells {
			if gc.isStale(c) {
				cells[i] = 0
			}
			gc.mark(cells[i])
		}
	}
	for _, variable := range m.trail {
		if int(variable) < floor {
			gc.mark(m.heap[variable])
		}
	}
	gc.count()
	for _, cells := range roots {
		for i, c := range cells {
			cells[i] = gc.moved(c)
		}
	}
	m.sweepTrail()
	m.heap, gc.heap = gc.slide(), nil
	m.old = len(m.heap)
}

// sweepTrail keeps the bindings of the live variables that are older than the
// choice point that would undo them. It also updates the values of old variables.
func (m *Machine) sweepTrail() {
	gc, kept := &m.collector, m.trail[:0]
	for i := range m.choices {
		c, end := &m.choices[i], len(m.trail)
		if i+1 < len(m.choices) {
			end = m.choices[i+1].trail
		}
		bindings := m.trail[c.trail:end]
		c.trail = len(kept)
		for _, variable := range bindings {
			switch at := int(variable); {
			case at < gc.floor:
				gc.heap[at] = gc.moved(gc.heap[at])
				if at < c.heap {
					kept = append(kept, variable)
				}
			case at < c.heap && gc.isMarked(at):
				kept = append(kept, uint32(gc.address(at)))
			}
		}
		if c.heap > gc.floor {
			c.heap = gc.address(c.heap)
		}
	}
	m.trail = kept
}

func (gc *collector) start(heap []cell, floor int) {
	words := len(heap)/64 + 1
	if cap(gc.marks) < words {
		gc.marks = make([]uint64, words, 2*words)
		gc.before = make([]uint32, words, 2*words)
	}
	gc.heap = heap
	gc.floor = floor
	gc.marks = gc.marks[:words]
	gc.before = gc.before[:words]
	clear(gc.marks[floor/64:])
}

func (gc *collector) movable(c cell) bool { return c.tag() <= structTag && c.index() >= gc.floor }

func (gc *collector) isStale(c cell) bool {
	if !gc.movable(c) {
		return false
	}
	if c.index() >= len(gc.heap) {
		return true
	}
	target := gc.heap[c.index()]
	return c.isStruct() != (target.isSymbol() && target.arity() > 0)
}

func (gc *collector) isMarked(at int) bool { return gc.marks[uint(at)/64]&(1<<(uint(at)%64)) != 0 }

// mark marks all that a term reaches. A variable inside a compound can be live
// when the compound is not. The first argument is followed first, so a list
// takes no room in todo.
func (gc *collector) mark(c cell) {
	heap, marks := gc.heap, gc.marks
	for {
		at := c.index()
		switch {
		case !gc.movable(c) || gc.isMarked(at):
			if len(gc.todo) == 0 {
				return
			}
			c = pop(&gc.todo)
		case c.isRef():
			marks[uint(at)/64] |= 1 << (uint(at) % 64)
			c = heap[at]
		default:
			last := at + heap[at].arity()
			markRange(marks, uint(at), uint(last))
			c = 0
			for arg := last; arg > at; arg-- {
				if gc.movable(heap[arg]) {
					if c != 0 {
						gc.todo = append(gc.todo, c)
					}
					c = heap[arg]
				}
			}
		}
	}
}

// markRange marks the cells from first to last.
func markRange(marks []uint64, first, last uint) {
	const all = ^uint64(0)
	word, mask := first/64, all<<(first%64)
	for ; word < last/64; word, mask = word+1, all {
		marks[word] |= mask
	}
	marks[word] |= mask & (all >> (63 - last%64))
}

func (gc *collector) count() {
	live := uint32(0)
	for i := gc.floor / 64; i < len(gc.marks); i++ {
		gc.before[i] = live
		live += uint32(bits.OnesCount64(gc.marks[i]))
	}
	gc.firstDead = gc.floor + sort.Search(len(gc.heap)-gc.floor, func(i int) bool { return gc.address(gc.floor+i+1) <= gc.floor+i })
}

// address returns where the first live cell from an address on is going.
func (gc *collector) address(at int) int {
	word, bit := uint(at)/64, uint(at)%64
	return gc.floor + int(gc.before[word]) + bits.OnesCount64(gc.marks[word]&(1<<bit-1))
}

func (gc *collector) moves(c cell) bool { return c.tag() <= structTag && c.index() >= gc.firstDead }

func (gc *collector) moved(c cell) cell {
	if gc.moves(c) {
		return tagged(c.tag(), gc.address(c.index()))
	}
	return c
}

func (gc *collector) slide() []cell {
	heap, to := gc.heap, gc.firstDead
	for at := gc.floor; at < to; at++ {
		if gc.moves(heap[at]) {
			heap[at] = gc.moved(heap[at])
		}
	}
	for i := to / 64; i < len(gc.marks); i++ {
		for word := gc.marks[i]; word != 0; word &= word - 1 {
			if from := i*64 + bits.TrailingZeros64(word); from > gc.firstDead {
				heap[to] = gc.moved(heap[from])
				to++
			}
		}
	}
	return heap[:to]
}
