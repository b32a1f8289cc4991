package reference

import (
	"errors"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Failure is a failure step after which a derivation went wrong: the goals that
// followed it ran without the bindings, or without the guard, that it was there for.
type Failure struct {
	Goal *program.Goal
	// Store has the bindings under which it failed.
	Store subst.Store
	// InConjunction says that the trouble came in the rest of a conjunction that
	// the failure had already made bottom.
	InConjunction bool
	// Raised says that the trouble was an error, and not a search without end.
	Raised bool

	// step is the meter's count at the failure.
	step int64
	// within is the frame around the conjunction that it made bottom, if goals were left there.
	within *frame
	// passedOn says that a predicate was then called with a variable that it left unbound.
	passedOn bool
}

// Blame runs a query until it raises an error or the meter stops it, and returns
// the failure step that led to that. It returns nil if there is none.
func Blame(p *program.Program, query *program.Query, meter *budget.Meter) *Failure {
	log := &failureLog{program: p}
	m := &Stepper{Program: p, Meter: meter, log: log}
	for _, err := range m.Search(m.Start(query.Formula, p.NewStore(query.Term)), Options{}).All() {
		if errors.As(err, new(*builtin.Thrown)) {
			return log.blameForError()
		}
		if err != nil {
			return log.blameForLoop(meter.Steps())
		}
	}
	return nil
}

// A failureLog follows a search and those inside it. A nil one notes nothing.
type failureLog struct {
	program *program.Program
	// failures are those of the current derivation.
	failures []*Failure
	// running has the current state of each search, outermost first.
	running []State
	// recent holds a sample of the latest states, and visits counts them all.
	recent [16]State
	visits int
}

// sampleEvery is prime, so that the sample does not keep time with a loop.
const sampleEvery = 37

func (l *failureLog) length() int {
	if l == nil {
		return 0
	}
	return len(l.failures)
}

// backtrack forgets the failures after the first n.
func (l *failureLog) backtrack(n int) {
	if l != nil {
		l.failures = l.failures[:min(n, len(l.failures))]
	}
}

// visit notes the state of the search at that level of nesting, from 1.
func (l *failureLog) visit(nesting int, s State) {
	if l == nil {
		return
	}
	l.running = append(l.running[:min(nesting-1, len(l.running))], s)
	if last := len(l.failures) - 1; last >= 0 && !l.failures[last].passedOn && s.Selected() != nil {
		l.failures[last].passedOn = l.callsPredicate(s.Selected()) && l.failures[last].leftUnbound(s)
	}
	l.visits++
	if l.visits%sampleEvery == 0 {
		l.recent[l.visits/sampleEvery%len(l.recent)] = s
	}
}

func (l *failureLog) callsPredicate(g *program.Goal) bool {
	symbol, _ := ast.SymbolOf(g.Term)
	return len(l.program.Matching(symbol)) > 0
}

// leftUnbound reports whether the selected goal of s has an unbound variable of the goal that failed.
func (f *Failure) leftUnbound(s State) bool {
	unbound := s.Store.Unbound(f.Goal.Term)
	return len(unbound) > 0 && slices.ContainsFunc(s.Store.Unbound(s.Selected().Term), func(v ast.Var) bool { return slices.Contains(unbound, v) })
}

func (m *Stepper) noteFailure(from State) {
	if m.log != nil {
		failure := &Failure{Goal: from.Selected(), Store: from.Store, step: m.Meter.Steps(), within: m.doomedConjunction(from)}
		m.log.failures = append(m.log.failures, failure)
	}
}

// doomedConjunction returns the frame around the outermost conjunction that a
// failure of the selected goal makes bottom, and that has goals left.
func (m *Stepper) doomedConjunction(s State) (around *frame) {
	unfinished := func(f program.Formula) bool { return !m.Program.Bound(f).Exact }
	for fr := s.around; fr != nil && fr.apply.Connective().Has(degree.BottomAbsorbs); fr = fr.up {
		if !fr.apply.ShortCircuits() && slices.ContainsFunc(fr.apply.Args()[fr.hole+1:], unfinished) {
			around = fr.up
		}
	}
	return around
}

// runningIn returns the failures whose conjunctions have not ended in one of the
// states, oldest first.
func (l *failureLog) runningIn(states []State) (running []*Failure) {
	open := map[*frame]bool{}
	for _, s := range states {
		for fr := s.around; fr != nil && !open[fr]; fr = fr.up {
			open[fr] = true
		}
	}
	for _, f := range l.failures {
		if open[f.within] {
			f.InConjunction = true
			running = append(running, f)
		}
	}
	return running
}

// blameForLoop passes over a conjunction that merely happened to be running. It
// looks at recent states too, since one that has no end of solutions is left each time.
func (l *failureLog) blameForLoop(steps int64) *Failure {
	if running := l.runningIn(slices.Concat(l.running, l.recent[:])); len(running) > 0 && running[0].step <= steps/2 {
		return running[0]
	}
	return l.recurring(steps / 2)
}

// recurring returns the first failure of a goal that failed both before and after
// that step, each time leaving a later call without a value.
func (l *failureLog) recurring(step int64) *Failure {
	early := map[ast.Pos]*Failure{}
	for _, f := range l.failures {
		switch first := early[f.Goal.Place.Pos]; {
		case !f.passedOn:
		case first != nil && f.step > step:
			return first
		case first == nil && f.step <= step:
			early[f.Goal.Place.Pos] = f
		}
	}
	return nil
}

// blameForError prefers a goal that would have bound a variable of the one that raised.
func (l *failureLog) blameForError() *Failure {
	running := l.runningIn(l.running)
	if last := l.running[len(l.running)-1]; last.Selected() != nil {
		i := slices.IndexFunc(l.failures, func(f *Failure) bool { return f.leftUnbound(last) })
		if i >= 0 {
			running = l.failures[i:]
		}
	}
	if len(running) == 0 {
		return nil
	}
	running[0].Raised = true
	return running[0]
}
