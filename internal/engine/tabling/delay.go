package tabling

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// test runs a leaf that is no plain atom. The model does not depend on the order
// of a body, so one whose outcome depends on an unbound variable is put off. If
// that is still unbound at the end, it ranges over the program's constants.
func (e *engine) test(o *op) {
	if o.last && e.Deref(o.delayed).Unbound() {
		e.run(o.next)
		return
	}
	mark := e.Mark()
	height := len(e.stack)
	v, open := e.needed(o)
	if !open && o.node.kind == searchNode && e.step() {
		v, open = e.trySearch(o)
	} else if !open || o.last && o.node.kind == similarNode {
		open = false
		e.perform(o)
	}
	if open && o.last {
		e.rangeOver(o, v)
	} else if open {
		e.Bind(e.Deref(o.delayed), e.Import(ast.Nil))
		e.run(o.next)
	}
	e.stack = e.stack[:height]
	e.Undo(mark)
}

// trySearch runs a leaf by depth-first search. If that ends for want of a value,
// it returns an unbound variable of the leaf.
func (e *engine) trySearch(o *op) (v intern.Term, open bool) {
	err := e.searchLeaf(o)
	if raises(err, "instantiation_error") {
		v, open = e.FirstUnbound(e.Thaw(o.goal, 0))
	}
	if err != nil && !open {
		e.raise(o, err)
	}
	return v, open
}

// needed returns an unbound variable that the outcome of a test depends on.
func (e *engine) needed(o *op) (v intern.Term, open bool) {
	isPutOff := func(delayed intern.Term) bool { return !e.Deref(delayed).Unbound() }
	if !o.last && slices.ContainsFunc(o.awaits, isPutOff) {
		return intern.Blank, true
	}
	switch o.node.kind {
	case lateNode:
		return e.neededByLate(o)
	case similarNode:
		args := e.live(o.args)
		if e.program.Equations == nil || args[0].Ground() || args[1].Ground() {
			return intern.Blank, false
		}
		return intern.Blank, true
	}
	for _, input := range o.inputs {
		v, open = e.FirstUnbound(e.Thaw(input, 0))
		if open {
			return v, !e.decided(o)
		}
	}
	return intern.Blank, false
}

// decided reports whether a built-in, or its negation, comes out the same for
// every instance of its arguments.
func (e *engine) decided(o *op) bool {
	if o.inner != nil || o.node.kind != builtinNode && o.node.kind != notNode {
		return false
	}
	args := e.live(o.args)
	if o.node.kind == notNode && o.builtin.Binds {
		return o.node.parts[0].symbol().Name == "=" && (args[0] == args[1] || !e.store.Unifiable(args[0], args[1]))
	}
	return o.builtin.Decided(e.exportAll(args))
}

func (e *engine) exportAll(terms []intern.Term) []ast.Term {
	exported := make([]ast.Term, len(terms))
	for i, t := range terms {
		exported[i] = e.Export(t)
	}
	return exported
}

// perform runs a test now. The caller undoes its bindings.
func (e *engine) perform(o *op) {
	e.stop(e.meter.Charge(e.TakeComputedBytes()))
	if !e.step() {
		return
	}
	switch args := e.live(o.args); {
	case o.inner != nil:
		e.exact(o, args)
	case o.node.kind == lateNode:
		e.runLate(o, args)
	case o.node.kind == libraryNode:
		e.call(o, o.node.callee, args)
	case o.node.kind == searchNode:
		if err := e.searchLeaf(o); err != nil {
			e.raise(o, err)
		}
	case o.node.kind == similarNode:
		e.pairs.Match(args[:1], args[1:], e.lattice.Top, func(d degree.Degree) { e.proceed(o, d, computed) })
	case o.node.kind == notNode:
		holds := false
		if e.solutions(o, args, func() { holds = true }) && !holds {
			e.proceed(o, e.lattice.Top, computed)
		}
	default:
		e.solutions(o, args, func() { e.proceed(o, e.lattice.Top, computed) })
	}
}

// solutions calls found for each solution of a built-in, and reports whether it
// ran without an error.
func (e *engine) solutions(o *op, args []intern.Term, found func()) bool {
	var cursor builtin.Cursor
	for more := true; more; more = more && e.step() {
		mark := e.Mark()
		var ok bool
		var err error
		if o.builtin.Enumerates {
			ok, more, err = o.builtin.Solutions(e.store, args, &cursor)
		} else {
			more = false
			ok, err = o.builtin.Run(e.store, args)
		}
		if err != nil {
			e.raise(o, err)
		} else if ok {
			found()
		}
		e.Undo(mark)
		if err != nil {
			return false
		}
	}
	return true
}
