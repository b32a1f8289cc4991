package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Inside returns the exposure of part i of a construct that has the exposure outer.
func (u *Unfolder) Inside(construct builtin.Control, i int, outer safety.Exposure) safety.Exposure {
	if u.EntryExposure() == safety.Exact {
		return safety.Exact
	}
	inside := safety.Inside(u.Program, construct, i, outer)
	if outer.Has(safety.Counted|safety.Measured) && !inside.Has(safety.Counted) && !u.TwoValued {
		inside |= safety.Measured
	}
	return inside
}

// InsideOf returns the exposure of argument i of a construct, given the goals after it.
// In "G on D, D > 0.2" the derivations of G that end in bottom do not show.
func (u *Unfolder) InsideOf(construct safety.Site, i int, later []safety.Site) safety.Exposure {
	control := u.Program.Control(construct.Goal)
	inside := u.Inside(control, i, construct.Exposure)
	if control == builtin.TruthDegree && !inside.Has(safety.Caught) && u.rejectsBottom(construct, later) {
		return safety.Measured
	}
	return inside
}

// rejectsBottom reports whether a derivation ends unseen if truth_degree gives it bottom.
func (u *Unfolder) rejectsBottom(construct safety.Site, later []safety.Site) bool {
	result, isVar := ast.Args(construct.Term)[1].(ast.Var)
	hidden := func(site safety.Site) bool { return site.Exposure&^safety.Measured == 0 }
	if !isVar || !hidden(construct) {
		return false
	}
	bottom := subst.Matching{result.ID: u.Program.Lattice.Source(u.Program.Lattice.Bottom)}
	for _, site := range later {
		if !hidden(site) || u.isBarrier(site) {
			return false
		}
		if site.Late && ast.Equal(site.Term, result) {
			return true
		}
		if _, isTest := safety.IsTest(u.Program, site.Goal); isTest && safety.Mentions(site.Term, []ast.Var{result}) {
			test := &program.Goal{Term: bottom.Apply(site.Term)}
			moves, known := u.moves(call{Site: safety.Site{Goal: test}, store: u.Program.NewStore(test.Term), open: ast.Vars(test.Term)})
			if known && len(moves) == 0 {
				return true
			}
		}
	}
	return false
}

// A Point is what is known where a goal of a clause starts.
type Point struct {
	Exposure safety.Exposure
	// Known are tests that hold there.
	Known []ast.Term
	// Earlier are terms whose variables may be bound there. No other is.
	Earlier []ast.Term
}

// After returns the point after the goals of f.
func (u *Unfolder) After(at Point, f program.Formula) Point {
	at.Known = u.KnownAfter(at.Known, safety.Sites(f, at.Exposure)...)
	at.Earlier = slices.Concat(at.Earlier, safety.Terms(f))
	return at
}

// MapPartsAt returns g with the formulas inside it changed, if it is a control construct.
// It starts at a point, and the later goals follow it.
func (u *Unfolder) MapPartsAt(g *program.Goal, at Point, later []safety.Site, change func(program.Formula, Point) program.Formula) *program.Goal {
	p := u.Program
	symbol := symbolOf(g.Term)
	info, _ := p.Builtin(symbol)
	args := slices.Clone(ast.Args(g.Term))
	inner, err := p.Inner(g)
	if info.Control == builtin.None || g.Late || err != nil || len(inner) != len(info.GoalArgs) {
		return g
	}
	if info.Control == builtin.Call && len(args) > 1 {
		if _, callable := ast.SymbolOf(args[0]); !callable {
			return g
		}
		args = args[:1]
	}
	for n, i := range info.GoalArgs {
		inside := at
		switch {
		case info.Control == builtin.IfThen && i == 1:
			inside.Exposure = u.Inside(builtin.IfThen, 0, at.Exposure)
			inside = u.After(inside, inner[0])
		case info.Control == builtin.Catch && i > 0:
			inside.Earlier = append(slices.Clip(at.Earlier), args[1])
			inside.Known = lasting(at.Known)
		}
		inside.Exposure = u.InsideOf(safety.Site{Goal: g, Exposure: at.Exposure}, i, later)
		changed := partTerm(p, change(inner[n], inside))
		// The left side of a disjunction must not become a condition.
		becomesCondition := safety.IsConditional(changed) != safety.IsConditional(args[i]) || safety.IsVar(changed)
		if len(safety.Terms(inner[n])) > 0 && !(info.Control == builtin.Or && i == 0 && becomesCondition) {
			args[i] = changed
		}
	}
	return &program.Goal{Term: ast.New(symbol.Name, args...), Place: g.Place}
}
