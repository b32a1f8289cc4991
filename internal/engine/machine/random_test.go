package machine_test

import (
	"flag"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/engine/machine"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

var (
	seeds     = flag.Uint64("seeds", 60, "the number of random programs that each property is tested on")
	firstSeed = flag.Uint64("first-seed", 0, "the seed of the first of them")
)

func TestEqualsReferenceOnRandomPrograms(t *testing.T) {
	compareOnSeeds(t, func(seed uint64) randprog.Program { return randprog.New(seed, randprog.Everything) })
}

func TestEqualsReferenceOnIntricatePrograms(t *testing.T) { compareOnSeeds(t, randprog.Intricate) }

// compareOnSeeds runs each goal plainly, with zeros and with a threshold.
func compareOnSeeds(t *testing.T, generate func(seed uint64) randprog.Program) {
	answers, faults := 0, 0
	for seed := *firstSeed; seed < *firstSeed+*seeds && faults < 3; seed++ {
		random := generate(seed)
		p := load(t, random.Name, random.Text+random.Later)
		compiled := machine.Compile(p)
		limits := limit.Limits{Steps: 300}
	goals:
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
					t.Errorf("seed %d, goal %d %s, variant %d, %s\n%v", seed, i, goal, variant, report, random)
					faults++
					break goals
				}
			}
		}
	}
	if answers < int(*seeds) {
		t.Errorf("%d programs had only %d answers", *seeds, answers)
	}
}
