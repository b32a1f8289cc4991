package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Rivals returns the rules whose heads do not clash with atom.
func (d *Driver) Rivals(atom ast.Term) []*program.Rule {
	candidates := d.Program.Candidates(atom, &subst.Store{})
	d.fuel.Spend(2 * len(candidates))
	return slices.DeleteFunc(slices.Clone(candidates), func(rule *program.Rule) bool { return safety.Clash(d.Program, atom, rule.Head) })
}

// steady reports whether each head matches all instances of c as it matches c:
// to the same degree, and asking only for plain unification of the open variables.
func (d *Driver) steady(c call) bool {
	if d.Program.Similarity == nil || len(c.open) == 0 {
		return true
	}
	return !slices.ContainsFunc(d.Rivals(c.Term), func(rule *program.Rule) bool {
		m := steadyMatch{program: d.Program, store: c.store, open: slices.Clone(c.open)}
		m.match(c.Term, subst.Shift(rule.Head, c.store.Next))
		return m.unsteady
	})
}

// A steadyMatch follows weak unification, and watches what the open variables meet.
type steadyMatch struct {
	program  *program.Program
	store    subst.Store
	open     []ast.Var
	unsteady bool
}

// match reports whether unification goes on.
func (m *steadyMatch) match(a, b ast.Term) bool {
	a, b = m.store.Deref(a), m.store.Deref(b)
	x, aIsVar := a.(ast.Var)
	y, bIsVar := b.(ast.Var)
	switch {
	case aIsVar && bIsVar && x.ID == y.ID:
		return true
	case bIsVar && (!aIsVar || !among(m.open, y)):
		return m.bind(y, a)
	case aIsVar:
		return m.bind(x, b)
	}
	if left, right := ast.Args(a), ast.Args(b); left == nil || right == nil {
		return !safety.Clash(m.program, a, b)
	}
	left, _ := ast.SymbolOf(a)
	right, _ := ast.SymbolOf(b)
	if _, similar := m.program.Similarity.Between(left, right); left != right && !similar {
		return false
	}
	return slices.EqualFunc(ast.Args(a), ast.Args(b), m.match)
}

func (m *steadyMatch) bind(v ast.Var, t ast.Term) bool {
	m.unsteady = m.store.Occurs(v, t)
	if among(m.open, v) && !m.unsteady {
		value := m.store.Export(t)
		_, fits := safety.Size(roomToGrow, value)
		m.unsteady = !fits || safety.Mentions(value, m.open) || !safety.Crisp(m.program, safety.Pattern{value})
		if !m.unsteady {
			m.open = append(m.open, ast.Vars(value)...)
		}
	}
	m.store.Bind(v, t)
	return !m.unsteady
}

// separable reports whether weak unification of c with each head falls into two
// parts that do not bear on each other: the symbols of c, which are matched now,
// and its variables, which a new head can match later just as the old one would.
func (d *Driver) separable(c call) bool {
	if d.Program.Similarity == nil || !d.Unfoldable(c.Goal) || !Linear(c.Term) {
		return false
	}
	return !slices.ContainsFunc(d.Rivals(c.Term), func(rule *program.Rule) bool {
		s := separation{first: map[int]ast.Term{}}
		return !s.meet(c.Term, rule.Head) || s.weakens && !d.splitsDegrees(c.Exposure)
	})
}

// Linear reports whether no variable occurs twice in t.
func Linear(t ast.Term) bool {
	for _, n := range Count(t) {
		if n > 1 {
			return false
		}
	}
	return true
}

// joinsHead reports whether the weak unification of the selected goal may become
// the last part of that of the clause's head. Its degree must come out the same
// there, and nothing else may use the variables, which a head leaves merely similar.
func (d *Driver) joinsHead(s *selection) bool {
	e := s.Site.Exposure
	if s.at > 0 || len(s.known) > 0 || !d.Fatal(e) || !d.Rearranges(e) || !d.separable(s.call) || !d.splitsDegrees(e) || !d.leadsByDefault(s.Body) {
		return false
	}
	counts := s.Occurrences()
	inHead := Count(s.Head)
	pending := s.open
	for t := range ast.Subterms(s.Head) {
		v, isVar := t.(ast.Var)
		symbol, hasSymbol := ast.SymbolOf(t)
		switch {
		case isVar && among(s.open, v):
			if len(pending) == 0 || pending[0].ID != v.ID || counts[v.ID] != 2 {
				return false
			}
			pending = pending[1:]
		case len(pending) == len(s.open):
		case isVar && inHead[v.ID] > 1 || hasSymbol && !d.Program.Similarity.Rigid(symbol):
			return false
		}
	}
	return true
}

// leadsByDefault reports whether a degree may move from the first goal of f to
// the front, to be joined to all of f by the default &.
func (d *Driver) leadsByDefault(f program.Formula) bool {
	a, ok := f.(*program.Apply)
	if !ok {
		return true
	}
	first := slices.IndexFunc(a.Args(), func(arg program.Formula) bool { return len(Terms(arg)) > 0 })
	others := slices.Delete(slices.Clone(a.Args()), first, first+1)
	graded := func(f program.Formula) bool { return d.Traits(f)&Graded != 0 }
	return IsTNorm(a) && (a.Connective() == d.Program.And || !slices.ContainsFunc(others, graded)) && d.leadsByDefault(a.Args()[first])
}

// splitsDegrees reports whether a match may give its degree in two parts.
func (d *Driver) splitsDegrees(e safety.Exposure) bool {
	p := d.Program
	if !p.And.Has(tnormLaws) {
		return false
	}
	if p.And.Has(degree.Idempotent) && p.Lattice.Total {
		return true
	}
	// Otherwise the whole may be cut off, or be bottom, where neither part is.
	return p.Similarity.Cut() == nil && (e == 0 || p.And.Has(degree.Positive) && !e.Has(safety.Counted))
}

// A separation lays a head over an atom without repeated variables.
type separation struct {
	// first holds what each variable of the head met first: nil if that was part
	// of a variable of the atom.
	first map[int]ast.Term
	// weakens says that two symbols met which may not be the same.
	weakens bool
}

func (s *separation) meet(atom, head ast.Term) bool {
	if isVar(atom) {
		return !slices.ContainsFunc(ast.Vars(head), func(v ast.Var) bool { return !s.meetVariable(v, nil) })
	}
	if v, ok := head.(ast.Var); ok {
		return s.meetVariable(v, atom)
	}
	left, _ := ast.SymbolOf(atom)
	right, _ := ast.SymbolOf(head)
	s.weakens = s.weakens || left != right
	return slices.EqualFunc(ast.Args(atom), ast.Args(head), s.meet)
}

func (s *separation) meetVariable(v ast.Var, met ast.Term) bool {
	first, seen := s.first[v.ID]
	switch {
	case !seen:
		s.first[v.ID] = met
		return true
	case first == nil:
		return met == nil
	}
	s.weakens = s.weakens || met != nil
	return ast.Ground(first)
}
