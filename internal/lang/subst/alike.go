package subst

import (
	"math"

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

func nearlyEqual(x, y float64) bool {
	return x == y || math.IsNaN(x) && math.IsNaN(y) || math.Abs(x-y) <= drift*min(math.Abs(x), math.Abs(y))
}
