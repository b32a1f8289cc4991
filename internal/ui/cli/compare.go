package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/reductant"
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/compare"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/urfave/cli/v2"
)

func compareCommand() *cli.Command {
	return &cli.Command{
		Name:      "compare",
		Usage:     "run two or more programs, and show their answers and steps side by side",
		ArgsUsage: "BEFORE AFTER [FILE...]",
		Description: `Exits with status 1 if the answers to some goal differ. Further files, such as
the facts of dynamic predicates, are loaded with every program. Without goals,
it makes some up from the programs' heads and constants. The answers of
functional programs are compared as sets.

Example:
  fuzzpe compare examples/credit.fpl retail.fpl --goals examples/credit.goals`,
		Flags: withCommonFlags(
			&cli.StringSliceFlag{Name: "goal", Aliases: []string{"g"}, Usage: "compare the answers of `GOAL`"},
			&cli.StringSliceFlag{Name: "goals", Usage: "read goals from `FILE`, one a line", TakesFile: true},
			&cli.StringSliceFlag{Name: "also", Usage: "compare the program in `FILE` with BEFORE too, in the same table; repeatable", TakesFile: true},
			thresholdFlag(),
			countFlag("first", "compare only the first `N` answers of each goal"),
			switchFlag("best", "compare the greatest answers, as best finds them, in place of derivations"),
			switchFlag("diff", "also show how the programs differ"),
			switchFlag("time", "also measure the time of a call in each program"),
			&cli.StringFlag{Name: "format", Usage: "print the table as `FORMAT`: text, latex, markdown, csv or json", DefaultText: "text"},
			csvFlag(),
		),
		Action: action(runCompare),
	}
}

// A made-up goal may have no end, so by default its search is cut short.
const (
	derivedAnswers = 1000
	derivedSteps   = 20_000
	// Very many goals share their steps.
	allDerivedSteps, leastDerivedSteps = 2_000_000, 500
	// They share their answers too, since each answer may pass through every predicate.
	allDerivedWork, leastDerivedAnswers = 50_000_000, 10
)

func runCompare(s *session) error {
	first, err := s.positive("first")
	if err != nil {
		return err
	}
	format, err := s.comparisonFormat()
	if err != nil {
		return err
	}
	names, programs, err := s.loadVersions()
	if err != nil {
		return err
	}
	c := comparison{derived: !s.flags.IsSet("goal") && !s.flags.IsSet("goals")}
	c.Original = names[0]
	c.Options = compare.Options{
		Threshold: s.flags.String("threshold"), First: first, Best: s.flags.Bool("best"), Time: s.flags.Bool("time"), Limits: s.limits,
	}
	goals, err := s.statedGoals(programs[0])
	if c.derived {
		goals, err = s.derivedGoals(programs[0], programs[1], &c.Options)
	}
	if err != nil {
		return err
	}
	began := time.Now()
	for i := 1; i < len(programs) && c.stopped == nil; i++ {
		version := report.Version{Name: names[i]}
		if s.flags.Bool("diff") {
			version.Diff = compare.Diff(programs[0], programs[i])
		}
		_, c.stopped = eachAnswer(compare.Programs(s.ctx, programs[0], programs[i], goals, c.Options), 0, func(r compare.Result) {
			version.Results = append(version.Results, r)
		})
		c.Versions = append(c.Versions, version)
	}
	if statusOf(c.stopped) == statusBadInput {
		return c.stopped
	}
	err = errors.Join(c.write(s.out, s.notes, format), c.withCell(s.ctx, programs, time.Since(began), c.outcome()))
	if !c.Options.Best && c.all().Count(compare.Different) > 0 && slices.ContainsFunc(programs, isCompleted) {
		fmt.Fprintln(s.notes, "fuzzpe: complete adds derivations, so these answers are meant to differ; compare --best checks that the least model is the same")
	}
	return err
}

// isCompleted reports whether p has reductants that complete made.
func isCompleted(p *program.Program) bool {
	return slices.ContainsFunc(bridge.Open(p).Predicates, func(pred *checked.Predicate) bool { return reductant.Announced(pred) > 0 })
}

// loadVersions loads BEFORE, AFTER and the files of --also, each with the further files.
func (s *session) loadVersions() (names []string, programs []*program.Program, err error) {
	files := s.flags.Args().Slice()
	if len(files) < 2 {
		return nil, nil, errors.New("compare needs two program files: BEFORE and AFTER")
	}
	names = slices.Concat(files[:2], s.flags.StringSlice("also"))
	for _, name := range names {
		p, err := s.loadFiles(append([]string{name}, files[2:]...)...)
		if err != nil {
			return nil, nil, s.withHintOfAlso(err, files[2:])
		}
		programs = append(programs, p)
	}
	s.warn(likelyVersions(bridge.Open(programs[0]), files[2:]))
	return names, programs, nil
}

const alsoHint = "%s is loaded with every program; to compare it as one more, give it with --also"

// withHintOfAlso explains an error in a further file, which may have been meant as another version.
func (s *session) withHintOfAlso(err error, further []string) error {
	for _, fault := range source.Diagnostics(err) {
		if fault.Pos.File != nil && slices.Contains(further, fault.Pos.File.Name) {
			s.warn([]*ast.Diagnostic{{Message: fmt.Sprintf(alsoHint, fault.Pos.File.Name)}})
			break
		}
	}
	return err
}

// likelyVersions warns of each further file that adds rules to a predicate of the
// program which is not dynamic.
func likelyVersions(p *checked.Program, further []string) (warnings []*ast.Diagnostic) {
	suspects := map[string]bool{}
	for _, pred := range p.Predicates {
		for _, rule := range pred.Rules {
			if file := rule.Source.Pos.File; !pred.Dynamic && file != nil && file != pred.Rules[0].Source.Pos.File {
				suspects[file.Name] = true
			}
		}
	}
	for _, name := range further {
		if suspects[name] {
			warnings = append(warnings, &ast.Diagnostic{Message: fmt.Sprintf(alsoHint, name)})
		}
	}
	return warnings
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

func (s *session) checkGoal(p *program.Program, goal string) error {
	warnings, err := report.GoalWarnings(bridge.Open(p), goal)
	s.warn(warnings)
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
		share := allDerivedWork / len(goals) / max(1, len(bridge.Open(before).Predicates))
		options.First = max(leastDerivedAnswers, min(derivedAnswers, share))
	}
	if options.Limits.Steps == 0 && !options.Best {
		options.Limits.Steps = max(leastDerivedSteps, min(derivedSteps, allDerivedSteps/int64(len(goals))))
	}
	fmt.Fprintf(s.notes, "No goals given: derived %d from the programs' heads and constants, and compared up to %d answers of each.\n", len(goals), options.First)
	if unshared != nil {
		const shown = 8
		fmt.Fprintf(s.notes, "Left out %d predicates that only one program defines, such as %v.\n", len(unshared), unshared[:min(len(unshared), shown)])
	}
	return goals, nil
}
