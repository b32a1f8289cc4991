package cli

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/pkg/compare"
)

// A comparison is the report of the compare command.
type comparison struct {
	results []compare.Result
	// derived says that the goals were made up, and so may well not end.
	derived bool
	// best says that the answers are greatest ones, which have no derivation length.
	best        bool
	programDiff string
	// stopped is the interrupt or timeout that left goals uncompared.
	stopped error
}

func (c *comparison) count(verdict compare.Verdict) (n int) {
	for _, r := range c.results {
		if r.Verdict == verdict {
			n++
		}
	}
	return n
}

func (c *comparison) totals() (before, after int64) {
	for _, r := range c.results {
		if r.Verdict != compare.Undecided {
			before, after = before+r.Before.TotalSteps, after+r.After.TotalSteps
		}
	}
	return before, after
}

// outcome is the command's error: a difference, or else what left a goal undecided.
func (c *comparison) outcome() error {
	if c.count(compare.Different) > 0 {
		return foundFault{}
	}
	i := slices.IndexFunc(c.results, func(r compare.Result) bool { return r.Verdict == compare.Undecided })
	if c.stopped != nil || i < 0 || c.derived && c.count(compare.Same) > 0 {
		return c.stopped
	}
	return fmt.Errorf("%s: %w", c.results[i].Goal, whyUndecided(c.results[i]))
}

func whyUndecided(r compare.Result) error {
	if r.Before.Err != nil {
		return r.Before.Err
	}
	return r.After.Err
}

func (c *comparison) writeText(w io.Writer) {
	table := plaintext.Table{Gap: 3}
	table.Add("goal", "answers", "derivation lengths", "total steps", "ratio")
	for _, r := range c.results {
		table.Add(
			strings.Join(strings.Fields(r.Goal), " "),
			verdictCell(r),
			lengths(c.stepsOf(r.Before))+" -> "+lengths(c.stepsOf(r.After)),
			fmt.Sprintf("%d -> %d", r.Before.TotalSteps, r.After.TotalSteps),
			ratioCell(r.Before.TotalSteps, r.After.TotalSteps),
		)
	}
	fmt.Fprint(w, table.String())
	for _, r := range c.results {
		switch r.Verdict {
		case compare.Different:
			fmt.Fprintf(w, "\nAnswers of %s:\n%s", r.Goal, r.Diff)
		case compare.Undecided:
			fmt.Fprintf(w, "\nAnswers of %s agree until: %v\n", r.Goal, whyUndecided(r))
		}
	}
	if c.programDiff != "" {
		fmt.Fprintf(w, "\nPrograms:\n%s", c.programDiff)
	}
	fmt.Fprintf(w, "\n%s\n", c.conclusion())
}

func (c *comparison) conclusion() string {
	text := fmt.Sprintf("The same answers for %d of %s", c.count(compare.Same), plaintext.Count(len(c.results), "goal"))
	for _, verdict := range []compare.Verdict{compare.Different, compare.Undecided} {
		if n := c.count(verdict); n > 0 {
			text += fmt.Sprintf(", %d %s", n, verdict)
		}
	}
	before, after := c.totals()
	return fmt.Sprintf("%s. Total steps %d -> %d, ratio %s.", text, before, after, ratioCell(before, after))
}

func verdictCell(r compare.Result) string {
	if r.Verdict == compare.Same {
		return fmt.Sprintf("%d, same", len(r.Before.Answers))
	}
	verdict := string(r.Verdict)
	if r.Verdict == compare.Different {
		verdict = strings.ToUpper(verdict)
	}
	return fmt.Sprintf("%d -> %d, %s", len(r.Before.Answers), len(r.After.Answers), verdict)
}

// lengths lists a few derivation lengths, and gives the range of more.
func lengths(steps []int) string {
	const listed = 3
	switch {
	case len(steps) == 0:
		return "-"
	case len(steps) <= listed:
		return strings.Trim(strings.ReplaceAll(fmt.Sprint(steps), " ", ","), "[]")
	case slices.Min(steps) == slices.Max(steps):
		return strconv.Itoa(steps[0]) + " each"
	}
	return fmt.Sprintf("%d..%d", slices.Min(steps), slices.Max(steps))
}

func (c *comparison) stepsOf(side compare.Side) []int {
	if c.best {
		return []int{}
	}
	steps := make([]int, len(side.Answers))
	for i, a := range side.Answers {
		steps[i] = a.Steps
	}
	return steps
}

// ratio is how many times fewer steps the second program took, if it took any.
func ratio(before, after int64) *float64 {
	if after == 0 {
		return nil
	}
	return new(float64(before) / float64(after))
}

func ratioCell(before, after int64) string {
	if r := ratio(before, after); r != nil {
		return fmt.Sprintf("%.2f", *r)
	}
	return "-"
}

type comparisonJSON struct {
	Equal        bool       `json:"equal"`
	Complete     bool       `json:"complete"`
	DerivedGoals bool       `json:"derived_goals"`
	Goals        []goalJSON `json:"goals"`
	Ratio        *float64   `json:"ratio"`
	Diff         string     `json:"diff,omitempty"`
}

type goalJSON struct {
	Goal    string          `json:"goal"`
	Verdict compare.Verdict `json:"verdict"`
	Before  sideJSON        `json:"before"`
	After   sideJSON        `json:"after"`
	Ratio   *float64        `json:"ratio"`
	Diff    string          `json:"diff,omitempty"`
}

type sideJSON struct {
	Answers    []string `json:"answers"`
	Steps      []int    `json:"steps"`
	TotalSteps int64    `json:"total_steps"`
	Error      string   `json:"error,omitempty"`
}

func (c *comparison) document() comparisonJSON {
	document := comparisonJSON{
		Equal: c.outcome() == nil, Complete: c.stopped == nil && c.count(compare.Undecided) == 0,
		DerivedGoals: c.derived, Goals: []goalJSON{}, Ratio: ratio(c.totals()), Diff: c.programDiff,
	}
	for _, r := range c.results {
		document.Goals = append(document.Goals, goalJSON{r.Goal, r.Verdict, c.sideDocument(r.Before), c.sideDocument(r.After), ratio(r.Before.TotalSteps, r.After.TotalSteps), r.Diff})
	}
	return document
}

func (c *comparison) sideDocument(side compare.Side) sideJSON {
	document := sideJSON{Answers: []string{}, Steps: c.stepsOf(side), TotalSteps: side.TotalSteps}
	for _, a := range side.Answers {
		document.Answers = append(document.Answers, a.Text)
	}
	if side.Err != nil {
		document.Error = side.Err.Error()
	}
	return document
}
