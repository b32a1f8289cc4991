package worker

import (
	"cmp"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/pkg/compare"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A chart is for a glance, and the original may well not end on a goal.
const (
	maxChartAnswers = 8
	maxChartSteps   = 100_000
	// Of maxTriedGoals goals made up, the chart shows the maxMadeUpGoals that changed most.
	maxTriedGoals, maxMadeUpGoals = 12, 3
)

func (t *task) compare(residual *program.Program, goals []string) error {
	if bridge.Open(t.program).Symbols() != nil {
		t.result.Notes = append(t.result.Notes, "The two programs are not compared, since that takes a value for each symbolic constant.")
		return nil
	}
	madeUp := len(goals) == 0
	if madeUp {
		goals, _ = compare.Goals(t.program, residual)
		goals = goals[:min(len(goals), maxTriedGoals)]
	}
	options := compare.Options{Threshold: t.Threshold, First: maxChartAnswers, Limits: t.limits}
	options.Limits.Steps = maxChartSteps
	for r, err := range compare.Programs(t.ctx, t.program, residual, goals, options) {
		if err != nil {
			return blame("goals", err)
		}
		t.result.Comparisons = append(t.result.Comparisons, newComparison(r))
	}
	if all := t.result.Comparisons; madeUp {
		slices.SortStableFunc(all, func(a, b Comparison) int { return cmp.Compare(b.interest(), a.interest()) })
		t.result.Comparisons = all[:min(len(all), maxMadeUpGoals)]
	}
	return nil
}

// interest ranks other answers above other lengths, and those above no change.
func (c Comparison) interest() int {
	switch {
	case c.Verdict == string(compare.Different):
		return 2
	case slices.ContainsFunc(c.Answers, func(l Lengths) bool { return l.Before != nil && l.After != nil && *l.Before != *l.After }):
		return 1
	}
	return 0
}

func newComparison(r compare.Result) Comparison {
	c := Comparison{Goal: r.Goal, Verdict: string(r.Verdict), Before: r.Before.TotalSteps, After: r.After.TotalSteps, Answers: []Lengths{}}
	for _, a := range r.After.Answers {
		c.Answers = append(c.Answers, Lengths{Text: a.Text, After: &a.Steps})
	}
	for i, a := range r.Before.Answers {
		if r.Verdict == compare.Different {
			i = slices.IndexFunc(c.Answers, func(l Lengths) bool { return l.Text == a.Text && l.Before == nil })
		}
		if i < 0 || i >= len(c.Answers) {
			i = len(c.Answers)
			c.Answers = append(c.Answers, Lengths{Text: a.Text})
		}
		c.Answers[i].Before = &a.Steps
	}
	switch {
	case r.Before.Err != nil:
		c.Stopped = "The original stopped: " + r.Before.Err.Error()
	case r.After.Err != nil:
		c.Stopped = "The residual stopped: " + r.After.Err.Error()
	case max(len(r.Before.Answers), len(r.After.Answers)) == maxChartAnswers:
		c.Stopped = "Only the first " + plaintext.Count(maxChartAnswers, "answer") + " are compared."
	}
	return c
}
