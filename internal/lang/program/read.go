package program

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/library"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Formula reads a term as a formula. An error is an *[ast.Diagnostic].
func (p *Program) Formula(t ast.Term, place ast.Place) (Formula, error) {
	return p.FormulaIn(&subst.Store{}, t, place)
}

// FormulaIn is [Program.Formula] for a term whose variables store may bind.
// The goals of the result are still to be read under store.
func (p *Program) FormulaIn(store *subst.Store, t ast.Term, place ast.Place) (Formula, error) {
	r := reader{Program: p, store: store}
	return r.read(t, place)
}

type reader struct {
	*Program
	store *subst.Store
	// within holds the connectives being read that were reached by a binding.
	within map[*ast.Compound]bool
}

func (r *reader) read(written ast.Term, place ast.Place) (Formula, error) {
	t := r.store.Deref(written)
	if _, isVar := t.(ast.Var); isVar {
		return &Goal{Term: t, Place: place, Late: true}, nil
	}
	if open, ok := symbolic.SymbolOf(t); ok && symbolic.Of(r.Lattice) == nil {
		return nil, Fault(place, symbolic.NoValue(open).Error())
	}
	symbol, callable := ast.SymbolOf(t)
	if !callable || r.isDegree(t, symbol) {
		return r.degree(r.store.Export(t), place)
	}
	if spelt, ok := r.softCut(t); ok {
		return r.read(spelt, ast.Place{Pos: place.Pos})
	}
	c, isCompound := t.(*ast.Compound)
	if !isCompound {
		if d, ok := r.namedDegree(t, symbol); ok {
			return Const(d), nil
		}
		return &Goal{Term: t, Place: place}, nil
	}
	braces := symbol == ast.Symbol{Name: "{}", Arity: 1} && r.predicates[symbol] == nil
	if !braces && (!degree.IsConnective(c.Functor) || r.predicates[symbol] != nil) {
		return r.compound(c, place), nil
	}
	if t != written {
		if r.within[c] {
			return nil, Fault(place, "this goal is a cyclic term")
		}
		if r.within == nil {
			r.within = map[*ast.Compound]bool{}
		}
		r.within[c] = true
		defer delete(r.within, c)
	}
	if braces {
		return r.read(c.Args[0], place.Arg(0))
	}
	return r.connective(c, place)
}

// softCut spells out the soft cut of Prolog, if t is one.
func (r *reader) softCut(t ast.Term) (ast.Term, bool) {
	if !r.LikeProlog() {
		return t, false
	}
	if sides, ok := ast.Match(t, ";", 2); ok {
		t = ast.New(";", r.store.Deref(sides[0]), sides[1])
	}
	return library.SoftCut(t)
}

// HasDegreeShape reports whether some compound degrees have this symbol, and no
// predicate takes it from them.
func (p *Program) HasDegreeShape(symbol ast.Symbol) bool {
	return slices.Contains(p.degreeShapes, symbol) && p.predicates[symbol] == nil
}

// isDegree reports whether t has the shape of a compound degree. If goals have
// that shape too, as they have that of +inf or of a pair (A, B), t must be a member.
func (r *reader) isDegree(t ast.Term, symbol ast.Symbol) bool {
	if !r.HasDegreeShape(symbol) {
		return false
	}
	if _, isBuiltin := r.Builtin(symbol); !isBuiltin && !degree.IsConnective(symbol.Name) {
		return true
	}
	_, isMember := r.Lattice.Member(r.store.Export(t))
	return isMember
}

// namedDegree reads an atom as a degree. The names top and bot give way to a
// predicate; a member of the lattice does not.
func (p *Program) namedDegree(t ast.Term, symbol ast.Symbol) (degree.Degree, bool) {
	if p.predicates[symbol] != nil {
		return p.Lattice.Member(t)
	}
	return p.Lattice.Read(t)
}

// compound reads an atom or, failing a predicate, a degree of a shape that the
// lattice's samples do not show.
func (r *reader) compound(c *ast.Compound, place ast.Place) Formula {
	symbol, _ := ast.SymbolOf(c)
	if _, isBuiltin := r.Builtin(symbol); !isBuiltin && !r.Lattice.Numeric && r.predicates[symbol] == nil {
		if t := r.store.Export(c); ast.Ground(t) {
			if d, ok := r.Lattice.Member(t); ok {
				return Const(d)
			}
		}
	}
	return &Goal{Term: c, Place: place}
}

// degree reads a term that can be nothing else.
func (p *Program) degree(t ast.Term, place ast.Place) (Formula, error) {
	if _, isCompound := t.(*ast.Compound); isCompound && !ast.Ground(t) {
		return &Goal{Term: t, Place: place, Late: true}, nil
	}
	d, err := p.Degree(t, place)
	return Const(d), err
}

// Degree reads a term as a degree. An error is an *[ast.Diagnostic].
func (p *Program) Degree(t ast.Term, place ast.Place) (degree.Degree, error) {
	if d, ok := p.Lattice.Read(t); ok {
		return d, nil
	}
	for open := range symbolic.InTerm(t) {
		return degree.Degree{}, Fault(place, symbolic.NoValue(open).Error())
	}
	return degree.Degree{}, Fault(place, fmt.Sprintf("%s is not a degree of the lattice %s: want %s", p.Show(t), p.Lattice.Name, p.Lattice.Members))
}

func (r *reader) connective(c *ast.Compound, place ast.Place) (Formula, error) {
	args := make([]Formula, len(c.Args))
	for i, arg := range c.Args {
		var err error
		args[i], err = r.read(arg, place.Arg(i))
		if err != nil {
			return nil, err
		}
	}
	applied, err := r.Apply(c.Functor, args...)
	if err != nil {
		return nil, Fault(place, err.Error()+r.gluedGoalHint(c.Functor))
	}
	applied.pos = place.Pos
	return applied, nil
}

// gluedGoalHint explains "q(X)&r(X)", where the predicate r reads as a label.
func (p *Program) gluedGoalHint(spelling string) string {
	sign, label := spelling[:1], spelling[1:]
	if sign == "@" || !slices.ContainsFunc(p.Predicates, func(pred *Predicate) bool { return pred.Symbol.Name == label }) {
		return ""
	}
	return fmt.Sprintf("; to call the predicate %s, put a space after %s", label, sign)
}

// Apply applies the connective with that spelling to args, which it keeps.
func (p *Program) Apply(spelling string, args ...Formula) (*Apply, error) {
	connective, err := p.Lattice.Connective(spelling, len(args))
	if err != nil {
		return nil, err
	}
	return p.application(spelling, connective).With(args...), nil
}

// Conjoin returns "a & b" with the default &, spelt as the dialect spells it.
func (p *Program) Conjoin(a, b Formula) *Apply {
	spelling := "&"
	if p.LikeProlog() {
		spelling = ","
	}
	return p.application(spelling, p.And).With(a, b)
}

func (p *Program) application(spelling string, connective *degree.Connective) *Apply {
	isAnd := spelling[0] == '&' || spelling == "," || strings.HasPrefix(spelling, "#&")
	return &Apply{spelling: spelling, connective: connective, shortCircuits: isAnd && p.Flags.SimplificationSteps}
}

// Weaken returns "r & f", or just f if r is top.
func (p *Program) Weaken(r degree.Degree, f Formula) Formula {
	if r == p.Lattice.Top {
		return f
	}
	return p.Conjoin(Const(r), f)
}

// Settle reads each late goal of f whose term is now known. One that has a cut
// or is no formula goes inside call/1, where it does what it would have done.
func (p *Program) Settle(f Formula) Formula {
	return MapGoals(f, func(g *Goal) Formula {
		if !g.Late {
			return g
		}
		known, err := p.Formula(g.Term, g.Place)
		if err != nil || p.HasCut(known) {
			return &Goal{Term: ast.New("call", g.Term), Place: g.Place}
		}
		return known
	})
}

// Fault returns an error about a place.
func Fault(place ast.Place, message string) *ast.Diagnostic {
	return &ast.Diagnostic{Pos: place.Pos, Message: message}
}
