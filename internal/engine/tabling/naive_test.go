package tabling_test

import (
	"maps"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// naive is the least model by its definition: every ground instance of every
// rule, over and over, a stratum at a time.
type naive struct {
	*program.Program
	constants []ast.Term
	degrees   map[string]degree.Degree
	atoms     []ast.Term
}

// maxRounds leaves out the programs whose limits come too slowly for this method.
const maxRounds = 150

func naiveModel(p *program.Program, strata [][]string, constants []ast.Term) (m *naive, converged bool) {
	m = &naive{Program: p, constants: constants, degrees: map[string]degree.Degree{}}
	for _, names := range strata {
		var atoms []ast.Term
		for _, pred := range p.Predicates {
			if slices.Contains(names, pred.Symbol.Name) {
				general := ast.New(pred.Symbol.Name, []ast.Term{ast.Var{ID: 0}, ast.Var{ID: 1}}[:pred.Symbol.Arity]...)
				for _, instance := range m.instances(nil, ast.Vars(general)) {
					atoms = append(atoms, instance.Apply(general))
				}
			}
		}
		for round := 0; m.round(atoms); round++ {
			if round == maxRounds {
				return m, false
			}
		}
		m.atoms = append(m.atoms, atoms...)
	}
	return m, true
}

// instances extends a substitution to vars in every way.
func (m *naive) instances(given subst.Matching, vars []ast.Var) []subst.Matching {
	all := []subst.Matching{given}
	for _, v := range vars {
		if given[v.ID] != nil {
			continue
		}
		var longer []subst.Matching
		for _, shorter := range all {
			for _, constant := range m.constants {
				extended := subst.Matching{v.ID: constant}
				maps.Copy(extended, shorter)
				longer = append(longer, extended)
			}
		}
		all = longer
	}
	return all
}

func (m *naive) degree(atom ast.Term) degree.Degree {
	if d, known := m.degrees[ast.Format(atom)]; known {
		return d
	}
	return m.Lattice.Bottom
}

func (m *naive) round(atoms []ast.Term) (changed bool) {
	for _, atom := range atoms {
		degree := m.degree(atom)
		for _, rule := range m.Rules {
			var store subst.Store
			r, matches := store.WeakUnify(atom, rule.Head, m.Similarity, m.Lattice.Top)
			if !matches {
				continue
			}
			head := subst.Matching{}
			for _, v := range ast.Vars(rule.Head) {
				head[v.ID] = store.Export(v)
			}
			degree = must(m.Lattice.Sup(degree, m.greatest(m.Weaken(r, rule.Body), head)))
		}
		if !m.Lattice.Equal(degree, m.degree(atom)) {
			m.degrees[ast.Format(atom)], changed = degree, true
		}
	}
	return changed
}

// greatest returns the supremum of f over the instances of its positive variables.
func (m *naive) greatest(f program.Formula, given subst.Matching) degree.Degree {
	degree := m.Lattice.Bottom
	for _, instance := range m.instances(given, ast.Vars(m.positive(f)...)) {
		degree = must(m.Lattice.Sup(degree, m.value(f, instance)))
	}
	return degree
}

// positive returns the goals of f that are not under a negation.
func (m *naive) positive(f program.Formula) (goals []ast.Term) {
	for g := range program.Goals(f) {
		symbol, _ := ast.SymbolOf(g.Term)
		inner := must(m.Inner(g))
		switch {
		case symbol.Name == `\+` || symbol.Name == `\=`:
		case inner == nil:
			goals = append(goals, g.Term)
		default:
			for _, part := range inner {
				goals = append(goals, m.positive(part)...)
			}
		}
	}
	return goals
}

func (m *naive) value(f program.Formula, instance subst.Matching) degree.Degree {
	switch f := f.(type) {
	case *program.Apply:
		var args []degree.Degree
		for _, arg := range f.Args() {
			args = append(args, m.value(arg, instance))
		}
		return must(f.Connective().Apply(args))
	case *program.Goal:
		return m.goalValue(f, instance)
	}
	return degree.Degree(f.(program.Const))
}

func (m *naive) goalValue(g *program.Goal, instance subst.Matching) degree.Degree {
	atom := instance.Apply(g.Term)
	inner := must(m.Inner(g))
	symbol, _ := ast.SymbolOf(atom)
	var store subst.Store
	holds := false
	switch entry, isBuiltin := builtin.Find[ast.Term](symbol); {
	case !isBuiltin:
		return m.degree(atom)
	case entry.Control == builtin.Or:
		return must(m.Lattice.Sup(m.value(inner[0], instance), m.value(inner[1], instance)))
	case entry.Control == builtin.Not:
		holds = m.Lattice.IsBottom(m.greatest(inner[0], instance))
	case entry.Control == builtin.Similar:
		if r, ok := store.WeakUnify(ast.Args(atom)[0], ast.Args(atom)[1], m.Equations, m.Lattice.Top); ok {
			return r
		}
	case inner != nil:
		return m.value(inner[0], instance)
	default:
		holds = must(entry.Run(store.ForBuiltins(), ast.Args(atom)))
	}
	if holds {
		return m.Lattice.Top
	}
	return m.Lattice.Bottom
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
