package score

import (
	"context"
	"slices"
	"sync"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/tabling"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// A tabulator scores rows by the least model. It is safe for concurrent use.
type tabulator struct {
	program *checked.Program
	goal    *checked.Query
	inputs  []ast.Var
	// idle holds the *[tabling.Series] that no row is using.
	idle sync.Pool
	// namesLibrary accepts the cells that may be called as library predicates. It may be nil.
	namesLibrary func(name string) bool
	// cellsAreCode says that the cells are goals or linguistic terms, which change what is compiled.
	cellsAreCode bool
}

func newTabulator(p *checked.Program, goal *checked.Query, inputs []ast.Var) *tabulator {
	linked := p.WithLibrary(goal.Formula)
	t := &tabulator{
		program: p, goal: goal, inputs: inputs,
		namesLibrary: linked.LateLibraryNames(goal.Formula),
		cellsAreCode: p.HasLinguisticTerms() || hasLateGoal(p, goal.Formula),
	}
	t.idle.New = func() any { return tabling.NewSeries(linked) }
	return t
}

func (t *tabulator) within(limits limit.Limits) solver {
	return func(ctx context.Context, values []ast.Term) outcome {
		query, err := t.instance(values)
		if err != nil {
			return outcome{err: err}
		}
		meter := budget.New(ctx, limits)
		if t.cellsAreCode || slices.ContainsFunc(values, t.needsLibrary) {
			return t.greatest(tabling.Solve(t.program, query, meter, tabling.Options{}))
		}
		series := t.idle.Get().(*tabling.Series)
		defer t.idle.Put(series)
		return t.greatest(series.Solve(query, meter))
	}
}

func (t *tabulator) needsLibrary(value ast.Term) bool {
	name, isAtom := value.(ast.Atom)
	return isAtom && t.namesLibrary != nil && t.namesLibrary(string(name))
}

func (t *tabulator) instance(values []ast.Term) (*checked.Query, error) {
	bound := subst.Matching{}
	for i, v := range t.inputs {
		bound[v.ID] = values[i]
	}
	var numbering subst.Store
	return t.program.NewQuery(numbering.Renaming()(bound.Apply(t.goal.Term)), t.goal.Place)
}

// greatest joins the degrees of a result, which has its greatest answer first.
func (t *tabulator) greatest(result *tabling.Result, err error) (o outcome) {
	if err != nil {
		return outcome{err: err}
	}
	lattice := t.program.Lattice
	supremum := lattice.Bottom
	isFirst := true
	for answer := range result.Answers() {
		if isFirst {
			o.bindings = answer.Bindings
			isFirst = false
		}
		supremum, err = lattice.Sup(supremum, answer.Degree)
		if err != nil {
			return outcome{err: err}
		}
	}
	o.degree = lattice.Source(supremum)
	return o
}
