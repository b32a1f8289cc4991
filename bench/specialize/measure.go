package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/base/textdiff"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/testkit/swi"
	"github.com/fuzzpe/fuzzpe/pkg/compare"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/pe"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A row is the measurements of one benchmark.
type row struct {
	benchmark
	before, after side
	specializing  time.Duration
}

// A side is one program, with the work of all the goals together. A figure that
// was not measured is 0.
type side struct {
	program *program.Program
	steps   int64
	time    time.Duration
	// These are of SWI-Prolog. choicePoints counts the goals whose last answer leaves one.
	inferences   int64
	prologTime   time.Duration
	choicePoints int
}

func (s side) rules() (n int) {
	for _, rule := range bridge.Open(s.program).Rules {
		if !rule.Hidden {
			n++
		}
	}
	return n
}

// maxSteps is far more than any goal of the suites takes, in steps or in inferences.
const maxSteps = 10_000_000

// sampleTime is how long the goals of one program are repeated to time them.
const sampleTime = 100 * time.Millisecond

// A measurer measures benchmarks, also in SWI-Prolog if it has that.
type measurer struct {
	prolog *swi.Process
	timed  bool
}

// measure specializes b, loads the residual from its text, and checks its answers.
func (m measurer) measure(ctx context.Context, b benchmark) (r row, err error) {
	r.benchmark = b
	r.before.program, err = program.Parse(b.name, b.text)
	if err != nil {
		return r, err
	}
	start := time.Now()
	result, err := pe.Specialize(ctx, r.before.program, b.options)
	r.specializing = time.Since(start)
	if err != nil {
		return r, err
	}
	r.after.program, err = program.Parse(b.name, result.Program.String())
	if err != nil {
		return r, err
	}
	if err := r.countSteps(ctx); err != nil {
		return r, err
	}
	if m.timed && r.before.steps > 0 {
		if err := r.time(ctx, sampleTime); err != nil {
			return r, err
		}
	}
	if m.prolog == nil || !b.isProlog() {
		return r, nil
	}
	return r, m.runInProlog(&r)
}

// countSteps leaves the steps at 0 for a Prolog program that only another Prolog can run.
func (r *row) countSteps(ctx context.Context) error {
	options := compare.Options{Threshold: r.options.Threshold, Limits: limit.Limits{Steps: maxSteps}}
	var before, after int64
	for compared, err := range compare.Programs(ctx, r.before.program, r.after.program, r.goals, options) {
		if err != nil {
			return err
		}
		if r.isProlog() && compared.Before.Err != nil {
			return nil
		}
		if compared.Verdict != compare.Same {
			return fmt.Errorf("the answers to %s are %s\n%s", compared.Goal, compared.Verdict, compared.Diff)
		}
		before += compared.Before.TotalSteps
		after += compared.After.TotalSteps
	}
	r.before.steps = before
	r.after.steps = after
	return nil
}

// runInProlog checks that both programs load in SWI-Prolog without a warning, and
// print and answer alike.
func (m measurer) runInProlog(r *row) error {
	before, err := m.transcript(&r.before, r.text, r.goals)
	if err != nil {
		return fmt.Errorf("the original, in SWI-Prolog: %w", err)
	}
	after, err := m.transcript(&r.after, r.after.program.String(), r.goals)
	if err != nil {
		return fmt.Errorf("the residual, in SWI-Prolog: %w", err)
	}
	if before != after {
		return fmt.Errorf("the residual differs in SWI-Prolog:\n%s", textdiff.Unified(before, after))
	}
	return nil
}

// transcript runs the goals on the text of s, and records their work there.
func (m measurer) transcript(s *side, text string, goals []string) (string, error) {
	report, err := m.prolog.Run(swi.Job{Program: text, Goals: goals, Answers: maxSteps, Inferences: maxSteps, Count: true, Time: m.timed})
	if err != nil {
		return "", err
	}
	if report.Warnings != "" {
		return "", errors.New(report.Warnings)
	}
	var transcript strings.Builder
	for i, search := range report.Searches {
		if search.End != swi.Exhausted || search.Answers == 0 {
			return "", fmt.Errorf("%s: %s after %d answers %s", goals[i], search.End, search.Answers, search.Ball)
		}
		transcript.WriteString(search.Transcript)
		s.inferences += search.Inferences
		s.prologTime += search.Time
		if search.ChoicePoint {
			s.choicePoints++
		}
	}
	return transcript.String(), nil
}

// time times the searches of both sides in turn, without the reading of their
// goals. The least time of each counts, since noise only ever adds.
func (r *row) time(ctx context.Context, duration time.Duration) error {
	engines := map[*side]*eval.Engine{&r.before: eval.New(r.before.program), &r.after: eval.New(r.after.program)}
	for start := time.Now(); time.Since(start) < duration; {
		for _, s := range []*side{&r.before, &r.after} {
			spent, err := r.search(ctx, engines[s])
			if err != nil {
				return err
			}
			if s.time == 0 || spent < s.time {
				s.time = spent
			}
		}
	}
	return nil
}

func (b benchmark) search(ctx context.Context, engine *eval.Engine) (spent time.Duration, err error) {
	for _, goal := range b.goals {
		search, err := engine.Query(ctx, goal, eval.Options{Threshold: b.options.Threshold})
		if err != nil {
			return 0, err
		}
		start := time.Now()
		if _, err := search.Count(0); err != nil {
			return 0, err
		}
		spent += time.Since(start)
	}
	return spent, nil
}
