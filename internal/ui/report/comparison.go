package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/engine/narrowing"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/ui/markup"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/compare"
)

// A Comparison holds one program against others, on the same goals.
type Comparison struct {
	Original string
	Versions []Version
	// Options are those of each comparison.
	Options compare.Options
}

// A Version is a program, and how it compares with the original on each goal.
// The last goals may be missing.
type Version struct {
	Name    string
	Results []compare.Result
	// Diff, if it is wanted, leads from the original's text to this program's.
	Diff string
}

// Count returns the number of goals that have a verdict.
func (v Version) Count(verdict compare.Verdict) (n int) {
	for _, r := range v.Results {
		if r.Verdict == verdict {
			n++
		}
	}
	return n
}

// TotalSteps sums the work on the goals that are decided.
func (v Version) TotalSteps() (before, after int64) {
	for _, r := range v.Results {
		if r.Verdict != compare.Undecided {
			before += r.Before.TotalSteps
			after += r.After.TotalSteps
		}
	}
	return before, after
}

// GoalWarnings are about a misspelt goal, on which any two programs would agree.
// The error is that of a goal that does not parse.
func GoalWarnings(p *checked.Program, goal string) ([]*ast.Diagnostic, error) {
	if !p.Functional() {
		query, err := p.ParseQuery("goal", goal)
		if err != nil {
			return nil, err
		}
		return p.WithLibrary(query.Formula).GoalWarnings(query.Formula), nil
	}
	t, place, err := p.ParseTerm("goal", goal)
	// The comparison itself reports a program that has no definitional trees.
	if system, unsound := narrowing.Compile(p); err == nil && unsound == nil {
		return system.Suspects(t, place), nil
	}
	return nil, err
}

// WhyUndecided returns what stopped a search.
func WhyUndecided(r compare.Result) error {
	if r.Before.Err != nil {
		return r.Before.Err
	}
	return r.After.Err
}

// WriteText prints the table for a terminal, and then the remarks.
func (c Comparison) WriteText(w io.Writer) {
	if len(c.Versions) == 1 {
		fmt.Fprint(w, c.pairTable().Text())
	} else {
		fmt.Fprint(w, c.Table().Text())
	}
	c.WriteRemarks(w)
}

// WriteRemarks prints the differences, and a conclusion for each version.
func (c Comparison) WriteRemarks(w io.Writer) {
	var conclusions string
	for _, v := range c.Versions {
		in := ""
		if len(c.Versions) > 1 {
			in = " in " + v.Name
		}
		for _, r := range v.Results {
			switch r.Verdict {
			case compare.Different:
				fmt.Fprintf(w, "\nAnswers of %s%s:\n%s", r.Goal, in, r.Diff)
			case compare.Undecided:
				fmt.Fprintf(w, "\nAnswers of %s%s agree until: %v\n", r.Goal, in, WhyUndecided(r))
			}
		}
		if v.Diff != "" {
			fmt.Fprintf(w, "\nPrograms%s:\n%s", strings.Replace(in, " in ", ", to ", 1), v.Diff)
		}
		conclusions += v.conclusion(in)
	}
	fmt.Fprint(w, "\n"+conclusions)
}

func (v Version) conclusion(in string) string {
	text := fmt.Sprintf("The same answers%s for %d of %s", in, v.Count(compare.Same), plaintext.Count(len(v.Results), "goal"))
	for _, verdict := range []compare.Verdict{compare.Different, compare.Undecided} {
		if n := v.Count(verdict); n > 0 {
			text += fmt.Sprintf(", %d %s", n, verdict)
		}
	}
	before, after := v.TotalSteps()
	return fmt.Sprintf("%s. Total steps %d -> %d, ratio %s.\n", text, before, after, ratio(before, after))
}

// A measure is a column of figures about one side of a comparison.
type measure struct {
	heading string
	of      func(compare.Side) string
	// ratioHeading and amount are set if a column of ratios follows.
	ratioHeading string
	amount       func(compare.Side) int64
}

func (c Comparison) measures() []measure {
	size := measure{heading: "derivation lengths", of: lengths}
	if c.Options.Best {
		size = measure{heading: "tables", of: func(s compare.Side) string { return strconv.Itoa(s.Tables) }}
	}
	measures := []measure{size, {
		heading: "total steps", of: func(s compare.Side) string { return strconv.FormatInt(s.TotalSteps, 10) },
		ratioHeading: "ratio", amount: func(s compare.Side) int64 { return s.TotalSteps },
	}}
	if c.Options.Time {
		measures = append(measures, measure{
			heading: "microseconds", of: microseconds,
			ratioHeading: "time ratio", amount: func(s compare.Side) int64 { return int64(s.Time) },
		})
	}
	return measures
}

func (c Comparison) columns(first ...markup.Column) []markup.Column {
	columns := first
	for _, m := range c.measures() {
		columns = append(columns, markup.Column{Heading: m.heading, Kind: markup.Numbers})
		if m.amount != nil {
			columns = append(columns, markup.Column{Heading: m.ratioHeading, Kind: markup.Numbers})
		}
	}
	return columns
}

// figures returns the cells of the measures, where show gives the one before a ratio.
func (c Comparison) figures(before, after compare.Side, show func(measure) string) (cells []string) {
	for _, m := range c.measures() {
		cells = append(cells, show(m))
		if m.amount != nil {
			cells = append(cells, ratio(m.amount(before), m.amount(after)))
		}
	}
	return cells
}

// pairTable has a row for each goal, with "before -> after" in its cells.
func (c Comparison) pairTable() markup.Table {
	table := markup.Table{Columns: c.columns(markup.Column{Heading: "goal"}, markup.Column{Heading: "answers"})}
	for _, r := range c.Versions[0].Results {
		answers := fmt.Sprintf("%d, %s", len(r.After.Answers), verdict(r))
		if r.Verdict != compare.Same {
			answers = fmt.Sprintf("%d -> %s", len(r.Before.Answers), answers)
		}
		figures := c.figures(r.Before, r.After, func(m measure) string { return m.of(r.Before) + " -> " + m.of(r.After) })
		table.Rows = append(table.Rows, append([]string{oneLine(r.Goal), answers}, figures...))
	}
	return table
}

// Table has a row for each goal and program. Only the first of a goal's rows names it.
func (c Comparison) Table() markup.Table {
	table := markup.Table{Columns: c.columns(
		markup.Column{Heading: "goal", Kind: markup.Code}, markup.Column{Heading: "program", Kind: markup.Code},
		markup.Column{Heading: "answers", Kind: markup.Numbers}, markup.Column{Heading: "verdict"},
	)}
	add := func(goal, name, verdict string, before, side compare.Side) {
		figures := c.figures(before, side, func(m measure) string { return m.of(side) })
		table.Rows = append(table.Rows, append([]string{goal, name, strconv.Itoa(len(side.Answers)), verdict}, figures...))
	}
	for i, first := range c.Versions[0].Results {
		add(oneLine(first.Goal), c.Original, "", first.Before, first.Before)
		for _, v := range c.Versions {
			if i < len(v.Results) {
				add("", v.Name, verdict(v.Results[i]), first.Before, v.Results[i].After)
			}
		}
	}
	return table
}

func oneLine(goal string) string {
	lines := strings.FieldsFunc(goal, func(r rune) bool { return r == '\n' || r == '\r' || r == '\t' })
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return strings.Join(lines, " ")
}

func verdict(r compare.Result) string {
	if r.Verdict == compare.Different {
		return strings.ToUpper(string(r.Verdict))
	}
	return string(r.Verdict)
}

// Missing stands in a cell that has no figure.
const Missing = "-"

// Lengths returns the length of each answer's derivation.
func Lengths(side compare.Side) []int {
	steps := make([]int, len(side.Answers))
	for i, a := range side.Answers {
		steps[i] = a.Steps
	}
	return steps
}

// lengths lists a few derivation lengths, and gives the range of more.
func lengths(side compare.Side) string {
	const listed = 3
	steps := Lengths(side)
	switch {
	case len(steps) == 0:
		return Missing
	case len(steps) <= listed:
		return strings.Trim(strings.ReplaceAll(fmt.Sprint(steps), " ", ","), "[]")
	case slices.Min(steps) == slices.Max(steps):
		return strconv.Itoa(steps[0]) + " each"
	}
	return fmt.Sprintf("%d..%d", slices.Min(steps), slices.Max(steps))
}

func microseconds(side compare.Side) string {
	if side.Time == 0 {
		return Missing
	}
	return fmt.Sprintf("%.2f", float64(side.Time)/float64(time.Microsecond))
}

// ratio says how many times less the second program took, if it took anything.
func ratio(before, after int64) string {
	if after == 0 {
		return Missing
	}
	return fmt.Sprintf("%.2f", float64(before)/float64(after))
}
