package reference

import (
	"iter"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// Options say which derivations a search follows. By default it abandons one as
// soon as it can only end in bottom.
type Options struct {
	// Zeros follows those too.
	Zeros bool
	// Threshold, if not nil, abandons those that cannot reach it. Where a cut
	// may run, abandoning more changes which answers there are: see [Prunes].
	Threshold *degree.Degree
	// Trace keeps the steps of each derivation.
	Trace bool

	// reportsDeadEnds gives an answer of bottom for each abandoned derivation.
	reportsDeadEnds bool
}

// Prunes reports whether a threshold may abandon derivations of goal. If not,
// it may only filter the answers.
func Prunes(p *program.Program, goal program.Formula) bool { return !p.Cuts() && !p.HasCut(goal) }

// An Answer is the end of a derivation.
type Answer struct {
	Degree degree.Degree
	State  State
	// Path holds the derivation's steps, if the search traces.
	Path []Step
}

// A Search finds the answers of a goal, depth first.
type Search struct {
	*Stepper
	options Options
	root    *State
	// open holds the ancestors of the current state that may have more successors.
	open []*Successors
	path []Step
	// logged is the length of the stepper's log when the search began.
	logged int
}

// Search returns a search from s, a state that [Stepper.Start] made.
func (m *Stepper) Search(s State, options Options) *Search {
	return &Search{Stepper: m, options: options, root: &s, logged: m.log.length()}
}

// maxNesting bounds control constructs that run inside one another, each of
// which takes some of the Go stack.
const maxNesting = 100_000

// Next returns the next answer, if there is one.
func (s *Search) Next() (answer Answer, ok bool, err error) {
	s.nesting++
	defer func() { s.nesting-- }()
	if s.nesting > maxNesting {
		return Answer{}, false, limit.ErrMemory
	}
	for {
		state, ok, err := s.advance()
		if !ok {
			return Answer{}, false, err
		}
		if effort := state.Store.Effort; effort != nil && *effort < 0 {
			return Answer{}, false, limit.ErrSteps
		}
		if depth := s.Program.Flags.DepthLimit; depth > 0 && state.Steps > depth {
			continue
		}
		if !s.Viable(state, s.options) {
			if s.options.reportsDeadEnds {
				return Answer{Degree: s.Program.Lattice.Bottom, State: state}, true, nil
			}
			continue
		}
		if degree, final := s.Value(state); final {
			return Answer{degree, state, slices.Clone(s.path)}, true, nil
		}
		s.log.visit(s.nesting, state)
		s.open = append(s.open, s.Successors(state))
	}
}

// All yields the remaining answers, and last the error if there is one.
func (s *Search) All() iter.Seq2[Answer, error] {
	return func(yield func(Answer, error) bool) {
		for {
			answer, ok, err := s.Next()
			if !ok && err == nil || !yield(answer, err) || !ok {
				return
			}
		}
	}
}

// advance returns the next state of the tree, in depth-first order.
func (s *Search) advance() (State, bool, error) {
	if root := s.root; root != nil {
		s.root = nil
		return *root, true, nil
	}
	for len(s.open) > 0 {
		parent := s.open[len(s.open)-1]
		step, ok, err := parent.Next()
		if err != nil {
			return State{}, false, err
		}
		if parent.Spent() {
			s.pop()
		}
		if !ok {
			continue
		}
		for step.cuts && len(s.open) > 0 && s.open[len(s.open)-1].from.depth >= parent.from.scope {
			s.pop()
		}
		if s.options.Trace {
			s.path = append(s.path[:parent.from.depth], step)
		}
		return step.State, true, nil
	}
	s.log.backtrack(s.logged)
	return State{}, false, nil
}

func (s *Search) pop() { s.open = slices.Delete(s.open, len(s.open)-1, len(s.open)) }

// Viable reports whether the bound of the whole goal still allows an answer
// that options want.
func (m *Stepper) Viable(s State, options Options) bool {
	l, f := m.Program.Lattice, s.focus
	if options.Zeros && options.Threshold == nil {
		return true
	}
	for fr := s.around; fr != nil; f, fr = fr.apply.WithArg(fr.hole, f), fr.up {
		// The two shortcuts spare a deep recursion the walk to its root.
		bottom := l.IsBottom(m.Program.Bound(f).Degree)
		if bottom && fr.absorbing && !options.Zeros {
			return false
		}
		if (fr.staysPositive || !bottom && fr.lenient) && options.Threshold == nil {
			return true
		}
	}
	bound := m.Program.Bound(f).Degree
	return (options.Zeros || !l.IsBottom(bound)) && (options.Threshold == nil || l.Leq(*options.Threshold, bound))
}
