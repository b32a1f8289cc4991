package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

const (
	// lookahead is how many goals are tried to show that a move leads nowhere.
	lookahead = 12
	// After maxFailedProofs failed proofs in a row, a predicate gets shortLookahead.
	maxFailedProofs, shortLookahead = 64, 1
	// maxLookedAt is the most moves of one goal that are looked ahead of.
	maxLookedAt = 32
)

// A probe searches for an answer of goals that must all succeed. It passes over
// those that it cannot decide, so if it finds none, no instance has one.
type probe struct {
	*Unfolder
	goals int
}

// refuted reports whether a move of a goal, or the goals after it, must fail without a trace.
func (u *Unfolder) refuted(site safety.Site, m move, after []safety.Site) bool {
	symbol := symbolOf(site.Term)
	p := probe{u, lookahead}
	u.failedProofs[symbol]++
	if u.failedProofs[symbol] > maxFailedProofs {
		p.goals = shortLookahead
	}
	refuted := p.refutesMove(m, site.Exposure, after)
	if refuted {
		u.failedProofs[symbol] = 0
	}
	return refuted
}

func (p *probe) refutesMove(m move, e safety.Exposure, after []safety.Site) bool {
	return p.onlyBottom(m.body, e) && !p.hasBarrier(safety.Sites(m.body, e)) || p.refutes(append(safety.Sites(m.body, e), after...), m.store)
}

func (p *probe) refutes(sites []safety.Site, store subst.Store) bool {
	p.goals--
	if p.goals < 0 || len(sites) == 0 {
		return false
	}
	moves, ok := p.plainMoves(sites[0], store)
	if !ok {
		return !p.isBarrier(sites[0]) && p.refutes(sites[1:], store)
	}
	return !slices.ContainsFunc(moves, func(m move) bool { return !p.refutesMove(m, sites[0].Exposure, sites[1:]) })
}

// plainMoves returns the moves of a goal that runs no search, with all its variables open.
func (p *probe) plainMoves(site safety.Site, store subst.Store) ([]move, bool) {
	r := resolver{store: &store}
	term := r.resolve(site.Term)
	size, fits := safety.Size(p.maxSize, term)
	p.fuel.Spend(size)
	if !fits || r.cyclic || site.Late || !p.Fatal(site.Exposure) {
		return nil, false
	}
	c := call{Site: safety.Site{Goal: &program.Goal{Term: term}, Exposure: site.Exposure}, store: store, open: ast.Vars(term)}
	symbol := symbolOf(term)
	if info, isBuiltin := p.Program.Builtin(symbol); isBuiltin {
		if _, isTest := simplerTest(term, info); info.Control != builtin.None && !isTest && (info.Control != builtin.Not || len(c.open) > 0) {
			return nil, false
		}
		return p.builtinMoves(c, info)
	}
	if len(c.open) > 0 && safety.Pattern(ast.Args(term)).General() || len(p.Program.Candidates(term, &store)) > maxLookedAt {
		return nil, false
	}
	return p.ruleMoves(c)
}

// onlyBottom reports whether f, at this exposure, can give nothing that shows.
func (u *Unfolder) onlyBottom(f program.Formula, e safety.Exposure) bool {
	return e&^safety.Measured == 0 && u.Program.Lattice.IsBottom(u.Program.Bound(f).Degree)
}

// failureGivesBottom reports whether a clause is bottom for the instances at which its
// first goal fails, though bottom does not absorb there. A later goal fails as
// well if it only succeeds where the first one would have.
func (u *Unfolder) failureGivesBottom(s *selection, moves []move) bool {
	bottom := program.Const(u.Program.Lattice.Bottom)
	implies := func(later move) bool {
		r := resolver{store: &later.store}
		values := r.resolve(Tuple("values", s.open))
		return !r.cyclic && slices.ContainsFunc(moves, func(m move) bool { return subst.Subsumes(ast.New("values", m.pattern...), values) })
	}
	i := -1
	failed := program.MapGoals(s.Body, func(g *program.Goal) program.Formula {
		i++
		if i == 0 {
			return bottom
		}
		later, ok := u.ruleMoves(call{Site: s.sites[i], store: s.store, open: ast.Vars(g.Term)})
		if ok && len(moves)*len(later) <= maxLookedAt*maxLookedAt && !slices.ContainsFunc(later, func(m move) bool { return !implies(m) }) {
			return bottom
		}
		return g
	})
	return u.onlyBottom(failed, s.Clause.Exposure) && !u.hasBarrier(s.sites)
}
