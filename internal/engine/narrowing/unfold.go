package narrowing

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An Unfolder takes narrowing steps in right sides, where no goal can tell: its
// values, answers and degrees stay the same, and it evaluates nothing that it
// did not evaluate before. Only an answer that similar functions gave several
// times may come fewer times.
type Unfolder struct {
	system   *System
	meter    *budget.Meter
	choices  *choices
	replaced map[*ast.Rewrite][]*ast.Rewrite
}

// Unfolder starts a round, in which every step is by the system's own rules.
func (s *System) Unfolder(meter *budget.Meter) *Unfolder {
	return &Unfolder{system: s, meter: meter, choices: s.choices(), replaced: map[*ast.Rewrite][]*ast.Rewrite{}}
}

// Replace puts what [Unfolder.Unfold] has just returned in the place of its rule.
func (u *Unfolder) Replace(rule *Rule, into []*ast.Rewrite) { u.replaced[rule.Rewrite] = into }

// Program returns the program with the replacements made.
func (u *Unfolder) Program() *program.Program {
	var rewrites []*ast.Rewrite
	for _, rewrite := range u.system.Program.Rewrites {
		rewrites = append(rewrites, u.current(rewrite)...)
	}
	return u.system.Program.WithRewrites(rewrites)
}

func (u *Unfolder) current(rewrite *ast.Rewrite) []*ast.Rewrite {
	if into := u.replaced[rewrite]; into != nil {
		return into
	}
	return []*ast.Rewrite{rewrite}
}

// Unfold returns the rules that can take the place of one, or none, and the
// reason in words. There is no reason if the rule has no call.
func (u *Unfolder) Unfold(rule *Rule) (into []*ast.Rewrite, reason string, err error) {
	right := rightSide{u.system.Narrower(rule.Right, u.meter, Options{Head: true}), rule, ast.Vars(rule.Right)}
	switch {
	case !right.goal.hasCall:
		return nil, "", nil
	case u.system.Program.Flags.DepthLimit > 0:
		return nil, "shorter derivations would pass the depth_limit flag", nil
	case u.choices.counter != nil:
		return nil, fmt.Sprintf("through similarity, the answers of %v depend on how many steps its arguments take", *u.choices.counter), nil
	case right.goal.isCall():
		into, reason, err = u.byNeededSteps(right)
		if into != nil || err != nil {
			return into, reason, err
		}
	default:
		reason = "its calls are under a constructor, where only a step without bindings or similarity keeps the rule as lazy as it is"
	}
	rewrite, step, err := u.byRewriting(right)
	if rewrite == nil {
		return nil, reason, err
	}
	return []*ast.Rewrite{rewrite}, account([]Step{step}), nil
}

// account names the rules and positions of steps.
func account(steps []Step) string {
	const listed = 8
	var parts []string
	for _, step := range steps[:min(len(steps), listed)] {
		parts = append(parts, fmt.Sprintf("rule %d at position %v", step.Rule.Number, step.context.position()))
	}
	if len(steps) > listed {
		parts = append(parts, fmt.Sprintf("and %d more", len(steps)-listed))
	}
	return "its right side is narrowed by " + strings.Join(parts, ", ")
}

// byNeededSteps replaces a rule by one for each needed step of its right side.
func (u *Unfolder) byNeededSteps(right rightSide) (into []*ast.Rewrite, reason string, err error) {
	steps, err := right.Successors(right.Start())
	switch {
	case err != nil:
		return nil, "", err
	case right.seen.similarity:
		return nil, "its next step uses similarity, and a rule has no place for a degree", nil
	case len(steps) == 0:
		return nil, "no rule applies to its right side", nil
	}
	if v, found := right.examinedTwin(); found && !u.canShare(right.seen.examined) {
		return nil, fmt.Sprintf("%s occurs twice on its right, and through similarity the copies may get different values or degrees", v.Name), nil
	}
	for _, step := range steps {
		rewrite, err := right.resultant(step)
		if err != nil {
			return nil, "", err
		}
		into = append(into, rewrite)
	}
	if len(right.seen.examined) > 0 {
		reason = u.checkPatterns(right, steps, into)
	} else if right.sameAs(into[0]) {
		reason = "its next step gives the same rule again"
	}
	if reason != "" {
		return nil, reason, nil
	}
	return into, account(steps), nil
}

// canShare reports whether a pattern can stand for every copy of an argument:
// each copy would evaluate alike, and only an equal constructor matches.
func (u *Unfolder) canShare(examined []examination) bool {
	loose := func(child *Tree) bool { return len(u.system.matching(child.symbol)) > 1 }
	return u.choices.repeatable &&
		!slices.ContainsFunc(examined, func(e examination) bool { return slices.ContainsFunc(e.branch.Children, loose) })
}

// checkPatterns says why rules with longer patterns cannot replace their
// origin, or returns "" if they can.
func (u *Unfolder) checkPatterns(right rightSide, steps []Step, into []*ast.Rewrite) (reason string) {
	function, _ := ast.SymbolOf(right.rule.Left)
	var rules, added []*Rule
	for _, rewrite := range into {
		added = append(added, &Rule{Rewrite: rewrite})
	}
	for _, rule := range u.system.defined[function].Rules {
		if rule != right.rule {
			for _, rewrite := range u.current(rule.Rewrite) {
				rules = append(rules, &Rule{Rewrite: rewrite})
			}
		}
	}
	tree, err := u.system.buildTree(function, append(rules, added...))
	if err != nil {
		return fmt.Sprintf("%v would have no definitional tree", function)
	}
	for i, rule := range added {
		if !slices.Equal(rule.leaf.demands(), right.demands(steps[i])) {
			return fmt.Sprintf("%v would evaluate its arguments in another order, and so be less lazy", function)
		}
	}
	after := u.system.newChoices()
	after.addFunction(function, tree)
	if after.counter != nil || after.waitTogether {
		return fmt.Sprintf("%v would wait for an argument after a choice by similarity", function)
	}
	return ""
}

// byRewriting rewrites the leftmost outermost call, needed or not, that one rule
// matches as it stands. Whenever that call is evaluated, this is its first step.
func (u *Unfolder) byRewriting(right rightSide) (*ast.Rewrite, Step, error) {
	start := right.Start().bindings
	for open := []partialTuple{{call: right.goal, bindings: start}}; len(open) > 0; {
		at := pop(&open)
		step, found, err := u.rewriting(right, &at)
		if err != nil {
			return nil, step, err
		}
		if found {
			if rewrite, err := right.resultant(step); err != nil || !right.sameAs(rewrite) {
				return rewrite, step, err
			}
		}
		for i, arg := range slices.Backward(at.call.args) {
			if arg.hasCall {
				open = append(open, partialTuple{call: arg, context: &frame{parent: at.call, outer: at.context, index: int32(i)}, bindings: start})
			}
		}
	}
	return nil, Step{}, nil
}

func (u *Unfolder) rewriting(right rightSide, at *partialTuple) (step Step, found bool, err error) {
	right.seen = inspected{}
	partials, err := right.match(at)
	if err != nil || len(partials) != 1 || partials[0].rule == nil || right.seen.similarity || len(right.seen.examined) > 0 {
		return Step{}, false, err
	}
	w := partials[0]
	if u.choices.waitTogether && !w.result.isCall() {
		return Step{}, false, nil
	}
	return Step{Rule: w.rule, Next: State{focus: w.result, context: w.context, bindings: w.bindings}, redex: w.call, context: w.context}, true, u.meter.Step()
}
