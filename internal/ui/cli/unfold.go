package cli

import (
	"errors"
	"fmt"
	"math"

	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/unfold"
	"github.com/urfave/cli/v2"
)

func unfoldCommand() *cli.Command {
	return &cli.Command{
		Name:      "unfold",
		Usage:     "take a step of each rule ahead of time",
		ArgsUsage: "FILE...",
		Description: `Prints a program with the same answers above bottom, in the same order, and
derivations that are no longer. Where no step is safe the rule stays, and
--explain says why. Without --rule or --rounds, every rule is unfolded once.
A functional program is unfolded by narrowing, and keeps its laziness.

Example:
  fuzzpe unfold examples/hotels.fpl --rounds 3 --explain -o unfolded.fpl`,
		Flags: withCommonFlags(
			&cli.StringSliceFlag{Name: "rule", Usage: "unfold only rule `N`, from 1; directives and equations do not count; repeatable"},
			countFlag("rounds", "unfold `N` times, or until nothing changes"),
			switchFlag("classic", "apply the published rule, and warn where it may change answers"),
			switchFlag("explain", "say on standard error what became of each rule, and why"),
			countFlag("max-growth", fmt.Sprintf("let the program gain at most `N` symbols (default: %d)", unfold.DefaultMaxGrowth)),
		),
		Action: action(runUnfold),
	}
}

func (s *session) unfoldOptions() (unfold.Options, error) {
	rounds, roundsErr := s.positive("rounds")
	growth, growthErr := s.positive("max-growth")
	options := unfold.Options{Rounds: rounds, Classic: s.flags.Bool("classic"), MaxGrowth: growth, Limits: s.limits}
	return options, errors.Join(roundsErr, growthErr)
}

func (s *session) ruleNumbers() (numbers []int, err error) {
	for _, text := range s.flags.StringSlice("rule") {
		n, ok := parseCount(text)
		if !ok || n < 1 || n > math.MaxInt {
			return nil, fmt.Errorf("--rule: got %q, want a whole number from 1", text)
		}
		numbers = append(numbers, int(n))
	}
	return numbers, nil
}

func runUnfold(s *session) error {
	numbers, err := s.ruleNumbers()
	if err != nil {
		return err
	}
	options, err := s.unfoldOptions()
	if err != nil {
		return err
	}
	p, err := s.load()
	if err != nil {
		return err
	}
	result, err := unfold.Rules(s.ctx, p, numbers, options)
	if err != nil {
		return err
	}
	s.warn(unfoldWarnings(result, numbers != nil && !s.flags.Bool("explain")))
	if s.flags.Bool("explain") {
		report.Unfolding(s.notes, result.Steps, options.Rounds > 1)
	}
	if s.flags.Bool("json") {
		return writeJSON(s.out, newUnfoldDocument(result))
	}
	s.printProgram(result.Program)
	return nil
}

// unfoldWarnings adds to those of a result what would otherwise pass unnoticed.
func unfoldWarnings(result *unfold.Result, chosen bool) []*ast.Diagnostic {
	var warnings []*ast.Diagnostic
	if result.Capped {
		warnings = append(warnings, &ast.Diagnostic{Message: "some rules stay because the program reached its growth limit; raise --max-growth"})
	}
	for _, step := range result.Steps {
		if chosen && step.Round == 1 && !step.Unfolded {
			warnings = append(warnings, &ast.Diagnostic{Pos: step.Pos, Message: fmt.Sprintf("rule %d stays: %s", step.Rule, step.Explanation)})
		}
	}
	return append(warnings, result.Warnings...)
}

type unfoldDocument struct {
	Program  string       `json:"program"`
	Steps    []unfoldStep `json:"steps"`
	Warnings []string     `json:"warnings"`
	Capped   bool         `json:"capped"`
}

type unfoldStep struct {
	Round       int      `json:"round"`
	Rule        int      `json:"rule"`
	Unfolded    bool     `json:"unfolded"`
	Explanation string   `json:"explanation"`
	Before      string   `json:"before"`
	After       []string `json:"after"`
}

func newUnfoldDocument(result *unfold.Result) unfoldDocument {
	document := unfoldDocument{result.Program.String(), []unfoldStep{}, []string{}, result.Capped}
	for _, step := range result.Steps {
		document.Steps = append(document.Steps, unfoldStep{step.Round, step.Rule, step.Unfolded, step.Explanation, step.Before, step.After})
	}
	for _, warning := range result.Warnings {
		document.Warnings = append(document.Warnings, warning.Error())
	}
	return document
}
