package compare

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/textdiff"
	"github.com/fuzzpe/fuzzpe/pkg/narrow"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func newFunctionalComparer(before, after *program.Program, options Options) (comparer, error) {
	first, firstErr := narrow.New(before)
	second, secondErr := narrow.New(after)
	return func(ctx context.Context, goal string) (Result, error) {
		a, err := narrowGoal(ctx, first, goal, options)
		if err != nil {
			return Result{Goal: goal}, err
		}
		b, err := narrowGoal(ctx, second, goal, options)
		if err != nil {
			return Result{Goal: goal}, err
		}
		return judgeSets(goal, a, b), nil
	}, errors.Join(firstErr, secondErr)
}

// A narrowing is a side whose search may go on.
type narrowing struct {
	Side
	search *narrow.Search
	// rank gives the order in which each distinct answer was first found.
	rank map[string]int
}

func narrowGoal(ctx context.Context, engine *narrow.Engine, goal string, options Options) (*narrowing, error) {
	search, err := engine.Query(ctx, goal, narrow.Options{Threshold: options.Threshold, Limits: options.Limits})
	if err != nil {
		return nil, err
	}
	n := &narrowing{search: search, rank: map[string]int{}}
	n.searchWhile(n.keeper(ctx, options))
	n.TotalSteps = search.TotalSteps()
	return n, nil
}

// searchWhile passes each new answer to more, until that returns false.
func (n *narrowing) searchWhile(more func(Answer) bool) {
	for a, err := range n.search.Answers() {
		n.Err = err
		if err != nil {
			return
		}
		if text := a.String(); !n.has(text) {
			n.rank[text] = len(n.rank)
			if !more(Answer{Text: text, Steps: a.Steps}) {
				return
			}
		}
	}
}

func (n *narrowing) has(text string) bool {
	_, found := n.rank[text]
	return found
}

// lacks reports whether the search ends without one of the wanted answers. If
// it was cut short by [Options.First], it goes on until it has them all.
func (n *narrowing) lacks(wanted []Answer) bool {
	incomplete := func(Answer) bool {
		for len(wanted) > 0 && n.has(wanted[0].Text) {
			wanted = wanted[1:]
		}
		return len(wanted) > 0
	}
	if incomplete(Answer{}) && n.Err == nil {
		n.searchWhile(incomplete)
	}
	return len(wanted) > 0 && n.Err == nil
}

func judgeSets(goal string, before, after *narrowing) Result {
	gained := before.lacks(after.Answers)
	lost := after.lacks(before.Answers)
	// The same answers are to stand side by side, and new ones last.
	place := func(a Answer) int {
		if rank, found := before.rank[a.Text]; found {
			return rank
		}
		return len(before.rank)
	}
	slices.SortStableFunc(after.Answers, func(a, b Answer) int { return cmp.Compare(place(a), place(b)) })
	result := Result{Goal: goal, Verdict: Same, Before: before.Side, After: after.Side}
	if gained || lost {
		result.Verdict = Different
		result.Diff = textdiff.Unified(before.lines(), after.lines())
	} else if before.Err != nil || after.Err != nil {
		result.Verdict = Undecided
	}
	return result
}
