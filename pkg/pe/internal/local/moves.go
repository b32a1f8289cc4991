package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A call is a goal, with what is known when it runs.
type call struct {
	safety.Site
	store subst.Store
	// open are the goal's variables that may be bound by then.
	open []ast.Var
	// known are tests that hold then.
	known []ast.Term
}

// A move is one way to rewrite a call. An instance of the call takes just those
// moves whose pattern its open variables unify with, and fails if there is none.
type move struct {
	body    program.Formula
	store   subst.Store
	pattern safety.Pattern
	// rule is the one that is applied, if any.
	rule *program.Rule
	// saves is the number of steps that a derivation no longer takes, at least.
	saves int
	// forward is applied to the goals after the first of body, which is an equation.
	forward subst.Matching
}

func (m move) binds() bool { return !m.pattern.General() }

// moves returns the moves of c, if they are the same for all its instances. Their
// bodies may cut.
func (u *Unfolder) moves(c call) ([]move, bool) {
	symbol := symbolOf(c.Term)
	if c.Late {
		return nil, false
	}
	if info, isBuiltin := u.Program.Builtin(symbol); isBuiltin {
		return u.builtinMoves(c, info)
	}
	if moves, ok := u.answers(c); ok {
		return moves, true
	}
	return u.ruleMoves(c)
}

func (u *Unfolder) ruleMoves(c call) ([]move, bool) {
	if !u.Unfoldable(c.Goal) || !u.steady(c) {
		return nil, false
	}
	return u.resolvents(c)
}

func (u *Unfolder) resolvents(c call) ([]move, bool) {
	steps := u.stepper.Resolvents(c.Term, c.store)
	u.fuel.Spend(stepCost * (1 + len(steps) + len(u.Program.Candidates(c.Term, &c.store))) / 2)
	if slices.ContainsFunc(steps, func(step reference.Move) bool { return u.whyNotCopied[step.Rule] != "" }) {
		return nil, false
	}
	return u.withPatterns(c, steps)
}

func (u *Unfolder) withPatterns(c call, steps []reference.Move) ([]move, bool) {
	moves := make([]move, len(steps))
	for i, s := range steps {
		r := resolver{store: &s.Store}
		pattern := make(safety.Pattern, len(c.open))
		for j, v := range c.open {
			pattern[j] = r.value(v)
		}
		if _, fits := safety.Size(u.maxSize, pattern...); !fits || r.cyclic {
			return nil, false
		}
		moves[i] = move{body: s.Body, store: s.Store, pattern: pattern, rule: s.Rule, saves: 1}
	}
	return moves, true
}

func (u *Unfolder) builtinMoves(c call, info builtin.Info) ([]move, bool) {
	if simpler, ok := u.simplerGoal(c, info); ok {
		return []move{{body: &program.Goal{Term: simpler, Place: c.Place}, store: c.store}}, true
	}
	if holds, ok := verdict(c); ok && !holds {
		return nil, true
	} else if ok {
		return []move{{body: program.Const(u.Program.Lattice.Top), store: c.store, saves: 1}}, true
	}
	if !u.decided(c, info) {
		return nil, false
	}
	steps, ok := u.builtinSteps(c, info)
	switch {
	case !ok || len(steps) == 0 && !u.Fatal(c.Exposure):
		// +(G) without an answer takes no failure step, which no clause can say.
		return nil, false
	case len(steps) > 1 && info.Control == builtin.None:
		// As clauses, the solutions of a built-in would cost a step each.
		return nil, false
	case slices.ContainsFunc(steps, func(s reference.Move) bool { return u.readsLate(s.Body, c.open) }):
		return nil, false
	case len(steps) == 1 && steps[0].Kind == reference.ByFailure:
		return nil, true
	case info.Binds && !u.printable(c, steps):
		return nil, false
	}
	moves, ok := u.withPatterns(c, steps)
	// A built-in unifies as written, while a head would match by similarity. And where it
	// is given a result of the wrong type, it may raise an error in place of failing.
	checksResult := c.Exposure.Has(safety.Caught) && info.Raises && info.Control == builtin.None && !isEvaluation(c.Term)
	return moves, ok && !slices.ContainsFunc(moves, func(m move) bool { return !safety.Crisp(u.Program, m.pattern) || checksResult && m.binds() })
}

func isEvaluation(t ast.Term) bool {
	_, is := ast.Match(t, "is", 2)
	return is
}

// simplerGoal returns a goal that does the work of c with less, in no more steps.
func (u *Unfolder) simplerGoal(c call, info builtin.Info) (ast.Term, bool) {
	if info.Control != builtin.Plus {
		return simplerTest(c.Term, info)
	}
	// Where bottom does not show, +(G) differs from G only in counting one step.
	inner, err := u.Program.Formula(ast.Args(c.Term)[0], c.Place)
	table, isAtom := inner.(*program.Goal)
	if err != nil || !isAtom || c.Exposure&^safety.Measured != 0 || !u.Unfoldable(table) {
		return nil, false
	}
	return table.Term, !slices.ContainsFunc(u.MatchingRules(table.Term), func(rule *program.Rule) bool { return !u.Program.Bound(rule.Body).Exact })
}

// decided reports whether running a built-in now shows what every instance does.
func (u *Unfolder) decided(c call, info builtin.Info) bool {
	args := ast.Args(c.Term)
	closed := func(args ...ast.Term) bool {
		return !slices.ContainsFunc(args, func(t ast.Term) bool { return safety.Mentions(t, c.open) })
	}
	switch info.Control {
	case builtin.None:
		return safety.Decided(u.Program, c.Goal, c.open)
	case builtin.Call:
		return !safety.IsVar(args[0])
	case builtin.Or:
		if safety.IsConditional(args[0]) {
			return closed(ast.Args(args[0])[0])
		}
		return !safety.IsVar(args[0])
	case builtin.IfThen, builtin.TruthDegree:
		return closed(args[0])
	case builtin.Findall:
		return closed(args[:2]...) || ast.Equal(args[1], Failing(u.Program).Term)
	}
	return info.Control != builtin.Cut && closed(args...)
}

func (u *Unfolder) builtinSteps(c call, info builtin.Info) ([]reference.Move, bool) {
	run := func(m *reference.Stepper, start reference.State) (steps []reference.Move, err error) {
		successors := m.Successors(start)
		for len(steps) <= maxAnswers {
			next, found, err := successors.Next()
			if !found {
				return steps, err
			}
			steps = append(steps, next.Move)
		}
		return steps, nil
	}
	if info.Control != builtin.None {
		steps, _, ok := u.search(c, run)
		return steps, ok
	}
	u.fuel.Spend(stepCost)
	steps, err := run(&u.stepper, u.stepper.Start(c.Goal, c.store))
	return steps, err == nil
}
