// Package eval finds the fuzzy computed answers of a goal: leftmost atom, rules
// in textual order, depth first.
//
// Two evaluators stand behind one type. The compiled one is the default. The
// stepwise one rewrites the goal step by step, as the papers do, and can show
// its work. Both give the same answers, in the same order, with the same steps.
package eval

import (
	"context"
	"fmt"
	"iter"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/machine"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// An Engine runs one program. It is safe for concurrent use, and compiles the
// program only once, so keep it for all queries.
type Engine struct {
	program  *checked.Program
	compiled *machine.Program
}

// New returns an engine for p.
func New(p *program.Program) *Engine {
	checked := bridge.Open(p)
	return &Engine{program: checked, compiled: machine.Compile(checked)}
}

// Options adjust one search.
type Options struct {
	// Bind gives ground values to variables of the goal, by name, so that data
	// need not be quoted into its text.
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
func (e *Engine) Query(ctx context.Context, goal string, options Options) (*Search, error) {
	query, err := e.parse(goal, options.Bind)
	if err != nil {
		return nil, err
	}
	if linked := e.program.WithLibrary(query.Formula); linked != e.program {
		return New(bridge.Seal(linked)).Query(ctx, goal, options)
	}
	s := &Search{ctx: ctx, program: e.program, query: query}
	s.threshold, err = e.program.ParseThreshold(options.Threshold)
	if err != nil {
		return nil, err
	}
	wanted := reference.Options{Zeros: options.Zeros, Trace: options.Trace}
	if s.threshold != nil && reference.Prunes(e.program, query.Formula) {
		wanted.Threshold, s.threshold = s.threshold, nil
	}
	if options.Reference || options.Trace {
		tracer := newStepwise(e.program, query, budget.New(ctx, options.Limits), wanted)
		s.evaluator = tracer
		if options.Trace {
			s.tracer = tracer
		}
	} else {
		s.evaluator = compiled{e.compiled.Query(ctx, query, machine.Options{Zeros: wanted.Zeros, Threshold: wanted.Threshold, Limits: options.Limits})}
	}
	return s, nil
}

// Answers is [Engine.Query] and [Search.Answers] in one, with default options.
func (e *Engine) Answers(ctx context.Context, goal string) iter.Seq2[Answer, error] {
	search, err := e.Query(ctx, goal, Options{})
	if err != nil {
		return func(yield func(Answer, error) bool) { yield(Answer{}, err) }
	}
	return search.Answers()
}

func (e *Engine) parse(goal string, values map[string]ast.Term) (*checked.Query, error) {
	t, place, err := e.program.ParseTerm("goal", goal)
	if err != nil {
		return nil, err
	}
	bound := subst.Matching{}
	for _, v := range ast.Vars(t) {
		if value := values[v.Name]; value != nil && v.Name != "_" && ast.Ground(value) {
			bound[v.ID] = value
		}
	}
	if len(bound) != len(values) {
		return nil, checked.Fault(place, fmt.Sprintf("of the %d names to bind, only %d are variables of the goal with ground values", len(values), len(bound)))
	}
	var numbering subst.Store
	return e.program.NewQuery(numbering.Renaming()(bound.Apply(t)), place)
}

// An evaluator is one search by one of the two engines.
type evaluator interface {
	// next finds the next answer, and returns its degree.
	next() (degree degree.Degree, found bool, err error)
	// describe returns the answer just found, but for its degree, bindings and
	// trace, and the values of the goal's variables.
	describe() (Answer, []ast.Term)
	totalSteps() int64
}

// A Search is one run of a goal. It is not safe for concurrent use.
type Search struct {
	ctx       context.Context
	program   *checked.Program
	query     *checked.Query
	evaluator evaluator
	// tracer is the evaluator, if answers are to have traces.
	tracer *stepwise
	// threshold is one that the evaluator does not apply itself.
	threshold *degree.Degree
	ended     bool
}

// Answers yields the remaining answers as they are found, and last the error
// that ended the search, if one did: a [limit.Error], the context's error, or an
// *[ast.Diagnostic] for an error that the program raised and did not catch.
func (s *Search) Answers() iter.Seq2[Answer, error] {
	return func(yield func(Answer, error) bool) {
		for {
			// Spelling out an answer can take longer than the many steps between an engine's looks.
			if err := s.ctx.Err(); err != nil && !s.ended {
				s.ended = true
				yield(Answer{}, err)
				return
			}
			degree, found, err := s.next()
			if err != nil {
				yield(Answer{}, err)
			}
			if !found {
				return
			}
			answer, err := s.answer(degree)
			s.ended = err != nil
			if !yield(answer, err) {
				return
			}
		}
	}
}

// answer returns the answer just found, unless it is too large to show.
func (s *Search) answer(d degree.Degree) (Answer, error) {
	answer, values := s.evaluator.describe()
	for i, v := range s.query.Vars {
		if strings.HasPrefix(v.Name, "_") {
			values[i] = nil
		}
	}
	if subst.PrintedSize(subst.MaxAnswerSize, values...) > subst.MaxAnswerSize {
		return Answer{}, subst.ErrAnswerSize
	}
	answer.Bindings, _ = subst.Present(s.query.Vars, values)
	answer.Degree = degree.Round(s.program.Lattice.Term(d), degree.ProgramDigits)
	answer.program = s.program
	if s.tracer == nil {
		return answer, nil
	}
	var err error
	answer.Trace, err = s.tracer.trace()
	if err != nil {
		return Answer{}, err
	}
	return answer, nil
}

// Count finds up to most of the remaining answers, or all if most is 0, and
// returns their number. It computes their degrees, but builds no terms.
func (s *Search) Count(most int64) (count int64, err error) {
	for ; most == 0 || count < most; count++ {
		if _, found, err := s.next(); !found {
			return count, err
		}
	}
	return count, nil
}

// TotalSteps returns all the work done so far, dead ends included.
func (s *Search) TotalSteps() int64 { return s.evaluator.totalSteps() }

// Warnings returns a warning for each predicate of the goal that has no rules.
func (s *Search) Warnings() []*ast.Diagnostic { return s.program.Undefined(s.query.Formula) }

func (s *Search) next() (degree degree.Degree, found bool, err error) {
	for !s.ended {
		degree, found, err = s.evaluator.next()
		s.ended = !found
		if found && (s.threshold == nil || s.program.Lattice.Leq(*s.threshold, degree)) {
			return degree, true, nil
		}
	}
	return degree, false, reference.Uncaught(err)
}
