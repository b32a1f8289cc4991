// Package local unfolds clauses ahead of time: the local level of partial deduction.
//
// A [Clause] stands for all its instances. A variable is open at a goal if the
// head or an earlier goal has it, so that it may be bound to anything when the
// goal runs; the others are known to be unbound. Each step comes from package
// reference, and is taken only if the clauses that result give every instance the
// same answers in the same order. No step adds a goal that the program would
// not have run, so no derivation grows.
//
// [Unfolder.Start] takes the first step of a new predicate. [Unfolder.Advance] takes
// the steps that do not branch, [Unfolder.Split] one that does, and
// [Choice.Exhaust] all of them, where that ends soon.
package local

import (
	"context"
	"math"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/embedding"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// A Clause is a resultant: a rule that is being unfolded.
type Clause struct {
	Head ast.Term
	Body program.Formula
	// Exposure is what the callers can tell, besides the answers above bottom.
	Exposure safety.Exposure
	// Known are tests on the head's variables that every caller has just passed.
	Known []ast.Term
	// Saved is how many steps shorter than in the original each derivation through it is, at least.
	Saved int
}

// Exact is the exposure at which every step may show. Goals are then unfolded
// strictly from the left.
const Exact = safety.Visible | safety.Counted | safety.Caught

// An Unfolder takes steps in one program. It is not safe for concurrent use.
type Unfolder struct {
	*safety.Analysis
	// Order is the embedding in which the program's own data are constants.
	Order *embedding.Order
	// Defers says that the goals which stay will become new predicates, so that a
	// step may be better left to one of those.
	Defers bool

	fuel    *Fuel
	stepper reference.Stepper
	// fixed says why a predicate cannot be unfolded.
	fixed map[*program.Predicate]string
	// maxSize bounds the symbols of a clause.
	maxSize int
	// misses counts the searches that came to nothing, by predicate.
	misses map[ast.Symbol]int
	// failedProofs counts, by predicate, the moves in a row that looking ahead did not refute.
	failedProofs map[ast.Symbol]int
	// conditions remembers which ones could be decided.
	conditions map[string]bool
	// deciding counts the conditions that are being decided inside one another.
	deciding int
}

// roomToGrow is how many symbols a clause may have beyond twice the largest given.
const roomToGrow = 2000

// A step takes time in proportion to its clause, so larger rules are not unfolded.
const maxRuleGoals, maxRuleSymbols = 500, 50_000

// measure returns the symbols of a rule, and whether it is small enough to unfold.
func measure(rule *program.Rule) (size int, ok bool) {
	goals := safety.Terms(rule.Body)
	size, fits := safety.Size(maxRuleSymbols, append(goals, rule.Head)...)
	return size, fits && len(goals) <= maxRuleGoals
}

// New returns an unfolder for p that draws on fuel. The entries count as part of p.
func New(p *program.Program, fuel *Fuel, entries ...ast.Term) *Unfolder {
	written := slices.Clone(entries)
	largest := 0
	for _, entry := range entries {
		size, _ := safety.Size(math.MaxInt, entry)
		largest = max(largest, size)
	}
	for _, rule := range p.Rules {
		if size, ok := measure(rule); ok {
			written = append(append(written, rule.Head), safety.Terms(rule.Body)...)
			largest = max(largest, size)
		}
	}
	u := &Unfolder{
		Analysis: safety.Analyze(p), fixed: map[*program.Predicate]string{},
		Order: embedding.New(written...), fuel: fuel, maxSize: 2*largest + roomToGrow,
		misses: map[ast.Symbol]int{}, failedProofs: map[ast.Symbol]int{}, conditions: map[string]bool{},
		stepper: reference.Stepper{Program: p, Meter: budget.New(fuel.ctx, limit.Limits{Steps: limit.None, Memory: limit.None})},
	}
	for _, pred := range p.Predicates {
		u.fixed[pred] = whyFixed(p, pred)
	}
	return u
}

// Fuel bounds work, in symbols visited rather than in time, so that the same
// input always gives the same output. An unfolder without fuel takes only first
// steps; whatever it has made by then is still right.
type Fuel struct {
	ctx  context.Context
	left int
	// toWaste is the part that may yet go into unfoldings which are given up.
	toWaste int
	// searchSteps bounds the next run of a goal that has no open variable.
	searchSteps int64
}

const (
	// A search that does not end cuts the steps of the next to a quarter, from the
	// first of these bounds down to the second.
	mostSearchSteps, leastSearchSteps = 12_000, 50
	// readsPerStep bounds a search whose steps walk large terms.
	readsPerStep = 50
	// slowSearchSteps is the most for a goal whose steps take ever longer.
	slowSearchSteps = 400
	// maxMisses is how many searches of one predicate may come to nothing.
	maxMisses = 8
	// maxWaste leaves the fuel that a large program earns to the steps that it needs.
	maxWaste = 2_000_000
	// stepCost is what a step costs beyond the symbols that it visits.
	stepCost = 40
)

// NewFuel returns no fuel yet. Once ctx ends, any amount counts as spent.
func NewFuel(ctx context.Context) *Fuel { return &Fuel{ctx: ctx, searchSteps: mostSearchSteps} }

// Refill sets the work that is left. What searches have taught is kept.
func (f *Fuel) Refill(work int) {
	f.left = work
	f.toWaste = min(work/3, maxWaste)
}

// Spend uses up some work.
func (f *Fuel) Spend(work int) { f.left -= work }

// Spent reports whether none is left.
func (f *Fuel) Spent() bool { return f.left <= 0 || f.ctx.Err() != nil }
