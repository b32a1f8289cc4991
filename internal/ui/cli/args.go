package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	"github.com/urfave/cli/v2"
)

// flagsFirst moves a command's flags before its files, since the library stops
// reading flags at the first file. It also refuses what the library would pass
// over or explain badly: an unknown flag, and a value that is missing or repeated.
func flagsFirst(app *cli.App, args []string) ([]string, error) {
	if len(args) == 0 || app.Command(args[0]) == nil {
		return args, nil
	}
	command := app.Command(args[0])
	flags := args[:1:1]
	files := []string{"--"}
	var given []cli.Flag
	for rest := args[1:]; len(rest) > 0; rest = rest[1:] {
		arg := rest[0]
		if arg == "--" {
			files = append(files, rest[1:]...)
			break
		}
		if arg == "-" || !strings.HasPrefix(arg, "-") {
			files = append(files, arg)
			continue
		}
		written, _, hasValue := strings.Cut(arg, "=")
		name := strings.TrimLeft(written, "-")
		if name == "help" || name == "h" {
			return []string{"help", command.Name}, nil
		}
		flag, err := findFlag(command, written, name)
		if err != nil {
			return nil, err
		}
		// The library refuses a flag that is given by two of its names.
		flags = append(flags, "--"+flag.Names()[0]+strings.TrimPrefix(arg, written))
		if _, isSwitch := flag.(*cli.BoolFlag); isSwitch {
			continue
		}
		if _, repeatable := flag.(*cli.StringSliceFlag); !repeatable && slices.Contains(given, flag) {
			return nil, fmt.Errorf("%s takes %s only once", command.Name, written)
		}
		given = append(given, flag)
		if !hasValue {
			rest = rest[1:]
			if len(rest) == 0 {
				return nil, fmt.Errorf("%s needs a value", written)
			}
			flags = append(flags, rest[0])
		}
	}
	return slices.Concat(flags, files), nil
}

func findFlag(command *cli.Command, written, name string) (cli.Flag, error) {
	for _, flag := range command.Flags {
		if slices.Contains(flag.Names(), name) {
			return flag, nil
		}
	}
	var known []string
	for _, flag := range command.VisibleFlags() {
		known = append(known, "--"+flag.Names()[0])
	}
	hint := spell.Hint("--"+name, known)
	if hint == "" {
		hint = fmt.Sprintf(" (see \"fuzzpe help %s\")", command.Name)
	}
	return nil, fmt.Errorf("%s has no flag %s%s", command.Name, written, hint)
}
