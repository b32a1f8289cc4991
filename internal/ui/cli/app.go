// Package cli is the command line. Each command is a file that declares its
// flags and does its work through a [session], which loads programs, applies
// limits, and turns the outcome into output and an exit status.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	"github.com/urfave/cli/v2"
)

// Streams are a process's standard streams.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// commands lists the commands in the order of the help page.
func commands() []*cli.Command {
	return []*cli.Command{
		runCommand(),
		bestCommand(),
		modelCommand(),
		narrowCommand(),
		scoreCommand(),

		specializeCommand(),
		compileCommand(),
		unfoldCommand(),
		reductantCommand(),
		completeCommand(),
		tuneCommand(),
		compareCommand(),
		treeCommand(),
		checkCommand(),
		replCommand(),
		serveCommand(),
		lspCommand(),

		formatCommand(),
		completionCommand(),
		exportCommand(),
		versionCommand(),
	}
}

// Main runs the command that args name, and returns its exit status.
func Main(ctx context.Context, args []string, streams Streams) (status int) {
	defer func() {
		if fault := recover(); fault != nil {
			fmt.Fprintf(streams.Err, "fuzzpe: internal error: %v\nThis is a fault in fuzzpe. Please report it, with the command and its files.\n", fault)
			status = statusBadInput
		}
	}()
	app := newApp(streams)
	args, err := flagsFirst(app, args)
	if err == nil {
		err = app.RunContext(ctx, append([]string{app.Name}, args...))
	}
	return reportError(streams.Err, err)
}

func newApp(streams Streams) *cli.App {
	app := &cli.App{
		Name:      "fuzzpe",
		Usage:     "run, specialize and complete fuzzy logic programs",
		UsageText: "fuzzpe COMMAND FILE... [flags]",
		Description: `Flags may stand before or after the files, and "-" is standard input.
"fuzzpe help COMMAND" gives a command's flags and an example.

Exit status: 0 done, also with no answer; 1 compare, check or score found a fault;
2 bad input or an uncaught error; 3 a limit or an interrupt.`,
		Version:  version(),
		Commands: commands(),
		Reader:   streams.In, Writer: streams.Out, ErrWriter: streams.Err,
		// A goal has commas of its own.
		DisableSliceFlagSeparator: true,
		ExitErrHandler:            func(*cli.Context, error) {},
		OnUsageError:              usageError,
		Action:                    unknownCommand,
	}
	for _, command := range app.Commands {
		// Without its own help subcommand, a command can read a file named "help".
		command.OnUsageError, command.HideHelpCommand = usageError, true
	}
	return app
}

func usageError(c *cli.Context, err error, _ bool) error {
	return fmt.Errorf("%w (see \"%s --help\")", err, c.Command.HelpName)
}

func unknownCommand(c *cli.Context) error {
	if !c.Args().Present() {
		c.App.Writer = c.App.ErrWriter
		return errors.Join(cli.ShowAppHelp(c), errors.New("no command given"))
	}
	var names []string
	for _, command := range c.App.Commands {
		names = append(names, command.Name)
	}
	hint := spell.Hint(c.Args().First(), names)
	if hint == "" {
		hint = "; the commands are " + strings.Join(names, ", ")
	}
	return fmt.Errorf("unknown command %q%s", c.Args().First(), hint)
}

func versionCommand() *cli.Command {
	return &cli.Command{
		Name:        "version",
		Usage:       "print the version",
		Description: "Example:\n  fuzzpe version",
		Action: func(c *cli.Context) error {
			cli.ShowVersion(c)
			return nil
		},
	}
}

// release is the version of this source tree.
const release = "0.1.0"

// version returns the release, and the commit if the build recorded one.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return fmt.Sprintf("%s (%.12s)", release, setting.Value)
			}
		}
	}
	return release
}
