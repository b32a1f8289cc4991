// Package compare runs two programs on the same goals, and says whether their
// answers agree and how much work each did.
//
// The answers of functional programs are compared as sets, since a fair search
// gives them in an order that depends on the lengths of their derivations. Each
// is listed once, with its shortest derivation.
package compare

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/base/textdiff"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// Options apply to each goal, in each of the two programs.
type Options struct {
	// Threshold, a degree in source syntax, compares only the answers of at least it.
	Threshold string
	// First, if above 0, compares only that many answers.
	First int
	// Best compares the greatest answers of package table, in any order, in place
	// of derivations. They have no [Answer.Steps].
	Best   bool
	Limits limit.Limits
	// Time fills in [Side.Time], which takes a fifth of a second for each goal.
	Time bool
}

// A Verdict says how the answers to a goal compare.
type Verdict string

const (
	// Same answers, in the same order and number.
	Same Verdict = "same"
	// Different answers, or an error in the second program alone.
	Different Verdict = "different"
	// Undecided answers agree as far as they go, but a search was stopped: by a
	// limit, by an error, or at a built-in of other Prologs that fuzzpe lacks.
	Undecided Verdict = "undecided"
)

// A Result is the comparison on one goal.
type Result struct {
	Goal          string
	Verdict       Verdict
	Before, After Side
	// Diff is a line diff of the answers, if they are [Different].
	Diff string
}

// A Side is what one program made of a goal.
type Side struct {
	Answers    []Answer
	TotalSteps int64
	// Err is the limit or the uncaught error that stopped the search, if any.
	Err error
	// Tables is the number of distinct calls that [Options.Best] worked out.
	Tables int
	// Time is that of one call, with the program and the goal compiled: the mean
	// of the fastest of several batches. It is 0 if either search was stopped.
	Time time.Duration
}

// An Answer is an answer as it prints, with the length of its derivation.
type Answer struct {
	Text  string
	Steps int

	// parts is behind a pointer so that answers stay comparable.
	parts *answerParts
}

// Programs compares two programs on each goal in turn. It stops at an error,
// which is about a program, a goal or the options, or is that of the context.
func Programs(ctx context.Context, before, after *program.Program, goals []string, options Options) iter.Seq2[Result, error] {
	return func(yield func(Result, error) bool) {
		compare, err := newComparer(before, after, options)
		if err == nil && options.Time {
			compare, err = timed(compare, before, after, options)
		}
		if err != nil {
			yield(Result{}, err)
			return
		}
		for _, goal := range goals {
			result, err := compare(ctx, goal)
			err = errors.Join(err, ctx.Err())
			if !yield(result, err) || err != nil {
				return
			}
		}
	}
}

// A comparer compares two programs on a goal.
type comparer func(ctx context.Context, goal string) (Result, error)

func newComparer(before, after *program.Program, options Options) (comparer, error) {
	if err := cmp.Or(bridge.Open(before).NeedValues("compare"), bridge.Open(after).NeedValues("compare")); err != nil {
		return nil, err
	}
	if options.Best {
		return newBestComparer(before, after, options), nil
	}
	if bridge.Open(before).Functional() || bridge.Open(after).Functional() {
		return newFunctionalComparer(before, after, options)
	}
	first, second := newSolver(before, options), newSolver(after, options)
	return func(ctx context.Context, goal string) (result Result, err error) {
		result.Goal = goal
		result.Before, err = first(ctx, goal)
		if err == nil {
			result.After, err = second(ctx, goal)
		}
		result.judge()
		return result, err
	}, nil
}

// A solver finds the answers of a goal in one program.
type solver func(ctx context.Context, goal string) (Side, error)

func newSolver(p *program.Program, options Options) solver {
	engine := eval.New(p)
	return func(ctx context.Context, goal string) (side Side, err error) {
		search, err := engine.Query(ctx, goal, eval.Options{Threshold: options.Threshold, Limits: options.Limits})
		if err != nil {
			return side, err
		}
		keep := side.keeper(ctx, options)
		for a, err := range search.Answers() {
			side.Err = err
			if err != nil || !keep(Answer{a.String(), a.Steps, &answerParts{a.Degree, a.Bindings}}) {
				break
			}
		}
		side.TotalSteps = search.TotalSteps()
		return side, nil
	}
}

// keeper returns a function that adds an answer to s, and reports whether more
// are wanted. The answers kept count towards the memory limit.
func (s *Side) keeper(ctx context.Context, options Options) func(Answer) bool {
	meter := budget.New(ctx, limit.Limits{Steps: limit.None, Memory: options.Limits.Memory})
	return func(a Answer) bool {
		s.Answers = append(s.Answers, a)
		s.Err = meter.Step()
		return s.Err == nil && len(s.Answers) != options.First
	}
}

// answerParts are what two answers are compared by.
type answerParts struct {
	degree   ast.Term
	bindings []ast.Binding
}

func (r *Result) judge() {
	before, after := r.Before, r.After
	shared := min(len(before.Answers), len(after.Answers))
	endedShort := func(s, other Side) bool { return s.Err == nil && len(other.Answers) > shared }
	switch {
	case !slices.EqualFunc(before.Answers[:shared], after.Answers[:shared], sameAnswer),
		endedShort(before, after), endedShort(after, before),
		before.Err == nil && after.Err != nil && !inconclusive(after.Err):
		r.Verdict = Different
		r.Diff = r.diff()
	case before.Err != nil || after.Err != nil:
		r.Verdict = Undecided
	default:
		r.Verdict = Same
	}
}

// inconclusive reports whether an error says nothing of what the program would
// have gone on to do.
func inconclusive(err error) bool {
	return budget.Exhausted(err) || errors.As(err, new(reference.UnsupportedError))
}

func sameAnswer(a, b Answer) bool {
	return subst.Alike(a.parts.degree, b.parts.degree) && subst.AlikeBindings(a.parts.bindings, b.parts.bindings)
}

func (r *Result) diff() string {
	// An answer that differs only by rounding is not to show as a change.
	after := r.After
	after.Answers = slices.Clone(after.Answers)
	for i := range min(len(r.Before.Answers), len(after.Answers)) {
		if sameAnswer(r.Before.Answers[i], after.Answers[i]) {
			after.Answers[i] = r.Before.Answers[i]
		}
	}
	return textdiff.Unified(r.Before.lines(), after.lines())
}

func (s Side) lines() string {
	var text strings.Builder
	for _, a := range s.Answers {
		text.WriteString(a.Text + "\n")
	}
	if s.Err != nil {
		text.WriteString("stopped: " + s.Err.Error() + "\n")
	}
	return text.String()
}

// Diff returns a line diff of two programs as they print, or "" if they are equal.
func Diff(before, after *program.Program) string {
	return textdiff.Unified(before.String(), after.String())
}
