// Package global specializes a program to its entries by conjunctive partial
// deduction. This is the global control; package local is the local one.
//
// Each new predicate stands for a conjunction of goals of the original. Its
// clauses come from unfolding that conjunction, and the conjunctions left in
// their bodies are folded into calls of further predicates. One that embeds an
// ancestor is first split or generalized, so there are finitely many.
//
// An aggressive [strategy] is tried first, and more conservative ones if the code grows too
// large. What new code cannot replace stays as it was written.
package global

import (
	"context"
	"math"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/cleanup"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// Options say what to specialize to.
type Options struct {
	// Entries are atoms of predicates that the program has, or similar ones.
	Entries []ast.Term
	// Threshold, if not nil, is the least degree of the answers that must be kept.
	Threshold *degree.Degree
	// Depth, if above 0, asks for the plain resultants of that many steps.
	Depth int
	// Limits lower the fuel, by their steps, and bound the memory.
	Limits limit.Limits
	// Verify checks the code after each pass of the clean-up.
	Verify bool
}

// A Result is the rules of a residual program, and an account of them.
type Result struct {
	Rules []*program.Rule
	Notes []Note
	// Empty holds the entries that have no answer.
	Empty []ast.Term
}

// A job is one call of [Specialize].
type job struct {
	*program.Program
	Options
	// size is the number of rules, counting the entries' static data as well.
	size     int
	symbols  int
	fuel     *local.Fuel
	unfolder *local.Unfolder
	meter    *budget.Meter
	// unpaid holds the entries of the latest deduction that save too few steps to be dispatched to.
	unpaid map[ast.Symbol]bool
	// err is what has stopped the job: its context, or the memory limit.
	err error
}

func (j *job) poll() {
	if j.err == nil {
		j.err = j.meter.Poll()
	}
}

// fuelPerStep makes all the allowances together about as much work as the step limit.
const fuelPerStep = 20

func (j *job) refill(r allowance) *local.Fuel {
	steps := min(int64(r.base+r.perSymbol*j.symbols)/fuelPerStep, j.meter.MaxSteps())
	j.fuel.Refill(int(steps) * fuelPerStep)
	return j.fuel
}

// Specialize returns the rules of p specialized. An error is that of ctx, or the
// memory limit.
func Specialize(ctx context.Context, p *program.Program, options Options) (Result, error) {
	j := newJob(ctx, p, options)
	u := j.unfolder
	entries := planEntries(u, options.Entries)
	for {
		code := j.bestCode(entries)
		j.poll()
		if j.err != nil {
			return Result{}, j.err
		}
		entries.dropUncalledEntries(code)
		needs := entries.needs(u, code)
		if revised, changed := entries.revise(u, needs, j.unpaid); changed {
			entries = revised
			continue
		}
		rules, definitions := code.Finish(needs)
		notes := slices.Concat(entries.notes(p, code), definitionNotes(p, definitions), entries.keptNotes(u, needs))
		return Result{entries.withDispatch(u, rules), notes, entries.empty(u, code, options.Entries)}, nil
	}
}

// maxCounted is the most symbols of one rule that earn fuel.
const maxCounted = 20_000

// symbolsPerRule is how much static data in an entry counts as one rule.
const symbolsPerRule = 8

// The goals that are wholly known may run for so many steps for each symbol of the
// program, up to about a second. The square of its size is allowed to a Prolog program,
// which may well parse or compile its known data first.
const searchStepsPerSymbol, maxSearchSteps = 100, 250_000

func (j *job) searchSteps() int64 {
	perSymbol := searchStepsPerSymbol
	if j.Dialect == program.Prolog {
		perSymbol = max(perSymbol, j.symbols)
	}
	return min(int64(perSymbol)*int64(j.symbols), maxSearchSteps, j.meter.MaxSteps())
}

func newJob(ctx context.Context, p *program.Program, options Options) *job {
	j := &job{Program: p, Options: options, meter: budget.New(ctx, options.Limits)}
	static, _ := safety.Size(math.MaxInt, options.Entries...)
	j.size = static / symbolsPerRule
	j.symbols = static
	for _, rule := range p.Rules {
		if !rule.Hidden {
			symbols, _ := safety.Size(maxCounted, append(safety.Terms(rule.Body), rule.Head)...)
			j.size++
			j.symbols += symbols
		}
	}
	j.fuel = local.NewFuel(ctx)
	j.fuel.AllowSearches(limit.Limits{Steps: j.searchSteps(), Memory: j.meter.MaxMemory()})
	j.unfolder = local.New(p, j.fuel, options.Entries...)
	return j
}

// room is the number of rules up to which code is copied to save steps.
func (j *job) room() int { return j.size + min(j.size, 200) }

// maxSize is the number of rules past which a more conservative strategy is tried.
func (j *job) maxSize() int { return 3*j.room()/2 + 20 }

// maxCleanedRules is the most rules of the plain strategy that get the whole clean-up. They
// are much like the original's, and the other strategies have had their time by then.
const maxCleanedRules = 4000

// bestCode returns the code of the most aggressive strategy that stays small enough.
func (j *job) bestCode(entries entryPlan) *cleanup.Code {
	if j.Depth > 0 {
		code, _ := j.deduce(entries, resultants(), math.MaxInt)
		code.Sweep()
		if j.Threshold != nil {
			code.Prune(cleanup.Options{Threshold: j.Threshold, Fuel: j.refill(cleanupAllowance())})
		}
		return code
	}
	var code *cleanup.Code
	stalled := false
	for _, s := range strategies() {
		if stalled && !s.plain() {
			continue
		}
		// The clean-up takes away much, but not everything.
		made, complete := j.deduce(entries, s, j.maxSize()+min(3*j.maxSize()+100, 2000))
		code = made
		if !complete {
			// If the entries alone took all the fuel, they would again.
			stalled = len(code.Predicates) <= len(entries)
			continue
		}
		options := cleanup.Options{Threshold: j.Threshold, Room: j.room(), Verify: j.Verify, Fuel: j.refill(cleanupAllowance())}
		if s.plain() && code.RulesWithGoals() > maxCleanedRules {
			code.OptimizeBriefly(options)
		} else {
			code.Optimize(options)
		}
		if code.Rules() <= j.maxSize() {
			break
		}
	}
	return code
}

// empty returns those of the given atoms that the code shows to have no answer.
func (plan entryPlan) empty(u *local.Unfolder, code *cleanup.Code, given []ast.Term) []ast.Term {
	return slices.DeleteFunc(slices.Clone(given), func(atom ast.Term) bool {
		if u.Unfoldable(&program.Goal{Term: atom}) && len(u.MatchingRules(atom)) == 0 {
			return false
		}
		return !slices.ContainsFunc(code.Predicates, func(pred *cleanup.Predicate) bool {
			e := plan.entryOf(pred)
			return e != nil && len(pred.Clauses) == 0 && subst.Subsumes(e.atom, atom)
		})
	})
}
