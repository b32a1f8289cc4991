package pe_test

import (
	"fmt"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/testkit/contract"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
	"github.com/fuzzpe/fuzzpe/internal/testkit/swi"
	"github.com/fuzzpe/fuzzpe/pkg/pe"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func practicalTrial(s *property.Source, style randprog.Style) trial {
	p := randprog.Practical(s, style)
	return trial{contract.Check{Name: p.Name, Original: p.Text, Goals: p.Goals, Steps: 1500}, pe.Options{Entries: p.Entries}}
}

func TestPracticalFuzzyProgramsKeepTheContract(t *testing.T) {
	eachTrial(t, 30, func(s *property.Source) trial { return practicalTrial(s, randprog.Fuzzy) })
}

func TestPracticalPrologProgramsKeepTheContract(t *testing.T) {
	eachTrial(t, 30, func(s *property.Source) trial { return practicalTrial(s, randprog.Prolog) })
}

func TestResidualsKeepTheContractInSWIProlog(t *testing.T) {
	prolog := swi.ForTest(t)
	for name, style := range map[string]randprog.Style{"plain": randprog.Prolog, "foreign": randprog.ForeignProlog} {
		t.Run(name, func(t *testing.T) {
			compared := 0
			count := property.Check(t, 30, func(s *property.Source) error {
				answers, err := practicalTrial(s, style).runInProlog(t, prolog)
				compared += answers
				return err
			})
			if compared < 2*count {
				t.Errorf("%d programs gave only %d answers", count, compared)
			}
		})
	}
}

// runInProlog also holds the predicates that are new to loading without a warning,
// which a random original seldom does.
func (tr trial) runInProlog(t *testing.T, prolog *swi.Process) (answers int, err error) {
	p, err := program.Parse(tr.check.Name, tr.check.Original)
	if err != nil {
		return 0, fmt.Errorf("%w\n%s", err, tr.check.Original)
	}
	result, err := pe.SpecializeVerified(t.Context(), p, tr.options)
	if err != nil {
		return 0, fmt.Errorf("%w\n%s", err, tr.check.Original)
	}
	tr.check.Residual = result.Program.String()
	answers, err = tr.check.RunInProlog(prolog)
	if err != nil {
		return 0, err
	}
	report, err := prolog.Run(swi.Job{Program: newRules(result.Program)})
	if err == nil && report.Warnings != "" {
		err = fmt.Errorf("SWI-Prolog warns: %s\n%% original\n%s%% residual\n%s", report.Warnings, tr.check.Original, tr.check.Residual)
	}
	return answers, err
}

// newRules returns the rules of p that come from no file.
func newRules(p *program.Program) (text string) {
	checked := bridge.Open(p)
	for _, rule := range checked.Rules {
		if !rule.Hidden && rule.Source.Pos.File == nil {
			text += checked.Printer().Clause(rule.Source) + "\n"
		}
	}
	return text
}
