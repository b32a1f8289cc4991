package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/narrowing"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/compare"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/urfave/cli/v2"
)

func compareCommand() *cli.Command {
	return &cli.Command{
		Name:      "compare",
		Usage:     "run two programs, and show their answers and steps side by side",
		ArgsUsage: "BEFORE AFTER [FILE...]",
		Description: `Exits with status 1 if the answers to some goal differ. Further files, such as
the facts of dynamic predicates, are loaded with both programs. Without goals,
it makes some up from the programs' heads and constants. The answers of
functional programs are compared as sets.

Example:
  fuzzpe compare examples/credit.fpl retail.fpl --goals examples/credit.goals`,
		Flags: withCommonFlags(
			&cli.StringSliceFlag{Name: "goal", Aliases: []string{"g"}, Usage: "compare the answers of `GOAL`"},
			&cli.StringSliceFlag{Name: "goals", Usage: "read goals from `FILE`, one a line", TakesFile: true},
			thresholdFlag(),
			countFlag("first", "compare only the first `N` answers of each goal"),
			switchFlag("best", "compare the greatest answers, as best finds them, in place of derivations"),
			switchFlag("diff", "also show how the programs differ"),
		),
		Action: action(runCompare),
	}
}

// A made-up goal may have no end, so by default its search is cut short.
const (
	derivedAnswers = 1000
	derivedSteps   = 20_000
)

func runCompare(s *session) error {
	first, err := s.positive("first")
	if err != nil {
		return err
	}
	before, after, err := s.loadPair()
	if err != nil {
		return err
	}
	options := compare.Options{Threshold: s.flags.String("threshold"), First: first, Best: s.flags.Bool("best"), Limits: s.limits}
	report := comparison{best: options.Best, derived: !s.flags.IsSet("goal") && !s.flags.IsSet("goals")}
	goals, err := s.statedGoals(before)
	if report.derived {
		goals, err = s.derivedGoals(before, after, &options)
	}
	if err != nil {
		return err
	}
	if s.flags.Bool("diff") {
		report.programDiff = compare.Diff(before, after)
	}
	_, report.stopped = eachAnswer(compare.Programs(s.ctx, before, after, goals, options), 0, func(r compare.Result) {
		report.results = append(report.results, r)
	})
	if statusOf(report.stopped) == statusBadInput {
		return report.stopped
	}
	if s.flags.Bool("json") {
		return errors.Join(writeJSON(s.out, report.document()), report.outcome())
	}
	report.writeText(s.out)
	return report.outcome()
}

func (s *session) loadPair() (before, after *program.Program, err error) {
	files := s.flags.Args().Slice()
	if len(files) < 2 {
		return nil, nil, errors.New("compare needs two program files: BEFORE and AFTER")
	}
	before, err = s.loadFiles(append(files[:1:1], files[2:]...)...)
	if err == nil {
		after, err = s.loadFiles(files[1:]...)
	}
	return before, after, err
}

// statedGoals returns the goals of --goal and --goals.
func (s *session) statedGoals(p *program.Program) ([]string, error) {
	goals := s.flags.StringSlice("goal")
	for _, goal := range goals {
		if err := s.checkGoal(p, goal); err != nil {
			return nil, err
		}
	}
	for _, path := range s.flags.StringSlice("goals") {
		listed, err := s.readGoals(p, path)
		if err != nil {
			return nil, err
		}
		goals = append(goals, listed...)
	}
	return goals, nil
}

// checkGoal warns of a misspelt goal, on which any two programs would agree.
func (s *session) checkGoal(p *program.Program, goal string) error {
	if bridge.Open(p).Functional() {
		return s.checkTerm(p, goal)
	}
	query, err := bridge.Open(p).ParseQuery("goal", goal)
	if err == nil {
		s.warn(bridge.Open(p).WithLibrary(query.Formula).Undefined(query.Formula))
	}
	return err
}

func (s *session) checkTerm(p *program.Program, goal string) error {
	t, place, err := bridge.Open(p).ParseTerm("goal", goal)
	// The comparison itself reports a program that has no definitional trees.
	if system, unsound := narrowing.Compile(bridge.Open(p)); err == nil && unsound == nil {
		s.warn(system.Suspects(t, place))
	}
	return err
}

// readGoals reads a goal from each line that is neither blank nor a comment.
func (s *session) readGoals(p *program.Program, path string) (goals []string, err error) {
	read, err := s.read(path)
	if err != nil {
		return nil, err
	}
	file, err := source.Decode(read.Name, read.Data)
	if err != nil {
		return nil, err
	}
	offset := 0
	for line := range strings.Lines(file.Text) {
		if goal := strings.TrimSpace(line); goal != "" && goal[0] != '%' {
			err := s.checkGoal(p, goal)
			if fault := (*ast.Diagnostic)(nil); errors.As(err, &fault) {
				fault.Pos = ast.Pos{File: file, Offset: offset + strings.Index(line, goal) + fault.Pos.Offset}
				return nil, fault
			}
			goals = append(goals, strings.TrimSuffix(goal, "."))
		}
		offset += len(line)
	}
	if goals == nil {
		return nil, fmt.Errorf("%s holds no goals", read.Name)
	}
	return goals, nil
}

func (s *session) derivedGoals(before, after *program.Program, options *compare.Options) ([]string, error) {
	goals, unshared := compare.Goals(before, after)
	if goals == nil {
		return nil, errors.New("the programs have no predicate or function in common; say what to compare with --goal")
	}
	if options.First == 0 {
		options.First = derivedAnswers
	}
	if options.Limits.Steps == 0 && !options.Best {
		options.Limits.Steps = derivedSteps
	}
	fmt.Fprintf(s.notes, "No goals given: derived %d from the programs' heads and constants, and compared up to %d answers of each.\n", len(goals), options.First)
	if unshared != nil {
		const shown = 8
		fmt.Fprintf(s.notes, "Left out %d predicates that only one program defines, such as %v.\n", len(unshared), unshared[:min(len(unshared), shown)])
	}
	return goals, nil
}
