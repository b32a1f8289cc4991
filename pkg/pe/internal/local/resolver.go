package local

import (
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A resolver applies a store to terms. Unlike [subst.Store.Resolve] it shares
// what does not change, so static data is never copied.
type resolver struct {
	store *subst.Store
	// values holds nil for a variable whose value is being built.
	values map[int]ast.Term
	cyclic bool
	// names holds new names for unbound variables.
	names map[int]string
}

func (r *resolver) resolve(t ast.Term) ast.Term { return ast.Substitute(t, r.value) }

func (r *resolver) value(v ast.Var) ast.Term {
	bound := r.store.Lookup(v)
	if bound == nil {
		if name, renamed := r.names[v.ID]; renamed {
			v.Name = name
		}
		return v
	}
	if _, isCompound := bound.(*ast.Compound); !isCompound {
		return r.resolve(bound)
	}
	value, seen := r.values[v.ID]
	if seen && value == nil {
		r.cyclic = true
		return v
	}
	if !seen {
		if r.values == nil {
			r.values = map[int]ast.Term{}
		}
		r.values[v.ID] = nil
		value = r.resolve(bound)
		r.values[v.ID] = value
	}
	return value
}

// formula resolves the goals of f.
func (r *resolver) formula(f program.Formula) program.Formula { return program.MapTerms(f, r.resolve) }

// betterNames returns the names that the rule of m has for variables that have
// none so far, or just a letter. The rule's own variables start at offset.
func betterNames(m move, offset int) (names map[int]string) {
	if m.rule == nil || m.rule.Vars == 0 {
		return nil
	}
	worth := func(name string) int { return min(len(strings.Trim(name, "_0123456789")), 2) }
	for t := range ast.Subterms(m.rule.Head) {
		own, isVar := t.(ast.Var)
		if !isVar {
			continue
		}
		if v, ok := m.store.Deref(ast.Var{ID: own.ID + offset, Name: own.Name}).(ast.Var); ok && worth(own.Name) > worth(v.Name) {
			if names == nil {
				names = map[int]string{}
			}
			names[v.ID] = own.Name
		}
	}
	return names
}
