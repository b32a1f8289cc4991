package contract

import (
	"fmt"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/textdiff"
	"github.com/fuzzpe/fuzzpe/internal/testkit/swi"
)

// prologInferences bounds the original's search in SWI-Prolog.
const prologInferences = 20_000

// RunInProlog is [Check.Run] in SWI-Prolog, where what the goals print must agree
// too. If the original loads without a warning, so must the residual.
func (c Check) RunInProlog(prolog *swi.Process) (answers int, err error) {
	job := swi.Job{Program: c.Original + c.Later, Goals: c.Goals, Answers: mostAnswers, Inferences: prologInferences}
	original, err := prolog.Run(job)
	if err != nil {
		return 0, err
	}
	job.Program = c.Residual + c.Later
	job.Inferences *= 2
	residual, err := prolog.Run(job)
	if err != nil {
		return 0, err
	}
	if original.Warnings == "" && residual.Warnings != "" {
		return 0, c.breached(fmt.Errorf("SWI-Prolog warns of the residual: %s", residual.Warnings))
	}
	for i, before := range original.Searches {
		after := residual.Searches[i]
		if err := breachInProlog(before, after); err != nil {
			return answers, c.breached(fmt.Errorf("goal %s, in SWI-Prolog: %w", c.Goals[i], err))
		}
		answers += min(before.Answers, after.Answers)
		if before.Transcript != after.Transcript || before.End != after.End || before.End == swi.Stopped {
			// One has gone further, and may have changed its database on the way.
			break
		}
	}
	return answers, nil
}

// breachInProlog lets a residual go on where the original raised an error.
func breachInProlog(before, after swi.Search) error {
	agree := before.Transcript == after.Transcript && before.End == after.End && before.Ball == after.Ball
	switch before.End {
	case swi.Raised:
		agree = strings.HasPrefix(after.Transcript, before.Transcript)
	case swi.Stopped:
		agree = strings.HasPrefix(after.Transcript, before.Transcript) || after.End == swi.Stopped && strings.HasPrefix(before.Transcript, after.Transcript)
	}
	if agree {
		return nil
	}
	shown := func(s swi.Search) string { return fmt.Sprintf("%s\n%s %s\n", s.Transcript, s.End, s.Ball) }
	return fmt.Errorf("the output differs:\n%s", textdiff.Unified(shown(before), shown(after)))
}
