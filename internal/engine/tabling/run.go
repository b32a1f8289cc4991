package tabling

import (
	"errors"

	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// run does an operation and, for each of its solutions, the rest of the clause.
// It leaves bindings and registers as it found them. Go's stack grows only with
// the length of one body, since a call never runs its callee.
func (e *engine) run(o *op) {
	switch o.kind {
	case finishOp:
		e.finish(o.clause)
	case callOp:
		mark := e.Mark()
		height := len(e.stack)
		if args := e.live(o.args); o.facts != nil {
			e.lookUp(o, args)
		} else {
			e.call(o, o.callee, args)
		}
		e.stack = e.stack[:height]
		e.Undo(mark)
	case testOp:
		e.test(o)
	case eitherOp:
		e.either(o)
	case optionalOp:
		e.optional(o)
	case rejoinOp:
		e.rejoin(o)
	}
}

// live pushes stored arguments on the stack as live terms, and returns them.
func (e *engine) live(args []intern.Term) []intern.Term {
	height := len(e.stack)
	for _, arg := range args {
		e.stack = append(e.stack, e.Settle(e.Thaw(arg, 0)))
	}
	return e.stack[height:]
}

// proceed runs the rest of the clause with a degree for the leaf of o.
func (e *engine) proceed(o *op, degree degree.Degree, source int32) {
	register := o.node.first
	e.registers[register], e.sources[register] = degree, source
	if e.forest != nil && source >= 0 {
		defer e.forest.restore(e.forest.returnAnswer(o.clause, source))
	}
	e.run(o.next)
	e.registers[register], e.sources[register] = e.lattice.Top, pending
}

// fill gives one degree to the registers from first up to end.
func (e *engine) fill(first, end int, degree degree.Degree, source int32) {
	for i := first; i < end; i++ {
		e.registers[i], e.sources[i] = degree, source
	}
}

func (e *engine) either(o *op) {
	for i, part := range o.node.parts {
		e.fill(o.node.first, o.node.end, e.lattice.Bottom, untaken)
		e.fill(part.first, part.end, e.lattice.Top, pending)
		if !e.isBottom(e.bound(o.clause)) {
			e.run(o.branches[i])
		}
	}
	e.fill(o.node.first, o.node.end, e.lattice.Top, pending)
}

func (e *engine) optional(o *op) {
	o.mark = e.Mark()
	o.covered = false
	o.underWay = true
	e.run(o.branches[0])
	o.underWay = false
	if o.covered || e.err != nil {
		return
	}
	e.fill(o.node.first, o.node.end, e.lattice.Bottom, absent)
	if e.improves(e.bound(o.clause)) && e.step() {
		e.run(o.next)
	}
	e.fill(o.node.first, o.node.end, e.lattice.Top, pending)
}

func (e *engine) rejoin(o *op) {
	if began := o.optional; began.underWay && !e.BoundSince(began.mark) {
		began.covered = true
	}
	e.run(o.next)
}

// lookUp joins with a predicate that has only ground facts.
func (e *engine) lookUp(o *op, args []intern.Term) {
	d := o.facts
	if !d.loaded {
		e.load(d)
	}
	mark := e.Mark()
	for _, i := range e.Candidates(&d.facts, args) {
		if e.matchFact(args, d.facts.Row(i)) && !e.isBottom(d.degrees[i]) {
			if !e.step() {
				return
			}
			e.proceed(o, d.degrees[i], computed)
		}
		e.Undo(mark)
	}
}

func (e *engine) matchFact(args, fact []intern.Term) bool {
	for i, arg := range args {
		arg = e.Deref(arg)
		switch {
		case arg == fact[i]:
		case arg.Unbound():
			e.Bind(arg, fact[i])
		case arg.Ground() || !e.Unify(arg, fact[i]):
			return false
		}
	}
	return true
}

// call leaves a frame with the table of a call and, if the frame is new or has
// risen, goes on with the answers that the table has published.
func (e *engine) call(o *op, callee *predicate, args []intern.Term) {
	if !e.improves(e.bound(o.clause)) {
		return
	}
	if len(callee.sources) == 0 {
		if err := e.program.UndefinedError(callee.symbol); err != nil {
			e.raise(o, err)
			return
		}
	}
	mark := e.StartFreezing()
	height := len(e.stack)
	t := e.frozenTable(callee, args)
	e.stack = append(e.stack, e.Frozen()...)
	f, added, risen := e.suspend(o)
	e.Undo(mark)
	if vars := e.stack[height:]; added {
		e.subscribe(t, f)
		e.returnPublished(o, t, vars)
	} else if risen {
		// The frame has joined these registers with those of other derivations.
		registers, sources := len(e.spilled), len(e.spilledSources)
		e.spilled = append(e.spilled, e.registers...)
		e.spilledSources = append(e.spilledSources, e.sources...)
		e.loadRegisters(f, o.clause)
		e.returnPublished(o, t, vars)
		copy(e.registers, e.spilled[registers:])
		copy(e.sources, e.spilledSources[sources:])
		e.spilled = e.spilled[:registers]
		e.spilledSources = e.spilledSources[:sources]
	}
	e.stack = e.stack[:height]
}

func (e *engine) returnPublished(o *op, t int32, vars []intern.Term) {
	for a := e.tables[t].firstAnswer; a != none && e.err == nil; a = e.answers[a].next {
		if e.answers[a].published {
			e.returnAnswer(o, a, vars)
		}
	}
}

// returnAnswer is the tabulation paper's Rule 4, Answer Return. It binds
// the variables of the call.
func (e *engine) returnAnswer(o *op, a int32, vars []intern.Term) {
	if !e.step() {
		return
	}
	mark := e.Mark()
	e.bindAnswer(a, vars)
	e.proceed(o, e.answers[a].degree, a)
	e.Undo(mark)
}

func (e *engine) bindAnswer(a int32, vars []intern.Term) {
	base := e.Fresh(int(e.answers[a].vars))
	for i, value := range e.valuesOf(a) {
		e.Bind(vars[i], e.Thaw(value, base))
	}
}

func (e *engine) finish(c *clause) {
	degree, err := e.value(c)
	if err != nil {
		e.stop(err)
		return
	}
	if e.forest != nil {
		defer e.forest.restore(e.forest.interpret(c, degree))
	}
	a := e.conclude(c.cells, degree)
	if a != none && e.proofs != nil {
		e.support(a, e.derivation(c, degree))
	}
	if a != none && e.answers[a].rises >= slow-watched {
		e.noteEquation(a, c)
	}
}

// value returns the degree of the running clause: "r & Body", if its head
// matched with the similarity r.
func (e *engine) value(c *clause) (degree.Degree, error) {
	degree, err := e.evaluate(&c.circuit)
	if err != nil || c.weak == 0 {
		return degree, err
	}
	similarity, ok := e.similarity(c)
	if !ok {
		return e.lattice.Bottom, nil
	}
	return e.weaken(similarity, degree)
}

func (e *engine) similarity(c *clause) (similarity degree.Degree, ok bool) {
	similarity = e.lattice.Top
	ok = true
	for _, next := range e.registers[:c.weak] {
		if ok && next != e.lattice.Top {
			similarity, ok = e.program.Similarity.Conjoin(similarity, next)
		}
	}
	return similarity, ok
}

func (e *engine) weaken(similarity, degree degree.Degree) (degree.Degree, error) {
	if similarity == e.lattice.Top {
		return degree, nil
	}
	weakened, err := e.program.And.Apply2(similarity, degree)
	if err != nil {
		return weakened, reference.ConnectiveError(e.program.And, err)
	}
	return weakened, nil
}

// bound returns the greatest degree that the running clause can still come to.
func (e *engine) bound(c *clause) degree.Degree {
	if bound, err := e.value(c); err == nil {
		return bound
	}
	return e.lattice.Top
}

// raise ends the work with an error of the program's, unless the derivation was
// already lost, or the engine has itself tried a constant that does not suit.
func (e *engine) raise(o *op, err error) {
	thrown, isThrown := errors.AsType[*builtin.Thrown](err)
	unsuited := e.ranging > 0 || e.ranged && raises(err, "type_error")
	if !isThrown || thrown.IsUnsupported() || !unsuited && !e.isBottom(e.bound(o.clause)) {
		e.stop(placed(err, o.node))
	}
}

// raises reports whether err is an error of ISO's with that name.
func raises(err error, name string) bool {
	thrown, isThrown := errors.AsType[*builtin.Thrown](err)
	if !isThrown {
		return false
	}
	args, isError := ast.Match(thrown.Ball, "error", 2)
	if !isError {
		return false
	}
	formal, _ := ast.SymbolOf(args[0])
	return formal.Name == name
}
