package eval

import (
	"maps"
	"slices"
	"sync/atomic"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// These bound the memory of a [goalCache].
const (
	maxCachedGoals    = 128
	maxCachedGoalText = 1 << 10
	// maxCachedModes bounds the sets of bound variables that one goal is kept with.
	maxCachedModes = 8
)

// A goalCache holds the goals of recent queries, by their text. Its map is replaced
// and never changed, so readers take no lock. Of two goals added at once, one may be lost.
type goalCache struct {
	byText atomic.Pointer[map[string][]*plan]
}

func (c *goalCache) plans(text string) []*plan {
	if byText := c.byText.Load(); byText != nil {
		return (*byText)[text]
	}
	return nil
}

func (c *goalCache) add(text string, p *plan) {
	if len(text) > maxCachedGoalText {
		return
	}
	byText := map[string][]*plan{}
	if old := c.byText.Load(); old != nil && len(*old) < maxCachedGoals {
		byText = maps.Clone(*old)
	}
	others := byText[text]
	byText[text] = append([]*plan{p}, others[:min(len(others), maxCachedModes-1)]...)
	c.byText.Store(&byText)
}

// recentGoal returns a plan whose inputs are the names in options.Bind, and
// appends their values to args.
func (e *Engine) recentGoal(text string, options Options, args []ast.Term) (*plan, []ast.Term, error) {
	wanted := settingsOf(options)
	for _, p := range e.shared.recent.plans(text) {
		if values, complete := p.appendValues(args, options.Bind); complete && p.settings == wanted {
			return p, values, nil
		}
	}
	goal, err := e.parse(text)
	if err != nil {
		return nil, nil, err
	}
	p, err := e.plan(goal, slices.Sorted(maps.Keys(options.Bind)), wanted)
	if err != nil {
		return nil, nil, err
	}
	// A program that was linked for this goal alone may be large.
	if len(p.inputs) > 0 || p.program == e.program {
		e.shared.recent.add(text, p)
	}
	args, _ = p.appendValues(args, options.Bind)
	return p, args, nil
}

// appendValues appends the value of each input, and reports whether values has just those names.
func (p *plan) appendValues(args []ast.Term, values map[string]ast.Term) ([]ast.Term, bool) {
	if len(values) != len(p.inputs) {
		return nil, false
	}
	for _, name := range p.inputs {
		value, given := values[name]
		if !given {
			return nil, false
		}
		args = append(args, value)
	}
	return args, true
}
