// Package tune learns the weights and connectives of a program from examples.
//
// The program writes a symbolic constant for each that is not known: #w for a
// degree, and #&c, #|d, #@m or #?k for a connective. [Fit] finds the values under
// which the answers of some tests are nearest to the degrees that they expect.
package tune

import (
	"context"
	"math"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/internal/transform/tuning"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// Options say what to tune to. There must be at least one test.
type Options struct {
	// Tests are files as FASILL writes them. "Degree -> Goal." expects that degree
	// of the goal's first answer, and "Goal." requires it to be above bottom.
	Tests []program.Source
	// Table, if not nil, holds further tests.
	Table *Table
	// Continuous lets a degree take any value of a lattice of numbers, to 6 digits.
	Continuous bool
	// Holdout is the share of the tests, below 1, that the search does not see.
	Holdout float64
	// Seed chooses those tests, and the starting points of local search. Unless
	// the time runs out, the same input and seed give the same result.
	Seed uint64
	// Cut ends the search once the deviation is at most it.
	Cut float64
	// Limits hold for each run of each test. The default for steps is ten million.
	// A substitution under which a test reaches a limit is passed over.
	Limits limit.Limits
	// Progress, if not nil, is called now and then with the least deviation so
	// far, and the share of all substitutions that are known to be no better.
	Progress func(deviation, covered float64)
}

// A Result is the best substitution that was found, and how good it is.
type Result struct {
	// Program has the values in place of the symbols.
	Program *program.Program
	// Substitution is in the order in which the symbols appear.
	Substitution []Value
	// Deviation sums the distances of the tests, as running Program gives them.
	// HoldoutDeviation sums those of the tests that were held out.
	Deviation, HoldoutDeviation float64
	// StartDeviation is that of the values that the search set out from: the middle
	// candidate of each degree, and the default or else the first connective. It is
	// +Inf if those fail a precondition.
	StartDeviation float64
	// Optimal says that no other candidates have a smaller deviation.
	Optimal bool
	// Tests are in the order given, without the preconditions.
	Tests    []Test
	Warnings []*ast.Diagnostic
}

// A Value is that of one symbol. Both are source text, as [program.Options] takes them.
type Value struct {
	Symbol, Value string
	// Undetermined says that another value does as well, if the others stay.
	Undetermined bool
}

// A Test is one test, with what the tuned program gives for it.
type Test struct {
	Goal ast.Term
	// File and Line say where it was read.
	File          string
	Line          int
	Expected, Got ast.Term
	Distance      float64
	HeldOut       bool
}

// Fit tunes p. It returns when it has proved the optimum, or at the deadline of
// ctx with the best result so far, which is no error. Without a deadline it gives
// up a task that it cannot exhaust once it has long found nothing better. If ctx
// is cancelled, the best result so far may come beside its error.
func Fit(ctx context.Context, p *program.Program, options Options) (*Result, error) {
	original := bridge.Open(p)
	tests, err := readTests(original, options.Tests)
	if err != nil {
		return nil, err
	}
	var warnings []*ast.Diagnostic
	if options.Table != nil {
		var rows []tuning.Test
		rows, warnings, err = options.Table.read(ctx, original)
		if err != nil {
			return nil, err
		}
		tests = append(tests, rows...)
	}
	found, err := tuning.Tune(ctx, original, tests, tuning.Options{
		Continuous: options.Continuous, Holdout: options.Holdout, Seed: options.Seed, Cut: options.Cut,
		Limits: options.Limits, Progress: options.Progress,
	})
	if found == nil {
		return nil, err
	}
	found.Warnings = append(warnings, found.Warnings...)
	return newResult(found), err
}

func readTests(p *checked.Program, files []program.Source) (tests []tuning.Test, err error) {
	for _, s := range files {
		file, err := source.Decode(s.Name, s.Data)
		if err != nil {
			return nil, err
		}
		more, err := tuning.ReadTests(p, file)
		if err != nil {
			return nil, err
		}
		tests = append(tests, more...)
	}
	return tests, nil
}

func newResult(found *tuning.Result) *Result {
	p := found.Program
	result := &Result{
		Program: bridge.Seal(p), Optimal: found.Optimal, Warnings: found.Warnings,
		Deviation: deviation(found.After, false), HoldoutDeviation: deviation(found.After, true),
		StartDeviation: deviation(found.Before, false),
	}
	if len(found.Before) < len(found.After) {
		result.StartDeviation = math.Inf(1)
	}
	for _, symbol := range found.Symbols {
		text := p.Printer().Term(found.Values[symbol])
		if symbol.Arity > 0 {
			text = string(found.Values[symbol].(ast.Atom))
		}
		result.Substitution = append(result.Substitution, Value{symbolic.Spell(symbol, found.Symbols), text, slices.Contains(found.Undetermined, symbol)})
	}
	for _, o := range found.After {
		result.Tests = append(result.Tests, Test{o.Goal, o.File, o.Line, p.Lattice.Source(o.Expected), p.Lattice.Source(o.Got), withoutNoise(o.Distance), o.HeldOut})
	}
	return result
}

func deviation(outcomes []tuning.Outcome, heldOut bool) float64 {
	return withoutNoise(tuning.Deviation(outcomes, heldOut))
}

// withoutNoise rounds a distance to the decimals that an answer has. The difference
// of two degrees that are equal but for rounding is then 0.
func withoutNoise(distance float64) float64 {
	const scale = 1e12
	if distance < 1 {
		return math.Round(distance*scale) / scale
	}
	return degree.RoundFloat(distance, degree.AnswerDigits)
}
