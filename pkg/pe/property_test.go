package pe_test

import (
	"context"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/testkit/contract"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
	"github.com/fuzzpe/fuzzpe/pkg/pe"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A trial is a program to specialize, and instances of its entries.
type trial struct {
	check   contract.Check
	options pe.Options
}

// eachTrial checks the contract on random trials. They must give answers, or
// nothing has been tested.
func eachTrial(t *testing.T, quick int, generate func(*property.Source) trial) {
	compared := 0
	count := property.Check(t, quick, func(s *property.Source) error {
		trial := generate(s)
		if steps := 1 + s.Int64N(1500); s.OneIn(5) {
			// Running out of fuel at any point must leave a correct program.
			trial.options.Limits.Steps = steps
		}
		answers, err := trial.run()
		compared += answers
		if err != nil {
			return fmt.Errorf("options %+v: %w", trial.options, err)
		}
		return nil
	})
	if compared < 2*count {
		t.Errorf("%d programs gave only %d answers", count, compared)
	}
}

func (t trial) run() (answers int, err error) {
	p, err := program.Parse(t.check.Name, t.check.Original)
	if err != nil {
		return 0, fmt.Errorf("%w\n%s", err, t.check.Original)
	}
	result, err := pe.SpecializeVerified(context.Background(), p, t.options)
	if err != nil {
		return 0, fmt.Errorf("%w\n%s", err, t.check.Original)
	}
	t.check.Residual = result.Program.String()
	t.check.Threshold = t.options.Threshold
	answers, err = t.check.Run()
	if err == nil {
		return answers, nil
	}
	// One cyclic term prints in many ways, so such bindings cannot be compared.
	for i, goal := range t.check.Goals {
		if hasCyclicAnswer(bridge.Open(p), goal) {
			t.check.Goals[i] = variable.ReplaceAllString(goal, "_$0")
		}
	}
	return t.check.Run()
}

func hasCyclicAnswer(p *checked.Program, goal string) bool {
	query, err := p.ParseQuery("goal", goal)
	if err != nil {
		return false
	}
	m := &reference.Stepper{Program: p, Meter: budget.New(context.Background(), limit.Limits{Steps: 1000})}
	for answer, err := range m.Search(m.Start(query.Formula, p.NewStore(query.Term)), reference.Options{}).All() {
		if _, finite := answer.State.Store.Resolve(query.Term); err == nil && !finite {
			return true
		}
	}
	return false
}

var variable = regexp.MustCompile(`\b[A-Z]\w*`)

// instances returns goals made of the entries, with some of their variables
// replaced by values: each entry alone, and a few conjunctions.
func instances(r *property.Source, entries []string, value func(name string) string) []string {
	goals := append([]string(nil), entries...)
	for range 10 {
		values := map[string]string{}
		goals = append(goals, variable.ReplaceAllStringFunc(property.Pick(r, entries...), func(name string) string {
			if values[name] == "" {
				values[name] = value(name)
			}
			return values[name]
		}))
	}
	for range 2 {
		goals = append(goals, property.Pick(r, goals...)+", "+property.Pick(r, goals[:len(entries)+10]...))
	}
	return goals
}

func TestRandomProgramsKeepTheContract(t *testing.T) {
	eachTrial(t, 150, func(r *property.Source) trial {
		p := randprog.New(r, randprog.Everything)
		options := pe.Options{Explain: true}
		for range 1 + r.IntN(2) {
			options.Entries = append(options.Entries, property.Pick(r, property.Pick(r, p.Entries[:2], p.Entries, p.Atoms)...))
		}
		if r.IntN(4) == 0 {
			options.Threshold = property.Pick(r, p.Degrees...)
		}
		if r.IntN(8) == 0 {
			options.Depth = 1 + r.IntN(4)
		}
		values := append(arguments(p.Atoms), "X", "Y", "Z")
		goals := instances(r, options.Entries, func(string) string { return property.Pick(r, values...) })
		for i := len(goals) - 2; i < len(goals) && !strings.HasSuffix(p.Name, ".pl"); i++ {
			goals[i] = property.Pick(r, goals[:i]...) + " & " + property.Pick(r, goals[:i]...)
		}
		return trial{contract.Check{Name: p.Name, Original: p.Text, Later: p.Later, Goals: goals}, options}
	})
}

func arguments(atoms []string) (args []string) {
	for _, text := range atoms {
		atom, _, _ := parser.ParseTerm(&ast.File{Text: text}, parser.Options{})
		for _, arg := range ast.Args(atom) {
			args = append(args, ast.Format(arg))
		}
	}
	return args
}
