package narrowing

import "github.com/fuzzpe/fuzzpe/internal/lang/degree"

// A State is a term, a substitution and a degree. Its [Narrower] reads the
// first two.
type State struct {
	Degree degree.Degree
	// Steps is the length of the derivation so far.
	Steps int

	// The term is focus inside context. Every next step lies within focus, which
	// is a call unless the state is final.
	focus    *term
	context  *frame
	bindings bindings
}

// Final reports whether the term is a value, so that the state is an answer.
func (s State) Final() bool { return !s.focus.isCall() }

// A frame is one level of the term around a hole: argument index of parent.
type frame struct {
	parent *term
	outer  *frame
	index  int32
	// demanded says that a call further out waits for the hole's root. Otherwise
	// there are only constructors further out.
	demanded bool
	// degrees are those with which the calls further out reach the hole.
	degrees degrees
}

func (f *frame) fill(t *term) *term { return f.parent.with(int(f.index), t) }

// fillUpTo returns the term that fills the hole of outer, if t fills that of f.
func (f *frame) fillUpTo(outer *frame, t *term) *term {
	for ; f != outer; f = f.outer {
		t = f.fill(t)
	}
	return t
}

// refocus moves to the call that is to be narrowed next: the one that waited for
// the focus, or else the leftmost outermost. With head, a value may hold calls.
func (s *State) refocus(head bool) {
	for !s.focus.isCall() {
		awaited := s.context != nil && s.context.demanded
		switch {
		case !awaited && !head && s.focus.hasCall:
			index := s.focus.firstWithCall()
			s.focus, s.context = s.focus.args[index], &frame{parent: s.focus, outer: s.context, index: int32(index)}
		case s.context != nil:
			s.focus = s.context.fill(s.focus)
			s.context = s.context.outer
		default:
			return
		}
	}
}
