package tabling

import (
	"maps"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/creep"
	"github.com/fuzzpe/fuzzpe/internal/truth"
)

// Some limits come too slowly to wait for: "p <- 0.000001 |prod p" takes 28 million
// rounds. The derivations that keep raising such answers are equations between
// numbers. They are some of the program's, so their solution is a lower bound, and
// the answers can leap to it and go on from there.
const (
	// slow is the number of rises after which a leap is tried.
	slow = 256
	// watched is how many rises before that the derivations are noted.
	watched = 32
)

// An equation is a finished clause, with the answer that each register came from.
type equation struct {
	clause     *clause
	registers  []truth.Degree
	sources    []int32
	similarity truth.Degree
}

func (e *engine) noteEquation(a int32, c *clause) {
	if !e.reals && !e.lattice.IsInterval() || !e.levels[e.tables[e.owner].level].rises {
		return
	}
	q := e.equations[a]
	if q == nil {
		q = &equation{}
		e.equations[a] = q
	}
	q.clause, q.registers, q.sources = c, append(q.registers[:0], e.registers...), append(q.sources[:0], e.sources...)
	q.similarity, _ = e.similarity(c)
}

// A bound is one of the numbers that a degree consists of. Intervals have two,
// which their connectives treat apart.
type bound struct {
	of   func(truth.Degree) float64
	with func(old truth.Degree, x float64) truth.Degree
}

func (e *engine) bounds() []bound {
	upper := func(d truth.Degree) float64 { return truth.Degree{A: d.B}.Float() }
	if e.reals {
		return []bound{{truth.Degree.Float, func(_ truth.Degree, x float64) truth.Degree { return truth.FromFloat(x) }}}
	}
	return []bound{
		{upper, func(old truth.Degree, x float64) truth.Degree { return truth.Degree{A: old.A, B: truth.FromFloat(x).A} }},
		{truth.Degree.Float, func(old truth.Degree, x float64) truth.Degree {
			return truth.Degree{A: truth.FromFloat(min(x, upper(old))).A, B: old.B}
		}},
	}
}

// leap raises the slow answers of a level to the solution of their equations.
func (e *engine) leap(level int32) {
	answers := slices.DeleteFunc(slices.Sorted(maps.Keys(e.equations)), func(a int32) bool { return e.tables[e.tableOf(a)].level != level })
	e.forest.restore(nil)
	inexact := make([]bool, len(answers))
	for _, b := range e.bounds() {
		system, start := make([]creep.Formula, len(answers)), make([]float64, len(answers))
		for i, a := range answers {
			system[i], start[i] = e.formula(e.equations[a], answers, b), b.of(e.answers[a].degree)
		}
		for i, point := range creep.Limit(system, start, e.step) {
			e.raiseTo(answers[i], b.with(e.answers[answers[i]].degree, point.X))
			inexact[i] = inexact[i] || !point.Exact
		}
	}
	for i, a := range answers {
		e.answers[a].rests = !inexact[i]
		delete(e.equations, a)
	}
}

func (e *engine) raiseTo(a int32, degree truth.Degree) {
	e.row = append(e.row[:0], e.answerRows.Row(a)...)
	if e.update(int(e.answers[a].vars), degree) != none && e.proofs != nil {
		// The latest support is the equation, which now gives the new degree.
		e.proofs[a][len(e.proofs[a])-1].degree = e.answers[a].degree
	}
}

// formula returns one bound of an equation, in which the sorted answers are the unknowns.
func (e *engine) formula(q *equation, unknowns []int32, b bound) creep.Formula {
	var part func(n *node) creep.Formula
	part = func(n *node) creep.Formula {
		if n.kind == applyNode {
			args := make([]creep.Formula, len(n.parts))
			for i := range args {
				args[i] = part(n.parts[i])
			}
			return e.function(n, args, b)
		}
		if n.kind == degreeNode {
			return creep.Constant(b.of(n.degree))
		}
		if i, found := slices.BinarySearch(unknowns, q.sources[n.first]); found {
			return creep.Unknown(i)
		}
		return creep.Constant(b.of(q.registers[n.first]))
	}
	body := part(q.clause.body)
	if q.similarity == e.lattice.Top {
		return body
	}
	return e.function(&node{connective: e.program.And}, []creep.Formula{creep.Constant(b.of(q.similarity)), body}, b)
}

func (e *engine) function(n *node, args []creep.Formula, b bound) creep.Formula {
	connective := n.connective
	if !e.reals && connective.Stated != nil {
		// The built-in connectives of intervals are those of the unit lattice.
		if plain, err := truth.Unit().Connective(connective.Name, len(args)); err == nil {
			connective = plain
		}
	}
	return creep.Apply(connective.Kernel, args, func(xs []float64) (float64, error) {
		degrees := make([]truth.Degree, len(xs))
		for i, x := range xs {
			if degrees[i] = truth.FromFloat(x); !e.reals {
				degrees[i].B = degrees[i].A
			}
		}
		degree, err := n.apply(degrees)
		return b.of(degree), err
	})
}
