package narrowing

import "slices"

// An Answer is a final state.
type Answer struct {
	State
	history *history
}

// A history is a derivation, its last step first.
type history struct {
	step    Step
	earlier *history
}

// Derivation returns the steps that led to the answer, under [Options.Trace].
func (a Answer) Derivation() (steps []Step) {
	for h := a.history; h != nil; h = h.earlier {
		steps = append(steps, h.step)
	}
	slices.Reverse(steps)
	return steps
}

// A Search finds answers breadth first, the shortest derivation before the
// rest, so an endless branch hides none.
type Search struct {
	*Narrower
	// level[next:] are the states still to narrow at this depth.
	level, deeper []Answer
	next          int
	found         []Answer
	steps         []Step
	err           error
}

// Search starts the search for the goal's answers.
func (n *Narrower) Search() *Search {
	s := &Search{Narrower: n}
	s.add(Answer{State: n.Start()})
	return s
}

// Next returns the next answer. A limit is reported after all that was found
// within it.
func (s *Search) Next() (answer Answer, found bool, err error) {
	for len(s.found) == 0 {
		if s.next == len(s.level) {
			s.level, s.deeper, s.next = s.deeper, s.level[:0], 0
		}
		if s.err != nil || len(s.level) == 0 {
			return Answer{}, false, s.err
		}
		s.expand(&s.level[s.next])
		s.level[s.next] = Answer{}
		s.next++
	}
	answer, s.found = s.found[0], s.found[1:]
	return answer, true, nil
}

func (s *Search) expand(from *Answer) {
	s.steps, s.err = s.appendSuccessors(s.steps[:0], &from.State)
	for i := range s.steps {
		next := Answer{State: s.steps[i].Next}
		if s.options.Trace {
			next.history = &history{s.steps[i], from.history}
		}
		s.add(next)
	}
}

func (s *Search) add(a Answer) {
	if a.Final() {
		s.found = append(s.found, a)
	} else {
		s.deeper = append(s.deeper, a)
	}
}
