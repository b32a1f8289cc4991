package cli

import (
	"fmt"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/export"
	"github.com/urfave/cli/v2"
)

func exportCommand() *cli.Command {
	return &cli.Command{
		Name:      "export",
		Usage:     "write a program as a stand-alone Prolog file",
		ArgsUsage: "FILE...",
		Description: `Each predicate gains a last argument for the degree, and has in SWI-Prolog the
answers that run finds, in the same order. The lattice and the equations, also
those given by flag, are part of the file.

Example:
  fuzzpe export examples/hotels.fpl --to prolog -o hotels.pl`,
		Flags:  withCommonFlags(&cli.StringFlag{Name: "to", Usage: "the `LANGUAGE` to write", DefaultText: "prolog"}),
		Action: action(runExport),
	}
}

type exportDocument struct {
	Program string            `json:"program"`
	Renamed map[string]string `json:"renamed"`
}

func runExport(s *session) error {
	if s.flags.IsSet("to") && s.flags.String("to") != "prolog" {
		return badValue(s.flags, "to", "prolog")
	}
	p, err := s.load()
	if err != nil {
		return err
	}
	file, err := interruptible(s, func() (*export.File, error) { return export.Prolog(p) })
	if err != nil {
		return err
	}
	document := exportDocument{file.Text, map[string]string{}}
	var warnings []*ast.Diagnostic
	for _, r := range file.Renamed {
		document.Renamed[r.From.String()] = r.To.String()
		warnings = append(warnings, &ast.Diagnostic{Message: fmt.Sprintf("%v is exported as %v, since Prolog has the name", r.From, r.To)})
	}
	s.warn(warnings)
	if s.flags.Bool("json") {
		return writeJSON(s.out, document)
	}
	fmt.Fprint(s.out, file.Text)
	return nil
}
