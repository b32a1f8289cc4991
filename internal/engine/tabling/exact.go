package tabling

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// exact runs a leaf that needs the final degrees of its parts. If their tables
// are not complete, it waits at its own level, which comes after theirs.
func (e *engine) exact(o *op, args []intern.Term) {
	if !e.improves(e.bound(o.clause)) {
		return
	}
	tables, complete := e.innerTables(o, make([]int32, 0, 4))
	switch {
	case !complete:
		e.wait(o)
	case o.node.collects:
		e.collect(o, tables[0])
	case o.node.kind == findallNode:
		e.findall(o, tables[0], args)
	case len(tables) == len(o.inner):
		e.operands = e.operands[:0]
		for i, t := range tables {
			e.operands = append(e.operands, e.finalDegree(t, o.node.parts[i]))
		}
		e.decide(o, e.operands, args)
	}
}

// innerTables appends the table of each part of a leaf, or none for a constant.
// Under a connective that bottom absorbs, it stops at a part that may be bottom.
func (e *engine) innerTables(o *op, tables []int32) (_ []int32, complete bool) {
	complete = true
	for _, call := range o.inner {
		t := int32(none)
		if call.callee != nil {
			t = e.tableFor(call.callee, e.live(call.args))
			complete = complete && e.settled(call.callee.level)
		}
		tables = append(tables, t)
		if o.node.stopsAtBottom() && (!complete || e.uncovered(t)) {
			break
		}
	}
	return tables, complete
}

func (n *node) stopsAtBottom() bool { return n.kind == fallingNode && n.absorbs() }

// uncovered reports whether t is a table that has no answer for all its instances.
func (e *engine) uncovered(t int32) bool { return t != none && e.tables[t].cover == none }

// rangeOverAnswers tries a falling connective on the answers of its parts, and
// reports whether that is enough, because it is bottom on all other instances.
func (e *engine) rangeOverAnswers(o *op) bool {
	if !e.vanishes(o.node) {
		return false
	}
	tables, complete := e.innerTables(o, nil)
	if !complete {
		e.wait(o)
		return true
	}
	if last := len(tables) - 1; o.node.stopsAtBottom() && e.uncovered(tables[last]) {
		tables = append(slices.Repeat([]int32{none}, last), tables[last])
	} else if slices.ContainsFunc(tables, func(t int32) bool { return t != none && !e.uncovered(t) }) {
		return false
	}
	for i, t := range tables {
		if t == none {
			continue
		}
		vars := e.variablesOf(e.live(o.inner[i].args))
		for a := e.tables[t].firstAnswer; a != none && e.step(); a = e.answers[a].next {
			mark := e.Mark()
			e.bindAnswer(a, vars)
			e.test(o)
			e.Undo(mark)
		}
	}
	return true
}

func (e *engine) vanishes(n *node) bool {
	if n.kind != fallingNode {
		return false
	}
	degrees := slices.Repeat([]degree.Degree{e.lattice.Bottom}, len(n.parts))
	for i, part := range n.parts {
		if part.kind == degreeNode {
			degrees[i] = part.degree
		}
	}
	degree, err := n.apply(degrees)
	return err == nil && e.isBottom(degree)
}

func (e *engine) wait(o *op) {
	defer e.Undo(e.StartFreezing())
	// A frame may wait more than once, for one part after another.
	if f, _, _ := e.suspend(o); !e.frames[f].waiting {
		e.frames[f].waiting = true
		l := e.at(e.tables[e.owner].level)
		l.tasks = append(l.tasks, task{id: f, wakes: true})
	}
}

// finalDegree returns the degree of a part, which has no table if it is a constant.
func (e *engine) finalDegree(t int32, part *node) degree.Degree {
	if t == none {
		return part.degree
	}
	return e.coverDegree(t)
}

// coverDegree returns the degree that a table gives every instance of its call.
func (e *engine) coverDegree(t int32) degree.Degree {
	if e.tables[t].cover == none {
		return e.lattice.Bottom
	}
	return e.answers[e.tables[t].cover].degree
}

func (e *engine) decide(o *op, degrees []degree.Degree, args []intern.Term) {
	switch o.node.kind {
	case notNode:
		if e.isBottom(degrees[0]) {
			e.proceed(o, e.lattice.Top, computed)
		}
	case degreeOfNode:
		if e.Unify(args[0], builtin.Import(e.store, e.lattice.Source(degrees[0]), nil)) {
			e.proceed(o, e.lattice.Top, computed)
		}
	default:
		if degree, err := o.node.apply(degrees); err != nil {
			e.stop(err)
		} else if !e.isBottom(degree) {
			e.proceed(o, degree, computed)
		}
	}
}

// findall collects a template for each greatest answer of a complete table, in the
// standard order of the answers. args are the template, the list and maybe its tail.
func (e *engine) findall(o *op, t int32, args []intern.Term) {
	found := e.essential(t)
	if len(found) == 0 && !e.program.LikeProlog() {
		return
	}
	slices.SortFunc(found, e.byValues)
	vars := e.variablesOf(e.live(o.inner[0].args))
	list := e.Import(ast.Nil)
	degree := e.lattice.Top
	if len(args) > 2 {
		list = args[2]
	}
	for i, f := range slices.Backward(found) {
		var err error
		if i == len(found)-1 {
			degree = f.degree
		} else {
			degree, err = e.weaken(f.degree, degree)
		}
		if err != nil {
			e.stop(placed(err, o.node))
		}
		if !e.step() {
			return
		}
		list = e.store.NewTerm(ast.Cons, []intern.Term{e.instance(args[0], f.answer, vars), list})
	}
	if !e.isBottom(degree) && e.Unify(args[1], list) {
		e.proceed(o, degree, computed)
	}
}

// variablesOf returns the unbound variables of live terms, in order.
func (e *engine) variablesOf(terms []intern.Term) []intern.Term {
	defer e.Undo(e.StartFreezing())
	for _, t := range terms {
		e.Freeze(t)
	}
	return slices.Clone(e.Frozen())
}

// instance returns a copy of template under an answer that binds vars.
func (e *engine) instance(template intern.Term, a int32, vars []intern.Term) intern.Term {
	mark := e.StartFreezing()
	e.bindAnswer(a, vars)
	stored := e.Freeze(template)
	e.Undo(mark)
	return e.Thaw(stored, e.Fresh(len(e.Frozen())))
}

// byValues puts the answers of one table in the standard order of terms.
func (e *engine) byValues(a, b finding) int {
	return slices.CompareFunc(e.valuesOf(a.answer), e.valuesOf(b.answer), func(x, y intern.Term) int {
		if x == y {
			return 0
		}
		return builtin.Compare(e.store, x, y)
	})
}
