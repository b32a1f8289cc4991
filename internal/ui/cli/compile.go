package cli

import (
	"cmp"
	"errors"
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"strings"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/compile"
	"github.com/urfave/cli/v2"
)

func compileCommand() *cli.Command {
	return &cli.Command{
		Name:      "compile",
		Usage:     "specialize a program and write it as Go code",
		ArgsUsage: "FILE...",
		Description: `Writes one Go file with two functions for each entry: one yields the answers of
run, and one returns the supremum of their degrees. The code needs only the
standard library wherever every variable is bound to a ground term in one place.
Otherwise it embeds the engine, and a note says which goal needs that.

The types are float, int, atom, term and []T. The limits on steps and memory
also hold for each call of the generated functions.

Example:
  fuzzpe compile examples/credit.fpl --entry 'score(retail, app(Income, Debt, Years, Security))' \
      --in Income:float,Debt:float,Years:int,Security:atom --package credit -o credit/credit.go`,
		Flags: withCommonFlags(
			&cli.StringSliceFlag{Name: "entry", Aliases: []string{"e"}, Usage: "write functions for `ATOM`; repeatable"},
			&cli.StringSliceFlag{Name: "in", Usage: "the caller gives the variables `NAME:TYPE,...`"},
			&cli.StringSliceFlag{Name: "out", Usage: "the results `NAME:TYPE,...` are no terms but of those types"},
			&cli.StringSliceFlag{Name: "name", Usage: "call an entry's function `NAME`; one for each entry, in order", DefaultText: "the predicate's"},
			&cli.StringSliceFlag{Name: "dynamic", Usage: "give a dynamic predicate's facts types, as `'near(atom, float)'`; repeatable"},
			&cli.StringFlag{Name: "package", Usage: "the Go package's `NAME`; main adds a command that reads JSON lines", DefaultText: "that of go generate, or the folder of -o"},
			switchFlag("native", "fail rather than embed the engine"),
		),
		Before: makeOutputFolder,
		Action: action(runCompile),
	}
}

// makeOutputFolder makes the folder of a new package.
func makeOutputFolder(c *cli.Context) error {
	if path := c.String("output"); path != "" && path != "-" {
		return os.MkdirAll(filepath.Dir(path), 0o777)
	}
	return nil
}

type compileDocument struct {
	Source string `json:"source"`
	Native bool   `json:"native"`
	Note   string `json:"note,omitempty"`
}

func runCompile(s *session) error {
	options, err := s.compileOptions()
	if err != nil {
		return err
	}
	p, err := s.load()
	if err != nil {
		return err
	}
	options.Loaded, err = s.loadOptions()
	if err != nil {
		return err
	}
	file, err := compile.Go(s.ctx, p, options)
	if err != nil {
		return err
	}
	s.warn(file.Warnings)
	document := compileDocument{Source: string(file.Source), Native: file.NeedsEngine == nil}
	if !document.Native {
		document.Note = file.NeedsEngine.Message
		s.warn([]*ast.Diagnostic{file.NeedsEngine})
	}
	if s.flags.Bool("json") {
		return writeJSON(s.out, document)
	}
	fmt.Fprint(s.out, document.Source)
	return nil
}

func (s *session) compileOptions() (compile.Options, error) {
	options := compile.Options{
		In:      commaSeparated(s.flags.StringSlice("in")),
		Out:     commaSeparated(s.flags.StringSlice("out")),
		Dynamic: s.flags.StringSlice("dynamic"),
		Package: cmp.Or(s.flags.String("package"), impliedPackage(s.flags.String("output"))),
		Native:  s.flags.Bool("native"),
		Origin:  s.compileCommandLine(),
		Limits:  s.limits,
	}
	goals, names := s.flags.StringSlice("entry"), s.flags.StringSlice("name")
	switch {
	case len(goals) == 0:
		return options, errors.New("compile needs --entry, as in --entry 'p(a, X)'")
	case len(names) > len(goals):
		return options, fmt.Errorf("--name: got %d names for %d entries", len(names), len(goals))
	}
	for i, goal := range goals {
		options.Entries = append(options.Entries, compile.Entry{Goal: goal})
		if i < len(names) {
			options.Entries[i].Name = names[i]
		}
	}
	return options, nil
}

func commaSeparated(values []string) (items []string) {
	for _, value := range values {
		if strings.TrimSpace(value) != "" {
			items = append(items, strings.Split(value, ",")...)
		}
	}
	return items
}

// impliedPackage returns the package that a file written to path would be part of, or "".
// Only the flag asks for a command.
func impliedPackage(path string) string {
	name := filepath.Base(filepath.Dir(path))
	if name == "." {
		name = os.Getenv("GOPACKAGE")
	}
	if !token.IsIdentifier(name) || name == "main" {
		return ""
	}
	return name
}

// compileCommandLine returns the command for a file's header. It has no folders,
// so that the file is the same wherever it is made.
func (s *session) compileCommandLine() string {
	words := []string{"fuzzpe compile"}
	for _, path := range s.flags.Args().Slice() {
		words = append(words, shellWord(filepath.Base(path)))
	}
	for _, flag := range []string{"entry", "name", "in", "out", "dynamic", "set"} {
		for _, value := range s.flags.StringSlice(flag) {
			words = append(words, "\\\n    --"+flag, shellWord(value))
		}
	}
	return strings.Join(words, " ")
}

func shellWord(text string) string {
	if strings.Trim(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.,:-") == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
