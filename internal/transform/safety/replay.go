package safety

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A binding that is not [Crisp] may still move into a head. Its degree must
// come to the same in the new place, which [Analysis.JoinsHead] tells, and every call
// must compare the same terms in the same order, which [SameMatches] tells.

// JoinsHead reports whether it is all one if a similarity degree arises at the
// goal g of body, or at the head of its rule, which has the exposure e.
func (a *Analysis) JoinsHead(body program.Formula, g *program.Goal, e Exposure) bool {
	return !e.Has(Counted|Measured) && splitsDegree(a.Program, e) && a.joinedByDefault(body, g)
}

// splitsDegree reports whether a match may give its degree in two parts.
func splitsDegree(p *program.Program, e Exposure) bool {
	switch {
	case !p.And.Has(tnormLaws):
		return false
	case p.And.Has(degree.Idempotent) && p.Lattice.Total:
		return true
	}
	// Two degrees may each count where their conjunction does not. If that is
	// under the cut, an answer goes; if it is bottom, a derivation does.
	passesCut := p.Similarity.Cut() == nil || p.And.Has(degree.Idempotent)
	return passesCut && (e == 0 || p.And.Has(degree.Positive) && !e.Has(Counted|Measured))
}

// joinedByDefault reports whether g is in f, and the degree of f is the default &
// of that of g and the rest. Any t-norm will do where the rest is top or bottom.
func (a *Analysis) joinedByDefault(f program.Formula, g *program.Goal) bool {
	and, isApply := f.(*program.Apply)
	if !isApply {
		return f == program.Formula(g)
	}
	at := slices.IndexFunc(and.Args(), func(arg program.Formula) bool { return a.joinedByDefault(arg, g) })
	if at < 0 || !IsTNorm(and) {
		return false
	}
	others := slices.Delete(slices.Clone(and.Args()), at, at+1)
	graded := func(f program.Formula) bool { return a.Traits(f)&Graded != 0 }
	return and.Connective() == a.Program.And || !slices.ContainsFunc(others, graded)
}

// A Resolution is a head that is matched, then an atom that is matched with
// another head, and the body that is left. Its variables are not yet bound.
type Resolution struct{ Head, Atom, CalleeHead, Body ast.Term }

// SameMatches reports whether every call makes the same weak comparisons with
// head as it does in r, and leaves body as it leaves that of r. Their order
// matters, since a variable keeps the first of the similar terms that it meets.
func SameMatches(p *program.Program, r Resolution, head, body ast.Term) bool {
	start := subst.Store{Next: subst.Width(r.Head, r.Atom, r.CalleeHead, r.Body, head, body)}
	after := newReplay(p, start)
	call := after.anyCall(head)
	if !after.match(call, head) {
		return false
	}
	// Rigid symbols match at any time to the same effect, so both start with them.
	call, finite := after.store.Resolve(call)
	before := newReplay(p, subst.Store{Next: after.store.Next})
	if !finite || !before.forget(call) || !before.match(call, r.Head) || !before.match(r.Atom, r.CalleeHead) {
		return false
	}
	was, wasFinite := before.outcome(call, r.Body)
	is, isFinite := after.outcome(call, body)
	return wasFinite && isFinite && subst.Variant(was, is)
}

// A replay is weak unification with a call that is not known. It does what
// every call would do alike, and lists the comparisons that depend on the call.
type replay struct {
	program *program.Program
	store   subst.Store
	// unknown holds the variables that stand for any term; the others are unbound.
	unknown     map[int]bool
	comparisons []ast.Term
}

// maxReplayed bounds the pairs of terms in one match, which may be cyclic.
const maxReplayed = 10_000

func newReplay(p *program.Program, store subst.Store) *replay {
	return &replay{program: p, store: store, unknown: map[int]bool{}}
}

// anyCall returns the symbol of t over unknown arguments.
func (r *replay) anyCall(t ast.Term) ast.Term {
	c, ok := t.(*ast.Compound)
	if !ok {
		return t
	}
	args := make([]ast.Term, len(c.Args))
	for i := range args {
		v := r.store.Fresh("_")
		args[i], r.unknown[v.ID] = v, true
	}
	return ast.New(c.Functor, args...)
}

// forget makes the variables of t unknown, and reports whether t is finite.
func (r *replay) forget(t ast.Term) bool {
	t, finite := r.store.Resolve(t)
	if finite {
		for _, v := range ast.Vars(t) {
			r.unknown[v.ID] = true
		}
	}
	return finite
}

// match unifies a and b from left to right, and reports whether it could.
func (r *replay) match(a, b ast.Term) bool {
	open := [][2]ast.Term{{a, b}}
	for pairs := 0; len(open) > 0; pairs++ {
		last := len(open) - 1
		a, b := r.order(open[last][0], open[last][1])
		open = open[:last]
		x, isVar := a.(ast.Var)
		y, bothAreVars := b.(ast.Var)
		symbol, hasSymbol := ast.SymbolOf(b)
		switch {
		case pairs > maxReplayed:
			return false
		case bothAreVars && x.ID == y.ID:
		case isVar && !r.unknown[x.ID]:
			r.store.Bind(x, b)
		case bothAreVars || isVar && hasSymbol && !r.program.Similarity.Rigid(symbol):
			r.comparisons = append(r.comparisons, a, b)
			if !r.forget(b) {
				return false
			}
		case isVar:
			r.store.Bind(x, r.anyCall(b))
			open = append(open, [2]ast.Term{x, b})
		case rootsClash(r.program, a, b):
			return false
		default:
			for i, arg := range slices.Backward(ast.Args(a)) {
				open = append(open, [2]ast.Term{arg, ast.Args(b)[i]})
			}
		}
	}
	return true
}

// order returns two terms, as they are bound, with an unbound variable first,
// or else the older unknown. Unification is symmetric, so nothing is lost.
func (r *replay) order(a, b ast.Term) (first, second ast.Term) {
	a, b = r.store.Deref(a), r.store.Deref(b)
	x, aIsVar := a.(ast.Var)
	y, bIsVar := b.(ast.Var)
	if bIsVar && (!aIsVar || !r.unknown[y.ID] || r.unknown[x.ID] && y.ID < x.ID) {
		return b, a
	}
	return a, b
}

// outcome returns one term for the call, the comparisons and the body.
func (r *replay) outcome(call, body ast.Term) (t ast.Term, finite bool) {
	return r.store.Resolve(ast.New("outcome", call, ast.List(r.comparisons, ast.Nil), body))
}
