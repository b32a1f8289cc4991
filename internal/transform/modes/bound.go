package modes

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// The reference evaluator abandons a derivation as soon as the bound of the whole
// goal, its value with top for each atom, is bottom. That decides whether a
// search ends and which errors it raises, so it is done here at the same points.
// A procedure sees only its own body. What surrounds its call is summed up in
// its [Context] and, where that depends on degrees found at run time, a cutoff.

// bound returns the bound of the current search's goal, with hole in the hole.
func (w *walker) bound(s state, hole *Expr) *Expr {
	for f := s.frame; f != nil; f = f.up {
		args := slices.Concat(f.done, []*Expr{hole}, w.restBounds(f))
		switch {
		case f.connective.Has(degree.Monotone):
			hole = w.combine(f.connective, args...)
			if f.connective.Has(degree.BottomAbsorbs) && slices.ContainsFunc(args, w.isBottom) {
				hole = w.bottom()
			}
		case f.connective.Has(degree.BottomAbsorbs):
			hole = w.truth(w.allAboveBottom(args))
		default:
			hole = w.top()
		}
	}
	return hole
}

func (w *walker) restBounds(f *frame) (bounds []*Expr) {
	for _, formula := range f.rest {
		bounds = append(bounds, degreeConstant(w.program.Bound(formula).Degree))
	}
	return bounds
}

func (c Context) prunes() bool { return c.Absorbs || c.HasCutoff }

// viable returns the condition under which the derivation goes on with hole in
// the hole, less the parts of it that are known to hold.
func (w *walker) viable(s state, hole *Expr) *Expr {
	if !s.context.prunes() {
		return boolean(true)
	}
	bound := w.bound(s, hole)
	var needed *Expr
	switch {
	case !s.context.HasCutoff || w.isTop(bound) || s.context.Absorbs && w.isBottom(bound):
		needed = w.aboveBottom(bound)
	default:
		needed = condition(Viable, bound, s.cutoff)
	}
	return Conjunction(slices.DeleteFunc(slices.Clone(needed.conjuncts()), func(part *Expr) bool {
		return slices.ContainsFunc(s.known, func(known *Expr) bool { return Same(known, part) })
	})...)
}

// prune goes on with proceed where the derivation is viable with hole in the hole.
func (w *walker) prune(s state, hole *Expr, proceed func(state) *Block) *Block {
	viable := w.viable(s, hole)
	if viable.isTrue() {
		return proceed(s)
	}
	abandoned := &Block{}
	if s.context.Reports {
		abandoned = w.exit(s, w.bottom())
	}
	if viable.IsFalse() {
		return abandoned
	}
	return &Block{End: &If{tests(viable), proceed(s.assuming(viable)), abandoned}}
}

// failure takes a failure step, if the program does.
func (w *walker) failure(s state, k next) *Block {
	if w.failureIsFinal(s) {
		return &Block{}
	}
	return k(s, w.bottom())
}

// failureIsFinal reports whether a goal that fails at s has no effect but to fail.
func (w *walker) failureIsFinal(s state) bool {
	return !w.program.Flags.FailureSteps || !s.context.Reports && w.viable(s, w.bottom()).IsFalse()
}

// calleeContext returns the context of a call at s, and its cutoff if it has one.
func (w *walker) calleeContext(s state) (Context, *Expr) {
	hole := variable("X", Type{Kind: Degree})
	bound := w.bound(s, hole)
	atBottom := w.bound(s, w.bottom())
	if !s.context.prunes() || !bound.Mentions(hole) {
		return Context{}, nil
	}
	context := Context{Absorbs: s.context.Absorbs && w.isBottom(atBottom), HasCutoff: true, Reports: s.context.Reports}
	narrowed := &Expr{Op: Narrow, Type: Type{Kind: Cutoff}, Args: []*Expr{hole, bound}}
	switch {
	case s.context.HasCutoff && w.keepsCutoff(bound, hole):
		return context, s.cutoff
	case s.context.HasCutoff:
		narrowed.Args = append(narrowed.Args, s.cutoff)
	case w.aboveBottom(atBottom).isTrue():
		return Context{}, nil
	case context.Absorbs && onlyTestsBottom(w.aboveBottom(bound), hole):
		context.HasCutoff = false
		return context, nil
	}
	return context, narrowed
}

// keepsCutoff reports whether a bound that is viable with top in its hole is
// viable just where the hole is: whether it is the hole, or a minimum.
func (w *walker) keepsCutoff(bound, hole *Expr) bool {
	if bound.Op != Combine || bound.Connective.Kernel != degree.Min || !w.program.Lattice.Total {
		return bound == hole
	}
	return slices.ContainsFunc(bound.Args, func(arg *Expr) bool { return w.keepsCutoff(arg, hole) })
}

// onlyTestsBottom reports whether all that a condition asks of hole is to be above bottom.
func onlyTestsBottom(condition, hole *Expr) bool {
	return !slices.ContainsFunc(condition.conjuncts(), func(part *Expr) bool {
		return part.Mentions(hole) && (part.Op != Viable || part.Args[0] != hole)
	})
}

// isMonotone reports whether every connective around the hole is.
func (s state) isMonotone() bool {
	for f := s.frame; f != nil; f = f.up {
		if !f.connective.Has(degree.Monotone) {
			return false
		}
	}
	return true
}
