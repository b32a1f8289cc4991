package compile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A candidate is an entry of a random program, with "Name:type" for each input.
type candidate struct {
	entry  Entry
	inputs []string
}

// runSteps bounds run. Generated code gets far more, so that it ends wherever run does.
const runSteps = 3000

// TestRandomProgramsAgreeWithRun compiles programs on each lattice. Half are
// compiled as they are, since specializing leaves little of them, and must then
// raise an error just where run does.
func TestRandomProgramsAgreeWithRun(t *testing.T) {
	b := newBatch(t)
	var native, all, answered, raised int
	for i, s := range property.Sources(t, randprog.LatticeCount()+3) {
		random, candidates := randomProgram(s, i)
		p := load(t, random.Name, random.Text)
		withFacts := load(t, random.Name, random.Text+random.Later)
		all += len(candidates)
		candidates = slices.DeleteFunc(candidates, func(c candidate) bool { return unspecialized(t, p, c) == nil })
		native += len(candidates)
		if len(candidates) == 0 {
			continue
		}
		isSpecialized := s.OneIn(2)
		source := unspecialized(t, p, candidates...)
		if isSpecialized {
			file, err := Go(t.Context(), p, optionsFor(candidates))
			if err != nil {
				t.Fatalf("%v\n%v", err, random)
			}
			source = file.Source
		}
		u := b.add(fmt.Sprint(random, "% specialized: ", isSpecialized), source)
		for _, c := range candidates {
			for range 8 {
				given := call{entry: c.entry, inputs: c.inputs, facts: random.Later}
				for _, input := range c.inputs {
					_, typeName, _ := strings.Cut(input, ":")
					given.values = append(given.values, randprog.Value(s, typeName))
				}
				want, ends := given.expected(withFacts, runSteps)
				if ends && (want.Error == "" || !isSpecialized) {
					u.checks = append(u.checks, check{given.request(p), agrees(want)})
					answered += min(1, len(want.Answers))
					raised += min(1, len(want.Error))
				}
			}
		}
	}
	b.run()
	t.Logf("%d of %d entries are native; %d calls have answers, and %d raise an error", native, all, answered, raised)
	if 2*native < all || answered < native || raised == 0 {
		t.Error("too few, so the programs test little")
	}
}

// randomProgram returns a well-moded program for each lattice in turn, and now and then any program.
func randomProgram(s *property.Source, i int) (random randprog.Program, candidates []candidate) {
	add := func(goal string, variables, types []string) {
		c := candidate{entry: Entry{Goal: goal, Name: fmt.Sprint("Entry", len(candidates))}}
		for k, typeName := range types {
			// The entries of one file share the types of their variables.
			name := fmt.Sprint(variables[k], len(candidates))
			c.entry.Goal = strings.Replace(c.entry.Goal, variables[k], name, 1)
			c.inputs = append(c.inputs, name+":"+typeName)
		}
		candidates = append(candidates, c)
	}
	if lattice := i % (randprog.LatticeCount() + 3); lattice <= randprog.LatticeCount() {
		random, entries := randprog.WellModed(s, lattice%randprog.LatticeCount())
		for _, entry := range entries {
			add(entry.Goal, []string{"A", "B"}, entry.Inputs)
		}
		return random, candidates
	}
	random = randprog.New(s, randprog.Everything&^randprog.Dynamic)
	for _, goal := range random.Entries {
		for inputs := range 1 + strings.Count(goal, "X") + strings.Count(goal, "Y") {
			add(goal, []string{"X", "Y"}, []string{s.Pick("term", "term", "atom"), "term"}[:inputs])
		}
	}
	return random, candidates
}

func optionsFor(candidates []candidate) Options {
	options := Options{Package: "main", Limits: limit.Limits{Steps: 1000 * runSteps}}
	for _, c := range candidates {
		options.Entries = append(options.Entries, c.entry)
		options.In = append(options.In, c.inputs...)
	}
	return options
}

// unspecialized returns the native code for p itself, or nil if there is none.
func unspecialized(t *testing.T, p *program.Program, candidates ...candidate) []byte {
	job, err := newJob(bridge.Open(p), optionsFor(candidates))
	if err != nil {
		t.Fatal(err)
	}
	file, err := job.native(t.Context(), bridge.Open(p))
	if errors.As(err, new(*modes.Refusal)) {
		return nil
	}
	if err != nil {
		t.Fatalf("%v\n%v", err, p)
	}
	return file.Source
}
