package unfold_test

import (
	"fmt"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/testkit/contract"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
	"github.com/fuzzpe/fuzzpe/internal/testkit/swi"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/unfold"
)

// The programs print, assert, table, and do what the two Prologs do differently.
func TestUnfoldedProgramsKeepTheContractInSWIProlog(t *testing.T) {
	prolog := swi.ForTest(t)
	compared := 0
	count := property.Check(t, 30, func(s *property.Source) error {
		made := randprog.Practical(s, randprog.ForeignProlog)
		p, err := program.Parse(made.Name, made.Text)
		if err != nil {
			return fmt.Errorf("%w\n%s", err, made.Text)
		}
		result, err := unfold.Program(t.Context(), p, unfold.Options{Rounds: 2})
		if err != nil {
			return fmt.Errorf("%w\n%s", err, made.Text)
		}
		check := contract.Check{Name: made.Name, Original: made.Text, Residual: result.Program.String(), Goals: made.Goals, Steps: 1500}
		answers, err := check.RunInProlog(prolog)
		compared += answers
		return err
	})
	if compared < 2*count {
		t.Errorf("%d programs gave only %d answers", count, compared)
	}
}
