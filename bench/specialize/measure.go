package main

import (
	"context"
	"fmt"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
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

// A side is one program, with the work of all the goals together.
type side struct {
	program *program.Program
	steps   int64
	time    time.Duration
}

func (s side) rules() (n int) {
	for _, rule := range bridge.Open(s.program).Rules {
		if !rule.Hidden {
			n++
		}
	}
	return n
}

// maxSteps is far more than any goal of the suite takes.
const maxSteps = 10_000_000

// measure specializes b, loads the residual from its text, and checks its answers.
func measure(ctx context.Context, b benchmark) (r row, err error) {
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
	options := compare.Options{Threshold: b.options.Threshold, Limits: limit.Limits{Steps: maxSteps}}
	for compared, err := range compare.Programs(ctx, r.before.program, r.after.program, b.goals, options) {
		if err != nil {
			return r, err
		}
		if compared.Verdict != compare.Same {
			return r, fmt.Errorf("the answers to %s are %s\n%s", compared.Goal, compared.Verdict, compared.Diff)
		}
		r.before.steps, r.after.steps = r.before.steps+compared.Before.TotalSteps, r.after.steps+compared.After.TotalSteps
	}
	return r, nil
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
