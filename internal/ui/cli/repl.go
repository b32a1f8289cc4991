package cli

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/ui/repl"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/urfave/cli/v2"
)

func replCommand() *cli.Command {
	return &cli.Command{
		Name:      "repl",
		Usage:     "query and transform a program at a prompt",
		ArgsUsage: "[FILE...]",
		Description: `Type a goal, and ; for its next answer; ":help" lists the commands. The limits
apply to each query, and Ctrl-C stops a query but not the prompt. Input may be piped.

Example:
  fuzzpe repl examples/hotels.fpl`,
		Flags: slices.Concat([]cli.Flag{
			thresholdFlag(),
			&cli.StringFlag{Name: "history", Usage: "keep typed lines in `FILE`; \"\" for none", DefaultText: "~/" + historyName, TakesFile: true},
		}, loadFlags(), limitFlags()),
		Action: runREPL,
	}
}

const historyName = ".fuzzpe_history"

// runREPL has no session of its own, since Ctrl-C and the timeout would end it.
func runREPL(c *cli.Context) error {
	limits, timeout, err := readLimits(c)
	if err != nil {
		return err
	}
	history := c.String("history")
	if home, err := os.UserHomeDir(); err == nil && !c.IsSet("history") {
		history = filepath.Join(home, historyName)
	}
	return repl.Run(c.Context, repl.Config{
		In: c.App.Reader, Out: c.App.Writer, Err: c.App.ErrWriter,
		Files: c.Args().Slice(),
		Load: func(ctx context.Context, paths []string) (*program.Program, error) {
			s := &session{ctx: ctx, flags: c, limits: limits, out: c.App.Writer, notes: c.App.ErrWriter}
			return s.loadQuietly(paths)
		},
		Report: func(err error) { reportError(c.App.ErrWriter, err) },
		Limits: limits, Timeout: timeout, Threshold: c.String("threshold"), History: history,
	})
}
