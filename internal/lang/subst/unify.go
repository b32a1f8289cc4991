package subst

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/similarity"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Unify makes a and b the same term, or fails and leaves s as it was.
// Of two variables, the one with the greater ID is bound.
func (s *Store) Unify(a, b ast.Term) bool {
	_, ok := s.WeakUnify(a, b, nil, degree.Degree{})
	return ok
}

// WeakUnify is [Store.Unify] that also lets similar symbols match. It goes left
// to right, and returns top conjoined with each similarity that it used. This is
// the weak unification algorithm of the FASILL paper, Section 3.
func (s *Store) WeakUnify(a, b ast.Term, similar *similarity.Relation, top degree.Degree) (degree.Degree, bool) {
	u := unifier{store: *s, similar: similar, degree: top}
	u.open = append(make([]task, 0, 8), task{a: a, b: b})
	for len(u.open) > 0 {
		next := u.open[len(u.open)-1]
		u.open = u.open[:len(u.open)-1]
		if !u.run(next) {
			return degree.Degree{}, false
		}
	}
	*s = u.store
	return u.degree, true
}

// fewPairs is how many pairs of compounds are unified before looking out for
// cycles and shared subterms, which few unifications need.
const fewPairs = 256

type unifier struct {
	store   Store
	similar *similarity.Relation
	degree  degree.Degree
	open    []task
	// pairs counts the compounds entered, weakSteps the similarities used.
	pairs, weakSteps int
	// assumed holds the pairs that are being unified, or were without loss.
	assumed map[[2]ast.Term]bool
}

// A task is two terms to unify or, if leaving, two compounds that are done.
type task struct {
	a, b      ast.Term
	leaving   bool
	weakSteps int
}

func (u *unifier) run(t task) bool {
	if t.leaving {
		// A pair that lowered the degree does so at each of its occurrences.
		u.assumed[[2]ast.Term{t.a, t.b}] = t.weakSteps == u.weakSteps
		return true
	}
	a, b := u.store.Deref(t.a), u.store.Deref(t.b)
	x, aIsVar := a.(ast.Var)
	y, bIsVar := b.(ast.Var)
	switch {
	case a == b || aIsVar && bIsVar && x.ID == y.ID:
		return true
	case bIsVar && (!aIsVar || y.ID > x.ID):
		return u.bind(y, a)
	case aIsVar:
		return u.bind(x, b)
	}
	left, aHasSymbol := ast.SymbolOf(a)
	right, bHasSymbol := ast.SymbolOf(b)
	if !aHasSymbol || !bHasSymbol {
		return ast.Equal(a, b)
	}
	if left.Arity > 0 && u.revisits(a, b) {
		return true
	}
	if left != right && !u.weaken(left, right) {
		return false
	}
	for i := left.Arity - 1; i >= 0; i-- {
		u.open = append(u.open, task{a: ast.Args(a)[i], b: ast.Args(b)[i]})
	}
	return true
}

func (u *unifier) bind(v ast.Var, t ast.Term) bool {
	if u.store.OccursCheck && u.store.Occurs(v, t) {
		return false
	}
	u.store.Bind(v, t)
	return true
}

func (u *unifier) weaken(left, right ast.Symbol) bool {
	d, ok := u.similar.Between(left, right)
	if ok {
		u.weakSteps++
		u.degree, ok = u.similar.Conjoin(u.degree, d)
	}
	return ok
}

func (u *unifier) revisits(a, b ast.Term) bool {
	u.pairs++
	if u.pairs < fewPairs {
		return false
	}
	if u.assumed == nil {
		u.assumed = map[[2]ast.Term]bool{}
	}
	if u.assumed[[2]ast.Term{a, b}] {
		return true
	}
	u.assumed[[2]ast.Term{a, b}] = true
	u.open = append(u.open, task{a, b, true, u.weakSteps})
	return false
}
