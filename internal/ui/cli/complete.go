package cli

import (
	"errors"
	"fmt"

	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/table"
	"github.com/fuzzpe/fuzzpe/pkg/threshold"
	"github.com/urfave/cli/v2"
)

func completeCommand() *cli.Command {
	return &cli.Command{
		Name:      "complete",
		Usage:     "add the reductants that let run reach every degree of the least model",
		ArgsUsage: "FILE...",
		Description: `Prints the program with a reductant before the rules of each atom whose greatest
degree run would miss. The least model stays the same, which compare --best
checks. Where the model is infinite, name the atoms.

Example:
  fuzzpe complete examples/access.fpl -o completed.fpl`,
		Flags: withCommonFlags(
			&cli.StringSliceFlag{Name: "atom", Usage: "complete just this `GROUND` atom, whether it needs it or not"},
			growthFlag(),
		),
		Action: action(complete),
	}
}

func complete(s *session) error {
	growth, err := s.maxGrowth()
	if err != nil {
		return err
	}
	p, err := s.load()
	if err != nil {
		return err
	}
	atoms := s.flags.StringSlice("atom")
	progress := s.newProgress()
	result, err := threshold.Complete(s.ctx, p, threshold.CompleteOptions{Atoms: atoms, MaxGrowth: growth, Limits: s.limits, Observer: progress})
	progress.erase()
	switch {
	case len(atoms) > 0 && errors.Is(err, table.ErrGrowth):
		return fmt.Errorf("%w; raise --max-growth if it does not", err)
	case err != nil:
		return infiniteModel(err, "name the atoms to complete with --atom")
	}
	s.warn(result.Warnings)
	defer fmt.Fprintln(s.notes, report.Completion(result, len(atoms) > 0))
	if s.flags.Bool("json") {
		return writeJSON(s.out, newCompletionDocument(result))
	}
	s.printProgram(result.Program)
	return nil
}

type completionDocument struct {
	Program    string   `json:"program"`
	Atoms      int      `json:"atoms"`
	Reductants []string `json:"reductants"`
	Warnings   []string `json:"warnings"`
}

func newCompletionDocument(result *threshold.Completion) completionDocument {
	document := completionDocument{result.Program.String(), result.Atoms, append([]string{}, result.Reductants...), []string{}}
	for _, warning := range result.Warnings {
		document.Warnings = append(document.Warnings, warning.Error())
	}
	return document
}
