package worker

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/pkg/score"
)

const (
	// maxShownRows is as many as anyone looks through. The download has them all.
	maxShownRows = 200
	// maxRowSteps keeps one endless row from taking the time of the others.
	maxRowSteps = 1_000_000
)

// Scores are a table of cases with their degrees.
type Scores struct {
	// Headings are those of the cases, then of the results.
	Headings []string    `json:"headings"`
	Rows     []ScoredRow `json:"rows"`
	// CSV is the whole table, as "fuzzpe score" writes it.
	CSV string `json:"csv"`
}

// A ScoredRow has a cell for each heading, and a degree or else an error.
type ScoredRow struct {
	Cells  []string `json:"cells"`
	Degree string   `json:"degree,omitempty"`
	Level  *float64 `json:"level,omitempty"`
	Error  string   `json:"error,omitempty"`
}

func (t *task) newScorer() (*score.Scorer, error) {
	options := score.Options{Limits: t.limits}
	options.Limits.Steps = maxRowSteps
	return score.New(t.ctx, t.program, t.Goal, score.Table{Name: "cases", Data: strings.NewReader(t.Cases)}, options)
}

func (t *task) score() error {
	scorer, err := t.newScorer()
	if err != nil {
		return err
	}
	var file strings.Builder
	err = scorer.WriteCSV(t.ctx, &file)
	t.result.warn(scorer.Warnings())
	if err != nil {
		return err
	}
	rows, failed := scorer.Count()
	t.result.Summary = fmt.Sprintf("%s scored, %d with an error.", plaintext.Count(rows, "row"), failed)
	if rows > maxShownRows {
		t.result.Notes = append(t.result.Notes, fmt.Sprintf("The first %d rows are shown. The download has them all.", maxShownRows))
	}
	t.result.Scores, err = t.firstScores(file.String())
	return err
}

// firstScores scores the first rows again, since a scorer gives either rows or a file.
func (t *task) firstScores(file string) (*Scores, error) {
	scorer, err := t.newScorer()
	if err != nil {
		return nil, err
	}
	scores := &Scores{Headings: slices.Concat(scorer.Headings(), scorer.Results()), Rows: []ScoredRow{}, CSV: file}
	for row, err := range scorer.Rows(t.ctx) {
		if err != nil {
			return nil, err
		}
		scores.Rows = append(scores.Rows, t.scoredRow(row, len(scores.Headings)))
		if len(scores.Rows) == maxShownRows {
			break
		}
	}
	return scores, nil
}

func (t *task) scoredRow(row score.Row, columns int) ScoredRow {
	shown := ScoredRow{Cells: make([]string, columns)}
	first := copy(shown.Cells, row.Cells)
	for i, result := range row.Results {
		if result != nil {
			shown.Cells[first+i] = row.Format(result)
		}
	}
	if row.Err != nil {
		shown.Error = row.Err.Error()
	} else {
		shown.Degree = row.Format(row.Degree)
		shown.Level = t.level(row.Degree)
	}
	return shown
}
