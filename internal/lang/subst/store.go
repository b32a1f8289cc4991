// Package subst binds variables in syntax trees, for the reference evaluator
// and the transformations.
//
// A [Store] is a persistent substitution together with a supply of fresh
// variables. Copying one takes a snapshot, so backtracking is an assignment.
// A binding may mention bound variables, which is how cyclic terms exist.
package subst

import (
	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Store's zero value binds nothing.
type Store struct {
	// Next is the ID of the next fresh variable. IDs in use are below it.
	Next int
	// OccursCheck makes unification fail rather than build a cyclic term.
	OccursCheck bool
	// Effort, if not nil, is shared by all copies and counts down the terms read.
	// It bounds a search whose single steps may walk ever larger terms.
	Effort *int
	// Meter, if not nil, is charged for the terms that are read and made.
	Meter *budget.Meter

	bindings *trie
}

// A trie maps an ID to a term by its base-4 digits, lowest first.
type trie struct {
	term     ast.Term
	children [4]*trie
}

func (t *trie) with(id int, term ast.Term) *trie {
	var changed trie
	if t != nil {
		changed = *t
	}
	if id == 0 {
		changed.term = term
	} else {
		changed.children[id%4] = changed.children[id%4].with(id/4, term)
	}
	return &changed
}

// termBytes is about what one argument, variable or binding takes.
const termBytes = 64

// spend comes before a term with so many arguments is read or made.
func (s *Store) spend(arguments int) {
	if s.Effort != nil {
		*s.Effort--
	}
	s.Meter.MustCharge(int64(1+arguments) * termBytes)
}

// Lookup returns what v is bound to, or nil.
func (s *Store) Lookup(v ast.Var) ast.Term {
	s.spend(0)
	for t, id := s.bindings, v.ID; t != nil; t, id = t.children[id%4], id/4 {
		if id == 0 {
			return t.term
		}
	}
	return nil
}

// Bind binds the unbound variable v.
func (s *Store) Bind(v ast.Var, t ast.Term) { s.bindings = s.bindings.with(v.ID, t) }

// Deref follows bindings until t is not a bound variable.
func (s *Store) Deref(t ast.Term) ast.Term {
	s.spend(0)
	for {
		v, ok := t.(ast.Var)
		if !ok {
			return t
		}
		bound := s.Lookup(v)
		if bound == nil {
			return t
		}
		t = bound
	}
}

// Fresh returns a new variable with a name for printing.
func (s *Store) Fresh(name string) ast.Var {
	s.Next++
	return ast.Var{ID: s.Next - 1, Name: name}
}

// Shift returns t with offset added to the ID of each variable.
func Shift(t ast.Term, offset int) ast.Term {
	return ast.Substitute(t, func(v ast.Var) ast.Term { return ast.Var{ID: v.ID + offset, Name: v.Name} })
}

// Renaming returns a function that gives the variables of terms fresh IDs from
// s, the same ones on every call. It does not follow bindings.
func (s *Store) Renaming() func(ast.Term) ast.Term {
	rename := s.freshFor()
	return func(t ast.Term) ast.Term { return ast.Substitute(t, rename) }
}

func (s *Store) freshFor() func(ast.Var) ast.Term {
	renamed := map[int]ast.Term{}
	return func(v ast.Var) ast.Term {
		if renamed[v.ID] == nil {
			renamed[v.ID] = s.Fresh(v.Name)
		}
		return renamed[v.ID]
	}
}

// Width returns one more than the greatest variable ID in the terms.
func Width(terms ...ast.Term) int {
	width := 0
	for _, t := range terms {
		for sub := range ast.Subterms(t) {
			if v, ok := sub.(ast.Var); ok {
				width = max(width, v.ID+1)
			}
		}
	}
	return width
}
