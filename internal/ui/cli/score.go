package cli

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/score"
	"github.com/urfave/cli/v2"
)

func scoreCommand() *cli.Command {
	return &cli.Command{
		Name:      "score",
		Usage:     "run a goal on each row of a table",
		ArgsUsage: "FILE...",
		Description: `A variable of the goal takes the column whose heading matches it, and the others
are results. Each row comes back as it was written, followed by its results, its
degree and its error. With -o FILE.xlsx the output is a workbook. The exit status
is 1 if some row has an error. Limits on steps and memory hold for each row.

Example:
  fuzzpe score examples/credit.fpl --rows examples/applications.csv \
      --goal 'score(retail, app(Income, Debt, Years, Security))'`,
		Flags: withCommonFlags(slices.Concat(
			[]cli.Flag{goalFlag()},
			rowsFlags("score each row of the CSV, TSV or .xlsx table in `FILE`"),
			[]cli.Flag{switchFlag("best", "take the answers of best in place of those of run")},
		)...),
		Action: action(scoreRows),
	}
}

func scoreRows(s *session) error {
	goal, goalErr := s.required("goal", "fit(Income, Debt)")
	_, rowsErr := s.required("rows", "cases.csv")
	if err := cmp.Or(goalErr, rowsErr, s.checkScoreOutput()); err != nil {
		return err
	}
	p, err := s.load()
	if err != nil {
		return err
	}
	rows, err := s.openRows()
	if err != nil {
		return err
	}
	defer rows.close()
	output := s.flags.String("output")
	toFile := output != "" && output != "-"
	progress := s.newProgress()
	options := score.Options{Columns: rows.columns, Best: s.flags.Bool("best"), Limits: s.limits, MarkUTF8: toFile}
	// Rows that go to the terminal show the progress themselves.
	if toFile || !isTerminal(s.flags.App.Writer) {
		options.Progress = progress.showRows
	}
	scorer, err := score.New(s.ctx, p, goal, score.Table{Name: rows.name, Data: rows.data, Layout: rows.layout}, options)
	if err != nil {
		return err
	}
	s.warn(scorer.Warnings())
	s.noteResults(scorer.Results())
	switch {
	case s.flags.Bool("json"):
		err = s.writeScoresAsJSON(p, scorer)
	case isWorkbookName(output):
		err = scorer.WriteWorkbook(s.ctx, s.out)
	default:
		err = scorer.WriteCSV(s.ctx, s.out)
	}
	progress.erase()
	s.warn(scorer.Warnings())
	if scored, failed := scorer.Count(); failed > 0 && err == nil {
		fmt.Fprintf(s.notes, "fuzzpe: no degree for %d of %s; the column \"error\" says why\n", failed, plaintext.Count(scored, "row"))
		return foundFault{}
	}
	return err
}

func (s *session) checkScoreOutput() error {
	output := s.flags.String("output")
	switch extension := strings.ToLower(filepath.Ext(output)); {
	case slices.Contains([]string{".xls", ".xlsm", ".xlsb", ".ods"}, extension):
		return fmt.Errorf("-o: score writes CSV or an .xlsx workbook, and no %s file", extension)
	case isWorkbookName(output) && s.flags.Bool("json"):
		return errors.New("--json cannot be written into a workbook; give -o another name")
	}
	return nil
}

func (s *session) noteResults(names []string) {
	switch len(names) {
	case 0:
	case 1:
		fmt.Fprintf(s.notes, "fuzzpe: %s takes no column, and is a result\n", names[0])
	default:
		fmt.Fprintf(s.notes, "fuzzpe: %s take no column, and are results\n", strings.Join(names, ", "))
	}
}

// showRows shows how many rows are done, of a total that is 0 if it is not known.
func (l *progressLine) showRows(done, total int) {
	if total == 0 {
		l.show(plaintext.Count(done, "row"))
	} else {
		l.show(fmt.Sprintf("%d of %s", done, plaintext.Count(total, "row")))
	}
}

// writeScoresAsJSON streams one document, a row a line.
func (s *session) writeScoresAsJSON(p *program.Program, scorer *score.Scorer) (stopped error) {
	fmt.Fprintf(s.out, `{"headings": %s, "rows": [`, appendStrings(nil, scorer.Headings()))
	results := scorer.Results()
	before := "\n  "
	for row, err := range scorer.Rows(s.ctx) {
		if err != nil {
			stopped = err
			break
		}
		line := appendStrings(fmt.Appendf(nil, `%s{"line": %d, "cells": `, before, row.Line), row.Cells)
		before = ",\n  "
		if row.Err != nil {
			fmt.Fprintf(s.out, `%s, "error": %s}`, line, quote(row.Err.Error()))
			continue
		}
		var bindings []string
		for i, value := range row.Results {
			if value != nil {
				bindings = append(bindings, fmt.Sprintf("%s: %s", quote(results[i]), quote(row.Format(value))))
			}
		}
		fmt.Fprintf(s.out, `%s, "degree": %s, "bindings": {%s}}`, line, degreeJSON(bridge.Open(p), row.Degree), strings.Join(bindings, ", "))
	}
	count, failed := scorer.Count()
	fmt.Fprintf(s.out, "],\n \"count\": %d, \"failed\": %d, \"complete\": %t}\n", count, failed, stopped == nil)
	return stopped
}

func appendStrings(line []byte, texts []string) []byte {
	return appendEach(append(line, '['), texts, ']', func(line []byte, text string) []byte { return append(line, quote(text)...) })
}
