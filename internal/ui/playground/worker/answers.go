package worker

import (
	"errors"
	"fmt"
	"iter"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/narrow"
	"github.com/fuzzpe/fuzzpe/pkg/table"
)

// maxAnswers is where a search stops, since it may have no end.
const maxAnswers = 100

func (t *task) run() error {
	search, err := eval.New(t.program).Query(t.ctx, t.Goal, eval.Options{Threshold: t.Threshold, Zeros: t.Zeros, Limits: t.limits})
	if err != nil {
		return err
	}
	t.result.warn(search.Warnings())
	t.result.Answers, err = collect(search.Answers(), func(a eval.Answer) Answer { return t.answer(a.Degree, a.Bindings, &a.Steps) })
	t.summarize(search.TotalSteps())
	if noted, ok := errors.AsType[*report.Noted](report.BlameFailure(t.program, t.Goal, t.limits, err)); ok {
		t.result.warn([]*ast.Diagnostic{noted.Note})
	}
	return err
}

func (t *task) narrow() error {
	engine, err := narrow.New(t.program)
	if err != nil {
		return err
	}
	search, err := engine.Query(t.ctx, t.Goal, narrow.Options{Threshold: t.Threshold, Head: t.Head, Limits: t.limits})
	if err != nil {
		return err
	}
	t.result.warn(search.Warnings())
	t.result.Answers, err = collect(search.Answers(), func(a narrow.Answer) Answer {
		answer := t.answer(a.Degree, a.Bindings, &a.Steps)
		answer.Value = t.program.Format(a.Value)
		return answer
	})
	t.summarize(search.TotalSteps())
	return err
}

func (t *task) best() error {
	found, err := table.Best(t.ctx, t.program, t.Goal, table.Options{Threshold: t.Threshold, First: maxAnswers, Limits: t.limits})
	if found == nil {
		return err
	}
	t.result.warn(found.Warnings())
	for a := range found.Answers() {
		t.result.Answers = append(t.result.Answers, t.answer(a.Degree, a.Bindings, nil))
	}
	t.summarize(found.TotalSteps())
	if err != nil && found.Count() > 0 {
		t.result.Notes = append(t.result.Notes, "These degrees are lower bounds.")
	}
	return err
}

func collect[Found any](found iter.Seq2[Found, error], describe func(Found) Answer) (answers []Answer, err error) {
	for a, err := range found {
		if err != nil {
			return answers, err
		}
		answers = append(answers, describe(a))
		if len(answers) == maxAnswers {
			break
		}
	}
	return answers, nil
}

func (t *task) answer(degree ast.Term, bindings []ast.Binding, steps *int) Answer {
	return Answer{Degree: t.program.Format(degree), Level: t.level(degree), Bindings: bridge.Open(t.program).Substitution(bindings), Steps: steps}
}

// level returns a degree as a number, or nil unless degrees run from 0 to 1.
func (t *task) level(degree ast.Term) *float64 {
	if level, ok := degree.(ast.Float); ok && bridge.Open(t.program).Lattice.Reals {
		return new(float64(level))
	}
	return nil
}

func (t *task) summarize(totalSteps int64) {
	found := plaintext.Count(len(t.result.Answers), "answer")
	switch len(t.result.Answers) {
	case 0:
		found = "No answer"
	case maxAnswers:
		found = "The first " + found
	}
	t.result.Summary = fmt.Sprintf("%s in %s.", found, plaintext.Count(totalSteps, "step"))
}
