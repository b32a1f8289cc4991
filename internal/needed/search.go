package needed

import (
	"iter"
	"slices"
)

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

// Answers yields the goal's answers, shortest derivation first, so an endless
// branch hides none. An error is the last thing that it yields.
func (n *Narrower) Answers() iter.Seq2[Answer, error] {
	return func(yield func(Answer, error) bool) {
		level := []Answer{{State: n.Start()}}
		if level[0].Final() {
			yield(level[0], nil)
			return
		}
		var deeper []Answer
		var steps []Step
		for ; len(level) > 0; level, deeper = deeper, level[:0] {
			for i := range level {
				var err error
				steps, err = n.appendSuccessors(steps[:0], &level[i].State)
				for j := range steps {
					if next := n.after(&level[i], &steps[j]); !next.Final() {
						deeper = append(deeper, next)
					} else if !yield(next, nil) {
						return
					}
				}
				if err != nil {
					yield(Answer{}, err)
					return
				}
				level[i] = Answer{}
			}
		}
	}
}

func (n *Narrower) after(before *Answer, step *Step) Answer {
	next := Answer{State: step.Next}
	if n.options.Trace {
		next.history = &history{*step, before.history}
	}
	return next
}
