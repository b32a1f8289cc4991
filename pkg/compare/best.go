package compare

import (
	"context"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/tabling"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/table"
)

// newBestComparer compares greatest answers, which have no order.
func newBestComparer(before, after *program.Program, options Options) comparer {
	return func(ctx context.Context, goal string) (result Result, err error) {
		result.Goal = goal
		result.Before, err = greatestAnswers(ctx, before, goal, options)
		if err == nil {
			result.After, err = greatestAnswers(ctx, after, goal, options)
		}
		// Lower bounds say nothing about the degrees that they would have come to.
		result.Verdict = Undecided
		if result.Before.Err == nil && !inconclusive(result.After.Err) {
			result.judge()
		}
		return result, err
	}
}

// greatestAnswers puts the answers in the order of their bindings, so that two
// degrees of one instance stand side by side.
func greatestAnswers(ctx context.Context, p *program.Program, goal string, options Options) (side Side, err error) {
	_, err = bridge.Open(p).ParseQuery("goal", goal)
	if err == nil {
		_, err = bridge.Open(p).ParseThreshold(options.Threshold)
	}
	if err != nil {
		return side, err
	}
	// All are found, since a tie for the last place may be broken either way.
	result, err := table.Best(ctx, p, goal, table.Options{Threshold: options.Threshold, Limits: options.Limits})
	side.Err = err
	if result == nil {
		return side, nil
	}
	side.TotalSteps = result.TotalSteps()
	side.Tables = (*tabling.Handle)(result).Result().Size().Tables
	if err != nil {
		return side, nil
	}
	for a := range result.Answers() {
		side.Answers = append(side.Answers, Answer{Text: a.String(), parts: &answerParts{a.Degree, a.Bindings}})
		if len(side.Answers) == options.First {
			break
		}
	}
	bindings := func(a Answer) string { return a.Text[strings.Index(a.Text, ", {"):] }
	slices.SortStableFunc(side.Answers, func(a, b Answer) int { return strings.Compare(bindings(a), bindings(b)) })
	return side, nil
}
