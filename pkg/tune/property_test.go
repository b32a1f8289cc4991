package tune_test

import (
	"context"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/pe"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/tune"
	"github.com/fuzzpe/fuzzpe/pkg/unfold"
)

// firstDegree returns that of a goal's first answer, and 0 for none or an error.
func firstDegree(ctx context.Context, engine *eval.Engine, goal string) float64 {
	for answer, err := range engine.Answers(ctx, goal) {
		if err == nil {
			degree, _ := answer.Float()
			return degree
		}
	}
	return 0
}

// deviationByRun returns the deviation of a program without symbols, or +Inf if
// it fails a precondition.
func deviationByRun(ctx context.Context, p *program.Program, tests []test) (sum float64) {
	engine := eval.New(p)
	for _, t := range tests {
		got := firstDegree(ctx, engine, t.goal)
		if expected, err := strconv.ParseFloat(t.expected, 64); err == nil {
			sum += math.Abs(got - expected)
		} else if got == 0 {
			return math.Inf(1)
		}
	}
	return sum
}

var symbolicEquation = regexp.MustCompile(`(?m)^[a-z/1]+ ~ [a-z/1]+ = (#[a-z])\.$`)

// deviation runs the tests on a text of the problem's program, with values for the symbols.
func (p *problem) deviation(ctx context.Context, text string, values map[string]string) (float64, error) {
	loaded, err := p.load(text, values)
	if err != nil {
		return 0, err
	}
	tests := slices.Clone(p.tests)
	for _, equation := range symbolicEquation.FindAllStringSubmatch(p.text, -1) {
		tests = append(tests, test{goal: equation[1]})
	}
	return deviationByRun(ctx, loaded, tests), nil
}

func TestFitAgreesWithRunningEverySubstitution(t *testing.T) {
	few := loadFewDegrees(t)
	property.Check(t, 12, func(s *property.Source) error {
		p := newProblem(s, few)
		if err := p.checkFit(t.Context()); err != nil {
			return fmt.Errorf("%w\n%v", err, p)
		}
		return nil
	})
}

func (p *problem) checkFit(ctx context.Context) error {
	least := math.Inf(1)
	var best map[string]string
	for values := range substitutions(p.candidates()) {
		deviation, err := p.deviation(ctx, p.text, values)
		if err != nil {
			return err
		}
		if deviation < least {
			least = deviation
			best = maps.Clone(values)
		}
	}
	symbolic, err := p.load(p.text, nil)
	if err != nil {
		return err
	}
	result, err := tune.Fit(ctx, symbolic, tune.Options{Tests: []program.Source{p.testFile()}})
	if best == nil && err != nil && strings.Contains(err.Error(), "unsatisfiable precondition") {
		return nil
	} else if err != nil {
		return fmt.Errorf("got %w, want the deviation %v of %v", err, least, best)
	}
	if !result.Optimal || math.Abs(result.Deviation-least) > 1e-9 {
		return fmt.Errorf("got the deviation %v of %v (optimal: %t), want %v of %v", result.Deviation, result.Substitution, result.Optimal, least, best)
	}
	// The tests may have symbols of their own.
	values := map[string]string{}
	for _, v := range result.Substitution {
		values[v.Symbol] = v.Value
	}
	tuned := result.Program.String()
	if ran, err := p.deviation(ctx, tuned, values); err != nil || math.Abs(ran-least) > 1e-9 || strings.Contains(tuned, "#") {
		return fmt.Errorf("the tuned program has the deviation %v (%v), want %v:\n%s", ran, err, least, tuned)
	}
	return nil
}

func TestTransformationsHoldForEveryValue(t *testing.T) {
	few := loadFewDegrees(t)
	property.Check(t, 25, func(s *property.Source) error {
		p := newProblem(s, few)
		if err := p.checkTransformations(t.Context()); err != nil {
			return fmt.Errorf("%w\n%v", err, p)
		}
		return nil
	})
}

func (p *problem) checkTransformations(ctx context.Context) error {
	symbolic, err := p.load(p.text, nil)
	if err != nil || !strings.Contains(p.text, "\np(") {
		return err
	}
	specialized, err := pe.Specialize(ctx, symbolic, pe.Options{Entries: []string{"p(X)"}})
	if err != nil {
		return err
	}
	unfolded, err := unfold.Program(ctx, symbolic, unfold.Options{Rounds: 2})
	if err != nil {
		return err
	}
	candidates := p.candidates()
	for range 12 {
		values := map[string]string{}
		for _, symbol := range slices.Sorted(maps.Keys(candidates)) {
			// Bottom, the first candidate, is the value that changes most.
			values[symbol] = p.Pick(p.Pick(candidates[symbol]...), p.Pick(candidates[symbol]...), candidates[symbol][0])
		}
		for _, residual := range []*program.Program{specialized.Program, unfolded.Program} {
			if err := p.compare(ctx, residual.String(), values); err != nil {
				return fmt.Errorf("under %v: %w\n%v", values, err, residual)
			}
		}
	}
	return nil
}

// compare holds a residual to the answers of the original, where that raises no error.
func (p *problem) compare(ctx context.Context, residual string, values map[string]string) error {
	before, err := p.load(p.text, values)
	if err != nil {
		return err
	}
	after, err := p.load(residual, values)
	if err != nil {
		return err
	}
	original, transformed := eval.New(before), eval.New(after)
	for _, goal := range []string{"p(a)", "p(b)", "p(c)", "p(d)", "p(X)"} {
		want, raised := answers(ctx, original, goal)
		if got, err := answers(ctx, transformed, goal); raised == nil && (err != nil || !slices.Equal(got, want)) {
			return fmt.Errorf("%s gives %v (%v), want %v", goal, got, err, want)
		}
	}
	return nil
}

func answers(ctx context.Context, engine *eval.Engine, goal string) (found []string, err error) {
	search, err := engine.Query(ctx, goal, eval.Options{})
	if err != nil {
		return nil, err
	}
	for answer, err := range search.Answers() {
		if err != nil {
			return found, err
		}
		degree, _ := answer.Float()
		found = append(found, fmt.Sprintf("%.9f %v", degree+1e-11, answer.Value("X")))
	}
	return found, nil
}
