package builtin_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/testkit/swi"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// outcomes gives each instance of a goal, or its error, as a ground term.
const outcomes = `
outcome(Goal, Outcome) :- catch((Goal, Outcome = Goal), error(Formal, _), Outcome = error(Formal)), numbervars(Outcome, 0, _).
`

const firstAnswers = 10

func TestGoalsAgreeWithSWIProlog(t *testing.T) {
	goals := strings.Split(strings.TrimSpace(readFile(t, "swi.goals")), "\n")[1:]
	job := swi.Job{Program: outcomes, Answers: firstAnswers, Inferences: 10_000_000}
	for _, goal := range goals {
		job.Goals = append(job.Goals, fmt.Sprintf(`outcome((%s), Outcome), format("~n= ~W~n", [Outcome, [quoted(true), ignore_ops(true)]])`, goal))
	}
	report, err := swi.ForTest(t).Run(job)
	if err != nil {
		t.Fatal(err)
	}
	p, err := program.Parse("outcomes.pl", outcomes)
	if err != nil {
		t.Fatal(err)
	}
	engine := eval.New(p)
	for i, goal := range goals {
		var want []ast.Term
		for line := range strings.Lines(report.Searches[i].Transcript) {
			if text, isOutcome := strings.CutPrefix(line, "= "); isOutcome {
				want = append(want, parse(t, text))
			}
		}
		for _, reference := range []bool{false, true} {
			got := outcomesOf(t, engine, goal, eval.Options{Reference: reference})
			if !slices.EqualFunc(got, want, ast.Equal) {
				t.Errorf("%s (reference: %t)\n got %v\nwant %v", goal, reference, got, want)
				break
			}
		}
	}
}

func outcomesOf(t *testing.T, engine *eval.Engine, goal string, options eval.Options) (outcomes []ast.Term) {
	search, err := engine.Query(t.Context(), "outcome(("+goal+"), Outcome)", options)
	if err != nil {
		t.Fatal(err)
	}
	for answer, err := range search.Answers() {
		if err != nil {
			t.Fatalf("%s: %v", goal, err)
		}
		outcomes = append(outcomes, answer.Value("Outcome"))
		if len(outcomes) == firstAnswers {
			break
		}
	}
	return outcomes
}
