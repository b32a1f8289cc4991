// Package tuning finds the values of a program's symbolic constants that bring
// its answers nearest to those of some tests. The problem, the candidates and the
// deviation are FASILL's.
//
// Each test is derived once, with the symbols left open, to a formula for each of
// its answers (derive.go). The formulas become one circuit, in which equal parts
// are shared (circuit.go). Symbols that no test links form separate groups, and
// the deviations of groups add up (group.go).
//
// Two searches take turns on a group. Branch and bound tries every substitution
// that could still be better, and so proves the optimum (exhaustive.go). Local
// search finds good substitutions early, and is what makes headway on a large
// group (local.go) or on continuous degrees (continuous.go). Both work in batches
// whose outcome does not depend on the number of cores, or on their timing.
//
// Formulas cannot tell a test's degree where a value changes the derivation
// itself: see [program.Dependence]. The circuit then gives "undecided", and the
// test is derived again with those values in the program (instance.go), or with
// just those that are bottom, if no more is asked of them (assume.go). The deviation that is reported always comes from running the tuned program.
package tuning

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// Options are described by package tune.
type Options struct {
	Continuous bool
	Holdout    float64
	Seed       uint64
	Cut        float64
	Limits     limit.Limits
	Progress   func(deviation, covered float64)
}

// A Result is the best substitution that was found.
type Result struct {
	Program *program.Program
	// Symbols are in order of appearance.
	Symbols []ast.Symbol
	Values  symbolic.Values
	Optimal bool
	// Before and After have an outcome for each test that is no precondition, at
	// the starting values and at Values. Before is nil if some test has none there.
	Before, After []Outcome
	// Undetermined are the symbols for which another value does as well.
	Undetermined []ast.Symbol
	Warnings     []*ast.Diagnostic
}

// An Outcome is what running the program gives for a test.
type Outcome struct {
	Test
	Got      degree.Degree
	Distance float64
	HeldOut  bool
	// Raised is the error, if any, that makes the test count as bottom.
	Raised error
}

// Deviation sums the distances of the outcomes that were held out, or of the others.
func Deviation(outcomes []Outcome, heldOut bool) (sum float64) {
	for _, o := range outcomes {
		if o.HeldOut == heldOut {
			sum += o.Distance
		}
	}
	return sum
}

// Tune searches until the optimum is proved or ctx ends. If ctx is cancelled,
// and not merely past its deadline, its error comes beside the best result so far.
func Tune(ctx context.Context, p *program.Program, tests []Test, options Options) (*Result, error) {
	t, err := newTask(p, tests, options)
	if err != nil {
		return nil, err
	}
	began := time.Now()
	before, _ := t.measure(ctx, t.start()) // the starting values need not be usable
	// The tuned program is run once more, and that too should fit the deadline.
	searching, cancel := earlier(ctx, 2*time.Since(began))
	defer cancel()
	s, err := newSearch(searching, t)
	if err != nil {
		return nil, err
	}
	s.run()
	result, err := t.conclude(context.WithoutCancel(ctx), s)
	if err != nil {
		return nil, err
	}
	result.Before = before
	if errors.Is(ctx.Err(), context.Canceled) {
		return result, ctx.Err()
	}
	return result, nil
}

func earlier(ctx context.Context, by time.Duration) (context.Context, context.CancelFunc) {
	if deadline, ok := ctx.Deadline(); ok {
		return context.WithDeadline(ctx, deadline.Add(-min(by, time.Until(deadline)/2)))
	}
	return context.WithCancel(ctx)
}

// agreement is the relative difference that rounding can make between the
// deviation that the circuit gives and the one that running the program does.
const agreement = 1e-9

func (t *task) conclude(ctx context.Context, s *search) (*Result, error) {
	values := s.bestValues()
	after, err := t.measure(ctx, values)
	if unmet, ok := errors.AsType[*unmetPrecondition](err); ok {
		return nil, s.explain(unmet)
	} else if err != nil {
		return nil, err
	}
	result := &Result{Values: t.substitution(values), After: after, Warnings: t.warnings}
	result.Program, err = t.source.Tuned(result.Values)
	if err != nil {
		return nil, err
	}
	for _, symbol := range t.symbols {
		result.Symbols = append(result.Symbols, symbol.Symbol)
	}
	// They can differ only if a connective breaks a law that it obeys on all samples.
	measured := Deviation(after, false)
	agrees := math.Abs(measured-s.total().deviation) <= agreement*(1+measured)
	result.Optimal = agrees && s.proved()
	result.Undetermined = s.undetermined(ctx)
	if i := slices.IndexFunc(after, func(o Outcome) bool { return o.Raised != nil }); i >= 0 {
		o := &after[i]
		result.Warnings = append(result.Warnings, o.fault("%s counts as bottom, as does any other test that raises an error: %v", t.source.Show(o.Goal), o.Raised))
	}
	return result, nil
}

// An unmetPrecondition is bottom under a substitution.
type unmetPrecondition struct{ Test }

func (*unmetPrecondition) Error() string { return "a precondition is bottom" }

// measure runs the program with a value for each symbol on all tests. An error
// says why the substitution is of no use.
func (t *task) measure(ctx context.Context, values []degree.Degree) (outcomes []Outcome, err error) {
	plain, err := t.newInstance(t.substitution(values), closed)
	if err != nil {
		return nil, err
	}
	for i, test := range t.tests {
		o := Outcome{Test: test, HeldOut: t.heldOut[i]}
		o.Got, err = plain.run(ctx, test)
		switch {
		case budget.Exhausted(err):
			return nil, fmt.Errorf("%v: %w", test.fault("the test %s", t.source.Show(test.Goal)), err)
		case test.Precondition && t.lattice.IsBottom(o.Got):
			return nil, &unmetPrecondition{test}
		case test.Precondition:
			continue
		}
		o.Raised = err
		o.Distance, err = t.distance(test.Expected, o.Got)
		if err != nil {
			return nil, test.fault("this test has no distance from its answer: %v", err)
		}
		outcomes = append(outcomes, o)
	}
	return outcomes, nil
}

// holdOut chooses a share of the tests that are no preconditions.
func holdOut(tests []Test, share float64, seed uint64) ([]bool, error) {
	held := make([]bool, len(tests))
	if !(0 <= share && share < 1) {
		return nil, fmt.Errorf("got %v for the share of tests to hold out, want a number from 0 to below 1", share)
	}
	var eligible []int
	for i, test := range tests {
		if !test.Precondition {
			eligible = append(eligible, i)
		}
	}
	if share == 0 {
		return held, nil
	}
	if len(eligible) < 2 {
		return nil, errors.New("holding tests out takes at least two tests")
	}
	count := min(max(1, int(math.Round(share*float64(len(eligible))))), len(eligible)-1)
	for _, i := range rand.New(rand.NewPCG(seed, 0)).Perm(len(eligible))[:count] {
		held[eligible[i]] = true
	}
	return held, nil
}
