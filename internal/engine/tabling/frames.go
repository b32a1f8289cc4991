package tabling

import (
	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// A frame is a clause that has stopped at an operation. Its row holds the
// operation, the table that it answers, and the values of its cells.
//
// There is one frame for each row. Its registers hold, for each leaf, the
// supremum of the degrees that the leaf has had under those bindings.
type frame struct {
	next int32
	// vars counts the slots of the row; those of the call come first.
	vars int32
	// registers is where its own start in the saved ones.
	registers uint32
	// waiting says that it is among the tasks of its level.
	waiting bool
}

// keepsSources reports whether frames note which answers their degrees came from.
func (e *engine) keepsSources() bool { return e.recording || e.all.rises }

// suspend stores the running clause, going on with the numbering of variables
// that the caller started. It reports whether there is anything new to work on.
func (e *engine) suspend(o *op) (f int32, added, risen bool) {
	e.row = append(e.row[:0], intern.Term(o.id), intern.Term(e.owner))
	for i := range o.clause.cells + int(e.tables[e.owner].vars) {
		e.row = append(e.row, e.Freeze(intern.Cell(i)))
	}
	registers := e.registers[:o.clause.leaves]
	f, added = e.frameRows.Add(e.row)
	if added {
		e.frames = push(e.frames, frame{next: none, vars: int32(len(e.Frozen())), registers: uint32(len(e.saved))})
		e.saved = push(e.saved, registers...)
		if e.keepsSources() {
			e.savedSources = append(e.savedSources, e.sources...)
			e.forest.suspend()
		}
		return f, true, e.fits(2)
	}
	start := int(e.frames[f].registers)
	for i, degree := range registers {
		if joined := e.join(e.saved[start+i], degree); joined != e.saved[start+i] {
			e.saved[start+i], risen = joined, true
			if e.keepsSources() {
				e.savedSources[start+i] = e.sources[i]
			}
		}
	}
	return f, false, risen
}

// resume makes a frame the running clause, and returns its operation. The
// variables of its call are left on the stack.
func (e *engine) resume(f int32) *op {
	row := e.frameRows.Row(f)
	saved := &e.frames[f]
	o, cells := e.ops[row[0]], row[2:]
	e.owner = int32(row[1])
	e.stack = e.stack[:0]
	e.Restore(cells, int(saved.vars))
	for i := range int(saved.vars) {
		e.stack = append(e.stack, intern.Cell(len(cells)+i))
	}
	e.begin(o.clause)
	e.loadRegisters(f, o.clause)
	e.forest.resume(f)
	return o
}

func (e *engine) loadRegisters(f int32, c *clause) {
	start := e.frames[f].registers
	copy(e.registers[:c.leaves], e.saved[start:])
	if e.keepsSources() {
		copy(e.sources, e.savedSources[start:])
	}
}

// subscribe makes a frame go on with each answer that a table publishes.
func (e *engine) subscribe(t, f int32) {
	table := &e.tables[t]
	if table.lastFrame == none {
		table.firstFrame = f
	} else {
		e.frames[table.lastFrame].next = f
	}
	table.lastFrame = f
}

// publish gives an answer that is new or has risen to the frames of its table.
func (e *engine) publish(a int32, l *level) {
	answer := &e.answers[a]
	t := e.tableOf(a)
	if !answer.queued {
		return
	}
	first := !answer.published
	answer.queued = false
	answer.published = true
	if first && t == e.root && e.settles && len(l.deferred) == 0 {
		e.countFinal(answer.degree)
	}
	if l.rises && answer.rises >= max(slow, l.leapAt) {
		l.leapAt = 2 * min(answer.rises, 1<<29)
		e.leap(e.tables[t].level)
	}
	if e.answers[a].vars > 0 && !e.lattice.Total {
		e.spread(a)
	}
	// A frame that subscribes meanwhile takes the answer for itself.
	last := e.tables[t].lastFrame
	for f := e.tables[t].firstFrame; f != none && f <= last && e.err == nil; f = e.frames[f].next {
		o := e.resume(f)
		e.returnAnswer(o, a, e.stack)
	}
}

// countFinal ends the work once the first answers of the goal are final. Those
// that tie with the last are waited for, unless there may be no end to them.
func (e *engine) countFinal(degree degree.Degree) {
	if e.options.First == 0 || e.tables[e.root].open {
		return
	}
	e.finals++
	if e.finals == e.options.First {
		e.lastFinal = degree
	}
	if e.finals >= e.options.First && (e.all.builds || !e.leq(e.lastFinal, degree)) {
		e.stop(errEnough)
	}
}
