package pe_test

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/testkit/contract"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
	"github.com/fuzzpe/fuzzpe/pkg/pe"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

var (
	seeds     = flag.Uint64("seeds", 0, "try this many seeds in each property test, in place of a quick few")
	firstSeed = flag.Uint64("first-seed", 0, "the first seed of each property test")
)

// A trial is a program to specialize, and instances of its entries.
type trial struct {
	check   contract.Check
	options pe.Options
}

// eachSeed checks the contract on the trial of each seed. The trials must give
// answers, or nothing has been tested.
func eachSeed(t *testing.T, quick uint64, generate func(*rand.Rand, uint64) trial) {
	count, compared, failures := quick, 0, 0
	if *seeds > 0 {
		count = *seeds
	}
	for seed := *firstSeed; seed < *firstSeed+count && failures < 3; seed++ {
		trial := generate(newRand(seed), seed)
		if testing.Verbose() {
			t.Log("seed", seed)
		}
		if seed%5 == 4 {
			// Running out of fuel at any point must leave a correct program.
			trial.options.Limits.Steps = 1 + int64(seed*seed%1500)
		}
		answers, err := trial.run()
		compared += answers
		if err != nil {
			failures++
			t.Errorf("seed %d, options %+v: %v", seed, trial.options, err)
		}
	}
	if compared < 2*int(count) {
		t.Errorf("%d programs gave only %d answers", count, compared)
	}
}

func (t trial) run() (answers int, err error) {
	p, err := program.Parse(t.check.Name, t.check.Original)
	if err != nil {
		return 0, fmt.Errorf("%w\n%s", err, t.check.Original)
	}
	result, err := pe.Specialize(context.Background(), p, t.options)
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

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 4)) }

func pick[Item any](r *rand.Rand, from ...Item) Item { return from[r.IntN(len(from))] }

var variable = regexp.MustCompile(`\b[A-Z]\w*`)

// instances returns goals made of the entries, with some of their variables
// replaced by values: each entry alone, and a few conjunctions.
func instances(r *rand.Rand, entries []string, value func(name string) string) []string {
	goals := append([]string(nil), entries...)
	for range 10 {
		values := map[string]string{}
		goals = append(goals, variable.ReplaceAllStringFunc(pick(r, entries...), func(name string) string {
			if values[name] == "" {
				values[name] = value(name)
			}
			return values[name]
		}))
	}
	for range 2 {
		goals = append(goals, pick(r, goals...)+", "+pick(r, goals[:len(entries)+10]...))
	}
	return goals
}

func TestRandomProgramsKeepTheContract(t *testing.T) {
	eachSeed(t, 150, func(r *rand.Rand, seed uint64) trial {
		p := randprog.New(seed, randprog.Everything)
		options := pe.Options{Explain: true}
		for range 1 + r.IntN(2) {
			options.Entries = append(options.Entries, pick(r, pick(r, p.Entries[:2], p.Entries, p.Atoms)...))
		}
		if r.IntN(4) == 0 {
			options.Threshold = pick(r, p.Degrees...)
		}
		if r.IntN(8) == 0 {
			options.Depth = 1 + r.IntN(4)
		}
		values := append(arguments(p.Atoms), "X", "Y", "Z")
		goals := instances(r, options.Entries, func(string) string { return pick(r, values...) })
		for i := len(goals) - 2; i < len(goals) && !strings.HasSuffix(p.Name, ".pl"); i++ {
			goals[i] = pick(r, goals[:i]...) + " & " + pick(r, goals[:i]...)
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
