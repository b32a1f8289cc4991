package machine_test

import (
	"fmt"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/engine/machine"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

func TestEqualsReferenceOnRandomPrograms(t *testing.T) {
	compareOnPrograms(t, func(s *property.Source) randprog.Program { return randprog.New(s, randprog.Everything) })
}

func TestEqualsReferenceOnIntricatePrograms(t *testing.T) { compareOnPrograms(t, randprog.Intricate) }

// compareOnPrograms runs each goal plainly, with zeros and with a threshold.
func compareOnPrograms(t *testing.T, generate func(*property.Source) randprog.Program) {
	answers := 0
	programs := property.Check(t, 60, func(s *property.Source) error {
		random := generate(s)
		p := load(t, random.Name, random.Text+random.Later)
		compiled := machine.Compile(p)
		limits := limit.Limits{Steps: 300}
		for i, goal := range random.Goals {
			q := parseQuery(t, p, goal)
			variants := []machine.Options{{Limits: limits}, {Limits: limits, Zeros: true}}
			if reference.Prunes(p, q.Formula) {
				threshold, _ := p.ParseThreshold(random.Degrees[i%len(random.Degrees)])
				variants = append(variants, machine.Options{Limits: limits, Threshold: threshold, Zeros: i%4 == 0})
			}
			for variant, options := range variants {
				events, report := disagreement(t, p, compiled, q, options)
				answers += len(events) - 1
				if report != "" {
					return fmt.Errorf("goal %s, variant %d, %s\n%v", goal, variant, report, random)
				}
			}
		}
		return nil
	})
	if answers < programs {
		t.Errorf("%d programs had only %d answers", programs, answers)
	}
}
