package tabling

import (
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A tableSet holds all the tables, in arrays without pointers. A table, an answer
// or a frame has the number of its row.
type tableSet struct {
	// A call's row is its predicate and its arguments.
	callRows intern.Rows
	tables   []table
	// An answer's row is its table and the values of the call's variables.
	answerRows intern.Rows
	answers    []answer
	// openAnswers files the rows of the answers that have variables.
	openAnswers intern.Trie

	frameRows    intern.Rows
	frames       []frame
	saved        []degree.Degree
	savedSources []int32
}

type table struct {
	vars, level             int32
	firstAnswer, lastAnswer int32
	firstFrame, lastFrame   int32
	// cover is the answer that binds nothing. Its degree is the threshold.
	cover int32
	// open says that some answer has variables.
	open bool
	growth
}

type answer struct {
	degree degree.Degree
	next   int32
	// vars counts the variables that it leaves open.
	vars int32
	// rises counts the times that its degree has risen.
	rises int32
	// rests says that a leap has taken it to its limit.
	rests             bool
	queued, published bool
}

// push is append that doubles, since the arrays grow large.
func push[T any](items []T, more ...T) []T {
	if len(items)+len(more) > cap(items) {
		items = slices.Grow(items, len(items)+len(more))
	}
	return append(items, more...)
}

func (e *engine) calleeOf(t int32) *predicate    { return e.predicates[e.callRows.Row(t)[0]] }
func (e *engine) callOf(t int32) []intern.Term   { return e.callRows.Row(t)[1:] }
func (e *engine) tableOf(a int32) int32          { return int32(e.answerRows.Row(a)[0]) }
func (e *engine) valuesOf(a int32) []intern.Term { return e.answerRows.Row(a)[1:] }

// tableFor returns the table of a call with live arguments.
func (e *engine) tableFor(p *predicate, args []intern.Term) int32 {
	defer e.Undo(e.StartFreezing())
	return e.frozenTable(p, args)
}

// frozenTable is the tabulation paper's Rule 2, New Subgoal: it freezes a call,
// and makes its table if there is none.
func (e *engine) frozenTable(p *predicate, args []intern.Term) int32 {
	e.row = append(e.row[:0], intern.Term(p.id))
	for _, arg := range args {
		e.row = append(e.row, e.Freeze(arg))
	}
	t, added := e.callRows.Add(e.row)
	if added {
		e.tables = push(e.tables, table{
			vars: int32(len(e.Frozen())), level: p.level,
			firstAnswer: none, lastAnswer: none, firstFrame: none, lastFrame: none, cover: none,
		})
		l := e.at(p.level)
		l.tasks = append(l.tasks, task{id: t})
		if e.fits(1) {
			e.watchCall(p, t)
		}
		e.forest.plant(t)
	}
	return t
}

// conclude is the tabulation paper's Rule 3, Value Update, for the call whose
// variables start at that cell. It returns the answer that rose, or none.
func (e *engine) conclude(cell int, degree degree.Degree) int32 {
	if e.isBottom(degree) || e.floor != nil && !e.leq(*e.floor, degree) {
		return none
	}
	vars := e.freezeAnswer(e.owner, cell)
	if vars > 0 && !e.fits(1) {
		return none
	}
	if e.tables[e.owner].open {
		general := e.covering(e.row, nil)
		if e.leq(degree, general) {
			return none
		}
		degree = e.join(degree, general)
	}
	return e.update(vars, degree)
}

// freezeAnswer puts an answer's row in e.row, and returns the number of its slots.
func (e *engine) freezeAnswer(t int32, cell int) int {
	mark := e.StartFreezing()
	e.row = append(e.row[:0], intern.Term(t))
	for i := range int(e.tables[t].vars) {
		e.row = append(e.row, e.Freeze(intern.Cell(cell+i)))
	}
	e.Undo(mark)
	return len(e.Frozen())
}

// converging is how often a degree must have risen to be taken as approaching a
// limit. From then on the least rise counts, however slow the approach. Until
// then one within the tolerance is rounding noise, which a loop might amplify.
const converging = 8

// update raises the answer in e.row to at least degree, and returns it if it rose.
func (e *engine) update(vars int, degree degree.Degree) int32 {
	t := int32(e.row[0])
	a, added := e.answerRows.Add(e.row)
	if added {
		e.addAnswer(t, a, vars, degree)
	} else if !e.rise(&e.answers[a], degree) {
		return none
	}
	answer := &e.answers[a]
	l := e.at(e.tables[t].level)
	if !l.rises {
		l.answers.push(e.rank(answer.degree), a)
	} else if !answer.queued {
		e.arrivals++
		l.answers.push(-e.arrivals, a)
	}
	answer.queued = true
	e.forest.update(a)
	if t == e.root && a == e.tables[t].cover && answer.degree == e.lattice.Top && !e.options.NoPruning {
		e.stop(errEnough)
	}
	return a
}

// mayRise reports whether an answer can gain by a derivation with that bound. One
// that approaches a limit must go all the way: a loop that only touches its own
// limit turns an error of 1e-12 in its input into one of 1e-6.
func (e *engine) mayRise(a *answer, bound degree.Degree) bool {
	return !e.leq(bound, a.degree) || a.rises >= converging && !a.rests && e.join(a.degree, bound) != a.degree
}

func (e *engine) rise(a *answer, degree degree.Degree) bool {
	joined := e.join(a.degree, degree)
	if joined == a.degree {
		return false
	}
	if !e.leq(joined, a.degree) {
		a.rests = false
	} else if a.rises < converging || a.rests {
		return false
	}
	a.rises = min(a.rises+1, 1<<30)
	if l := e.lattice; l.Finite && int(a.rises) > len(l.Samples) {
		e.stop(&ast.Diagnostic{Message: fmt.Sprintf("the order of the lattice %s has a cycle, so a degree can rise for ever; see \"fuzzpe check\"", l.Name)})
	}
	a.degree = joined
	return true
}

func (e *engine) addAnswer(t, a int32, vars int, degree degree.Degree) {
	e.answers = push(e.answers, answer{degree: degree, next: none, vars: int32(vars)})
	table := &e.tables[t]
	if table.lastAnswer == none {
		table.firstAnswer = a
	} else {
		e.answers[table.lastAnswer].next = a
	}
	table.lastAnswer = a
	if vars == int(table.vars) && isIdentity(e.valuesOf(a)) {
		table.cover = a
	}
	if vars > 0 {
		table.open = true
		e.File(&e.openAnswers, e.answerRows.Row(a), a)
	}
	e.watchAnswer(t, a)
}

func isIdentity(values []intern.Term) bool {
	for i, value := range values {
		if value != intern.Slot(i) {
			return false
		}
	}
	return true
}

// join returns the supremum of two degrees, which is old itself if that will do.
func (e *engine) join(old, other degree.Degree) degree.Degree {
	if e.reals {
		return degree.Degree{A: max(old.A, other.A)}
	}
	return e.joinInLattice(old, other)
}

func (e *engine) joinInLattice(old, other degree.Degree) degree.Degree {
	if old == other {
		return old
	}
	joined, err := e.lattice.Sup(old, other)
	if err == nil && joined != old && e.leq(joined, old) {
		// Of two spellings of one degree, keep the first.
		var reverse degree.Degree
		reverse, err = e.lattice.Sup(other, old)
		if reverse != joined {
			joined = old
		}
	}
	if err != nil {
		e.stop(&ast.Diagnostic{Message: "the least model needs a supremum that the lattice lacks: " + err.Error()})
		return old
	}
	return joined
}
