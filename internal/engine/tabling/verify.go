package tabling

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/graph"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// verify asks again, ground, for each atom of a model whose predicate may tell a
// variable from its instances, as var/1 does. The most general call of
// "free(X) <- var(X)" succeeds, and yet free(a) is not in the model.
func (r *Result) verify() error {
	e := r.engine
	if !e.all.inspects {
		return nil
	}
	inspecting := e.inspecting()
	doubtful := func(f finding) bool { return inspecting[e.calleeOf(e.tableOf(f.answer))] }
	r.open = slices.DeleteFunc(r.open, doubtful)
	again := newEngine(e.program, e.meter, Options{Growth: e.options.Growth})
	// The instances are of the engine's choosing, so a type error rules one out.
	again.ranged = true
	type groundCall struct {
		*finding
		callee *predicate
		args   []ast.Term
		table  int32
	}
	var calls []groundCall
	for i, f := range r.found {
		if doubtful(f) {
			callee := again.predicate(e.calleeOf(e.tableOf(f.answer)).symbol)
			calls = append(calls, groundCall{finding: &r.found[i], callee: callee, args: e.exportAll(e.valuesOf(f.answer))})
		}
	}
	err := again.tabulate(func() {
		for i, call := range calls {
			calls[i].table = again.rootTable(call.callee, again.importAll(call.args), 0)
		}
	})
	for _, call := range calls {
		call.degree = again.coverDegree(call.table)
	}
	r.found = slices.DeleteFunc(r.found, func(f finding) bool { return e.isBottom(f.degree) || !r.reachesThreshold(f) })
	return err
}

// inspecting returns the predicates that can reach a clause with that trait.
func (e *engine) inspecting() map[*predicate]bool {
	found := map[*predicate]bool{}
	for _, members := range graph.Components(e.predicates, (*predicate).callees) {
		inspects := false
		for _, p := range members {
			for c := range p.eachClause() {
				inspects = inspects || c.inspects || slices.ContainsFunc(c.calls, func(call edge) bool { return found[call.to] })
			}
		}
		for _, p := range members {
			found[p] = inspects
		}
	}
	return found
}
