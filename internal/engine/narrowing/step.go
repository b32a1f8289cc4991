package narrowing

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Options say how a goal is narrowed. The zero value is the fuzzy strategy, down
// to constructor normal form.
type Options struct {
	// Head makes any term that is not a call a value.
	Head bool
	// Crisp ignores similarity.
	Crisp bool
	// Threshold, if not nil, drops what cannot end in an answer of at least this.
	Threshold *degree.Degree
	// Trace makes each answer keep its derivation.
	Trace bool
}

// A Narrower narrows one goal. It is not safe for concurrent use.
type Narrower struct {
	system  *System
	lattice *degree.Lattice
	justTop degrees
	meter   *budget.Meter
	options Options
	// variables are those of the goal, numbered by their index.
	variables []ast.Var
	goal      *term

	// firstNew is the first variable that the current step has made.
	firstNew uint32
	seen     inspected
	effort   int

	// The rest is scratch space.
	slots, stack           []*term
	cursors                []cursor
	partials, open, tuples []partialTuple
}

// A Step is a tuple of the strategy, and the state that it leads to.
// [Narrower.Describe] gives its position and substitution.
type Step struct {
	Rule   *Rule
	Degree degree.Degree
	Next   State

	redex    *term
	context  *frame
	bound    *trail
	firstNew uint32
}

// Narrower returns a narrower for goal, which counts its steps on meter.
func (s *System) Narrower(goal ast.Term, meter *budget.Meter, options Options) *Narrower {
	lattice := s.Program.Lattice
	n := &Narrower{system: s, lattice: lattice, justTop: degrees{lattice.Top}, meter: meter, options: options}
	variables := map[int]*term{}
	n.goal = s.translate(goal, func(v ast.Var) instruction {
		if variables[v.ID] == nil {
			variables[v.ID] = &term{variable: uint32(len(n.variables))}
			n.variables = append(n.variables, ast.Var{ID: len(n.variables), Name: v.Name})
		}
		return instruction{known: variables[v.ID]}
	})[0].known
	return n
}

// Start returns the state of the goal: no bindings, and the top degree.
func (n *Narrower) Start() State {
	start := State{Degree: n.lattice.Top, focus: n.goal, bindings: bindings{next: uint32(len(n.variables))}}
	start.refocus(n.options.Head)
	return start
}

// Successors is the transition relation of Definition 1. It gives a function's own
// rules before those of similar ones, and constructors in the order of the rules.
// A state that is not final and has no steps has failed.
func (n *Narrower) Successors(from State) ([]Step, error) { return n.appendSuccessors(nil, &from) }

func (n *Narrower) appendSuccessors(steps []Step, from *State) ([]Step, error) {
	if deepest := n.system.Program.Flags.DepthLimit; from.Final() || deepest > 0 && from.Steps >= deepest {
		return steps, nil
	}
	tuples, settled, err := n.strategy(from)
	if err != nil {
		return nil, err
	}
	for i := range tuples {
		w := &tuples[i]
		next := State{Steps: from.Steps + 1, focus: w.context.fillUpTo(settled, w.result), context: settled, bindings: w.bindings}
		next.refocus(n.options.Head)
		for _, degree := range n.members(w.degrees) {
			next.Degree, err = n.conjoin(from.Degree, degree)
			if err != nil {
				return nil, err
			}
			if !n.wanted(next.Degree) && (next.Final() || !n.promising(next.Degree)) {
				continue
			}
			if err := n.meter.Step(); err != nil {
				return steps, err
			}
			steps = append(steps, Step{w.rule, degree, next, w.call, w.context, w.bound, n.firstNew})
		}
	}
	return steps, nil
}

// strategy returns the complete tuples from a state, and the part of their context
// that is settled: each call in it can only wait for its hole, whatever gets
// bound, so later steps need not look at it until the hole has a constructor.
func (n *Narrower) strategy(from *State) (tuples []partialTuple, settled *frame, err error) {
	n.firstNew = from.bindings.next
	n.seen = inspected{examined: n.seen.examined[:0]}
	at := partialTuple{call: from.focus, context: from.context, bindings: from.bindings}
	if at.context != nil {
		at.degrees = at.context.degrees
	}
	for {
		partials, err := n.match(&at)
		if err != nil {
			return nil, nil, err
		}
		if len(partials) != 1 || partials[0].rule != nil || len(n.seen.examined) > 0 {
			tuples, err := n.complete(partials)
			return n.merge(tuples, at.context), at.context, err
		}
		at = partials[0]
		at.context.degrees = at.degrees
	}
}

// complete follows partial tuples into inner calls until each has a rule, keeping order.
func (n *Narrower) complete(partials []partialTuple) (tuples []partialTuple, err error) {
	if !slices.ContainsFunc(partials, func(w partialTuple) bool { return w.rule == nil }) {
		return partials, nil
	}
	n.open, n.tuples = n.open[:0], n.tuples[:0]
	for {
		for _, w := range slices.Backward(partials) {
			n.open = append(n.open, w)
		}
		if len(n.open) == 0 {
			return n.tuples, nil
		}
		if next := pop(&n.open); next.rule != nil {
			partials = nil
			n.tuples = append(n.tuples, next)
		} else if partials, err = n.match(&next); err != nil {
			return nil, err
		}
	}
}

// pollEvery is the amount of work within steps between looks at the limits.
// One step may have very many tuples, and a small term a very large text.
const pollEvery = 1 << 14

func (n *Narrower) work() error {
	n.effort++
	if n.effort%pollEvery != 0 {
		return nil
	}
	return n.meter.Poll()
}
