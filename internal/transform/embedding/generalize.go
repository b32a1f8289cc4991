package embedding

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Generalize returns the most specific term of which a and b are both instances.
// Its variables are numbered from 0, and named after those of a or b.
func Generalize(a, b ast.Term) ast.Term {
	var g generalizer
	return g.common(a, b)
}

// A generalizer holds, for each new variable, the two terms that it stands for.
type generalizer struct{ differences []difference }

type difference struct {
	a, b ast.Term
	name string
}

func (g *generalizer) common(a, b ast.Term) ast.Term {
	left, isCompound := a.(*ast.Compound)
	if !isCompound {
		if _, isVar := a.(ast.Var); !isVar && ast.Equal(a, b) {
			return a
		}
		return g.variable(a, b)
	}
	right, sameRoot := ast.Match(b, left.Functor, len(left.Args))
	if !sameRoot {
		return g.variable(a, b)
	}
	args := make([]ast.Term, len(right))
	for i := range args {
		args[i] = g.common(left.Args[i], right[i])
	}
	if slices.Equal(args, left.Args) {
		return a
	}
	return ast.New(left.Functor, args...)
}

func (g *generalizer) variable(a, b ast.Term) ast.Var {
	id := slices.IndexFunc(g.differences, func(d difference) bool { return ast.Equal(d.a, a) && ast.Equal(d.b, b) })
	if id < 0 {
		id = len(g.differences)
		g.differences = append(g.differences, difference{a, b, nameOf(a, b)})
	}
	return ast.Var{ID: id, Name: g.differences[id].name}
}

func nameOf(terms ...ast.Term) string {
	for _, t := range terms {
		if v, isVar := t.(ast.Var); isVar && v.Name != "_" {
			return v.Name
		}
	}
	return "_"
}
