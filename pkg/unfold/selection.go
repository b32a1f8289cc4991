package unfold

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A selection is one goal of a target, and the steps that it can take.
type selection struct {
	*target
	goal   *program.Goal
	prefix *prefix
	// open are the variables of the goal that a call may have bound.
	open  []ast.Var
	moves []reference.Move
	// patterns holds what each move makes of the open variables.
	patterns []safety.Pattern
	// tests, if not nil, are those of the guard that takes the bindings in place of the head.
	tests program.Formula
	out   outcome
	// work counts the steps taken and the symbols built.
	work int
}

// unfoldAt takes the steps of one goal, or returns the obstacle to that. Definition 11
// is takeSteps and buildRules; the other stages keep the answers that it would change.
func (t *target) unfoldAt(goal *program.Goal, prefix *prefix) (outcome, error) {
	s := &selection{target: t, goal: goal, prefix: prefix, open: prefix.open(goal)}
	s.out.unfolded = true
	for _, stage := range []func() error{
		s.checkDefinition, s.takeSteps, s.checkOrder, s.checkSimilarity,
		s.dropExcluded, s.buildRules, s.checkStepsUnseen, s.keepFailure,
	} {
		if err := stage(); err != nil {
			t.wasteLeft -= s.work
			return outcome{}, err
		}
	}
	return s.out, nil
}

func (s *selection) shown() string { return s.program.Show(s.goal.Term) }

func (s *selection) isBuiltin() bool {
	symbol, _ := ast.SymbolOf(s.goal.Term)
	_, ok := s.program.Builtin(symbol)
	return ok
}

// checkDefinition makes sure that it is known now what the goal will do.
func (s *selection) checkDefinition() error {
	switch {
	case s.goal.Late:
		return obstacle(s.shown() + " is not known until run time")
	case s.isBuiltin() && !safety.Decided(s.program, s.goal, s.open):
		return obstacle(s.shown() + " cannot be decided until run time")
	case safety.Searches(s.program, s.goal) && (len(s.endless) >= safety.MaxEndless || s.endless[s.shown()]):
		return obstacle(s.shown() + " is not tried, after a search that did not end")
	case s.isBuiltin():
		return nil
	}
	symbol, _ := ast.SymbolOf(s.goal.Term)
	if s.analysis.Foreign(symbol) && (s.program.Dialect == program.Prolog || s.program.Lacks(symbol)) {
		return obstacle(fmt.Sprintf("%v has no rules here, and another Prolog may have it", symbol))
	}
	for _, callee := range s.program.Matching(symbol) {
		if why := s.whyFixed(callee); why != "" {
			return obstacle(fmt.Sprintf("%v %s", callee.Symbol, why))
		}
	}
	return nil
}

// whyFixed is [safety.Analysis.WhyFixed] for a step that takes one rule as it is printed.
func (s *selection) whyFixed(callee *program.Predicate) string {
	switch {
	case callee.InLibrary():
		return "is of the library, and another file may define it anew"
	case s.analysis.IsFuzzySet(callee):
		return "has rules that come from a flag or a directive"
	case callee.Cuts:
		return "has a cut"
	}
	return s.analysis.WhyFixed(callee)
}

func (s *selection) takeSteps() error {
	stepper := &reference.Stepper{Program: s.program, Meter: s.meter, Admit: s.analysis.Admit}
	store := subst.Store{Next: s.rule.Vars, OccursCheck: s.program.Flags.OccursCheck}
	steps, err := safety.Steps(s.ctx, stepper, stepper.Start(s.goal, store))
	s.work += len(steps)
	switch {
	case errors.As(err, new(*builtin.Thrown)):
		return obstacle(s.shown() + " raises an error, which is left for run time")
	case errors.Is(err, safety.ErrRunTime):
		return obstacle(s.shown() + " " + err.Error())
	case errors.Is(err, safety.ErrEndless):
		s.endless[s.shown()] = true
		return obstacle(s.shown() + " " + err.Error())
	case err != nil:
		return err
	}
	room := s.room + s.size
	for _, taken := range steps {
		pattern, finite := safety.PatternOf(s.open, &taken.Store)
		if !finite {
			return s.cyclic()
		}
		if err := s.spend(&room, pattern...); err != nil {
			return err
		}
		if taken.Kind == reference.ByRule && safety.MayCut(s.program, taken.Rule.Body) {
			return obstacle(fmt.Sprintf("rule %d has a choice with a variable that could be bound to a cut", taken.Rule.Number))
		}
		s.moves = append(s.moves, taken.Move)
		s.patterns = append(s.patterns, pattern)
	}
	s.out.explanation = s.shown() + " " + s.describeMoves()
	return nil
}

func (s *selection) cyclic() error { return obstacle(s.shown() + " builds a cyclic term") }

func (s *selection) describeMoves() string {
	switch {
	case len(s.moves) == 0:
		return "has no step"
	case s.moves[0].Kind == reference.ByFailure:
		return "takes a failure step"
	case s.moves[0].Kind != reference.ByRule:
		return "is run"
	case len(s.moves) == 1:
		return "is resolved with rule " + strconv.Itoa(s.moves[0].Rule.Number)
	}
	const mostListed = 8
	if len(s.moves) > mostListed {
		return fmt.Sprintf("is resolved with %d rules", len(s.moves))
	}
	numbers := make([]string, len(s.moves))
	for i, move := range s.moves {
		numbers[i] = strconv.Itoa(move.Rule.Number)
	}
	return "is resolved with rules " + strings.Join(numbers, ", ")
}

// binds reports whether some move applies to only some instances.
func (s *selection) binds() bool {
	return slices.ContainsFunc(s.patterns, func(p safety.Pattern) bool { return !p.General() })
}

// plug returns the body with f in the place of the goal.
func (s *selection) plug(f program.Formula) program.Formula {
	return program.MapGoals(s.body, func(g *program.Goal) program.Formula {
		if g == s.goal {
			return f
		}
		return g
	})
}

// buildRules makes a rule of each move: the set U of Definition 11, in which each
// admissible step of the body gives a body, and a substitution for the head.
func (s *selection) buildRules() error {
	room, dropped := s.room+s.size, 0
	for i, move := range s.moves {
		head, body, err := s.instantiate(move, s.patterns[i], &room)
		if err != nil {
			return err
		}
		if err := s.checkMatches(move, s.patterns[i], head, body); err != nil {
			return err
		}
		settled := s.program.Settle(body)
		if err := s.checkBounds(body, settled); err != nil {
			return err
		}
		if s.unneeded(settled) && !s.options.Classic {
			dropped++
			continue
		}
		settled = s.fold(settled)
		if s.program.HasCut(settled) || !safety.Printable(s.program, settled) {
			return obstacle(s.shown() + " puts a cut, or a term that is no formula, where a goal is run")
		}
		s.out.rules = append(s.out.rules, s.newRule(head, settled))
	}
	if dropped > 0 {
		s.out.explanation += fmt.Sprintf("; %d of the results can only be bottom, which no caller sees", dropped)
	}
	return nil
}

// unneeded reports whether each derivation through a body is abandoned at once, unseen.
func (s *selection) unneeded(body program.Formula) bool {
	return !s.exposure.Has(safety.Visible) && s.program.Lattice.IsBottom(s.program.Bound(body).Degree)
}

// instantiate returns the head and the body after a move, and takes their size from room.
func (s *selection) instantiate(move reference.Move, pattern safety.Pattern, room *int) (head ast.Term, body program.Formula, err error) {
	finite := true
	resolve := func(t ast.Term) ast.Term {
		resolved, ok := move.Store.Resolve(t)
		finite = finite && ok
		return resolved
	}
	head, body = resolve(s.rule.Head), program.MapTerms(s.plug(move.Body), resolve)
	if !finite {
		return nil, nil, s.cyclic()
	}
	if s.tests != nil {
		head = s.rule.Head
		body = s.withTests(body, s.equations(pattern)...)
	}
	return head, body, s.spend(room, head, s.program.Term(body))
}

func (s *selection) spend(room *int, terms ...ast.Term) error {
	size, fits := safety.Size(*room, terms...)
	s.work += size
	*room -= size
	switch {
	case *room < 0:
		s.result.Capped = true
		return errTooLarge
	case !fits:
		return obstacle("the result would be nested too deeply")
	}
	return nil
}
