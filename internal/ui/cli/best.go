package cli

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/table"
	"github.com/urfave/cli/v2"
)

func bestCommand() *cli.Command {
	return &cli.Command{
		Name:      "best",
		Usage:     "find the greatest answers of a goal, by tabulation",
		ArgsUsage: "FILE...",
		Description: `Prints the goal's instances with their degrees in the least model, greatest
first. Unlike run, it ends on cycles and left recursion, and joins what several
rules give.

Example:
  fuzzpe best examples/trust.fpl --goal 'trusts(ana, Who)' --first 3 --explain`,
		Flags: answerFlags(
			goalFlag(),
			thresholdFlag(),
			switchFlag("explain", "show the rules and facts that give each answer its degree"),
			switchFlag("trace", "print the forest of tables, and the operation behind each node"),
			switchFlag("no-pruning", "expand every rule, even one that cannot improve its table"),
			growthFlag(),
		),
		Action: action(best),
	}
}

func growthFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "max-growth", DefaultText: "1e6",
		Usage: "take a recursion to be endless after `N` new numbers or levels of nesting; 0 for no limit",
	}
}

func best(s *session) error {
	goal, err := s.required("goal", "p(X)")
	if err != nil {
		return err
	}
	p, options, err := s.loadForTabling()
	if err != nil {
		return err
	}
	progress := s.newProgress()
	options.Observer = progress
	result, err := table.Best(s.ctx, p, goal, options)
	progress.erase()
	if result == nil {
		return report.Search{Program: p, Took: time.Since(progress.started), Repeat: report.RepeatBest(goal, options)}.BlameCell(s.ctx, err)
	}
	return s.writeTabled(s.newAnswerWriter(p), result, err)
}

// loadForTabling loads the program, and reads the flags that best and model share.
func (s *session) loadForTabling() (*program.Program, table.Options, error) {
	first, firstErr := s.positive("first")
	growth, growthErr := s.maxGrowth()
	options := table.Options{
		Threshold: s.flags.String("threshold"), First: first, MaxGrowth: growth, Limits: s.limits,
		NoPruning: s.flags.Bool("no-pruning"), Trace: s.flags.Bool("trace"), Explain: s.flags.Bool("explain"),
	}
	if err := errors.Join(firstErr, growthErr); err != nil {
		return nil, options, err
	}
	p, err := s.load()
	return p, options, err
}

func (s *session) maxGrowth() (int64, error) {
	if !s.flags.IsSet("max-growth") {
		return 0, nil
	}
	growth, ok := parseCount(s.flags.String("max-growth"))
	if !ok {
		return 0, badValue(s.flags, "max-growth", "a whole number, such as 5000 or 1e7")
	}
	if growth == 0 {
		return limit.None, nil
	}
	return growth, nil
}

// writeTabled prints a result, and returns the limit that stopped it, if one did.
func (s *session) writeTabled(out answerWriter, found *table.Result, stopped error) error {
	s.warn(found.Warnings())
	p := (*tabling.Handle)(found).Program()
	result := (*tabling.Handle)(found).Result()
	end := summary{Count: int64(result.Len()), TotalSteps: result.Size().Steps, Complete: stopped == nil && !result.Truncated()}
	lowerBounds := stopped != nil
	if document, isJSON := out.(*jsonAnswers); isJSON {
		document.more = tabledMembers(p, result.Forest(), lowerBounds)
	} else if forest := found.Forest(); forest != "" {
		fmt.Fprintln(s.out, forest)
	}
	if !s.flags.Bool("count") {
		running := s.ctx.Err() == nil
		for a := range result.Answers() {
			if running && s.ctx.Err() != nil {
				end.Complete, stopped = false, s.ctx.Err()
				break
			}
			out.add(s.tabledAnswer(p, a, lowerBounds))
		}
	}
	out.finish(end)
	if end.Count > 0 && lowerBounds {
		fmt.Fprintln(s.notes, "fuzzpe: these are lower bounds: there may be more answers, and greater degrees")
	}
	if errors.Is(stopped, table.ErrGrowth) {
		return fmt.Errorf("%w; ask for less, or raise --max-growth", stopped)
	}
	return stopped
}

func (s *session) tabledAnswer(p *checked.Program, a tabling.Answer, lowerBound bool) answer {
	shown := answer{Degree: p.Lattice.Source(a.Degree), Bindings: a.Bindings, Atom: a.Atom}
	shown.Text = tabledText{p, a, lowerBound}
	if a.Proof != nil && s.flags.Bool("json") {
		shown.Proof = proofJSON(p, a.Proof)
	}
	return shown
}

// lowerBoundMark follows a degree that a limit kept from rising further.
const lowerBoundMark = "  % lower bound"

type tabledText struct {
	program *checked.Program
	tabling.Answer
	lowerBound bool
}

func (t tabledText) String() string {
	text := t.program.Pair(t.program.Lattice.Source(t.Degree), t.Bindings)
	if t.lowerBound {
		text += lowerBoundMark
	}
	if t.Proof != nil {
		text += "\n  " + strings.Join(t.Proof.Lines(t.program), "\n  ")
	}
	return text
}
