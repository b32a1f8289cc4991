package support

import (
	"context"
	"slices"
	"sync"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A Variable is an unbound variable inside a result. A result that is unbound itself is nil.
type Variable string

func (Variable) isTerm() {}

func (v Variable) String() string { return string(v) }

// An entry is a goal, and the variables that its caller gives.
type entry struct {
	goal   string
	inputs []string
}

// An engine runs the embedded program with some more facts. It is safe for concurrent use.
type engine struct {
	facts []program.Fact

	mutex    sync.Mutex
	loaded   *eval.Engine
	prepared map[string]*eval.Goal
}

var withoutFacts engine

var loadOnce = sync.OnceValues(loadProgram)

func must[T any](value T, err error) T {
	if err != nil {
		raise(err)
	}
	return value
}

func (e *engine) prepare(goal *entry) *eval.Goal {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.loaded == nil {
		e.loaded = eval.New(must(must(loadOnce()).WithFacts(e.facts...)))
		e.prepared = map[string]*eval.Goal{}
	}
	if e.prepared[goal.goal] == nil {
		options := eval.Options{Limits: limit.Limits{Steps: MaxSteps, Memory: MaxMemory}}
		e.prepared[goal.goal] = must(e.loaded.Prepare(goal.goal, options, goal.inputs...))
	}
	return e.prepared[goal.goal]
}

// solve yields the answers of an entry, until yield returns false.
func (e *engine) solve(ctx context.Context, goal *entry, inputs []Term, yield func(Degree, eval.Answer) bool) {
	for answer, err := range must(e.prepare(goal).Query(ctx, mapSlice(inputs, toEngine)...)).Answers() {
		if !yield(readDegree(fromEngine(must(answer, err).Degree)), answer) {
			return
		}
	}
}

// with returns an engine that has one more fact than e, which may be nil.
func (e *engine) with(fact Term, d Degree) *engine {
	var facts []program.Fact
	if e != nil {
		facts = e.facts
	}
	return &engine{facts: append(facts, program.Fact{Atom: toEngine(fact), Degree: toEngine(degreeTerm(d))})}
}

func toEngine(t Term) ast.Term {
	switch t := t.(type) {
	case Int:
		return ast.Int(t)
	case Float:
		return ast.Float(t)
	}
	if items, end := itemsOf(t); items != nil {
		return ast.List(mapSlice(items, toEngine), toEngine(end))
	}
	return ast.New(nameOf(t), mapSlice(argsOf(t), toEngine)...)
}

func fromEngine(t ast.Term) Term {
	switch t := t.(type) {
	case nil:
		return nil
	case ast.Var:
		return Variable(t.Name)
	case ast.Atom:
		return Atom(t)
	case ast.Int:
		return Int(t)
	case ast.Float:
		return Float(t)
	case *ast.Compound:
		items, end := ast.Items(t)
		if items == nil {
			return compound(t.Functor, mapSlice(t.Args, fromEngine)...)
		}
		result := fromEngine(end)
		for _, item := range slices.Backward(items) {
			result = consTerm(fromEngine(item), result)
		}
		return result
	}
	panic(abort{ErrOverflow})
}
