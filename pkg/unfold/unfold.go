// Package unfold applies the fuzzy unfolding rule, Definition 11 of "On Fuzzy
// Unfolding: A Multi-adjoint Approach". It replaces a rule by one rule for each
// step that its body can take, so that no call has to take that step again.
// Interpretive unfolding then folds the degrees that are known.
//
// For every atomic or conjunctive goal the new program has the same answers
// above bottom, in the same order and number, and none has a longer derivation.
// It ends where the old one did and raises no new error, whatever facts are
// later added to dynamic predicates. The published rule does not keep this
// contract, since it loses failure steps and moves similarity degrees. Here a
// guarded rule stands in for a failure step, and where no step is safe the rule
// stays as it is.
//
// A functional program is unfolded by narrowing steps. It keeps its values,
// answers, degrees and laziness, but not the order of its answers, which is that
// of the lengths of their derivations.
package unfold

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// DefaultMaxGrowth is about a megabyte of text. A recursive rule doubles in
// each round, so it gets there in some fifteen.
const DefaultMaxGrowth = 200_000

// Options say what to unfold. The zero value unfolds every rule once.
type Options struct {
	// Rule, if above 0, is the one rule to unfold, counted from 1 without the
	// directives and equations. Later rounds unfold the rules that came of it.
	Rule int
	// Rounds is the number of times that each rule is unfolded; 0 means 1.
	// Unfolding stops early after a round that changes nothing or meets MaxGrowth.
	Rounds int
	// Classic applies the rule as published: to the leftmost atom, with no
	// guards and no folding. Where that breaks the contract there is a warning.
	Classic bool
	// MaxGrowth bounds the symbols that the program may gain; 0 means
	// [DefaultMaxGrowth]. A rule that would pass it stays.
	MaxGrowth int
	Limits    limit.Limits
}

// A Result is an unfolded program and an account of how it came about.
type Result struct {
	Program *program.Program
	// Steps tells of each rule that changed and, once, of each that had an atom
	// and stayed.
	Steps []Step
	// Warnings say where [Options.Classic] broke the contract.
	Warnings []*ast.Diagnostic
	// Capped says that some rule stayed because of [Options.MaxGrowth].
	Capped bool
}

// A Step is what became of one rule in one round.
type Step struct {
	// Round counts from 1, and Rule is the rule's number as that round began.
	Round, Rule int
	// Pos is the place of the source rule that this one came from.
	Pos ast.Pos
	// Before is the rule, and After the rules in its place, in source syntax.
	Before string
	After  []string
	// Unfolded is false if the rule stayed, perhaps with its degrees folded.
	Unfolded bool
	// Explanation says which step was taken and why it is safe, or why none is.
	Explanation string
}

// Program unfolds the rules of p. An error is about the options, or is that of
// a limit or of the context.
func Program(ctx context.Context, p *program.Program, options Options) (*Result, error) {
	if options.Rule == 0 {
		return Rules(ctx, p, nil, options)
	}
	return Rules(ctx, p, []int{options.Rule}, options)
}

// Rules is [Program] for the rules with the given numbers, in place of
// [Options.Rule]. Without any, it unfolds every rule.
func Rules(ctx context.Context, p *program.Program, numbers []int, options Options) (*Result, error) {
	source := bridge.Open(p)
	if options.Rule < 0 || options.Rounds < 0 || options.MaxGrowth < 0 {
		return nil, errors.New("the rule, the rounds and the growth limit of an unfolding cannot be negative")
	}
	if source.Functional() {
		return functional(source, numbers, budget.New(ctx, options.Limits), options)
	}
	chosen, err := choose[*ast.Rule](source, numbers)
	if err != nil {
		return nil, err
	}
	u := unfolder{
		ctx: ctx, options: options, meter: budget.New(ctx, options.Limits),
		room: cmp.Or(options.MaxGrowth, DefaultMaxGrowth), wasteLeft: maxWaste, chosen: chosen,
		explained: map[*ast.Rule]bool{}, endless: map[string]bool{},
	}
	for number := 1; number <= max(options.Rounds, 1); number++ {
		next, err := u.round(source, number)
		if err != nil {
			return nil, err
		}
		changed := next != source
		source = next
		if !changed || u.result.Capped {
			break
		}
	}
	u.result.Program = bridge.Seal(source)
	return &u.result, nil
}

// choose returns the set of the rules with those numbers, or nil for every rule.
func choose[Rule interface {
	comparable
	ast.Clause
}](p *checked.Program, numbers []int) (map[Rule]bool, error) {
	if len(numbers) == 0 {
		return nil, nil
	}
	printed := p.Listing()
	chosen := map[Rule]bool{}
	for _, n := range numbers {
		if n < 1 || n > len(printed) {
			return nil, fmt.Errorf("there is no rule %d: the program has %d, not counting directives and equations", n, len(printed))
		}
		if rule, ok := printed[n-1].Clause.(Rule); ok {
			chosen[rule] = true
		}
	}
	return chosen, nil
}

// maxWaste is about a second of work.
const maxWaste = 500_000

// An unfolder holds what lasts from round to round. It knows a rule by its
// source, since each round's program has copies of the rules.
type unfolder struct {
	ctx     context.Context
	options Options
	meter   *budget.Meter
	// room is the number of symbols that the program may still gain.
	room int
	// wasteLeft is the work, in steps and symbols, that may still go into results
	// which are then thrown away. Once it is used up, such attempts stop.
	wasteLeft int
	chosen    map[*ast.Rule]bool
	explained map[*ast.Rule]bool
	// endless holds the searches that were given up, as they are written.
	endless map[string]bool
	result  Result
}
