package unfold_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/testkit/contract"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/unfold"
)

const quickPrograms = 40

// eachProgram runs a property on random programs, which must give it answers to compare.
func eachProgram(t *testing.T, holds func(randprog.Program, *program.Program, *property.Source) (answers int, err error)) {
	total := 0
	programs := property.Check(t, quickPrograms, func(random *property.Source) error {
		source := harden(randprog.New(random, randprog.Everything), random)
		p, err := program.Parse(source.Name, source.Text)
		if err != nil {
			t.Fatalf("%v\n%v", err, source)
		}
		answers, err := holds(source, p, random)
		total += answers
		return err
	})
	if total < programs {
		t.Errorf("only %d answers were compared", total)
	}
}

// harden adds what unfolding is most likely to get wrong: callers that see
// bottom or count it, rare flags, and goals that alias or fail.
func harden(p randprog.Program, random *property.Source) randprog.Program {
	entry := p.Entries[random.IntN(len(p.Entries))]
	extras := []string{":- set_fasill_flag(unknown, error).", "spy(X, Y) :- catch(" + entry + ", _, X = caught)."}
	if strings.HasSuffix(p.Name, ".fpl") {
		low := p.Degrees[0]
		extras = append(extras,
			"spy(X, Y) <- @sup("+entry+", "+low+").",
			"spy(X, Y) <- @sup(catch("+entry+", _, X = caught), "+low+").",
			"spy(X, Y) <- truth_degree("+entry+" & "+low+", D) & (D | "+low+").",
			":- set_fasill_flag(simplification_steps, true).\nspy(X, Y) <- "+entry+" | "+low+".",
			":- set_fasill_flag(depth_limit, 4).",
			"+(X) <- X.",
		)
	}
	if i := random.IntN(2 * len(extras)); i < len(extras) {
		p.Text += extras[i] + "\n"
		if strings.Contains(extras[i], "spy") {
			p.Entries = append(p.Entries, "spy(X, Y)")
		}
	}
	for _, entry := range p.Entries {
		for _, values := range [][2]string{{"X", "Y"}, {"X", "X"}, {"a", "b"}, {"b", "Y"}, {"c", "a"}, {"X", "b"}, {"g(b)", "f(X)"}} {
			if goal := strings.NewReplacer("X", values[0], "Y", values[1]).Replace(entry); !slices.Contains(p.Goals, goal) {
				p.Goals = append(p.Goals, goal)
			}
		}
	}
	return p
}

func check(source randprog.Program, residual *program.Program) (answers int, err error) {
	answers, err = checkGoals(source, residual)
	if err != nil && hasCyclicAnswer.MatchString(err.Error()) {
		// One cyclic term has many spellings, so such answers cannot be compared as text.
		return 0, nil
	}
	return answers, err
}

var hasCyclicAnswer = regexp.MustCompile(`X/[^ ]*\bX\b|Y/[^ ]*\bY\b|Z/[^ ]*\bZ\b`)

func checkGoals(source randprog.Program, residual *program.Program) (answers int, err error) {
	return contract.Check{Name: source.Name, Original: source.Text, Residual: residual.String(), Later: source.Later, Goals: source.Goals, Steps: testSteps}.Run()
}

// Small limits keep the goals that never end from taking all the time.
const testGrowth, testSteps = 1000, 60

func TestRoundsKeepTheContract(t *testing.T) {
	eachProgram(t, func(source randprog.Program, p *program.Program, random *property.Source) (int, error) {
		result, err := unfold.Program(t.Context(), p, unfold.Options{Rounds: 1 + random.IntN(4), MaxGrowth: testGrowth})
		if err != nil {
			return 0, err
		}
		return check(source, result.Program)
	})
}

func TestSingleRulesKeepTheContract(t *testing.T) {
	eachProgram(t, func(source randprog.Program, p *program.Program, random *property.Source) (int, error) {
		for range 1 + random.IntN(8) {
			rule := 1 + random.IntN(len(bridge.Open(p).Rules))
			result, err := unfold.Program(t.Context(), p, unfold.Options{Rule: rule, MaxGrowth: testGrowth})
			if err != nil {
				return 0, err
			}
			p, err = program.Parse(source.Name, result.Program.String())
			if err != nil {
				return 0, err
			}
		}
		return check(source, p)
	})
}

func TestClassicWarnsOfEachBreach(t *testing.T) {
	eachProgram(t, func(source randprog.Program, p *program.Program, random *property.Source) (int, error) {
		rule := 1 + random.IntN(len(bridge.Open(p).Rules))
		result, err := unfold.Program(t.Context(), p, unfold.Options{Rule: rule, Rounds: 2, Classic: true, MaxGrowth: testGrowth})
		if err != nil || len(result.Warnings) > 0 {
			return 0, err
		}
		return check(source, result.Program)
	})
}
