package intern

import (
	"cmp"
	"slices"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Export returns a live or a stored term as a syntax tree, with shared parts still
// shared. A variable is nameless, and has the number of its cell or slot as its ID.
func (s *Space) Export(t Term) ast.Term {
	var live map[Term]ast.Term
	return s.exporter.build(t, func(t Term) (ast.Term, []Term) {
		t = s.Deref(t)
		if leaf := s.leaf(t); leaf != nil {
			return leaf, nil
		}
		if known := cmp.Or(s.exported[t], live[t]); known != nil {
			return known, nil
		}
		_, args := s.Parts(t)
		return nil, args
	}, func(t Term, args []ast.Term) ast.Term {
		t = s.Deref(t)
		built := ast.New(s.Symbol(t).Name, slices.Clone(args)...)
		if t.tag() != structure {
			s.exported[t] = built
		} else if live == nil {
			live = map[Term]ast.Term{t: built}
		} else {
			live[t] = built
		}
		return built
	})
}

// abridgedSize is how many compounds of a term are worth showing to a person.
const abridgedSize = 200

// Abridge is [Space.Export] with "..." for the parts of a term that come too late.
func (s *Space) Abridge(t Term) ast.Term {
	room := abridgedSize
	return s.exporter.build(t, func(t Term) (ast.Term, []Term) {
		t = s.Deref(t)
		if leaf := s.leaf(t); leaf != nil {
			return leaf, nil
		}
		room--
		if room < 0 {
			return ast.Atom("..."), nil
		}
		_, args := s.Parts(t)
		return nil, args
	}, func(t Term, args []ast.Term) ast.Term {
		return ast.New(s.Symbol(s.Deref(t)).Name, slices.Clone(args)...)
	})
}

// leaf exports a dereferenced term, or returns nil if it is a compound.
func (s *Space) leaf(t Term) ast.Term {
	if t.tag() == slot || t.tag() == variable {
		return ast.Var{ID: t.Index(), Name: "_"}
	}
	return s.Constant(t)
}
