package cli

import (
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/load/sheet"
	"github.com/fuzzpe/fuzzpe/internal/ui/markup"
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/compare"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/table"
)

// A comparison is the report of the compare command.
type comparison struct {
	report.Comparison
	// derived says that the goals were made up, and so may well not end.
	derived bool
	// stopped is the interrupt or timeout that left goals uncompared.
	stopped error
}

// all returns the results of every version as those of one.
func (c *comparison) all() (all report.Version) {
	for _, v := range c.Versions {
		all.Results = append(all.Results, v.Results...)
	}
	return all
}

// outcome is the command's error: a difference, or else what left a goal undecided.
func (c *comparison) outcome() error {
	all := c.all()
	if all.Count(compare.Different) > 0 {
		return foundFault{}
	}
	i := slices.IndexFunc(all.Results, func(r compare.Result) bool { return r.Verdict == compare.Undecided })
	if c.stopped != nil || i < 0 || c.derived && all.Count(compare.Same) > 0 {
		return c.stopped
	}
	return fmt.Errorf("%s: %w", all.Results[i].Goal, report.WhyUndecided(all.Results[i]))
}

// withCell adds to the outcome the cell of a table that caused the first error, if one did.
func (c *comparison) withCell(ctx context.Context, programs []*program.Program, took time.Duration, outcome error) error {
	raised := func(side compare.Side) bool { return side.Err != nil && !budget.Exhausted(side.Err) }
	for i, version := range c.Versions {
		at := slices.IndexFunc(version.Results, func(r compare.Result) bool { return raised(r.Before) || raised(r.After) })
		if at < 0 || outcome == nil {
			continue
		}
		r := version.Results[at]
		search := report.Search{Program: programs[0], Took: took, Repeat: c.repeat(r.Goal)}
		err := r.Before.Err
		if !raised(r.Before) {
			search.Program = programs[i+1]
			err = r.After.Err
		}
		if cell := search.CellBehind(ctx, err); cell != nil {
			cell.Message = fmt.Sprintf("the cause of the error in %s: %s", r.Goal, cell.Message)
			return &report.Noted{Err: outcome, Note: cell}
		}
	}
	return outcome
}

func (c *comparison) repeat(goal string) func(context.Context, *program.Program) error {
	o := c.Options
	if o.Best {
		return report.RepeatBest(goal, table.Options{Threshold: o.Threshold, Limits: o.Limits})
	}
	return report.RepeatRun(goal, eval.Options{Threshold: o.Threshold, Limits: o.Limits}, o.First)
}

// comparisonFormat returns the format that the flags name.
func (s *session) comparisonFormat() (string, error) {
	format := s.flags.String("format")
	for _, name := range []string{"csv", "json"} {
		if !s.flags.Bool(name) {
			continue
		}
		if format != "" && format != name {
			return "", fmt.Errorf("--%s and --format %s disagree; give one of them", name, format)
		}
		format = name
	}
	if !slices.Contains([]string{"", "text", "latex", "markdown", "csv", "json"}, format) {
		return "", badValue(s.flags, "format", "text, latex, markdown, csv or json")
	}
	return cmp.Or(format, "text"), nil
}

// write prints the report. Where the output is just a table, the remarks go to the notes.
func (c *comparison) write(out, notes io.Writer, format string) error {
	switch format {
	case "text":
		c.WriteText(out)
		return nil
	case "json":
		return writeJSON(out, c.document())
	case "latex":
		fmt.Fprint(out, c.Table().LaTeX())
	case "markdown":
		fmt.Fprint(out, c.Table().Markdown())
	default:
		if err := csv.NewWriter(out).WriteAll(c.records()); err != nil {
			return err
		}
	}
	c.WriteRemarks(notes)
	return nil
}

// records are the table for a spreadsheet: every row names its goal, and no
// cell has a comma that could be read as a decimal mark.
func (c *comparison) records() [][]string {
	table := c.Table()
	records := [][]string{nil}
	for _, column := range table.Columns {
		records[0] = append(records[0], strings.ReplaceAll(column.Heading, " ", "_"))
	}
	goal := ""
	for _, row := range table.Rows {
		goal = cmp.Or(row[0], goal)
		row[0] = goal
		for i, cell := range row {
			if table.Columns[i].Kind == markup.Code {
				row[i] = sheet.Cell(checked.AnswerPrinter{}, ast.Atom(cell))
			} else if cell == report.Missing {
				row[i] = ""
			} else {
				row[i] = strings.ToLower(strings.ReplaceAll(cell, ",", " "))
			}
		}
		records = append(records, row)
	}
	return records
}

type comparisonJSON struct {
	Equal        bool `json:"equal"`
	Complete     bool `json:"complete"`
	DerivedGoals bool `json:"derived_goals"`
	versionJSON
	Also []versionJSON `json:"also,omitempty"`
}

type versionJSON struct {
	File  string     `json:"file"`
	Goals []goalJSON `json:"goals"`
	Ratio *float64   `json:"ratio"`
	Diff  string     `json:"diff,omitempty"`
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
	Tables     int      `json:"tables,omitempty"`
	Seconds    float64  `json:"seconds,omitempty"`
	Error      string   `json:"error,omitempty"`
}

func (c *comparison) document() comparisonJSON {
	document := comparisonJSON{
		Equal: c.outcome() == nil, Complete: c.stopped == nil && c.all().Count(compare.Undecided) == 0,
		DerivedGoals: c.derived, versionJSON: c.versionDocument(c.Versions[0]),
	}
	for _, v := range c.Versions[1:] {
		document.Also = append(document.Also, c.versionDocument(v))
	}
	return document
}

func (c *comparison) versionDocument(v report.Version) versionJSON {
	document := versionJSON{File: v.Name, Goals: []goalJSON{}, Ratio: ratio(v.TotalSteps()), Diff: v.Diff}
	for _, r := range v.Results {
		document.Goals = append(document.Goals, goalJSON{
			Goal: r.Goal, Verdict: r.Verdict, Before: c.sideDocument(r.Before), After: c.sideDocument(r.After),
			Ratio: ratio(r.Before.TotalSteps, r.After.TotalSteps), Diff: r.Diff,
		})
	}
	return document
}

func (c *comparison) sideDocument(side compare.Side) sideJSON {
	document := sideJSON{Answers: []string{}, Steps: []int{}, TotalSteps: side.TotalSteps, Tables: side.Tables, Seconds: side.Time.Seconds()}
	if !c.Options.Best {
		document.Steps = report.Lengths(side)
	}
	for _, a := range side.Answers {
		document.Answers = append(document.Answers, a.Text)
	}
	if side.Err != nil {
		document.Error = side.Err.Error()
	}
	return document
}

// ratio is how many times fewer steps the second program took, if it took any.
func ratio(before, after int64) *float64 {
	if after == 0 {
		return nil
	}
	return new(float64(before) / float64(after))
}
