package cli

import (
	"time"

	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/urfave/cli/v2"
)

func runCommand() *cli.Command {
	return &cli.Command{
		Name:      "run",
		Usage:     "find the answers of a goal, depth first",
		ArgsUsage: "FILE...",
		Description: `Prints each fuzzy computed answer as it is found: <degree, {bindings}>.

Example:
  fuzzpe run examples/hotels.fpl --goal 'good_hotel(H)' --threshold 0.5`,
		Flags: answerFlags(
			goalFlag(),
			thresholdFlag(),
			switchFlag("trace", "print each derivation, step by step"),
			switchFlag("zeros", "keep the answers of degree bottom, and follow every derivation"),
			switchFlag("reference", "use the step-by-step evaluator in place of the compiled one"),
		),
		Action: action(run),
	}
}

func run(s *session) error {
	goal, err := s.required("goal", "p(X)")
	if err != nil {
		return err
	}
	first, err := s.positive("first")
	if err != nil {
		return err
	}
	p, err := s.load()
	if err != nil {
		return err
	}
	options := eval.Options{
		Threshold: s.flags.String("threshold"),
		Zeros:     s.flags.Bool("zeros"),
		Reference: s.flags.Bool("reference"),
		Trace:     s.flags.Bool("trace"),
		Limits:    s.limits,
	}
	began := time.Now()
	search, err := eval.New(p).Query(s.ctx, goal, options)
	if err != nil {
		return err
	}
	err = printAnswers(s, p, search, first, func(a eval.Answer) answer {
		return answer{Degree: a.Degree, Bindings: a.Bindings, Steps: &a.Steps, InterpretiveSteps: &a.InterpretiveSteps, Trace: report.Derivation(p, a), Text: a}
	})
	err = report.BlameFailure(p, goal, s.limits, err)
	return report.Search{Program: p, Took: time.Since(began), Repeat: report.RepeatRun(goal, options, first)}.BlameCell(s.ctx, err)
}
