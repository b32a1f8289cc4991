package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/fuzzpe/fuzzpe/internal/ui/lsp"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// The limits of the language server, which works while its user types.
const (
	editorTimeout = 5 * time.Second
	editorSteps   = 1_000_000
)

func lspCommand() *cli.Command {
	return &cli.Command{
		Name:  "lsp",
		Usage: "serve an editor, by the Language Server Protocol",
		Description: `An editor starts this command, and talks to it on standard input and output. It
checks and formats each open file as a program of its own, with what the flags add.

Example:
  fuzzpe lsp --lattice examples/stars.lat.pl`,
		Flags: slices.Concat(loadFlags(), []cli.Flag{
			&cli.StringFlag{Name: "timeout", Usage: "give up a check after `DURATION`", DefaultText: editorTimeout.String()},
			// Some editors pass this flag to every server.
			&cli.BoolFlag{Name: "stdio", Hidden: true},
		}),
		Action: serveEditor,
	}
}

func serveEditor(c *cli.Context) error {
	if c.Args().Present() {
		return fmt.Errorf("lsp takes no files; open %s in an editor that starts it", c.Args().First())
	}
	_, timeout, err := readLimits(c)
	if err != nil {
		return err
	}
	s := &session{ctx: c.Context, flags: c, notes: c.App.ErrWriter}
	options, err := s.loadOptions()
	if err != nil {
		return err
	}
	err = lsp.Serve(c.Context, lsp.Config{
		In: c.App.Reader, Out: c.App.Writer, Options: options, Version: version(),
		Timeout: cmp.Or(timeout, editorTimeout), Limits: limit.Limits{Steps: editorSteps},
	})
	if errors.Is(err, lsp.ErrNoShutdown) {
		// The protocol asks for status 1.
		return foundFault{}
	}
	return err
}
