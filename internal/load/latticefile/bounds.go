package latticefile

import (
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A direction tells suprema from infima, which are found in the same way.
type direction int

const (
	upward direction = iota
	downward
)

// maxBlends bounds the degrees that are made from the parts of two others.
const maxBlends = 256

func (o *order) Sup(a, b degree.Degree) (degree.Degree, error) {
	return o.bound(upward, o.supremum, a, b)
}

func (o *order) Inf(a, b degree.Degree) (degree.Degree, error) {
	return o.bound(downward, o.infimum, a, b)
}

func (o *order) toward(way direction, a, b degree.Degree) bool {
	if way == downward {
		a, b = b, a
	}
	return o.Leq(a, b)
}

// bound asks the file, and derives the bound from the order if it gives none.
func (o *order) bound(way direction, stated *procedure, a, b degree.Degree) (degree.Degree, error) {
	if stated != nil {
		if d, err := stated.apply(a, b); err == nil {
			return d, nil
		}
	}
	switch {
	case o.toward(way, b, a):
		return a, nil
	case o.toward(way, a, b):
		return b, nil
	}
	r := o.bounds[way].recall([]degree.Degree{a, b})
	return r.degree, r.err
}

// derivation returns the procedure that bounds two incomparable degrees. Among
// finitely many degrees it searches. Otherwise it tries those that a and b
// suggest, and gives up unless the best is also better than all the samples.
func (o *order) derivation(way direction) *procedure {
	return &procedure{order: o, interpret: func(args []ast.Term) (degree.Degree, error) {
		a, _ := o.catalogue.encode(args[0]) // both are in the catalogue
		b, _ := o.catalogue.encode(args[1])
		beyond := func(degrees []degree.Degree) []degree.Degree {
			return slices.DeleteFunc(slices.Clone(degrees), func(d degree.Degree) bool { return !o.toward(way, a, d) || !o.toward(way, b, d) })
		}
		rivals := beyond(o.listed)
		candidates := rivals
		if !o.finite {
			candidates = beyond(o.suggestions(a, b))
			rivals = append(rivals, candidates...)
		}
		for _, best := range candidates {
			if !slices.ContainsFunc(rivals, func(d degree.Degree) bool { return !o.toward(way, best, d) }) {
				return best, nil
			}
		}
		kind, predicate := "least upper", "supremum/3"
		if way == downward {
			kind, predicate = "greatest lower", "infimum/3"
		}
		return degree.Degree{}, fmt.Errorf("leq/2 shows no %s bound of %s and %s; define %s in the lattice file",
			kind, o.show(args[0]), o.show(args[1]), predicate)
	}}
}

// suggestions returns the degrees that could be a bound of a and b.
func (o *order) suggestions(a, b degree.Degree) []degree.Degree {
	var degrees []degree.Degree
	for _, blend := range blends(o.Term(a), o.Term(b)) {
		if d, ok := o.Member(blend); ok {
			degrees = append(degrees, d)
		}
	}
	for _, op := range o.operations {
		if op.symbol.Arity != 2 {
			continue
		}
		if d, err := op.apply(a, b); err == nil {
			degrees = append(degrees, d)
		}
	}
	return distinct(degrees, []degree.Degree{o.top, o.bottom})
}

// blends returns terms that take each part from a or from b, as the bounds of a
// product do, and for two lists also their union and their intersection.
func blends(a, b ast.Term) []ast.Term {
	if ast.Equal(a, b) {
		return []ast.Term{a}
	}
	found := append([]ast.Term{a, b}, setBlends(a, b)...)
	symbol, _ := ast.SymbolOf(a)
	others, same := ast.Match(b, symbol.Name, symbol.Arity)
	if !same {
		return found
	}
	tuples := [][]ast.Term{nil}
	for i, arg := range ast.Args(a) {
		var longer [][]ast.Term
		for _, part := range blends(arg, others[i]) {
			for _, tuple := range tuples[:min(len(tuples), maxBlends-len(longer))] {
				longer = append(longer, append(slices.Clip(tuple), part))
			}
		}
		tuples = longer
	}
	for _, tuple := range tuples {
		if blend := ast.New(symbol.Name, tuple...); !ast.Equal(blend, a) && !ast.Equal(blend, b) {
			found = append(found, blend)
		}
	}
	return found
}

func setBlends(a, b ast.Term) []ast.Term {
	left, leftEnd := ast.Items(a)
	right, rightEnd := ast.Items(b)
	if leftEnd != ast.Nil || rightEnd != ast.Nil || len(left)+len(right) > maxBlends {
		return nil
	}
	var store subst.Store
	compare := func(x, y ast.Term) int { return builtin.Compare(store.ForBuiltins(), x, y) }
	union := slices.CompactFunc(slices.SortedFunc(slices.Values(slices.Concat(left, right)), compare), ast.Equal)
	common := slices.DeleteFunc(left, func(x ast.Term) bool {
		return !slices.ContainsFunc(right, func(y ast.Term) bool { return ast.Equal(x, y) })
	})
	return []ast.Term{ast.List(union, ast.Nil), ast.List(common, ast.Nil)}
}
