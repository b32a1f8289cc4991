package contract_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/testkit/contract"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/pe"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/unfold"
)

// Plain Prolog is held to SWI-Prolog by the tests of package pe.

const dialectSteps = 300

// inEachDialect runs a property, which returns the number of answers that it compared.
func inEachDialect(t *testing.T, holds func(*property.Source, randprog.Program, *program.Program) (int, error)) {
	for _, d := range []dialect.Dialect{dialect.Fuzzpe, dialect.Fasill, dialect.Floper, dialect.Bousi} {
		t.Run(d.String(), func(t *testing.T) {
			total := 0
			programs := property.Check(t, 12, func(s *property.Source) error {
				source := randprog.InDialect(s, d)
				p, err := program.Parse(source.Name, source.Text)
				if err != nil {
					return fmt.Errorf("%w\n%v", err, source)
				}
				answers, err := holds(s, source, p)
				total += answers
				if err != nil && cyclicAnswer.MatchString(err.Error()) {
					return nil // one cyclic term has many spellings
				}
				return err
			})
			if total < programs {
				t.Errorf("only %d answers were compared", total)
			}
		})
	}
}

var cyclicAnswer = regexp.MustCompile(`X/[^ ]*\bX\b|Y/[^ ]*\bY\b|Z/[^ ]*\bZ\b`)

func keepsContract(source randprog.Program, residual *program.Program, goals []string) (int, error) {
	return contract.Check{Name: source.Name, Original: source.Text, Residual: residual.String(), Later: source.Later, Goals: goals, Steps: dialectSteps}.Run()
}

func TestSpecializingInEachDialect(t *testing.T) {
	inEachDialect(t, func(s *property.Source, source randprog.Program, p *program.Program) (int, error) {
		entries, goals := source.Entries, source.Goals
		if s.OneIn(2) {
			entries = source.Atoms[1:3]
			goals = entries
		}
		result, err := pe.Specialize(t.Context(), p, pe.Options{Entries: entries})
		if err != nil {
			return 0, fmt.Errorf("%w\n%v", err, source)
		}
		return keepsContract(source, result.Program, goals)
	})
}

func TestUnfoldingInEachDialect(t *testing.T) {
	inEachDialect(t, func(s *property.Source, source randprog.Program, p *program.Program) (int, error) {
		result, err := unfold.Program(t.Context(), p, unfold.Options{Rounds: 1 + s.IntN(3), MaxGrowth: 1000})
		if err != nil {
			return 0, fmt.Errorf("%w\n%v", err, source)
		}
		return keepsContract(source, result.Program, source.Goals)
	})
}

func TestEvaluatorsAgreeInEachDialect(t *testing.T) {
	inEachDialect(t, func(_ *property.Source, source randprog.Program, p *program.Program) (total int, err error) {
		engine := eval.New(p)
		for _, goal := range source.Goals {
			want, ends := transcript(t, engine, p, goal, true)
			got, alsoEnds := transcript(t, engine, p, goal, false)
			if ends && alsoEnds && got != want {
				return total, fmt.Errorf("%s: the compiled evaluator gives\n%sand the reference one\n%s%v", goal, got, want, source)
			}
			total += strings.Count(want, "\n")
		}
		return total, nil
	})
}

func transcript(t *testing.T, engine *eval.Engine, p *program.Program, goal string, reference bool) (text string, ends bool) {
	search, err := engine.Query(t.Context(), goal, eval.Options{Reference: reference, Limits: limit.Limits{Steps: dialectSteps}})
	if err != nil {
		t.Fatalf("%s: %v", goal, err)
	}
	for answer, err := range search.Answers() {
		if err != nil {
			return text + "an error\n", !budget.Exhausted(err)
		}
		text += fmt.Sprint(p.Format(answer.Degree), " in ", answer.Steps)
		for _, binding := range answer.Bindings {
			text += " " + binding.Name + "/" + p.Format(binding.Value)
		}
		text += "\n"
	}
	return text, true
}
