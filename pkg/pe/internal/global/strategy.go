package global

import "math"

// A strategy says how far to specialize.
type strategy struct {
	// goals is the most that one predicate may stand for.
	goals int
	// ways is the most branches into which the later goals of a conjunction are copied.
	ways int
	// versions is the most predicates made for one of the original.
	versions int
	// tuples keeps goals together that only have an argument in common, and pass no data.
	tuples bool
	// comparesAll compares a new conjunction with all earlier ones, not just its ancestors.
	comparesAll bool
	allowance
}

// An allowance is the fuel for one stage: so much, and more for each symbol of the
// program. Ten million are about a second.
type allowance struct{ base, perSymbol int }

// plain reports whether s makes just one predicate for each of the original, and
// so ends even without fuel.
func (s strategy) plain() bool { return s.versions == 0 }

// strategies go from aggressive to conservative, and the last is plain. The second is the
// one that compiles away the interpreter of a large rule base, so it gets most of
// the fuel that a large program earns.
func strategies() []strategy {
	return []strategy{
		{goals: 12, ways: 32, versions: math.MaxInt, tuples: true, allowance: allowance{2_000_000, 40}},
		{goals: 4, ways: 32, versions: math.MaxInt, allowance: allowance{1_000_000, 240}},
		{goals: 8, ways: 8, versions: 64, comparesAll: true, allowance: allowance{500_000, 10}},
		{goals: 1, versions: 8, comparesAll: true, allowance: allowance{500_000, 10}},
		{goals: 1, allowance: allowance{500_000, 30}},
	}
}

// resultants is the strategy of [Options.Depth].
func resultants() strategy { return strategy{goals: 1, allowance: allowance{20_000_000, 100}} }

func cleanupAllowance() allowance { return allowance{1_000_000, 60} }
