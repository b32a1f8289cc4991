package cli

import (
	"errors"
	"fmt"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/tabling"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/mattn/go-runewidth"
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
	source := bridge.Open(p)
	progress := s.newProgress()
	options.Progress = progress.show
	result, err := tabling.Model(source, budget.New(s.ctx, s.limits), options)
	progress.erase()
	if result == nil || errors.Is(err, tabling.ErrGrowth) {
		return infiniteModel(err, "ask for a part of it with best --goal")
	}
	out := s.newAnswerWriter(p)
	if text, isText := out.(*textAnswers); isText && !text.countOnly {
		out = &modelTable{textAnswers: text, printer: source.AnswerPrinter(), lowerBounds: err != nil}
	}
	return s.writeTabled(out, source, result, err)
}

// infiniteModel turns the growth limit into an error about the program, since no
// part of a model is the whole. Any other error stays as it is.
func infiniteModel(err error, remedy string) error {
	if !errors.Is(err, tabling.ErrGrowth) {
		return err
	}
	return fmt.Errorf("the model looks infinite: %s; %s, or raise --max-growth", err.Error(), remedy)
}

// widestAtom is as far right as one long atom pushes the degrees of the others.
const widestAtom = 60

// modelTable prints atoms and degrees in two columns.
type modelTable struct {
	*textAnswers
	printer     ast.Printer
	lowerBounds bool
	rows        [][2]string
	width       int
}

func (w *modelTable) add(a answer) {
	atom := w.printer.Term(a.Atom)
	if width := runewidth.StringWidth(atom); width <= widestAtom {
		w.width = max(w.width, width)
	}
	w.rows = append(w.rows, [2]string{atom, w.printer.Term(a.Degree)})
}

func (w *modelTable) finish(end summary) {
	for _, row := range w.rows {
		if w.lowerBounds {
			row[1] += lowerBoundMark
		}
		fmt.Fprintf(w.out, "%s  %s\n", runewidth.FillRight(row[0], w.width), row[1])
	}
	if end.Count == 0 && end.Complete {
		fmt.Fprintln(w.notes, "no atom is above bottom")
	}
}
