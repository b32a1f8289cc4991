package tuning

import (
	"context"
	"errors"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/machine"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// A derivation is what a test comes to while some symbols are open.
//
// An open symbol counts as above bottom, so the derivation follows every branch
// that a run with values may. The test's degree is that of the first answer that
// the values do not make bottom.
type derivation struct {
	// reach are the symbols that the test may depend on. If some are controlling,
	// it is not derived, and has no answers.
	reach, controlling []int
	// tested are those controlling symbols that change the derivation only by
	// making some formula bottom, as under \+ or in a condition.
	tested  []int
	answers []degree.Degree
	// complete says that no other answer can come first.
	complete bool
	// dropped are formulas of abandoned branches that may raise an error.
	dropped []degree.Degree
}

// isSole reports whether the test is bottom wherever its formula is undefined.
func (d *derivation) isSole() bool { return d.complete && len(d.answers) == 1 && len(d.dropped) == 0 }

// The bounds on a derivation. Past them it is not complete, and the test is run
// under those substitutions that make all its answers so far bottom.
const (
	maxAnswers = 256
	// The limit on steps starts at the first of these, and falls to the second as
	// tests reach it, since that is usually a search without end.
	maxDerivationSteps, minDerivationSteps = 1_000_000, 10_000
)

// deriveAll derives the tests that are not held out, with all symbols open.
func (t *task) deriveAll(ctx context.Context) (*instance, error) {
	root, err := t.newInstance(nil, open)
	if err != nil {
		return nil, err
	}
	meter := budget.New(ctx, t.Limits)
	t.derivationSteps = min(maxDerivationSteps, meter.MaxSteps())
	t.derivations = make([]*derivation, len(t.tests))
	for i, test := range t.tests {
		if t.heldOut[i] {
			continue
		}
		query, err := root.query(test)
		if err != nil {
			return nil, err
		}
		t.derivations[i], err = root.derive(ctx, query)
		if errors.Is(err, limit.ErrSteps) {
			t.derivationSteps = min(t.derivationSteps, max(t.derivationSteps/2, minDerivationSteps))
		}
		if err := meter.Poll(); err != nil {
			return nil, err
		}
	}
	return root, nil
}

// derive returns the derivation of a test, and the error that cut it short, if one did.
func (in *instance) derive(ctx context.Context, query *program.Query) (d *derivation, err error) {
	d = &derivation{}
	dependence := in.analysis.Of(query.Formula)
	for symbol, controlling := range dependence {
		d.reach = append(d.reach, in.task.numbers[symbol])
		if controlling {
			d.controlling = append(d.controlling, in.task.numbers[symbol])
		}
	}
	slices.Sort(d.reach)
	slices.Sort(d.controlling)
	if d.controlling != nil {
		d.tested = in.tested(query, d.controlling)
		if in.kind != assuming || len(d.tested) < len(d.controlling) {
			return d, nil
		}
	}
	limits := limit.Limits{Steps: in.task.derivationSteps, Memory: in.task.Limits.Memory}
	m := in.compiled.Query(ctx, query, machine.Options{Limits: limits})
	defer m.Release()
	for err == nil && !d.complete && len(d.answers) < maxAnswers {
		var answer degree.Degree
		var found bool
		answer, found, err = m.Next()
		if found {
			d.answers = append(d.answers, answer)
		}
		d.complete = err == nil && !symbolic.IsFormula(answer)
	}
	if _, raised := errors.AsType[*builtin.Thrown](err); raised && d.answers == nil {
		d.complete = hasNoAnswer(ctx, in.program, query, limits)
	}
	d.dropped = in.dropped(d, dependence)
	return d, err
}

// hasNoAnswer reports whether a goal has none even if the search goes on past each
// error. A value may spare it an error, but the goal is then bottom all the same.
func hasNoAnswer(ctx context.Context, p *program.Program, query *program.Query, limits limit.Limits) bool {
	stepper := &reference.Stepper{Program: p, Meter: budget.New(ctx, limits)}
	for open := []reference.State{stepper.Start(query.Formula, p.NewStore(query.Term))}; len(open) > 0; {
		state := open[len(open)-1]
		open = open[:len(open)-1]
		if !stepper.Viable(state, reference.Options{}) {
			continue
		}
		steps, err := safety.Steps(ctx, stepper, state)
		_, final := stepper.Value(state)
		// An inner search might have ended otherwise, had it abandoned more.
		searches := state.Selected() != nil && p.Control(state.Selected()) != builtin.None
		if _, raised := errors.AsType[*builtin.Thrown](err); final || err != nil && (searches || !raised) {
			return false
		}
		for _, step := range steps {
			open = append(open, step.State)
		}
	}
	return true
}

// dropped returns the applications of partial connectives that the derivation may
// have met, and that are no part of its answers.
func (in *instance) dropped(d *derivation, dependence program.Dependence) []degree.Degree {
	met := in.formulas.TakePartial()
	for _, written := range in.writtenPartial {
		inReach := true
		for _, symbol := range in.formulas.Symbols(written) {
			_, reached := dependence[symbol]
			inReach = inReach && reached
		}
		if inReach {
			met = append(met, written)
		}
	}
	if len(met) == 0 || len(d.answers) == 0 {
		return nil
	}
	seen := map[uint64]bool{}
	var mark func(f degree.Degree) (isNew bool)
	mark = func(f degree.Degree) bool {
		if !symbolic.IsFormula(f) || seen[f.A] {
			return false
		}
		seen[f.A] = true
		for _, arg := range in.formulas.Formula(f).Args {
			mark(arg)
		}
		return true
	}
	// A formula of a later answer may also be met in a branch before the first.
	mark(d.answers[0])
	return slices.DeleteFunc(met, func(f degree.Degree) bool { return !mark(f) })
}
