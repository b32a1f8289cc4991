package machine

import (
	"errors"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// A result is an answer that findall has collected. Its copy of the template
// starts at cell at of the bag, and has addresses as if the heap started there.
type result struct {
	at     int
	term   cell
	degree degree.Degree
}

// startSearch is opSearch. The register search is the index of its choice point,
// and the frame for its answers is the first above that choice point's fence.
func (m *Machine) startSearch(in *instr) *instr {
	m.total++
	c := m.pushChoice(in.alt, m.envTop)
	c.opener, c.results = in, len(m.results)
	m.pushFrame(in.search.answer, m.envTop, exact)
	m.flags |= absorbing | lenient
	if !in.search.reports {
		m.flags |= quiet
	}
	if in.search.exact {
		m.flags |= exact
	}
	m.search, m.barrier = int32(len(m.choices)-1), m.currentBarrier()
	return in.next
}

// reports says whether the running search takes abandoned derivations as answers.
func (m *Machine) reports() bool { return m.search > 0 && m.choices[m.search].opener.search.reports }

// abandon ends a derivation that is not viable.
func (m *Machine) abandon() *instr {
	if !m.reports() {
		return nil
	}
	c := &m.choices[m.search]
	m.frame = c.frameFence + 1
	m.env = c.env
	m.envTop = c.envTop
	m.given = m.bottom
	return c.opener.search.answer
}

func (m *Machine) tooDeep() bool {
	limit := int64(m.image.source.Flags.DepthLimit)
	return limit > 0 && m.steps()-m.choices[m.search].steps > limit
}

// commit takes an answer and ends the search.
func (m *Machine) commit() {
	search := int(m.search)
	c := &m.choices[search]
	m.restoreRegisters(c)
	m.cut(barrier{search, c.owed})
}

// yield takes an answer, and ends the search only if it has no more.
func (m *Machine) yield() {
	search := int(m.search)
	m.restoreRegisters(&m.choices[search])
	if search == len(m.choices)-1 {
		m.dropChoice()
	}
}

// unwind ends the search as if it had never run.
func (m *Machine) unwind() {
	c := &m.choices[m.search]
	m.undo(c.trail)
	m.cutHeap(c.heap)
	m.commit()
}

// report is opReport. The search's choice point counts its solutions in results.
func (m *Machine) report(in *instr) *instr {
	wanted := m.load(&in.terms)[0]
	if !m.unify(wanted, m.importTerm(m.lattice.Source(m.given), nil)) {
		return nil
	}
	m.choices[m.search].results = solved
	m.yield()
	return m.give(m.top)
}

// solved marks the choice point of a truth_degree or an opSolve that has had a solution.
const solved = -1

// reported is opReported.
func (m *Machine) reported() *instr {
	wasSolved := m.choices[len(m.choices)-1].results == solved
	m.dropChoice()
	if wasSolved {
		return nil
	}
	return m.failure()
}

// collect is opCollect.
func (m *Machine) collect(in *instr) *instr {
	at := len(m.bag)
	term, _, err := m.copyToBag(m.loadOne(&in.terms))
	if err != nil {
		return m.stop(err)
	}
	m.results = append(reserved(m, m.results, 1), result{at, term, m.given})
	if len(m.bag)-at > pollEvery {
		m.pollSoon()
	}
	return nil
}

// gather is opGather. Findall has the & of the degrees that it collected.
func (m *Machine) gather(in *instr) *instr {
	first := m.choices[len(m.choices)-1].results
	m.dropChoice()
	results := m.results[first:]
	if len(results) > 0 {
		if err := m.charge(sizeOf[cell](len(m.bag) - results[0].at + 4*len(results))); err != nil {
			return m.stop(err)
		}
	}
	listAndTail := m.load(&in.terms)
	list := m.listOf(results, listAndTail[1])
	trail := len(m.trail)
	m.dropResults(first)
	degree, err := m.conjoinResults(results)
	switch {
	case err != nil:
		return m.raise(placed(reference.ConnectiveError(m.image.source.And, err), in.pos))
	case !m.unifyByFlag(listAndTail[0], list):
		m.undo(trail)
		return m.failure()
	}
	return m.give(degree)
}

func (m *Machine) conjoinResults(results []result) (d degree.Degree, err error) {
	switch {
	case len(results) == 0 && !m.image.source.LikeProlog():
		return m.bottom, nil
	case len(results) == 0:
		return m.top, nil
	}
	d = results[len(results)-1].degree
	for i := len(results) - 2; i >= 0 && err == nil; i-- {
		if results[i].degree != m.top || !m.conjunction().ignoresTop {
			d, err = m.image.source.And.Apply2(results[i].degree, d)
		}
	}
	return d, err
}

func (m *Machine) dropResults(first int) {
	if first < len(m.results) {
		m.bag, m.results = m.bag[:m.results[first].at], m.results[:first]
	}
}

// listOf moves the newest results to the heap, and returns them as a list.
func (m *Machine) listOf(results []result, tail cell) cell {
	terms := slices.Grow(m.todo[:0], len(results))
	for i, r := range results {
		end := len(m.bag)
		if i+1 < len(results) {
			end = results[i+1].at
		}
		terms = append(terms, m.copyFromBag(m.bag[r.at:end], r.term))
	}
	m.todo = terms[:0]
	return m.newList(terms, tail)
}

// raise unwinds inner searches to the nearest catch/3, or stops the machine.
// An error that has no place takes that of the construct around it.
func (m *Machine) raise(err error) *instr {
	if m.err != nil {
		return m.stop(m.err)
	}
	thrown, isThrown := errors.AsType[*builtin.Thrown](err)
	for isThrown && m.search > 0 {
		opener := m.choices[m.search].opener
		if opener.search.collects {
			m.dropResults(m.choices[m.search].results)
		}
		m.unwind()
		err = placed(err, opener.pos)
		if opener.search.handler != nil && !thrown.IsUnsupported() {
			m.thrown = thrown
			return opener.search.handler
		}
	}
	return m.stop(placed(err, m.libraryCall))
}

// catch is opCatch.
func (m *Machine) catch(in *instr) *instr {
	catcher := m.load(&in.terms)[0]
	if !m.unifyByFlag(catcher, m.importTerm(m.thrown.Ball, nil)) {
		return m.raise(m.thrown)
	}
	m.thrown, m.barrier = nil, m.currentBarrier()
	return in.next
}
