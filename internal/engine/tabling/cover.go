package tabling

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// covering returns the supremum of the answers that are more general than the
// answer with that row, and gives each to visit if that is not nil.
func (e *engine) covering(row []intern.Term, visit func(a int32)) degree.Degree {
	degree := e.lattice.Bottom
	if !e.tables[row[0]].open {
		return degree
	}
	e.Generalizations(&e.openAnswers, row, func(a int32) {
		if values := e.valuesOf(a); !slices.Equal(values, row[1:]) && e.Subsumes(values, row[1:], int(e.answers[a].vars)) {
			degree = e.join(degree, e.answers[a].degree)
			if visit != nil {
				visit(a)
			}
		}
	})
	return degree
}

// spread gives the instances that an open answer shares with another the
// supremum of their degrees, if that is neither of the two. A connective that
// does not distribute may make more of it than of both.
func (e *engine) spread(open int32) {
	t := e.tableOf(open)
	for other := e.tables[t].firstAnswer; other != none && e.err == nil; other = e.answers[other].next {
		a, b := e.answers[open].degree, e.answers[other].degree
		if !e.leq(a, b) && !e.leq(b, a) && e.step() && e.overlap(t, open, other) {
			e.forest.restore(nil)
			e.update(e.freezeAnswer(t, 0), e.join(a, b))
		}
	}
}

// overlap binds the first cells of the space to the common instance of two answers.
func (e *engine) overlap(t, a, b int32) bool {
	e.Reset(int(e.tables[t].vars))
	for _, answer := range [...]int32{a, b} {
		base := e.Fresh(int(e.answers[answer].vars))
		for i, value := range e.valuesOf(answer) {
			if !e.Unify(intern.Cell(i), e.Thaw(value, base)) {
				return false
			}
		}
	}
	return true
}

// A finding is an answer with its whole degree, the covering ones joined in.
type finding struct {
	answer int32
	degree degree.Degree
}

// essential returns the answers of a table that add to the more general ones.
func (e *engine) essential(t int32) []finding {
	found := make([]finding, 0, e.tables[t].size)
	for a := e.tables[t].firstAnswer; a != none; a = e.answers[a].next {
		degree := e.answers[a].degree
		if general := e.covering(e.answerRows.Row(a), nil); !e.leq(degree, general) {
			found = append(found, finding{a, e.join(degree, general)})
		}
	}
	return found
}
