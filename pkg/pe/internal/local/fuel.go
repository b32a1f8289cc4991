package local

import (
	"context"

	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// Fuel bounds work, in symbols visited rather than in time, so that the same
// input always gives the same output. An unfolder without fuel takes only first
// steps; whatever it has made by then is still right.
type Fuel struct {
	ctx  context.Context
	left int
	// toWaste is the part that may yet go into unfoldings which are given up.
	toWaste int
	// forPatterns is the part that may yet go into finding answer patterns.
	forPatterns int
	// searchSteps bounds the next run of a goal that has no open variable.
	searchSteps int64
	// longSearchSteps are left for all the runs that are too long to be paid in fuel.
	longSearchSteps int64
	memory          int64
}

const (
	// A search pays in fuel for up to paidSearchSteps. One that does not end cuts the
	// steps of the next to a quarter, down to leastSearchSteps.
	paidSearchSteps, leastSearchSteps = 3000, 50
	// maxWaste leaves the fuel that a large program earns to the steps that it needs.
	maxWaste = 2_000_000
	// stepCost is what a step costs beyond the symbols that it visits.
	stepCost = 40
)

// NewFuel returns no fuel yet. Once ctx ends, any amount counts as spent.
func NewFuel(ctx context.Context) *Fuel { return &Fuel{ctx: ctx, searchSteps: paidSearchSteps} }

// AllowSearches gives the goals that are run ahead of time so many steps in all
// besides the fuel, and so much memory.
func (f *Fuel) AllowSearches(limits limit.Limits) {
	f.searchSteps += limits.Steps
	f.longSearchSteps = limits.Steps
	f.memory = limits.Memory
}

// Refill sets the work that is left. What searches have taught is kept.
func (f *Fuel) Refill(work int) {
	f.left = work
	f.toWaste = min(work/3, maxWaste)
	f.forPatterns = work / 3
}

// SetAside keeps all but so much work from being spent, until the function returned is called.
func (f *Fuel) SetAside(work int) (restore func()) {
	aside := max(f.left-work, 0)
	f.left -= aside
	return func() { f.left += aside }
}

// Spend uses up some work.
func (f *Fuel) Spend(work int) { f.left -= work }

// Spent reports whether none is left.
func (f *Fuel) Spent() bool { return f.left <= 0 || f.ctx.Err() != nil }

func (f *Fuel) searchLimits() limit.Limits {
	return limit.Limits{Steps: min(f.searchSteps, paidSearchSteps+f.longSearchSteps), Memory: f.memory}
}

func (f *Fuel) spendSearch(steps, allowed int64, exhausted bool) {
	paid := min(steps, paidSearchSteps)
	f.Spend(2 * stepCost * int(1+paid))
	f.longSearchSteps = max(f.longSearchSteps-(steps-paid), 0)
	if exhausted {
		f.searchSteps = max(allowed/4, leastSearchSteps)
	}
}
