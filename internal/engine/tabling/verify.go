package tabling

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/graph"
	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A model is found from each predicate's most general call. That call may find too
// much: "free(X) <- var(X)" succeeds, and yet free(a) is not in the model. It may
// also find too little: "in(X) <- memberchk(X, [a, b])" gives only a, and yet in(b)
// holds. For such predicates, ground calls decide.

// maxUnlisted bounds the ground calls that look for atoms which were not found.
const maxUnlisted = 100_000

// A groundCall asks for an instance of a root table: row holds its number, then the
// arguments. again is the call's own table, in the second tabulation.
type groundCall struct {
	row   []intern.Term
	again int32
}

// verify replaces the atoms of each such predicate among the first roots tables
// with what ground calls find.
func (r *Result) verify(roots int32) error {
	e := r.engine
	if !e.all.inspects {
		return nil
	}
	inspecting := e.reaching(func(c *clause) bool { return c.inspects })
	doubtful := func(f finding) bool { return inspecting[e.calleeOf(e.tableOf(f.answer))] }
	var calls []groundCall
	for _, f := range r.found {
		if doubtful(f) {
			calls = append(calls, groundCall{row: slices.Clone(e.answerRows.Row(f.answer))})
		}
	}
	r.open = slices.DeleteFunc(r.open, doubtful)
	r.found = slices.DeleteFunc(r.found, doubtful)
	if e.err == nil {
		calls = append(calls, e.unlisted(roots)...)
	}

	again := newEngine(e.program, e.meter, Options{Growth: e.options.Growth})
	// The instances are of the engine's choosing, so an error rules one out.
	again.ranging++
	callees := make([]*predicate, roots)
	for t := range roots {
		if callee := e.calleeOf(t); inspecting[callee] {
			callees[t] = again.predicate(callee.symbol)
		}
	}
	err := again.tabulate(func() {
		for i, call := range calls {
			calls[i].again = again.rootTable(callees[call.row[0]], again.importAll(e.exportAll(call.row[1:])), 0)
		}
	})
	var confirmed []finding
	seen := map[int32]bool{}
	for _, call := range calls {
		degree := again.coverDegree(call.again)
		if e.isBottom(degree) {
			continue
		}
		a, added := e.answerRows.Add(call.row)
		if added {
			e.addAnswer(int32(call.row[0]), a, 0, degree)
		}
		if !seen[a] {
			seen[a] = true
			confirmed = append(confirmed, finding{a, degree})
		}
	}
	r.keep(confirmed)
	return err
}

// unlisted returns the instances, over the program's constants, of each root table
// that may lack some. It warns of one that has too many.
func (e *engine) unlisted(roots int32) (calls []groundCall) {
	partial := e.reaching(func(c *clause) bool { return c.judgedOpen })
	for t := range roots {
		callee := e.calleeOf(t)
		if !partial[callee] || callee.symbol.Arity == 0 {
			continue
		}
		constants := e.constants()
		if math.Pow(float64(len(constants)), float64(callee.symbol.Arity)) > float64(maxUnlisted-len(calls)) {
			e.warnOfUnlisted(callee)
			continue
		}
		choice := make([]int, callee.symbol.Arity)
		for more := len(constants) > 0; more; more = advance(choice, len(constants)) {
			row := []intern.Term{intern.Term(t)}
			for _, chosen := range choice {
				row = append(row, constants[chosen])
			}
			calls = append(calls, groundCall{row: row})
		}
	}
	return calls
}

func (e *engine) warnOfUnlisted(p *predicate) {
	warning := &ast.Diagnostic{Message: fmt.Sprintf(
		"some atoms of %v may be missing: it gives a variable to a library predicate that compares terms, "+
			"and it has too many ground atoms to try each; best gives the degree of any one", p.symbol)}
	for c := range p.eachClause() {
		warning.Pos = c.rule.Source.Pos
		break
	}
	e.warnings = append(e.warnings, warning)
}

// noteJudgedOpen marks the running clause if a leaf is about to compare a variable
// that the call left open, and so may fail where an instance of the call would not.
func (e *engine) noteJudgedOpen(o *op) {
	if e.goal != nil || o.clause.judgedOpen || o.node.kind != searchNode || o.node.goals != nil {
		return
	}
	var judged []intern.Term
	for i, arg := range e.live(o.args) {
		// Any other argument that is just a variable is a result.
		if !arg.Ground() && (!e.Deref(arg).Unbound() || judgesArgument(o.node.symbol().Name, i)) {
			judged = append(judged, arg)
		}
	}
	if judged == nil {
		return
	}
	asked := make([]intern.Term, e.tables[e.owner].vars)
	for i := range asked {
		asked[i] = intern.Cell(o.clause.cells + i)
	}
	open := e.variablesOf(asked)
	o.clause.judgedOpen = slices.ContainsFunc(e.variablesOf(judged), func(v intern.Term) bool { return slices.Contains(open, v) })
}

// judgesArgument reports whether a library predicate takes an unbound argument as
// it is, or as the first term that fits, and does not try each value for it.
func judgesArgument(name string, i int) bool {
	switch strings.TrimPrefix(name, builtin.Private) {
	case "memberchk", "selectchk", "ord_memberchk", "ord_selectchk", "is_list", "is_set", "is_ordset", "callable", "flatten", "term_variables":
		return i == 0
	case "delete", "ord_add_element", "ord_del_element":
		return i == 1
	case "=@=", `\=@=`, "variant", "subsumes_term", "subsumes_chk", "ord_seteq":
		return true
	case "compare":
		return i > 0
	}
	return false
}

// reaching returns the predicates that can reach a clause which passes a test.
func (e *engine) reaching(passes func(*clause) bool) map[*predicate]bool {
	found := map[*predicate]bool{}
	for _, members := range graph.Components(e.predicates, (*predicate).callees) {
		reaches := false
		for _, p := range members {
			for c := range p.eachClause() {
				reaches = reaches || passes(c) || slices.ContainsFunc(c.calls, func(call edge) bool { return found[call.to] })
			}
		}
		for _, p := range members {
			found[p] = reaches
		}
	}
	return found
}
