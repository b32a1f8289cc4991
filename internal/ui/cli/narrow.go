package cli

import (
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/narrow"
	"github.com/urfave/cli/v2"
)

func narrowCommand() *cli.Command {
	return &cli.Command{
		Name:      "narrow",
		Usage:     "evaluate a term in a functional program, by needed narrowing",
		ArgsUsage: "FILE...",
		Description: `A functional program has rules "lhs -> rhs." and similarity equations. Prints each
answer as it is found, shortest derivation first: <degree, value, {bindings}>.

Example:
  fuzzpe narrow examples/wardrobe.fpl --goal 'outfit(Weather)' --threshold 0.7`,
		Flags: answerFlags(
			goalFlag(),
			thresholdFlag(),
			switchFlag("head", "stop as soon as the value has a constructor at its root"),
			switchFlag("crisp", "ignore the similarity equations"),
			switchFlag("trace", "print each step's position, rule, substitution and degree"),
		),
		Action: action(runNarrow),
	}
}

func runNarrow(s *session) error {
	goal, err := s.required("goal", "f(X)")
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
	engine, err := interruptible(s, func() (*narrow.Engine, error) { return narrow.New(p) })
	if err != nil {
		return err
	}
	search, err := engine.Query(s.ctx, goal, narrow.Options{
		Head:      s.flags.Bool("head"),
		Crisp:     s.flags.Bool("crisp"),
		Threshold: s.flags.String("threshold"),
		Trace:     s.flags.Bool("trace") && !s.flags.Bool("count"),
		Limits:    s.limits,
	})
	if err != nil {
		return err
	}
	return printAnswers(s, p, search, first, func(a narrow.Answer) answer {
		return answer{Degree: a.Degree, Value: a.Value, Bindings: a.Bindings, Steps: &a.Steps, Trace: report.Narrowing(p, a), Text: a}
	})
}
