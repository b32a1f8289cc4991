package randprog_test

import (
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/testkit/contract"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
)

// A generator whose programs have no answers would let every property pass.
func TestProgramsLoadAndHaveAnswers(t *testing.T) {
	for name, generate := range map[string]func(*property.Source) randprog.Program{
		"new":       func(s *property.Source) randprog.Program { return randprog.New(s, randprog.Everything) },
		"datalog":   func(s *property.Source) randprog.Program { return randprog.NewDatalog(s, randprog.Everything).Program },
		"intricate": randprog.Intricate,
		"fuzzy":     func(s *property.Source) randprog.Program { return randprog.Practical(s, randprog.Fuzzy) },
		"prolog":    func(s *property.Source) randprog.Program { return randprog.Practical(s, randprog.Prolog) },
	} {
		t.Run(name, func(t *testing.T) {
			total := 0
			programs := property.Check(t, 30, func(s *property.Source) error {
				p := generate(s)
				answers, err := contract.Check{Name: p.Name, Original: p.Text, Residual: p.Text, Later: p.Later, Goals: p.Goals, Steps: 100}.Run()
				total += answers
				return err
			})
			if total < 3*programs {
				t.Errorf("%d programs gave only %d answers", programs, total)
			}
		})
	}
}
