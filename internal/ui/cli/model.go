package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/table"

	"github.com/urfave/cli/v2"
)

func modelCommand() *cli.Command {
	return &cli.Command{
		Name:      "model",
		Usage:     "list the least model: each ground atom above bottom, with its degree",
		ArgsUsage: "FILE...",
		Description: `Where a rule holds for every value of a variable, the atoms are listed for the
program's own constants. If the model is infinite, ask best for a part of it.

Example:
  fuzzpe model examples/hotels.fpl --threshold 0.5`,
		Flags:  answerFlags(thresholdFlag(), growthFlag()),
		Action: action(model),
	}
}

func model(s *session) error {
	p, options, err := s.loadForTabling()
	if err != nil {
		return err
	}
	progress := s.newProgress()
	options.Observer = progress
	result, err := table.Model(s.ctx, p, options)
	progress.erase()
	if errors.Is(err, table.ErrGrowth) {
		return infiniteModel(err, "ask for a part of it with best --goal")
	}
	if result == nil {
		options.Observer = nil
		repeat := func(ctx context.Context, p *program.Program) error {
			_, err := table.Model(ctx, p, options)
			return err
		}
		return report.Search{Program: p, Took: time.Since(progress.started), Repeat: repeat}.BlameCell(s.ctx, err)
	}
	out := s.newAnswerWriter(p)
	if text, isText := out.(*textAnswers); isText && !text.countOnly {
		out = &modelTable{textAnswers: text, program: p, lowerBounds: err != nil, rows: plaintext.Table{Gap: 2, MaxWidth: widestAtom}}
	}
	return s.writeTabled(out, result, err)
}

// infiniteModel turns the growth limit into an error about the program, since no
// part of a model is the whole. Any other error stays as it is.
func infiniteModel(err error, remedy string) error {
	if !errors.Is(err, table.ErrGrowth) {
		return err
	}
	return fmt.Errorf("the model looks infinite: %s; %s, or raise --max-growth", err.Error(), remedy)
}

// widestAtom is as far right as one long atom pushes the degrees of the others.
const widestAtom = 60

// modelTable prints atoms and degrees in two columns.
type modelTable struct {
	*textAnswers
	program     *program.Program
	lowerBounds bool
	rows        plaintext.Table
}

func (w *modelTable) add(a answer) {
	degree := w.program.Format(a.Degree)
	if w.lowerBounds {
		degree += lowerBoundMark
	}
	w.rows.Add(w.program.Format(a.Atom), degree)
}

func (w *modelTable) finish(end summary) {
	fmt.Fprint(w.out, w.rows.String())
	if end.Count == 0 && end.Complete {
		fmt.Fprintln(w.notes, "no atom is above bottom")
	}
}
