package tabling

import (
	"maps"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/fixpoint"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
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
	registers  []degree.Degree
	sources    []int32
	similarity degree.Degree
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
	q.clause = c
	q.registers = append(q.registers[:0], e.registers...)
	q.sources = append(q.sources[:0], e.sources...)
	q.similarity, _ = e.similarity(c)
}

// A bound is one of the numbers that a degree consists of. Intervals have two,
// which their connectives treat apart.
type bound struct {
	of   func(degree.Degree) float64
	with func(old degree.Degree, x float64) degree.Degree
}

func (e *engine) bounds() []bound {
	upper := func(d degree.Degree) float64 { return degree.Degree{A: d.B}.Float() }
	if e.reals {
		return []bound{{degree.Degree.Float, func(_ degree.Degree, x float64) degree.Degree { return degree.FromFloat(x) }}}
	}
	return []bound{
		{upper, func(old degree.Degree, x float64) degree.Degree {
			return degree.Degree{A: old.A, B: degree.FromFloat(x).A}
		}},
		{degree.Degree.Float, func(old degree.Degree, x float64) degree.Degree {
			return degree.Degree{A: degree.FromFloat(min(x, upper(old))).A, B: old.B}
		}},
	}
}

// leap raises the slow answers of a level to the solution of their equations.
func (e *engine) leap(level int32) {
	answers := slices.DeleteFunc(slices.Sorted(maps.Keys(e.equations)), func(a int32) bool { return e.tables[e.tableOf(a)].level != level })
	e.forest.restore(nil)
	inexact := make([]bool, len(answers))
	for _, b := range e.bounds() {
		system := make([]fixpoint.Formula, len(answers))
		start := make([]float64, len(answers))
		for i, a := range answers {
			system[i] = e.formula(e.equations[a], answers, b)
			start[i] = b.of(e.answers[a].degree)
		}
		for i, point := range fixpoint.Limit(system, start, e.step) {
			e.raiseTo(answers[i], b.with(e.answers[answers[i]].degree, point.X))
			inexact[i] = inexact[i] || !point.Exact
		}
	}
	for i, a := range answers {
		e.answers[a].rests = !inexact[i]
		delete(e.equations, a)
	}
}

func (e *engine) raiseTo(a int32, degree degree.Degree) {
	e.row = append(e.row[:0], e.answerRows.Row(a)...)
	if e.update(int(e.answers[a].vars), degree) != none && e.proofs != nil {
		// The latest support is the equation, which now gives the new degree.
		e.proofs[a][len(e.proofs[a])-1].degree = e.answers[a].degree
	}
}

// formula returns one bound of an equation, in which the sorted answers are the unknowns.
func (e *engine) formula(q *equation, unknowns []int32, b bound) fixpoint.Formula {
	var part func(n *node) fixpoint.Formula
	part = func(n *node) fixpoint.Formula {
		if n.kind == applyNode {
			args := make([]fixpoint.Formula, len(n.parts))
			for i := range args {
				args[i] = part(n.parts[i])
			}
			return e.function(n, args, b)
		}
		if n.kind == degreeNode {
			return fixpoint.Constant(b.of(n.degree))
		}
		if i, found := slices.BinarySearch(unknowns, q.sources[n.first]); found {
			return fixpoint.Unknown(i)
		}
		if source := q.sources[n.first]; source >= 0 && e.calleeOf(e.tableOf(source)).loops {
			return fixpoint.Approached(b.of(q.registers[n.first]))
		}
		return fixpoint.Constant(b.of(q.registers[n.first]))
	}
	body := part(q.clause.body)
	if q.similarity == e.lattice.Top {
		return body
	}
	return e.function(&node{connective: e.program.And}, []fixpoint.Formula{fixpoint.Constant(b.of(q.similarity)), body}, b)
}

func (e *engine) function(n *node, args []fixpoint.Formula, b bound) fixpoint.Formula {
	connective := n.connective
	if !e.reals && connective.Stated != nil {
		// The built-in connectives of intervals are those of the unit lattice.
		if plain, err := degree.Unit().Connective(connective.Name, len(args)); err == nil {
			connective = plain
		}
	}
	return fixpoint.Apply(connective.Kernel, args, func(xs []float64) (float64, error) {
		degrees := make([]degree.Degree, len(xs))
		for i, x := range xs {
			degrees[i] = degree.FromFloat(x)
			if !e.reals {
				degrees[i].B = degrees[i].A
			}
		}
		degree, err := n.apply(degrees)
		return b.of(degree), err
	})
}
