package unfold

import (
	"cmp"
	"errors"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/narrowing"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// functional is [Program] for a functional program.
func functional(p *program.Program, numbers []int, meter *budget.Meter, options Options) (*Result, error) {
	if options.Classic {
		return nil, errors.New("the classic unfolding rule is for logic programs, and this one is functional")
	}
	chosen, err := choose[*ast.Rewrite](p, numbers)
	if err != nil {
		return nil, err
	}
	u := functionalUnfolder{meter: meter, room: cmp.Or(options.MaxGrowth, DefaultMaxGrowth), chosen: chosen, explained: map[*ast.Rewrite]bool{}}
	system, err := narrowing.Compile(p)
	for number, changed := 1, true; err == nil && changed && number <= max(options.Rounds, 1); number++ {
		p, changed, err = u.round(system, number)
		if err == nil && changed {
			system, err = narrowing.Compile(p)
		}
	}
	if err != nil {
		return nil, err
	}
	u.result.Program = bridge.Seal(p)
	return &u.result, nil
}

// A functionalUnfolder is to a functional program what an [unfolder] is to a logic one.
type functionalUnfolder struct {
	meter             *budget.Meter
	room              int
	chosen, explained map[*ast.Rewrite]bool
	result            Result
}

func (u *functionalUnfolder) round(system *narrowing.System, number int) (next *program.Program, changed bool, err error) {
	round := system.Unfolder(u.meter)
	printer := system.Program.Printer()
	for _, rule := range system.Rules() {
		if u.chosen != nil && !u.chosen[rule.Rewrite] {
			continue
		}
		into, reason, err := round.Unfold(rule)
		if err != nil {
			return nil, false, err
		}
		if into != nil && !u.makeRoom(rule.Rewrite, into) {
			into, reason = nil, "the program has reached its growth limit"
		}
		if into == nil && (u.explained[rule.Rewrite] || reason == "" && u.chosen == nil) {
			continue
		}
		step := Step{
			Round: number, Rule: rule.Number, Pos: rule.Pos, Before: printer.Clause(rule.Rewrite),
			Unfolded: into != nil, Explanation: cmp.Or(reason, "its right side has no call"),
		}
		if step.Unfolded {
			round.Replace(rule, into)
			step.After = u.adopt(into, printer)
			changed = true
		} else {
			step.After = []string{step.Before}
			u.explained[rule.Rewrite] = true
		}
		u.result.Steps = append(u.result.Steps, step)
	}
	return round.Program(), changed, nil
}

// adopt makes new rules chosen if their origin was, and returns their text.
func (u *functionalUnfolder) adopt(rewrites []*ast.Rewrite, printer ast.Printer) (texts []string) {
	for _, rewrite := range rewrites {
		texts = append(texts, printer.Clause(rewrite))
		if u.chosen != nil {
			u.chosen[rewrite] = true
		}
	}
	return texts
}

func (u *functionalUnfolder) makeRoom(old *ast.Rewrite, into []*ast.Rewrite) bool {
	growth := rewriteSize(into...) - rewriteSize(old)
	if growth > u.room {
		u.result.Capped = true
		return false
	}
	u.room -= growth
	return true
}

func rewriteSize(rewrites ...*ast.Rewrite) (symbols int) {
	for _, rewrite := range rewrites {
		for range ast.Subterms(ast.New("->", rewrite.Left, rewrite.Right)) {
			symbols++
		}
	}
	return symbols
}
