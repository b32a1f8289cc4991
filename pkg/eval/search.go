package eval

import (
	"context"
	"iter"
	"strings"

	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"

	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An evaluator is one search by one of the two engines.
type evaluator interface {
	// next finds the next answer, and returns its degree.
	next() (degree degree.Degree, found bool, err error)
	// describe returns the answer just found, but for its degree, bindings and
	// trace, and the values of the goal's variables.
	describe() (Answer, []ast.Term, error)
	// spent reports whether it is known that nothing follows that answer.
	spent() bool
	totalSteps() int64
	// release is the last call.
	release()
}

// A Search is one run of a goal. It is not safe for concurrent use.
type Search struct {
	ctx       context.Context
	plan      *plan
	maxMemory int64
	// inputs are kept only where the entries of a residual have to be checked against them.
	// They are the arguments of a term, since a slice would make a Search incomparable.
	inputs ast.Term
	// evaluator is nil once the search has ended, after total steps.
	evaluator evaluator
	total     int64
}

// Answers yields the remaining answers as they are found, and last the error
// that ended the search, if one did: a [limit.Error], the context's error, or an
// *[ast.Diagnostic] for an error that the program raised and did not catch.
func (s *Search) Answers() iter.Seq2[Answer, error] {
	return func(yield func(Answer, error) bool) {
		for s.evaluator != nil {
			answer, found, err := s.nextAnswer()
			if !found && err == nil || !yield(answer, err) {
				return
			}
		}
	}
}

func (s *Search) nextAnswer() (answer Answer, found bool, err error) {
	// Spelling out an answer can take longer than the many steps between an engine's looks.
	if err := s.ctx.Err(); err != nil {
		s.end()
		return Answer{}, false, err
	}
	d, found, err := s.next()
	if !found {
		return Answer{}, false, err
	}
	answer, err = s.answer(d)
	// A caller that takes one answer never says that it is done.
	if err != nil || s.evaluator.spent() {
		s.end()
	}
	return answer, err == nil, err
}

// answer returns the answer just found, unless it is too large to show.
func (s *Search) answer(d degree.Degree) (Answer, error) {
	answer, values, err := s.evaluator.describe()
	if err != nil {
		return Answer{}, err
	}
	if vars := s.plan.query.Vars; len(vars) > 0 {
		for i, v := range vars {
			if strings.HasPrefix(v.Name, "_") {
				values[i] = nil
			}
		}
		if err := subst.CheckAnswerSize(s.maxMemory, values); err != nil {
			return Answer{}, err
		}
		answer.Bindings, _ = subst.Present(vars, values)
	}
	answer.Degree = s.plan.degreeTerm(d)
	answer.program = s.plan.program
	if !s.plan.settings.trace {
		return answer, nil
	}
	answer.Trace, err = s.evaluator.(*stepwise).trace()
	if err != nil {
		return Answer{}, err
	}
	return answer, nil
}

func (p *plan) degreeTerm(d degree.Degree) ast.Term {
	if p.program.Lattice.Reals {
		return ast.Float(degree.RoundFloat(d.Float(), degree.ProgramDigits))
	}
	return p.program.Lattice.Source(d)
}

// Count finds up to most of the remaining answers, or all if most is 0, and
// returns their number. It computes their degrees, but builds no terms.
func (s *Search) Count(most int64) (count int64, err error) {
	for ; most == 0 || count < most; count++ {
		if _, found, err := s.next(); !found {
			return count, err
		}
	}
	if s.evaluator != nil && s.evaluator.spent() {
		s.end()
	}
	return count, nil
}

// TotalSteps returns all the work done so far, dead ends included.
func (s *Search) TotalSteps() int64 {
	if s.evaluator == nil {
		return s.total
	}
	return s.evaluator.totalSteps()
}

// Warnings returns one for each predicate of the goal that has no rules and, if the
// program is a residual, for each call that is an instance of none of its entries.
func (s *Search) Warnings() []*ast.Diagnostic {
	values := subst.Matching{}
	for i, value := range ast.Args(s.inputs) {
		values[len(s.plan.query.Vars)+i] = value
	}
	return s.plan.program.GoalWarnings(checked.MapTerms(s.plan.query.Formula, values.Apply))
}

func (s *Search) next() (d degree.Degree, found bool, err error) {
	for s.evaluator != nil {
		d, found, err = s.evaluator.next()
		if !found {
			s.end()
		} else if s.plan.filters == nil || s.plan.program.Lattice.Leq(*s.plan.filters, d) {
			return d, true, nil
		}
	}
	if err != nil {
		err = reference.Uncaught(err)
	}
	return d, false, err
}

func (s *Search) end() {
	if s.evaluator != nil {
		s.total = s.evaluator.totalSteps()
		s.evaluator.release()
		s.evaluator = nil
	}
}
