package subst

import (
	"strings"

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
	return resolved, r.cuts == nil
}

// Export is [Store.Resolve] for a term that is only to be shown.
func (s *Store) Export(t ast.Term) ast.Term {
	resolved, _ := s.Resolve(t)
	return resolved
}

// smallTerm is how many compounds a walk enters before it looks out for shared
// ones, which few walks need to.
const smallTerm = 1024

// A resolver keeps shared subterms shared, so its work is in proportion to the
// memory that a term takes, not to its size as a tree.
type resolver struct {
	store *Store
	// rename, if not nil, replaces each variable that is left.
	rename func(ast.Var) ast.Term
	// values holds nil for a variable whose value is being built.
	values map[int]ast.Term
	// copies holds the compounds that are done, once entered has passed smallTerm.
	copies  map[*ast.Compound]ast.Term
	entered int
	// cuts are the variables at which cycles were cut.
	cuts []ast.Var
}

// resolve loops on the last argument, so a long list costs no stack.
func (r *resolver) resolve(t ast.Term) (root ast.Term) {
	type opened struct {
		term ast.Term
		hole *ast.Term
	}
	var open []opened
	for hole := &root; *hole == nil; {
		switch x := t.(type) {
		case ast.Var:
			binding, value := r.enter(x)
			if value == nil {
				open = append(open, opened{t, hole})
			}
			*hole = value
			t = binding
		case *ast.Compound:
			*hole = r.copies[x]
			if *hole != nil {
				break
			}
			r.entered++
			if r.entered > smallTerm {
				open = append(open, opened{t, hole})
			}
			hole = r.copyButLast(x, hole)
			t = x.Args[len(x.Args)-1]
		default:
			*hole = t
		}
	}
	for _, o := range open {
		r.remember(o.term, *o.hole)
	}
	return root
}

// copyButLast fills hole with a copy of c, and returns the hole of its last argument.
func (r *resolver) copyButLast(c *ast.Compound, hole *ast.Term) *ast.Term {
	r.store.spend(len(c.Args))
	args := make([]ast.Term, len(c.Args))
	last := len(args) - 1
	for i, arg := range c.Args[:last] {
		args[i] = r.resolve(arg)
	}
	*hole = &ast.Compound{Functor: c.Functor, Args: args}
	return &args[last]
}

func (r *resolver) remember(t, value ast.Term) {
	if v, isVar := t.(ast.Var); isVar {
		r.values[v.ID] = value
		return
	}
	if r.copies == nil {
		r.copies = map[*ast.Compound]ast.Term{}
	}
	r.copies[t.(*ast.Compound)] = value
}

// enter returns either the binding of v, still to be resolved, or its value.
func (r *resolver) enter(v ast.Var) (binding, value ast.Term) {
	binding = r.store.Lookup(v)
	if binding == nil {
		return nil, r.leave(v)
	}
	if value, seen := r.values[v.ID]; seen {
		if value == nil {
			r.cuts = append(r.cuts, v)
			value = r.leave(v)
		}
		return nil, value
	}
	if r.values == nil {
		r.values = map[int]ast.Term{}
	}
	r.values[v.ID] = nil
	return binding, nil
}

func (r *resolver) leave(v ast.Var) ast.Term {
	if r.rename == nil {
		return v
	}
	return r.rename(v)
}

// Unbound returns the unbound variables of t, in order.
func (s *Store) Unbound(t ast.Term) (vars []ast.Var) {
	seen := map[int]bool{}
	r := resolver{store: s, rename: func(v ast.Var) ast.Term {
		if !seen[v.ID] && s.Lookup(v) == nil {
			seen[v.ID] = true
			vars = append(vars, v)
		}
		return v
	}}
	r.resolve(t)
	return vars
}

// Occurs reports whether the unbound variable v occurs in t.
func (s *Store) Occurs(v ast.Var, t ast.Term) bool {
	var seen map[*ast.Compound]bool
	entered := 0
	for open := []ast.Term{t}; len(open) > 0; {
		t = s.Deref(open[len(open)-1])
		open = open[:len(open)-1]
		if other, isVar := t.(ast.Var); isVar && other.ID == v.ID {
			return true
		}
		c, isCompound := t.(*ast.Compound)
		if !isCompound || seen[c] {
			continue
		}
		entered++
		if entered == smallTerm {
			seen = map[*ast.Compound]bool{}
		}
		if seen != nil {
			seen[c] = true
		}
		open = append(open, c.Args...)
	}
	return false
}

// CopyFrom returns the value that t has in other, with fresh variables of s.
func (s *Store) CopyFrom(other *Store, t ast.Term) ast.Term {
	source := *other
	source.Meter = s.Meter
	r := resolver{store: &source, rename: s.freshFor()}
	copied := r.resolve(t)
	// Tie each cycle again, where it was cut.
	for _, v := range r.cuts {
		s.Bind(r.rename(v).(ast.Var), r.values[v.ID])
	}
	return copied
}

// Values returns the values of a goal's variables for [Present]. A cycle through
// the value of one of them is cut at that variable, so that it shows by name.
func (s *Store) Values(goal []ast.Var) []ast.Term {
	s = new(*s)
	name := func(v ast.Var) ast.Term {
		if s.Lookup(v) == nil {
			return v
		}
		for _, holder := range goal {
			if !strings.HasPrefix(holder.Name, "_") && s.Deref(holder) == s.Deref(v) {
				return holder
			}
		}
		return Cut(v.ID)
	}
	values := make([]ast.Term, len(goal))
	for i, v := range goal {
		r := resolver{store: s}
		values[i] = r.resolve(v)
		if r.cuts == nil {
			continue
		}
		// Lead the cycle through v itself, so that it is not shown unrolled.
		root := s.Deref(v)
		for _, cut := range r.cuts {
			if s.Deref(cut) == root {
				s.Bind(cut, v)
				s.Bind(v, root)
			}
		}
		values[i] = (&resolver{store: s, rename: name}).resolve(v)
	}
	return values
}
