// Package contract checks, for tests, that a transformed program keeps the
// promise of unfolding and specialization: the same answers in the same order,
// no derivation longer, and no new error or endless search.
package contract

import (
	"context"
	"fmt"
	"iter"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/pkg/compare"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A Check is two programs, as text, and the goals on which they must agree.
// The residual is loaded from its text, so that the printer is checked too.
type Check struct {
	// Name is a file name, which gives the dialect.
	Name               string
	Original, Residual string
	// Later holds facts that are loaded with each program.
	Later     string
	Goals     []string
	Threshold string
	// Steps bounds the original's search; the default suits random programs.
	Steps int64
	// AnyLength lets derivations grow, for a step of a transformation that spends what others have saved.
	AnyLength bool
}

const (
	defaultSteps = 400
	// slack is how many times the original's limit a residual may take before it
	// counts as endless. Guards may add work on the way to the same answers.
	slack = 50
	// mostAnswers bounds the answers compared for one goal.
	mostAnswers = 40
)

// Run returns an error that describes the first breach, if there is one, and the
// number of answers that it compared.
func (c Check) Run() (answers int, err error) {
	original, err := c.load(c.Original)
	if err != nil {
		return 0, fmt.Errorf("the original does not load: %w\n%s", err, c.Original)
	}
	residual, err := c.load(c.Residual)
	if err != nil {
		return 0, fmt.Errorf("the residual does not load: %w\n%s", err, c.Residual)
	}
	if c.Steps == 0 {
		c.Steps = defaultSteps
	}
	for result, err := range c.compare(original, residual, c.Goals, c.Steps) {
		if err == nil && result.Before.Err == nil && budget.Exhausted(result.After.Err) {
			for result, err = range c.compare(original, residual, []string{result.Goal}, slack*c.Steps) {
			}
		}
		if err == nil {
			err = c.breach(result)
		}
		if err != nil {
			return answers, c.breached(fmt.Errorf("goal %s: %w", result.Goal, err))
		}
		answers += min(len(result.Before.Answers), len(result.After.Answers))
	}
	return answers, nil
}

// breached adds the programs to the description of a breach.
func (c Check) breached(breach error) error {
	return fmt.Errorf("%w\n%% original\n%s%% residual\n%s%% later\n%s", breach, c.Original, c.Residual, c.Later)
}

func (c Check) load(text string) (*program.Program, error) {
	return program.Load([]program.Source{{Name: c.Name, Data: []byte(text)}, {Name: "later", Data: []byte(c.Later)}}, program.Options{})
}

func (c Check) compare(original, residual *program.Program, goals []string, steps int64) iter.Seq2[compare.Result, error] {
	options := compare.Options{Threshold: c.Threshold, First: mostAnswers, Limits: limit.Limits{Steps: steps}}
	return compare.Programs(context.Background(), original, residual, goals, options)
}

func (c Check) breach(r compare.Result) error {
	before, after := r.Before, r.After
	if r.Verdict == compare.Different {
		return fmt.Errorf("the answers differ:\n%s", r.Diff)
	}
	if before.Err == nil && after.Err != nil {
		return fmt.Errorf("the original ends, and the residual does not: %w", after.Err)
	}
	if after.Err != nil && !budget.Exhausted(after.Err) && len(after.Answers) < len(before.Answers) {
		return fmt.Errorf("the residual raises an error before answer %d: %w", len(after.Answers)+1, after.Err)
	}
	for i := range min(len(before.Answers), len(after.Answers)) {
		if was, is := before.Answers[i], after.Answers[i]; is.Steps > was.Steps && !c.AnyLength {
			return fmt.Errorf("the answer %s takes %d steps, and took %d", is.Text, is.Steps, was.Steps)
		}
	}
	return nil
}
