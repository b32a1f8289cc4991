package export_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
)

func TestRandomProgramsAgreeInProlog(t *testing.T) {
	const batch = 100
	var trials []trial
	for i, s := range property.Sources(t, 30) {
		trials = append(trials, randomTrial(fmt.Sprint("case ", i), s))
	}
	answers := 0
	for some := range slices.Chunk(trials, batch) {
		answers += agreeInProlog(t, some)
	}
	if answers < len(trials) {
		t.Errorf("only %d answers were compared", answers)
	}
}

// randomTrial gives each conjunctive goal a rule, since only atoms are exported.
// Now and then a body is passed as data, which puts it through the interpreter.
func randomTrial(label string, s *property.Source) trial {
	p := randprog.New(s, randprog.Everything)
	asData := s.OneIn(3)
	tr := trial{label: label, name: p.Name, text: p.Text, later: p.Later, goals: p.Atoms, steps: 100}
	bodies := p.Goals[len(p.Atoms):]
	for line := range strings.Lines(p.Text) {
		if _, body, isRule := strings.Cut(strings.Replace(line, " :- ", " <- ", 1), " <- "); isRule && asData {
			bodies = append(bodies, "run(("+strings.TrimSuffix(body, ".\n")+"))")
		}
	}
	if asData {
		tr.text += "run(G) :- G.\n"
	}
	for i, body := range bodies {
		head := fmt.Sprintf("goal%d(X, Y)", i)
		tr.text = tr.text + head + " :- " + body + ".\n"
		tr.goals = append(tr.goals[:len(tr.goals):len(tr.goals)], head)
	}
	return tr
}
