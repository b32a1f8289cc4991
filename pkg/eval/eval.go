// Package eval finds the fuzzy computed answers of a goal: leftmost atom, rules
// in textual order, depth first.
//
// [Prepare] makes a goal into a function of Go values, to be called many times.
// [Engine.Prepare] does so for terms, and [Engine.Query] runs a goal once.
//
// Two evaluators stand behind them. The compiled one is the default. The
// reference one rewrites the goal step by step, as the papers do, and can show
// its work. Both give the same answers, in the same order, with the same steps.
package eval

import (
	"context"
	"iter"
	"sync"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/machine"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// An Engine runs one program. It is safe for concurrent use, and compiles the
// program only once, so keep it for all queries.
type Engine struct {
	compiledProgram
	shared *shared
}

// shared is what an engine works out on demand.
type shared struct {
	// withLibrary is the program with the whole Prolog library.
	withLibrary func() compiledProgram
	recent      goalCache
}

type compiledProgram struct {
	program  *checked.Program
	compiled *machine.Program
}

func compile(p *checked.Program) compiledProgram { return compiledProgram{p, machine.Compile(p)} }

// New returns an engine for p.
func New(p *program.Program) *Engine {
	opened := bridge.Open(p).WithStringsInFacts()
	withLibrary := sync.OnceValue(func() compiledProgram { return compile(opened.WithWholeLibrary()) })
	return &Engine{compile(opened), &shared{withLibrary: withLibrary}}
}

// Options adjust a search.
type Options struct {
	// Bind gives ground values to variables of the goal, by name, so that data
	// need not be quoted into its text. Atoms are normalized as the text of files is.
	Bind map[string]ast.Term
	// Threshold, a degree in source syntax, keeps the answers of at least it.
	Threshold string
	// Zeros keeps the answers of degree bottom, and the derivations that can
	// only end there.
	Zeros bool
	// Reference selects the reference evaluator, as Trace also does.
	Reference bool
	// Trace fills in [Answer.Trace].
	Trace  bool
	Limits limit.Limits
}

// Query prepares the search for a goal in source syntax. An error is about the
// goal or the options; nothing runs until answers are asked for.
//
// The engine keeps recent goals compiled, so a goal that comes again with other
// values in [Options.Bind] costs little more than a prepared one.
func (e *Engine) Query(ctx context.Context, goal string, options Options) (*Search, error) {
	var room [8]ast.Term
	prepared, args, err := e.recentGoal(goal, options, room[:0])
	if err != nil {
		return nil, err
	}
	return prepared.search(ctx, options.Limits, args)
}

// Answers is [Engine.Query] and [Search.Answers] in one, with default options.
func (e *Engine) Answers(ctx context.Context, goal string) iter.Seq2[Answer, error] {
	search, err := e.Query(ctx, goal, Options{})
	if err != nil {
		return func(yield func(Answer, error) bool) { yield(Answer{}, err) }
	}
	return search.Answers()
}
