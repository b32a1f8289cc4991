package unfold

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A round unfolds each chosen rule against the program as the round found it.
type round struct {
	*unfolder
	program   *program.Program
	number    int
	analysis  *safety.Analysis
	exposures *safety.Exposures
	// heads holds those of the rules that each predicate has been given so far.
	heads map[ast.Symbol][]ast.Term
}

// An outcome is what takes the place of one rule.
type outcome struct {
	rules       []*program.Rule
	unfolded    bool
	explanation string
	// breaches are the ways in which a classic step broke the contract.
	breaches []string
}

// An obstacle is the reason why a step is not taken.
type obstacle string

func (o obstacle) Error() string { return string(o) }

const errTooLarge obstacle = "the program would pass its growth limit"

// round returns p after one more round, or p itself if no rule changed.
func (u *unfolder) round(p *program.Program, number int) (*program.Program, error) {
	r := round{u, p, number, safety.Analyze(p), safety.FindExposures(p), map[ast.Symbol][]ast.Term{}}
	var rules []*program.Rule
	changed := false
	for _, rule := range p.Rules {
		out, err := r.replace(rule)
		if err != nil {
			return nil, err
		}
		symbol, _ := ast.SymbolOf(rule.Head)
		for _, made := range out.rules {
			r.heads[symbol] = append(r.heads[symbol], made.Head)
		}
		rules = append(rules, out.rules...)
		changed = changed || !out.keeps(rule)
		r.report(rule, out)
	}
	if !changed {
		return p, nil
	}
	return p.WithRules(rules), nil
}

func (o outcome) keeps(rule *program.Rule) bool { return len(o.rules) == 1 && o.rules[0] == rule }

func stays(rule *program.Rule, why string) outcome {
	return outcome{rules: []*program.Rule{rule}, explanation: why}
}

// replace returns what takes the place of a rule.
func (r *round) replace(rule *program.Rule) (outcome, error) {
	_, isFact := rule.Body.(program.Const)
	symbol, _ := ast.SymbolOf(rule.Head)
	pred := r.program.Predicate(symbol)
	switch {
	case rule.Hidden || r.chosen != nil && !r.chosen[rule.Source]:
		return stays(rule, ""), nil
	case isFact && r.chosen != nil && r.number == 1:
		return stays(rule, "it is a fact"), nil
	case isFact:
		return stays(rule, ""), nil
	case pred.Cuts:
		return stays(rule, fmt.Sprintf("%v has a cut", symbol)), nil
	}
	t := r.newTarget(rule, pred)
	out, err := t.unfold()
	if reason := obstacle(""); errors.As(err, &reason) {
		return t.onlyFolded(string(reason)), nil
	}
	if err != nil {
		return outcome{}, err
	}
	if len(out.rules) == 0 && len(r.heads[symbol]) == 0 && rule == pred.Rules[len(pred.Rules)-1] && !pred.Dynamic {
		out.rules = []*program.Rule{t.placeholder()}
		out.explanation += fmt.Sprintf("; a rule without answers keeps %v defined", symbol)
	}
	if len(out.rules) == 1 && t.sameAs(out.rules[0]) {
		return stays(rule, "unfolding gives the same rule again"), nil
	}
	r.room += t.size - t.sizeOf(out.rules...)
	return out, nil
}

// report adds an outcome to the result, and marks its rules for the next round.
func (r *round) report(rule *program.Rule, out outcome) {
	if out.explanation == "" || out.keeps(rule) && r.explained[rule.Source] {
		return
	}
	printer := r.program.Printer()
	step := Step{
		Round: r.number, Rule: rule.Number, Pos: rule.Source.Pos, Before: printer.Clause(rule.Source),
		After: []string{}, Unfolded: out.unfolded, Explanation: out.explanation,
	}
	for _, made := range out.rules {
		step.After = append(step.After, printer.Clause(made.Source))
		r.explained[made.Source] = !out.unfolded
		if r.chosen != nil {
			r.chosen[made.Source] = true
		}
	}
	r.result.Steps = append(r.result.Steps, step)
	for _, breach := range out.breaches {
		warning := ast.Diagnostic{Pos: step.Pos, Message: "classic unfolding of this rule may change answers: " + breach}
		if !slices.ContainsFunc(r.result.Warnings, func(old *ast.Diagnostic) bool { return *old == warning }) {
			r.result.Warnings = append(r.result.Warnings, &warning)
		}
	}
}
