package cli

import (
	"errors"
	"regexp"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/ui/cli/shellcomplete"
	"github.com/urfave/cli/v2"
)

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print a script that completes commands, flags and files in a shell",
		ArgsUsage: strings.Join(shellcomplete.Names(), "|"),
		Description: `Load the script from the shell's start-up file. For zsh, do so after compinit.

Example:
  source <(fuzzpe completion bash)
  source <(fuzzpe completion zsh)
  fuzzpe completion fish | source`,
		Action: func(c *cli.Context) error {
			if c.NArg() != 1 {
				return errors.New("completion needs the name of one shell: " + strings.Join(shellcomplete.Names(), ", "))
			}
			return shellcomplete.WriteScript(c.App.Writer, c.Args().First(), describeCommands(commands()))
		},
	}
}

// describeCommands reads what can be completed from the commands' help texts.
func describeCommands(commands []*cli.Command) (described []shellcomplete.Command) {
	help := shellcomplete.Command{Name: "help", Summary: "show the commands, or one command's flags"}
	for _, command := range commands {
		d := shellcomplete.Command{Name: command.Name, Summary: command.Usage, Arguments: valuesOf(command.ArgsUsage)}
		for _, flag := range command.VisibleFlags() {
			d.Flags = append(d.Flags, describeFlag(flag))
		}
		d.Flags = append(d.Flags, shellcomplete.Flag{Spellings: []string{"--help", "-h"}, Summary: "show help"})
		described = append(described, d)
		help.Arguments.Words = append(help.Arguments.Words, command.Name)
	}
	return append(described, help)
}

func describeFlag(flag cli.Flag) (d shellcomplete.Flag) {
	for _, name := range flag.Names() {
		d.Spellings = append(d.Spellings, "--"[:min(len(name), 2)]+name)
	}
	_, d.Repeatable = flag.(*cli.StringSliceFlag)
	documented, ok := flag.(cli.DocGenerationFlag)
	if !ok {
		return d
	}
	d.Summary = strings.ReplaceAll(documented.GetUsage(), "`", "")
	if documented.TakesValue() {
		d.Placeholder = "value"
		if parts := strings.Split(documented.GetUsage(), "`"); len(parts) > 2 {
			d.Placeholder = parts[1]
		}
		d.Values = valuesOf(d.Placeholder)
	}
	return d
}

var alternatives = regexp.MustCompile(`^[a-z-]+(\|[a-z-]+)+$`)

// valuesOf reads a placeholder, such as "FILE..." or "depth|breadth".
func valuesOf(placeholder string) shellcomplete.Values {
	if alternatives.MatchString(placeholder) {
		return shellcomplete.Values{Words: strings.Split(placeholder, "|")}
	}
	return shellcomplete.Values{Files: strings.Contains(placeholder, "FILE")}
}
