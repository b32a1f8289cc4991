// Package narrow runs functional programs by needed narrowing with similarity
// relations, after Moreno and Pascual.
//
// A program is rules "lhs -> rhs." and similarity equations. Narrowing
// evaluates a term lazily and binds its variables where a rule needs them; a
// call may use the rules of a similar function, and a constructor may match a
// similar one. An answer is a value, a substitution and a degree. The search is
// fair: answers come in order of the length of their derivations.
package narrow

import (
	"context"
	"iter"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/narrowing"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// An Engine runs one program. It is safe for concurrent use.
type Engine struct{ system *narrowing.System }

// New builds the definitional trees of p. If p has none, or is a logic program,
// the error is an *[ast.Diagnostic] with the reason, or several of those joined.
func New(p *program.Program) (*Engine, error) {
	if err := bridge.Open(p).NeedValues("narrow"); err != nil {
		return nil, err
	}
	system, err := narrowing.Compile(bridge.Open(p))
	if err != nil {
		return nil, err
	}
	return &Engine{system}, nil
}

// Options adjust one search.
type Options struct {
	// Head stops at a value whose root is a constructor, whatever calls it holds.
	// By default a value holds no calls.
	Head bool
	// Crisp ignores similarity, which leaves plain needed narrowing.
	Crisp bool
	// Threshold, a degree in source syntax, keeps the answers of at least it.
	Threshold string
	// Trace fills in [Answer.Trace].
	Trace  bool
	Limits limit.Limits
}

// Query prepares the narrowing of a term in source syntax. An error is about
// the term or the options; nothing runs until answers are asked for.
func (e *Engine) Query(ctx context.Context, goal string, options Options) (*Search, error) {
	p := e.system.Program
	t, place, err := p.ParseTerm("goal", goal)
	if err != nil {
		return nil, err
	}
	threshold, err := p.ParseThreshold(options.Threshold)
	if err != nil {
		return nil, err
	}
	meter := budget.New(ctx, options.Limits)
	narrower := e.system.Narrower(t, meter, narrowing.Options{Head: options.Head, Crisp: options.Crisp, Threshold: threshold, Trace: options.Trace})
	return &Search{program: p, meter: meter, search: narrower.Search(), warnings: e.system.Suspects(t, place)}, nil
}

// A Search is one run of a goal. It is not safe for concurrent use.
type Search struct {
	program  *checked.Program
	meter    *budget.Meter
	search   *narrowing.Search
	warnings []*ast.Diagnostic
}

// Answers yields the remaining answers as they are found, and last the error
// that ended the search, if one did: a [limit.Error], the context's error, or
// that of a user's t-norm.
func (s *Search) Answers() iter.Seq2[Answer, error] {
	return func(yield func(Answer, error) bool) {
		for {
			final, found, err := s.search.Next()
			var answer Answer
			if found {
				answer, err = s.describe(final)
			}
			if err != nil {
				yield(Answer{}, err)
			}
			if err != nil || !found || !yield(answer, nil) {
				return
			}
		}
	}
}

// Count finds up to most of the remaining answers, or all if most is 0, and
// returns their number. It does not spell them out.
func (s *Search) Count(most int64) (count int64, err error) {
	for ; most == 0 || count < most; count++ {
		if _, found, err := s.search.Next(); !found {
			return count, err
		}
	}
	return count, nil
}

// TotalSteps returns the narrowing steps taken so far, on all branches.
func (s *Search) TotalSteps() int64 { return s.meter.Steps() }

// Warnings returns a warning for each constructor of the goal that looks like a
// misspelt function.
func (s *Search) Warnings() []*ast.Diagnostic { return s.warnings }
