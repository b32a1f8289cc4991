package export_test

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
)

var (
	programs  = flag.Uint64("programs", 30, "how many random programs to export")
	firstSeed = flag.Uint64("seed", 0, "the seed of the first random program")
)

func TestRandomProgramsAgreeInProlog(t *testing.T) {
	const batch = 100
	answers, end := 0, *firstSeed+*programs
	for first := *firstSeed; first < end; first += batch {
		var trials []trial
		for seed := first; seed < min(first+batch, end); seed++ {
			trials = append(trials, randomTrial(seed))
		}
		answers += agreeInProlog(t, trials)
	}
	if answers < int(*programs) {
		t.Errorf("only %d answers were compared", answers)
	}
}

// randomTrial gives each conjunctive goal a rule, since only atoms are exported.
// Now and then a body is passed as data, which puts it through the interpreter.
func randomTrial(seed uint64) trial {
	p := randprog.New(seed, randprog.Everything)
	tr := trial{label: fmt.Sprint("seed ", seed), name: p.Name, text: p.Text, later: p.Later, goals: p.Atoms, steps: 100}
	bodies := p.Goals[len(p.Atoms):]
	for line := range strings.Lines(p.Text) {
		if _, body, isRule := strings.Cut(strings.Replace(line, " :- ", " <- ", 1), " <- "); isRule && seed%3 == 0 {
			bodies = append(bodies, "run(("+strings.TrimSuffix(body, ".\n")+"))")
		}
	}
	if seed%3 == 0 {
		tr.text += "run(G) :- G.\n"
	}
	for i, body := range bodies {
		head := fmt.Sprintf("goal%d(X, Y)", i)
		tr.text = tr.text + head + " :- " + body + ".\n"
		tr.goals = append(tr.goals[:len(tr.goals):len(tr.goals)], head)
	}
	return tr
}
