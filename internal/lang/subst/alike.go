package subst

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// drift is the relative difference that two ways of computing one degree may
// show. It is wider than the tolerance of orders, since rounding errors add up
// along a derivation, and a Łukasiewicz sum can magnify them.
const drift = 1e-9

// Alike reports whether two answers are the same term but for rounding.
// Variables are compared by the names that [Present] gave them.
func Alike(a, b ast.Term) bool {
	for {
		switch x := a.(type) {
		case ast.Var:
			y, ok := b.(ast.Var)
			return ok && x.Name == y.Name
		case ast.Float:
			y, ok := b.(ast.Float)
			return ok && nearlyEqual(float64(x), float64(y))
		case *ast.Compound:
			args, ok := ast.Match(b, x.Functor, len(x.Args))
			last := len(x.Args) - 1
			for i := 0; ok && i < last; i++ {
				ok = Alike(x.Args[i], args[i])
			}
			if !ok {
				return false
			}
			a, b = x.Args[last], args[last]
		default:
			return ast.Equal(a, b)
		}
	}
}

// AlikeBindings is [Alike] for the bindings that [Present] gave two answers. It
// compares cyclic terms as the infinite trees that they stand for, as far as they
// are shown: X/f(X) is X/f(f(X)).
func AlikeBindings(a, b []ast.Binding) bool {
	sameName := func(x, y ast.Binding) bool { return x.Name == y.Name }
	if !slices.EqualFunc(a, b, sameName) {
		return false
	}
	if slices.EqualFunc(a, b, func(x, y ast.Binding) bool { return Alike(x.Value, y.Value) }) {
		return true
	}
	var pending [][2]ast.Term
	for i := range a {
		pending = append(pending, [2]ast.Term{a[i].Value, b[i].Value})
	}
	assumed := map[[2]ast.Term]bool{}
	// Two cuts may stand where the other answer has one, which shifts the later names.
	toB, toA := map[string]string{}, map[string]string{}
	for len(pending) > 0 {
		last := len(pending) - 1
		pair := [2]ast.Term{follow(pending[last][0], a), follow(pending[last][1], b)}
		pending = pending[:last]
		x, xIsVar := pair[0].(ast.Var)
		y, yIsVar := pair[1].(ast.Var)
		left, right := ast.Args(pair[0]), ast.Args(pair[1])
		switch {
		case x.ID < 0 && (y.ID < 0 || right != nil), y.ID < 0 && left != nil, assumed[pair]:
		case xIsVar && yIsVar && x.ID >= 0 && y.ID >= 0 && x.Name[0] == '_' && y.Name[0] == '_':
			if cmp.Or(toB[x.Name], y.Name) != y.Name || cmp.Or(toA[y.Name], x.Name) != x.Name {
				return false
			}
			toB[x.Name] = y.Name
			toA[y.Name] = x.Name
		case left == nil:
			if x.ID < 0 || y.ID < 0 || !Alike(pair[0], pair[1]) {
				return false
			}
		case len(left) != len(right) || pair[0].(*ast.Compound).Functor != pair[1].(*ast.Compound).Functor:
			return false
		default:
			assumed[pair] = true
			for i := range left {
				pending = append(pending, [2]ast.Term{left[i], right[i]})
			}
		}
	}
	return true
}

// follow replaces a variable that has a compound for its value, as one on a cycle has.
func follow(t ast.Term, bindings []ast.Binding) ast.Term {
	if v, isVar := t.(ast.Var); isVar {
		for _, b := range bindings {
			if b.Name == v.Name && ast.Args(b.Value) != nil {
				return b.Value
			}
		}
	}
	return t
}

func nearlyEqual(x, y float64) bool {
	return x == y || math.IsNaN(x) && math.IsNaN(y) || math.Abs(x-y) <= drift*min(math.Abs(x), math.Abs(y))
}
