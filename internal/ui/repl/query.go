package repl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"strings"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/narrow"
	"github.com/fuzzpe/fuzzpe/pkg/table"
)

// A solver prepares a goal, and returns its answers as text.
type solver func(ctx context.Context, goal string) (iter.Seq2[string, error], error)

// A query is a search that waits to be asked for its next answer.
type query struct {
	ctx      context.Context
	cancel   context.CancelCauseFunc
	next     func() (string, error, bool)
	stop     func()
	answered bool
}

// solver returns the one for the current program's kind.
func (s *session) solver(trace bool) solver {
	if s.current().checked().Functional() {
		return s.narrower(trace, false)
	}
	return func(ctx context.Context, goal string) (iter.Seq2[string, error], error) {
		v := s.current()
		options := eval.Options{Threshold: s.Threshold, Trace: trace, Limits: s.Limits}
		search, err := v.evaluator().Query(ctx, goal, options)
		if err != nil {
			return nil, err
		}
		report.Warnings(s.Err, search.Warnings())
		return func(yield func(string, error) bool) {
			done := report.Search{Program: v.Program}
			asked := 0
			began := time.Now()
			for text, err := range texts(search.Answers(), func(a eval.Answer) []string { return report.Derivation(v.Program, a) }) {
				asked++
				done.Took += time.Since(began)
				if err != nil {
					done.Repeat = report.RepeatRun(goal, options, asked)
					err = done.BlameCell(ctx, report.BlameFailure(v.Program, goal, s.Limits, err))
				}
				if !yield(text, err) {
					return
				}
				began = time.Now()
			}
		}, nil
	}
}

func (s *session) narrower(trace, head bool) solver {
	return func(ctx context.Context, goal string) (iter.Seq2[string, error], error) {
		v := s.current()
		engine, err := v.narrower()
		if err != nil {
			return nil, err
		}
		search, err := engine.Query(ctx, goal, narrow.Options{Head: head, Threshold: s.Threshold, Trace: trace, Limits: s.Limits})
		if err != nil {
			return nil, err
		}
		report.Warnings(s.Err, search.Warnings())
		return texts(search.Answers(), func(a narrow.Answer) []string { return report.Narrowing(v.Program, a) }), nil
	}
}

// tabulate is the solver of greatest answers. After a limit they are lower bounds.
func (s *session) tabulate(ctx context.Context, goal string) (iter.Seq2[string, error], error) {
	p := s.current().Program
	options := table.Options{Threshold: s.Threshold, Limits: s.Limits}
	began := time.Now()
	result, err := table.Best(ctx, p, goal, options)
	if result == nil {
		return nil, report.Search{Program: p, Took: time.Since(began), Repeat: report.RepeatBest(goal, options)}.BlameCell(ctx, err)
	}
	report.Warnings(s.Err, result.Warnings())
	return func(yield func(string, error) bool) {
		for a := range result.Answers() {
			if !yield(a.String(), nil) {
				return
			}
		}
		if err != nil {
			yield("", fmt.Errorf("any degrees above are lower bounds: %w", err))
		}
	}, nil
}

// texts prints each answer below its trace.
func texts[Answer fmt.Stringer](answers iter.Seq2[Answer, error], trace func(Answer) []string) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		for a, err := range answers {
			if !yield(strings.Join(append(trace(a), a.String()), "\n"), err) {
				return
			}
		}
	}
}

// ask opens a query, and shows its first answer.
func (s *session) ask(ctx context.Context, solve solver, goal string) error {
	ctx, cancel := context.WithCancelCause(ctx)
	var answers iter.Seq2[string, error]
	err := s.watch(ctx, cancel, func() (err error) {
		answers, err = solve(ctx, goal)
		return err
	})
	if err != nil {
		cancel(nil)
		return err
	}
	s.query = &query{ctx: ctx, cancel: cancel}
	s.query.next, s.query.stop = iter.Pull2(answers)
	return s.nextAnswers(1)
}

// nextAnswers shows count answers of the open query, and any that the console asks for.
func (s *session) nextAnswers(count int) error {
	q := s.query
	if q == nil {
		return errors.New("no query is open: type a goal first")
	}
	for count > 0 {
		var text string
		var found bool
		err := s.watch(q.ctx, q.cancel, func() (err error) {
			text, err, found = q.next()
			return err
		})
		if errors.Is(err, budget.ErrAbandoned) {
			// A search that is still running cannot be closed.
			s.query = nil
			return err
		}
		if err != nil || !found {
			s.closeQuery()
			if err == nil {
				s.noMore(q.answered)
			}
			return err
		}
		if _, err := fmt.Fprint(s.Out, text); err != nil {
			return err
		}
		q.answered, count = true, count-1
		if count > 0 {
			fmt.Fprintln(s.Out)
		} else if s.console.afterAnswer() {
			count++
		}
	}
	return nil
}

func (s *session) noMore(answered bool) {
	if answered {
		fmt.Fprintln(s.Out, "no more answers")
	} else {
		fmt.Fprintln(s.Out, "no answers")
	}
}

// askAll shows every answer without waiting.
func (s *session) askAll(ctx context.Context, solve solver, goal string) error {
	return s.work(ctx, func(ctx context.Context) error {
		answers, err := solve(ctx, goal)
		if err != nil {
			return err
		}
		answered := false
		for text, err := range answers {
			if err == nil {
				_, err = fmt.Fprintln(s.Out, text)
			}
			err = cmp.Or(err, ctx.Err())
			if err != nil {
				return err
			}
			answered = true
		}
		if !answered {
			s.noMore(false)
		}
		return nil
	})
}

func (s *session) closeQuery() {
	if s.query != nil {
		s.query.cancel(nil)
		s.query.stop()
		s.query = nil
	}
}
