package cli

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/load/sheet"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/urfave/cli/v2"
)

func csvFlag() cli.Flag {
	return &cli.BoolFlag{
		Name: "csv", Usage: "print the answers as a table, for a spreadsheet", DisableDefaultText: true,
		Action: func(c *cli.Context, wanted bool) error {
			for _, other := range []string{"json", "trace", "explain"} {
				if wanted && c.Bool(other) {
					return fmt.Errorf("--csv prints only a table, and cannot go with --%s", other)
				}
			}
			return nil
		},
	}
}

// csvAnswers prints a header and then an answer a row. The degree comes last, so
// that --facts reads the table back.
type csvAnswers struct {
	out     *csv.Writer
	printer checked.AnswerPrinter
	// variables are those of the goal that answers show, in order.
	variables []string
	countOnly bool
}

func (s *session) newCSVAnswers(p *program.Program) *csvAnswers {
	w := &csvAnswers{out: csv.NewWriter(s.out), printer: bridge.Open(p).AnswerPrinter(), countOnly: s.flags.Bool("count")}
	switch command := s.flags.Command.Name; {
	case w.countOnly:
		w.row("count")
	case command == "model":
		w.row("atom", "degree")
	case command == "narrow":
		w.variables = shownVariables(p, s.flags.String("goal"))
		w.row(slices.Concat(w.variables, []string{"value", "degree"})...)
	default:
		w.variables = shownVariables(p, s.flags.String("goal"))
		w.row(slices.Concat(w.variables, []string{"degree"})...)
	}
	return w
}

func shownVariables(p *program.Program, goal string) (names []string) {
	// The search has reported a goal that does not parse.
	term, _, _ := bridge.Open(p).ParseTerm("goal", goal)
	for _, v := range ast.Vars(term) {
		if !strings.HasPrefix(v.Name, "_") {
			names = append(names, v.Name)
		}
	}
	return names
}

func (w *csvAnswers) add(a answer) {
	cells := make([]string, len(w.variables), len(w.variables)+2)
	for _, b := range a.Bindings {
		if i := slices.Index(w.variables, b.Name); i >= 0 {
			cells[i] = sheet.Cell(w.printer, b.Value)
		}
	}
	for _, t := range []ast.Term{a.Atom, a.Value, a.Degree} {
		if t != nil {
			cells = append(cells, sheet.Cell(w.printer, t))
		}
	}
	w.row(cells...)
}

func (w *csvAnswers) finish(end summary) {
	if w.countOnly {
		w.row(strconv.FormatInt(end.Count, 10))
	}
}

func (w *csvAnswers) row(cells ...string) {
	// The session reports a failed write.
	_ = w.out.Write(cells)
	w.out.Flush()
}
