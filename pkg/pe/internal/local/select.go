package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A selection is one goal of a clause. The goals before it stay for run time.
type selection struct {
	Clause
	call
	sites []safety.Site
	at    int
	// mayBranch says that several moves would be of use.
	mayBranch bool
	// skipsLookahead says that there is no need to look ahead.
	skipsLookahead bool
	// inner says that the clause stands for a part of another, so no head will be matched.
	inner bool
}

func (s *selection) before() []safety.Site { return s.sites[:s.at] }

func (s *selection) later() []safety.Site { return s.sites[s.at+1:] }

// selectGoal selects a goal of c. Variables from next on are free for new ones.
func (u *Unfolder) selectGoal(c Clause, sites []safety.Site, at, next int) *selection {
	s := &selection{Clause: c, sites: sites, at: at, mayBranch: true}
	earlier := Count(c.Inputs()...)
	for _, site := range s.before() {
		earlier.Add(site.Term)
	}
	s.call = call{
		Site:  sites[at],
		store: subst.Store{Next: next, OccursCheck: u.Program.Flags.OccursCheck},
		open:  slices.DeleteFunc(ast.Vars(sites[at].Term), func(v ast.Var) bool { return earlier[v.ID] == 0 }),
		known: u.KnownAfter(c.Known, s.before()...),
	}
	u.fuel.Spend(stepCost + 2*len(earlier) + 2*len(sites))
	return s
}

// outputs returns the variables of the goal that are unbound when it starts.
func (c call) outputs() []ast.Var { return without(ast.Vars(c.Term), c.open) }

// wanted returns the outputs whose values a later goal could be specialized to.
func (u *Unfolder) wanted(s *selection) []ast.Var {
	outputs := s.outputs()
	if len(outputs) == 0 {
		return nil
	}
	used := Count(u.dataUsers(s.later())...)
	used.Add(s.laterVars.used)
	return slices.DeleteFunc(outputs, func(v ast.Var) bool { return used[v.ID] == 0 })
}

// dataUsers returns the goals that may look into their arguments, unlike arithmetic and output.
func (u *Unfolder) dataUsers(sites []safety.Site) (users []ast.Term) {
	for _, site := range sites {
		symbol := symbolOf(site.Term)
		_, isBuiltin := u.Program.Builtin(symbol)
		fixed := func(pred *program.Predicate) bool { return u.WhyFixed(pred) != "" }
		inspects := isBuiltin && !safety.IsArithmetic(symbol) && symbol.Name != "=" && symbol.Name != "throw"
		calls := !isBuiltin && !u.Foreign(symbol) && !slices.ContainsFunc(u.Program.Matching(symbol), fixed)
		if site.Late || inspects || calls {
			users = append(users, site.Term)
		}
	}
	return users
}

// selectedMoves returns the moves of the selected goal, if they are the same for all its instances.
func (u *Unfolder) selectedMoves(s *selection) ([]move, bool) {
	if !u.Rearranges(s.Site.Exposure) && undefined(s.Body) {
		return nil, false
	}
	moves, ok := u.moves(s.call)
	if !ok && u.movesIntoHead(s) {
		return u.resolvents(s.call)
	}
	return moves, ok
}

// safeMoves returns the moves that may take the place of the selected goal.
func (u *Unfolder) safeMoves(s *selection) ([]move, bool) {
	moves, ok := u.selectedMoves(s)
	if !ok || u.anyCuts(s, moves) {
		return nil, false
	}
	return u.ifSafe(s, moves)
}

// anyCuts reports whether a move would bring the cut of another rule into the clause.
func (u *Unfolder) anyCuts(s *selection, moves []move) bool {
	return slices.ContainsFunc(moves, func(m move) bool {
		return (m.rule != nil || u.Program.Control(s.Goal) == builtin.Call) && safety.Cuts(u.Program, m.body)
	})
}

// ifSafe returns those of the moves that may lead somewhere, and whether clauses
// for them may take the place of the selected one.
func (u *Unfolder) ifSafe(s *selection, moves []move) ([]move, bool) {
	e := s.Site.Exposure
	moves = u.unrefuted(s, moves)
	if len(moves) == 0 && !u.Fatal(e) {
		return []move{{body: program.Const(u.Program.Lattice.Bottom), store: s.store, saves: 1}}, true
	}
	if len(moves) == 1 && !moves[0].binds() {
		return moves, true
	}
	return moves, (s.at == 0 || u.Rearranges(e)) && u.mayChoose(s, moves)
}

// unrefuted leaves out the moves that no instance takes, and those that are soon
// seen to fail.
func (u *Unfolder) unrefuted(s *selection, moves []move) []move {
	moves = slices.DeleteFunc(moves, func(m move) bool { return contradicts(s.known, &m.store) })
	e := s.Site.Exposure
	if s.skipsLookahead || len(moves) < 2 || len(moves) > maxLookedAt || !u.Fatal(e) || !u.Rearranges(e) || u.fuel.Spent() {
		return moves
	}
	left := 0
	return slices.DeleteFunc(moves, func(m move) bool {
		if left > 1 && !s.mayBranch || !u.refuted(s.Site, m, s.later()) {
			left++
			return false
		}
		return true
	})
}

// undefined reports whether f has a connective that raises an error when reached.
func undefined(f program.Formula) bool {
	a, ok := f.(*program.Apply)
	return ok && (a.Err() != nil || slices.ContainsFunc(a.Args(), undefined))
}
