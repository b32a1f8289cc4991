package subst

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Resolve returns t with all bindings applied. If that term is cyclic, finite
// is false, and each cycle is cut by leaving a bound variable in place.
func (s *Store) Resolve(t ast.Term) (resolved ast.Term, finite bool) {
	if s.bindings == nil {
		return t, true
	}
	r := resolver{store: s}
	resolved = r.resolve(t)
	return resolved, !r.cyclic
}

// Export is [Store.Resolve] for a term that is only to be shown.
func (s *Store) Export(t ast.Term) ast.Term {
	resolved, _ := s.Resolve(t)
	return resolved
}

type resolver struct {
	store *Store
	// values keeps shared subterms shared. It holds nil for a variable whose
	// value is being built.
	values map[int]ast.Term
	cyclic bool
}

// resolve loops on the last argument, so a long list costs no stack.
func (r *resolver) resolve(t ast.Term) (root ast.Term) {
	type opened struct {
		id   int
		hole *ast.Term
	}
	var entered []opened
	for hole := &root; *hole == nil; {
		switch x := t.(type) {
		case ast.Var:
			t, *hole = r.enter(x)
			if *hole == nil {
				entered = append(entered, opened{x.ID, hole})
			}
		case *ast.Compound:
			r.store.spend()
			args := make([]ast.Term, len(x.Args))
			last := len(x.Args) - 1
			for i, arg := range x.Args[:last] {
				args[i] = r.resolve(arg)
			}
			*hole = &ast.Compound{Functor: x.Functor, Args: args}
			t, hole = x.Args[last], &args[last]
		default:
			*hole = t
		}
	}
	for _, v := range entered {
		r.values[v.id] = *v.hole
	}
	return root
}

// enter returns either the binding of v, still to be resolved, or its value.
func (r *resolver) enter(v ast.Var) (binding, value ast.Term) {
	binding = r.store.Lookup(v)
	if binding == nil {
		return nil, v
	}
	if value, seen := r.values[v.ID]; seen {
		if value == nil {
			r.cyclic, value = true, v
		}
		return nil, value
	}
	if r.values == nil {
		r.values = map[int]ast.Term{}
	}
	r.values[v.ID] = nil
	return binding, nil
}

// Occurs reports whether the unbound variable v occurs in t.
func (s *Store) Occurs(v ast.Var, t ast.Term) bool {
	var seen map[int]bool
	for open := []ast.Term{t}; len(open) > 0; {
		t, open = open[len(open)-1], open[:len(open)-1]
		other, isVar := t.(ast.Var)
		switch {
		case !isVar:
			open = append(open, ast.Args(t)...)
		case other.ID == v.ID:
			return true
		case !seen[other.ID]:
			if bound := s.Lookup(other); bound != nil {
				if seen == nil {
					seen = map[int]bool{}
				}
				seen[other.ID] = true
				open = append(open, bound)
			}
		}
	}
	return false
}

// CopyFrom returns the value that t has in other, with fresh variables of s.
func (s *Store) CopyFrom(other *Store, t ast.Term) ast.Term {
	rename := s.Renaming()
	value, finite := other.Resolve(t)
	copied := rename(value)
	if finite {
		return copied
	}
	// Tie each cycle again, where Resolve cut it.
	tied := map[int]bool{}
	for open := ast.Vars(value); len(open) > 0; open = open[1:] {
		if v := open[0]; !tied[v.ID] && other.Lookup(v) != nil {
			tied[v.ID], value = true, other.Export(v)
			s.Bind(rename(v).(ast.Var), rename(value))
			open = append(open, ast.Vars(value)...)
		}
	}
	return copied
}

// Values returns the values of a goal's variables for [Present]. A cycle through
// the value of one of them is cut at that variable, so that it shows by name.
func (s *Store) Values(goal []ast.Var) []ast.Term {
	s = new(*s)
	alias := func(cut ast.Var) ast.Term {
		if i := slices.IndexFunc(goal, func(v ast.Var) bool { return s.Deref(v) == s.Deref(cut) }); i >= 0 {
			return goal[i]
		}
		return cut
	}
	values := make([]ast.Term, len(goal))
	for i, v := range goal {
		var finite bool
		values[i], finite = s.Resolve(v)
		if finite {
			continue
		}
		// Lead the cycle through v itself, so that it is not shown unrolled.
		root := s.Deref(v)
		for _, cut := range ast.Vars(values[i]) {
			if s.Deref(cut) == root {
				s.Bind(cut, v)
				s.Bind(v, root)
			}
		}
		values[i] = ast.Substitute(s.Export(v), alias)
	}
	return values
}
