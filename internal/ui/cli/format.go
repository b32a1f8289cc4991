package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/atomicfile"
	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/base/textdiff"
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/urfave/cli/v2"
)

func formatCommand() *cli.Command {
	return &cli.Command{
		Name:      "fmt",
		Usage:     "lay out programs, similarity files and lattice files in one way",
		ArgsUsage: "FILE...",
		Description: `Prints the files in the canonical layout, with their comments. If any of them
has a syntax error, nothing is printed or written.

Example:
  fuzzpe fmt examples/hotels.fpl --diff`,
		Flags: append([]cli.Flag{
			&cli.BoolFlag{Name: "write", Aliases: []string{"w"}, Usage: "replace each file that changes, atomically", DisableDefaultText: true},
			switchFlag("diff", "print what changes in place of the whole text"),
			&cli.StringFlag{Name: "lattice", Usage: "use the operators that the lattice `FILE` declares", TakesFile: true},
			dialectFlag(),
			setFlag(),
			timeoutFlag(),
			memoryFlag(),
		}, outputFlags()...),
		Action: action(runFormat),
	}
}

// A formatted is one file, before and after.
type formatted struct {
	File    string `json:"file"`
	Changed bool   `json:"changed"`
	Text    string `json:"text"`
	Diff    string `json:"diff,omitempty"`
}

func runFormat(s *session) error {
	paths := s.flags.Args().Slice()
	write := s.flags.Bool("write")
	switch {
	case len(paths) == 0:
		return errors.New("fmt needs a file, or - for standard input")
	case write && slices.Contains(paths, "-"):
		return errors.New("-w cannot replace standard input; leave it out to print the text")
	case write && s.flags.IsSet("output"):
		return errors.New("-w writes to the files themselves, and -o to another; give one of the two")
	}
	files, err := s.format(paths)
	if err != nil {
		return err
	}
	for _, f := range files {
		if write && f.Changed {
			err = errors.Join(err, atomicfile.Write(f.File, []byte(f.Text)))
		}
	}
	return errors.Join(err, s.showFormatted(files))
}

func (s *session) format(paths []string) ([]formatted, error) {
	sources, err := s.readAll(paths)
	if err != nil {
		return nil, err
	}
	options, err := s.loadOptions()
	if err != nil {
		return nil, err
	}
	texts, err := interruptible(s, func() ([]string, error) { return program.Format(sources, options) })
	if err != nil {
		return nil, err
	}
	files := make([]formatted, len(sources))
	for i, before := range sources {
		files[i] = formatted{File: before.Name, Changed: string(before.Data) != texts[i], Text: texts[i]}
		if files[i].Changed && s.flags.Bool("diff") {
			files[i].Diff = formatDiff(before, texts[i])
		}
	}
	return files, nil
}

func formatDiff(before program.Source, after string) string {
	if file, err := source.Decode(before.Name, before.Data); err == nil && file.Text != after {
		return textdiff.Unified(file.Text, after)
	}
	return "  only the encoding or the line ends change, to plain UTF-8 with LF\n"
}

func (s *session) showFormatted(files []formatted) error {
	if s.flags.Bool("json") {
		return writeJSON(s.out, map[string][]formatted{"files": files})
	}
	for _, f := range files {
		switch {
		case f.Diff != "":
			fmt.Fprintf(s.out, "--- %[1]s\n+++ %[1]s (formatted)\n%s", f.File, f.Diff)
		case !s.flags.Bool("diff") && !s.flags.Bool("write"):
			fmt.Fprint(s.out, report.Moved(f.Text, f.File, outputPath(s.flags)))
		}
	}
	return nil
}
