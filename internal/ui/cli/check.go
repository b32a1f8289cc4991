package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/internal/ui/lint"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/urfave/cli/v2"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "look for broken laws and likely mistakes in a program or a lattice",
		ArgsUsage: "[FILE...]",
		Description: `Checks the laws of the lattice and of each connective, with a witness for each
that is broken, and looks for conflicting equations, undefined predicates,
singleton variables and recursion that run does not end. Exits with status 1 for
an error or a broken order, and 0 if it has only advice.

Example:
  fuzzpe check examples/hotels.fpl`,
		Flags:  withCommonFlags(),
		Action: action(runCheck),
	}
}

func runCheck(s *session) error {
	if !s.flags.Args().Present() && !s.flags.IsSet("lattice") && !s.flags.IsSet("sim") {
		return errors.New("check needs a program file, a lattice file, or - for standard input")
	}
	result := checkResult{Report: &lint.Report{}}
	p, err := s.loadQuietly(s.flags.Args().Slice())
	if err == nil {
		result.program = bridge.Open(p)
		result.Report, err = interruptible(s, func() (*lint.Report, error) { return lint.Program(s.ctx, result.program) })
	}
	faults := source.Diagnostics(err)
	if err != nil && faults == nil {
		return err
	}
	result.Findings = append(result.Findings, lint.LoadErrors(faults)...)
	if s.flags.Bool("json") {
		return errors.Join(writeJSON(s.out, result.document()), result.outcome())
	}
	result.writeText(s.out, s.notes)
	return result.outcome()
}

// A checkResult is the report of the check command.
type checkResult struct {
	*lint.Report
	// program is nil if it did not load.
	program *program.Program
}

func (r checkResult) errorCount() (n int) {
	for _, finding := range r.Findings {
		if finding.IsError {
			n++
		}
	}
	return n
}

func (r checkResult) outcome() error {
	if r.errorCount() > 0 {
		return foundFault{}
	}
	return nil
}

func severity(finding lint.Finding) string {
	if finding.IsError {
		return "error"
	}
	return "warning"
}

// writeText prints the findings as diagnostics, then the laws and a count.
func (r checkResult) writeText(out, notes io.Writer) {
	for _, finding := range r.Findings {
		fmt.Fprintln(notes, source.Render(&ast.Diagnostic{Pos: finding.Pos, Message: severity(finding) + ": " + finding.Message}))
	}
	if r.program != nil {
		extent := fmt.Sprintf("%d sample degrees", r.Degrees)
		if r.Exhaustive {
			extent = fmt.Sprintf("all %d degrees", r.Degrees)
		}
		fmt.Fprintf(out, "Lattice %s, checked on %s.\n", r.program.Lattice.Name, extent)
		table := plaintext.Table{Gap: 2}
		for _, verdict := range r.Connectives {
			var parts []string
			if verdict.Obeys != nil {
				parts = append(parts, strings.Join(verdict.Obeys, ", "))
			}
			if verdict.Breaks != nil {
				parts = append(parts, "BREAKS "+strings.Join(verdict.Breaks, ", "))
			}
			table.Add("  "+verdict.Name, strings.Join(parts, "; "))
		}
		fmt.Fprint(out, table.String())
		if symbols := program.SymbolsOf(r.program.Symbols()); symbols != nil {
			fmt.Fprintf(out, "Symbolic constants: %s.\n", symbolic.List(symbols))
		}
	}
	fmt.Fprintf(out, "%s, %s.\n", plaintext.Count(r.errorCount(), "error"), plaintext.Count(len(r.Findings)-r.errorCount(), "warning"))
}

type checkJSON struct {
	OK       bool          `json:"ok"`
	Lattice  *latticeJSON  `json:"lattice,omitempty"`
	Findings []findingJSON `json:"findings"`
}

type latticeJSON struct {
	Name        string        `json:"name"`
	Degrees     int           `json:"degrees_checked"`
	Exhaustive  bool          `json:"exhaustive"`
	Connectives []verdictJSON `json:"connectives"`
}

type verdictJSON struct {
	Name   string   `json:"name"`
	Obeys  []string `json:"obeys"`
	Breaks []string `json:"breaks"`
}

type findingJSON struct {
	Severity string            `json:"severity"`
	Kind     lint.Kind         `json:"kind"`
	File     string            `json:"file,omitempty"`
	Line     int               `json:"line,omitempty"`
	Column   int               `json:"column,omitempty"`
	Message  string            `json:"message"`
	Law      string            `json:"law,omitempty"`
	Witness  []json.RawMessage `json:"witness,omitempty"`
}

func (r checkResult) document() checkJSON {
	document := checkJSON{OK: r.errorCount() == 0, Findings: []findingJSON{}}
	if r.program != nil {
		document.Lattice = &latticeJSON{r.program.Lattice.Name, r.Degrees, r.Exhaustive, []verdictJSON{}}
	}
	for _, v := range r.Connectives {
		document.Lattice.Connectives = append(document.Lattice.Connectives, verdictJSON{v.Name, append([]string{}, v.Obeys...), append([]string{}, v.Breaks...)})
	}
	for _, finding := range r.Findings {
		entry := findingJSON{Severity: severity(finding), Kind: finding.Kind, Message: finding.Message, Law: finding.Law}
		entry.Line, entry.Column = finding.Pos.LineColumn()
		if finding.Pos.File != nil {
			entry.File = finding.Pos.File.Name
		}
		for _, degree := range finding.Witness {
			entry.Witness = append(entry.Witness, degreeJSON(r.program, degree))
		}
		document.Findings = append(document.Findings, entry)
	}
	return document
}
