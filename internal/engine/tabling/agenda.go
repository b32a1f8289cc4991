package tabling

import "github.com/fuzzpe/fuzzpe/internal/lang/degree"

// A level holds the work of one set of mutually recursive predicates, in the
// order in which it is taken.
type level struct {
	// tasks are done first in, first out, from next on.
	tasks []task
	next  int
	// answers wait to be published: the greatest first, or the oldest if the
	// level's rules can raise a degree, so that a limit is approached in rounds.
	answers queue
	rises   bool
	// leapAt is the number of rises at which the next leap to the limit is tried.
	leapAt int32
	// deferred rules wait, last in first out, for the threshold that those
	// before them may set.
	deferred []expansion
	active   bool
}

// A task opens a new table, or wakes a frame that waits for complete tables.
type task struct {
	id    int32
	wakes bool
}

// An expansion is a rule to try on a call.
type expansion struct {
	table      int32
	clause     *clause
	similarity degree.Degree
}

// An agenda holds all the work that is left.
type agenda struct {
	levels []level
	// active has the levels that may have work, the lowest on top.
	active queue
	// arrivals counts the answers queued, for their order.
	arrivals float64
}

// at returns a level that is about to be given work.
func (a *agenda) at(number int32) *level {
	l := &a.levels[number]
	if !l.active {
		l.active = true
		a.active.push(-float64(number), number)
	}
	return l
}

// settled reports whether no table at that level or below can change any more.
func (a *agenda) settled(number int32) bool { return len(a.active) == 0 || a.active[0].id > number }

// A queue is a binary heap, the greatest key on top.
type queue []entry

type entry struct {
	key float64
	id  int32
}

func (q *queue) push(key float64, id int32) {
	heap := append(*q, entry{})
	i := len(heap) - 1
	for ; i > 0 && heap[(i-1)/2].key < key; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = entry{key, id}
	*q = heap
}

func (q *queue) pop() int32 {
	heap := *q
	top, last := heap[0], heap[len(heap)-1]
	i, size := 0, len(heap)-1
	for child := 1; child < size; child = 2*i + 1 {
		if child+1 < size && heap[child+1].key > heap[child].key {
			child++
		}
		if heap[child].key <= last.key {
			break
		}
		heap[i] = heap[child]
		i = child
	}
	heap[i] = last
	*q = heap[:size]
	return top.id
}
