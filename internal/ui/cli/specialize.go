package cli

import (
	"errors"

	"github.com/fuzzpe/fuzzpe/pkg/pe"
	"github.com/urfave/cli/v2"
)

func specializeCommand() *cli.Command {
	return &cli.Command{
		Name:      "specialize",
		Usage:     "compute ahead of time all that the entries allow",
		ArgsUsage: "FILE...",
		Description: `Prints a program that gives every instance of an entry the same answers above
bottom, in the same order, by derivations that are no longer. An entry is an atom
with variables for what is not yet known. It needs no tuning, and always ends.

Example:
  fuzzpe specialize examples/credit.fpl --entry 'score(retail, App)' -o retail.fpl`,
		Flags: withCommonFlags(
			&cli.StringSliceFlag{Name: "entry", Aliases: []string{"e"}, Usage: "specialize to the instances of `ATOM`; repeatable"},
			thresholdFlag(),
			countFlag("depth", "print the plain resultants of `N` steps instead"),
			switchFlag("explain", "say in comments what each predicate stands for, or why it stays"),
		),
		Action: action(specialize),
	}
}

func specialize(s *session) error {
	options := pe.Options{
		Entries:   s.flags.StringSlice("entry"),
		Threshold: s.flags.String("threshold"),
		Explain:   s.flags.Bool("explain"),
		Limits:    s.limits,
	}
	if len(options.Entries) == 0 {
		return errors.New("specialize needs --entry, as in --entry 'p(a, X)'")
	}
	var err error
	options.Depth, err = s.positive("depth")
	if err != nil {
		return err
	}
	p, err := s.load()
	if err != nil {
		return err
	}
	result, err := pe.Specialize(s.ctx, p, options)
	if err != nil {
		return err
	}
	s.warn(result.Warnings)
	if s.flags.Bool("json") {
		return writeJSON(s.out, newSpecializeDocument(result))
	}
	s.printProgram(result.Program)
	return nil
}

type specializeDocument struct {
	Program string           `json:"program"`
	Notes   []specializeNote `json:"notes"`
}

type specializeNote struct {
	Predicate string `json:"predicate"`
	Text      string `json:"text"`
}

func newSpecializeDocument(result pe.Result) specializeDocument {
	document := specializeDocument{result.Program.String(), []specializeNote{}}
	for _, note := range result.Notes {
		document.Notes = append(document.Notes, specializeNote{note.Predicate.String(), note.Text})
	}
	return document
}
