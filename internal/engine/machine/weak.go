package machine

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// weakState is the state of weak unification.
type weakState struct {
	// nearness is the degree of the unification under way.
	nearness degree.Degree
	// weakSteps counts the similarities used.
	weakSteps int
	weakTasks []weakTask
	// similarities remembers recent answers of the relation, which goes by names.
	similarities *[similarityCacheSize]knownSimilarity
}

const (
	similarityCacheBits = 12
	similarityCacheSize = 1 << similarityCacheBits
)

type knownSimilarity struct {
	pair
	degree  degree.Degree
	similar bool
}

// A weakTask is two terms to unify or, if leaving, two compounds that are done.
type weakTask struct {
	pair
	leaving   bool
	weakSteps int
}

// fewCompounds is how many pairs of compounds are unified before looking out for
// cycles and shared subterms, which few unifications need.
const fewCompounds = 256

// similar is the built-in ~.
func (m *Machine) similar(a, b cell) (degree degree.Degree, ok bool) {
	trail, before := len(m.trail), m.nearness
	m.nearness = m.top
	ok = m.unifyAs(m.image.source.Equations != nil, a, b) && m.sound(trail)
	degree, m.nearness = m.nearness, before
	return degree, ok
}

// runSimilar is opSimilar.
func (m *Machine) runSimilar(in *instr) *instr {
	m.total++
	args := m.load(&in.terms)
	trail := len(m.trail)
	if degree, ok := m.similar(args[0], args[1]); ok {
		return m.give(degree)
	}
	m.undo(trail)
	return m.failure()
}

// unifyCompoundsWeakly goes left to right. It cannot merge compounds, as unify
// does: a pair that lowers the degree does so at each of its occurrences.
func (m *Machine) unifyCompoundsWeakly(a, b cell) bool {
	// assumed holds the pairs that are being unified, or were without loss.
	var assumed map[pair]bool
	entered := 0
	for m.weakTasks = append(m.weakTasks[:0], weakTask{pair: pair{a, b}}); len(m.weakTasks) > 0; {
		task := pop(&m.weakTasks)
		if task.leaving {
			assumed[task.pair] = task.weakSteps == m.weakSteps
			continue
		}
		a, b := m.deref(task.a), m.deref(task.b)
		if !a.isStruct() || !b.isStruct() {
			if !m.unifyAs(true, a, b) {
				return false
			}
			continue
		}
		if a == b || assumed[pair{a, b}] {
			continue
		}
		entered++
		if entered == fewCompounds {
			assumed = map[pair]bool{}
		}
		if assumed != nil {
			assumed[pair{a, b}] = true
			m.weakTasks = append(m.weakTasks, weakTask{pair{a, b}, true, m.weakSteps})
		}
		if left, right := m.root(a), m.root(b); left != right && !m.weakenBy(left, right) {
			return false
		}
		left, right := m.arguments(a), m.arguments(b)
		for i := len(left) - 1; i >= 0; i-- {
			m.weakTasks = append(m.weakTasks, weakTask{pair: pair{left[i], right[i]}})
		}
	}
	return true
}

// weakenBy lowers nearness by the similarity of two different symbols, and
// reports whether the unification may go on.
func (m *Machine) weakenBy(a, b cell) (ok bool) {
	degree, similar := m.similarityOf(a, b)
	if !similar {
		return false
	}
	m.weakSteps++
	if m.nearness == m.top {
		m.nearness = degree
		return true
	}
	m.nearness, ok = m.image.source.Equations.Conjoin(m.nearness, degree)
	return ok
}

// similarityOf asks the relation about two different symbols.
func (m *Machine) similarityOf(a, b cell) (degree degree.Degree, similar bool) {
	relation, atoms := m.image.source.Equations, m.image.atoms
	switch {
	case a.arity() != b.arity() || a.name() == bigName || b.name() == bigName:
		return degree, false
	case a.arity() == 0 && int(max(a.name(), b.name())) < len(atoms):
		return relation.BetweenEntries(atoms[a.name()], atoms[b.name()])
	case m.similarities == nil:
		m.similarities = new([similarityCacheSize]knownSimilarity)
	}
	known := &m.similarities[mix(mix(0, a), b)>>(64-similarityCacheBits)]
	if known.pair != (pair{a, b}) {
		known.pair = pair{a, b}
		known.degree, known.similar = relation.Between(m.names.symbol(a), m.names.symbol(b))
	}
	return known.degree, known.similar
}
