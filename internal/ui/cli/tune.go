package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/tune"
	"github.com/urfave/cli/v2"
)

func tuneCommand() *cli.Command {
	command := &cli.Command{
		Name:      "tune",
		Usage:     "learn weights and connectives from examples",
		ArgsUsage: "FILE...",
		Description: `Finds the values of the symbolic constants (#w, #&c, #|d, #@m, #?k) under which
the tests deviate least, and prints the program with those values. The report goes
to standard error. At --timeout it prints the best so far, with status 0.

Examples:
  fuzzpe tune examples/tuning/trip.fpl --tests examples/tuning/trip.test.fpl -o tuned.fpl
  fuzzpe tune examples/tuning/loan.fpl --rows examples/tuning/decisions.csv \
      --goal 'approve(Product, Income, Debt, Years)' --continuous --holdout 0.2`,
		Flags: withCommonFlags(append(rowsFlags("read a test from each row of `TABLE`, with the expected degree in its column \"degree\""),
			&cli.StringFlag{Name: "goal", Aliases: []string{"g"}, Usage: "the `GOAL` of the rows, whose variables take the columns of their names"},
			&cli.StringSliceFlag{Name: "tests", Usage: "read tests, Degree -> Goal., and preconditions from `FILE`; repeatable", TakesFile: true},
			switchFlag("continuous", "let degrees take any value of a lattice of numbers, to 6 digits"),
			&cli.StringFlag{Name: "holdout", Usage: "keep this `SHARE` of the tests out of the search, such as 0.2, and report their deviation"},
			&cli.StringFlag{Name: "seed", Usage: "choose the held-out tests and the starting points by `N`", DefaultText: "0"},
			&cli.StringFlag{Name: "cut", Usage: "stop at a deviation of at most `D`", DefaultText: "0"},
		)...),
		Action: action(runTune),
	}
	for _, flag := range command.Flags {
		if steps, ok := flag.(*cli.StringFlag); ok && steps.Name == "max-steps" {
			steps.Usage = "pass over values under which a test takes `N` steps; 0 for no limit"
			steps.DefaultText = "1e7"
		}
	}
	return command
}

func runTune(s *session) error {
	options, err := s.tuneOptions()
	if err != nil {
		return err
	}
	p, err := s.load()
	if err != nil {
		return err
	}
	if s.flags.IsSet("rows") {
		rows, err := s.openRows()
		if err != nil {
			return err
		}
		defer rows.close()
		options.Table = &tune.Table{Name: rows.name, Data: rows.data, Layout: rows.layout, Goal: s.flags.String("goal"), Columns: rows.columns}
	}
	progress := s.newProgress()
	options.Progress = func(deviation, covered float64) {
		progress.show(fmt.Sprintf("deviation %.6g, %.1f%% of substitutions ruled out", deviation, 100*covered))
	}
	result, err := tune.Fit(s.ctx, p, options)
	progress.erase()
	if result == nil {
		return err
	}
	s.warn(result.Warnings)
	if s.flags.Bool("json") {
		return errors.Join(writeJSON(s.out, newTuneDocument(result)), err)
	}
	s.printProgram(result.Program)
	report.Tuning(s.notes, result)
	return err
}

func (s *session) tuneOptions() (options tune.Options, err error) {
	if hasRows := s.flags.IsSet("rows"); hasRows != s.flags.IsSet("goal") || !hasRows && !s.flags.IsSet("tests") {
		return options, errors.New("tune needs --tests FILE, or --rows TABLE with --goal GOAL, as in --rows past.csv --goal 'risk(Income, Debt)'")
	}
	options.Continuous = s.flags.Bool("continuous")
	options.Limits = s.limits
	options.Holdout, err = s.number("holdout", 1, "a share from 0 to below 1, such as 0.2")
	if err != nil {
		return options, err
	}
	options.Cut, err = s.number("cut", math.Inf(1), "a deviation, such as 0.5")
	if err != nil {
		return options, err
	}
	if s.flags.IsSet("seed") {
		options.Seed, err = strconv.ParseUint(s.flags.String("seed"), 10, 64)
		if err != nil {
			return options, badValue(s.flags, "seed", "a whole number from 0")
		}
	}
	options.Tests, err = s.readAll(s.flags.StringSlice("tests"))
	return options, err
}

// number returns the value of a flag that goes from 0 to below a bound, or 0 if it is not given.
func (s *session) number(name string, below float64, want string) (float64, error) {
	if !s.flags.IsSet(name) {
		return 0, nil
	}
	x, err := strconv.ParseFloat(s.flags.String(name), 64)
	if err != nil || !(0 <= x && x < below) {
		return 0, badValue(s.flags, name, want)
	}
	return x, nil
}

type tuneDocument struct {
	Substitution     json.RawMessage `json:"substitution"`
	Deviation        float64         `json:"deviation"`
	Optimal          bool            `json:"optimal"`
	Program          string          `json:"program"`
	Tests            int             `json:"tests"`
	StartDeviation   *float64        `json:"start_deviation,omitempty"`
	HoldoutTests     int             `json:"holdout_tests,omitempty"`
	HoldoutDeviation *float64        `json:"holdout_deviation,omitempty"`
	Undetermined     []string        `json:"undetermined"`
	Worst            []tuneTestJSON  `json:"worst"`
}

type tuneTestJSON struct {
	Goal     string          `json:"goal"`
	File     string          `json:"file"`
	Line     int             `json:"line"`
	Expected json.RawMessage `json:"expected"`
	Got      json.RawMessage `json:"got"`
	Distance float64         `json:"distance"`
	HeldOut  bool            `json:"held_out,omitempty"`
}

func newTuneDocument(result *tune.Result) tuneDocument {
	document := tuneDocument{
		Deviation: result.Deviation, Optimal: result.Optimal, Program: result.Program.String(),
		Undetermined: []string{}, Worst: []tuneTestJSON{},
	}
	document.Substitution = appendEach([]byte("{"), result.Substitution, '}', func(line []byte, v tune.Value) []byte {
		return fmt.Appendf(line, "%s: %s", quote(v.Symbol), quote(v.Value))
	})
	for _, v := range result.Substitution {
		if v.Undetermined {
			document.Undetermined = append(document.Undetermined, v.Symbol)
		}
	}
	if !math.IsInf(result.StartDeviation, 1) {
		document.StartDeviation = &result.StartDeviation
	}
	document.HoldoutTests = report.HeldOut(result)
	document.Tests = len(result.Tests) - document.HoldoutTests
	if document.HoldoutTests > 0 {
		document.HoldoutDeviation = &result.HoldoutDeviation
	}
	for _, test := range report.WorstTests(result) {
		document.Worst = append(document.Worst, newTuneTestJSON(result.Program, test))
	}
	return document
}

func newTuneTestJSON(tuned *program.Program, test tune.Test) tuneTestJSON {
	p := bridge.Open(tuned)
	return tuneTestJSON{p.Printer().Term(test.Goal), test.File, test.Line, degreeJSON(p, test.Expected), degreeJSON(p, test.Got), test.Distance, test.HeldOut}
}
