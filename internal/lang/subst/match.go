package subst

import "github.com/fuzzpe/fuzzpe/pkg/ast"

// A Matching maps the variables of a pattern, by ID, to terms.
type Matching map[int]ast.Term

// Match extends m so that it turns pattern into instance, and reports whether
// it could. The variables of instance are constants here, whatever their IDs.
func (m Matching) Match(pattern, instance ast.Term) bool {
	for {
		switch p := pattern.(type) {
		case ast.Var:
			if earlier, seen := m[p.ID]; seen {
				return ast.Equal(earlier, instance)
			}
			m[p.ID] = instance
			return true
		case *ast.Compound:
			args, ok := ast.Match(instance, p.Functor, len(p.Args))
			if !ok {
				return false
			}
			last := len(args) - 1
			for i, arg := range args[:last] {
				if !m.Match(p.Args[i], arg) {
					return false
				}
			}
			pattern, instance = p.Args[last], args[last]
		default:
			return ast.Equal(pattern, instance)
		}
	}
}

// Apply replaces, once, each variable of t that m maps.
func (m Matching) Apply(t ast.Term) ast.Term {
	return ast.Substitute(t, func(v ast.Var) ast.Term {
		if value, ok := m[v.ID]; ok {
			return value
		}
		return v
	})
}

// Subsumes reports whether specific is an instance of general.
func Subsumes(general, specific ast.Term) bool { return Matching{}.Match(general, specific) }

// Variant reports whether a and b differ only in the names of their variables.
func Variant(a, b ast.Term) bool { return Subsumes(a, b) && Subsumes(b, a) }
