package safety

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// maxBinding is the most symbols of a binding that [Steady] looks through.
const maxBinding = 2000

// Steady reports whether a head matches all instances of atom as it matches atom:
// to the same degree, and asking only for plain unification of the open variables.
// The variables of store are taken, and those of head are still to be renamed.
func Steady(p *program.Program, atom, head ast.Term, store subst.Store, open []ast.Var) bool {
	m := steadyMatch{program: p, store: store, open: slices.Clone(open)}
	m.match(atom, subst.Shift(head, store.Next))
	return !m.unsteady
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
	case bIsVar && (!aIsVar || !Among(m.open, y)):
		return m.bind(y, a)
	case aIsVar:
		return m.bind(x, b)
	}
	if left, right := ast.Args(a), ast.Args(b); left == nil || right == nil {
		return !Clash(m.program, a, b)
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
	if Among(m.open, v) && !m.unsteady {
		value := m.store.Export(t)
		_, fits := Size(maxBinding, value)
		m.unsteady = !fits || Mentions(value, m.open) || !Crisp(m.program, Pattern{value})
		if !m.unsteady {
			m.open = append(m.open, ast.Vars(value)...)
		}
	}
	m.store.Bind(v, t)
	return !m.unsteady
}

// Separable reports whether the weak unification of a [Linear] atom with a head
// falls into two parts that do not bear on each other: the symbols of the atom,
// which can be matched now, and its variables, which a new head can match later
// just as the old one would.
func Separable(p *program.Program, atom, head ast.Term, e Exposure) bool {
	s := separation{first: map[int]ast.Term{}}
	return s.meet(atom, head) && (!s.weakens || splitsDegree(p, e))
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
	if IsVar(atom) {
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
