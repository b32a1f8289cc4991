package tabling

import (
	"cmp"
	"iter"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Result is the answers of a goal, or the atoms of a model. It is not safe for
// concurrent use.
type Result struct {
	engine *engine
	vars   []ast.Var
	found  []finding
	// open are the answers with variables that a model was spelt out from.
	open []finding
	// dropped says why some answer is missing.
	dropped error
	sorted  bool
	prover  *prover
}

// An Answer is an instance of the goal, with its degree in the least model.
type Answer struct {
	Degree degree.Degree
	// Bindings are those of a goal's answer; Atom is that of a model's.
	Bindings []ast.Binding
	Atom     ast.Term
	// Level is higher than that of each predicate that the answer depends on,
	// unless the two are mutually recursive.
	Level int
	// Loops says that its predicate is recursive, or depends on one that is.
	Loops bool
	// Approached says that the degree rose many times in a loop, as a limit does.
	Approached bool
	// Proof is nil unless [Options.Proofs] asked for it.
	Proof *Proof
}

// keep adds the findings that reach the threshold, and can be printed.
func (r *Result) keep(found []finding) {
	found = slices.DeleteFunc(found, func(f finding) bool { return !r.reachesThreshold(f) })
	found = slices.DeleteFunc(found, func(f finding) bool {
		oversized := r.engine.Measure(r.engine.valuesOf(f.answer)...).Size > subst.MaxAnswerSize
		if oversized {
			r.dropped = subst.ErrAnswerSize
		}
		return oversized
	})
	if r.found == nil {
		r.found = found
	} else {
		r.found = append(r.found, found...)
	}
}

func (r *Result) reachesThreshold(f finding) bool {
	threshold := r.engine.options.Threshold
	return threshold == nil || r.engine.leq(*threshold, f.degree)
}

// Len returns the number of answers.
func (r *Result) Len() int {
	if first := r.engine.options.First; first > 0 {
		return min(first, len(r.found))
	}
	return len(r.found)
}

// Truncated reports whether [Options.First] may have left answers out.
func (r *Result) Truncated() bool {
	first := r.engine.options.First
	return first > 0 && (len(r.found) > first || r.engine.finals >= first && r.engine.err == errEnough)
}

// Size returns how large the tabulation grew.
func (r *Result) Size() Progress { return r.engine.progress() }

// Warnings names each test whose variable had to range over the program's constants,
// and each predicate of a model that may lack atoms.
func (r *Result) Warnings() []*ast.Diagnostic { return r.engine.warnings }

// Answers yields those of a goal greatest first, and those of a model by
// predicate. Ties are in the standard order of terms.
func (r *Result) Answers() iter.Seq[Answer] {
	if !r.sorted {
		r.sorted = true
		r.sort()
	}
	return r.describe(r.found[:r.Len()])
}

// Open yields the answers of a model that hold for every value of some variable.
func (r *Result) Open() iter.Seq[Answer] { return r.describe(r.open) }

func (r *Result) sort() {
	e := r.engine
	slices.SortFunc(r.found, func(a, b finding) int {
		order := cmp.Compare(e.tableOf(a.answer), e.tableOf(b.answer))
		if e.goal != nil {
			order = e.greaterFirst(a.degree, b.degree)
		}
		if order != 0 {
			return order
		}
		return e.byValues(a, b)
	})
}

// greaterFirst does not tell apart degrees that differ only by rounding.
func (e *engine) greaterFirst(a, b degree.Degree) int {
	if e.leq(a, b) && e.leq(b, a) {
		return 0
	}
	return cmp.Compare(e.rank(b), e.rank(a))
}

func (r *Result) describe(found []finding) iter.Seq[Answer] {
	return func(yield func(Answer) bool) {
		for _, f := range found {
			if !yield(r.answer(f)) {
				return
			}
		}
	}
}

func (r *Result) answer(f finding) Answer {
	e := r.engine
	p := e.calleeOf(e.tableOf(f.answer))
	a := Answer{Degree: f.degree, Level: p.height, Loops: p.loops}
	a.Approached = !e.lattice.Finite && e.levels[p.level].rises && e.answers[f.answer].rises >= converging
	if e.goal == nil {
		a.Atom = ast.New(p.symbol.Name, e.exportAll(e.valuesOf(f.answer))...)
	} else {
		a.Bindings = r.bindings(e.valuesOf(f.answer))
	}
	if e.proofs != nil {
		if r.prover == nil {
			r.prover = newProver(e)
		}
		a.Proof = r.prover.prove(f.answer)
	}
	return a
}

func (r *Result) bindings(stored []intern.Term) []ast.Binding {
	values := r.engine.exportAll(stored)
	if !slices.ContainsFunc(stored, func(t intern.Term) bool { return !t.Ground() }) {
		bindings := make([]ast.Binding, len(values))
		for i, value := range values {
			bindings[i] = ast.Binding{Name: r.vars[i].Name, Value: value}
		}
		return bindings
	}
	goal := slices.Clone(r.vars)
	for i, value := range values {
		goal[i].ID = i
		values[i] = subst.Shift(value, len(values))
	}
	bindings, _ := subst.Present(goal, values)
	return bindings
}
