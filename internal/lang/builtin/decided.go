package builtin

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

func bound(t ast.Term) bool {
	_, isVar := t.(ast.Var)
	return !isVar
}

func always([]ast.Term) bool { return true }

func firstBound(args []ast.Term) bool { return bound(args[0]) }

func bothBound(args []ast.Term) bool { return bound(args[0]) && bound(args[1]) }

func eitherBound(args []ast.Term) bool { return bound(args[0]) || bound(args[1]) }

func firstGround(args []ast.Term) bool { return ast.Ground(args[0]) }

func secondGround(args []ast.Term) bool { return ast.Ground(args[1]) }

func bothGround(args []ast.Term) bool { return firstGround(args) && secondGround(args) }

func identicalOrApart(args []ast.Term) bool {
	return ast.Equal(args[0], args[1]) || apart(args[0], args[1])
}

func noCyclePossible(args []ast.Term) bool {
	return firstGround(args) || secondGround(args) || identicalOrApart(args)
}

func functorKnown(args []ast.Term) bool { return bound(args[0]) || bothBound(args[1:]) }

func shapeKnown(args []ast.Term) bool {
	items, tail := ast.Items(args[1])
	return bound(args[0]) || tail == ast.Nil && len(items) > 0 && bound(items[0])
}

// partsKnown does not let an atom be split ahead of time if a part could spell
// a number: an instance may give the number where the split gives an atom.
func partsKnown(args []ast.Term) bool { return bothBound(args) || hasNoNumeral(args[2]) }

func subAtomKnown(args []ast.Term) bool {
	return bound(args[0]) && bound(args[4]) || hasNoNumeral(args[0])
}

func hasNoNumeral(t ast.Term) bool {
	atom, isAtom := t.(ast.Atom)
	return isAtom && !strings.ContainsAny(string(atom), "0123456789")
}

func groundUpTo(count int) func([]ast.Term) bool {
	return func(args []ast.Term) bool { return ast.Ground(ast.New("inputs", args[:count]...)) }
}

func spineKnown(args []ast.Term) bool {
	_, tail := ast.Items(args[0])
	return bound(tail)
}

func lengthKnown(args []ast.Term) bool { return spineKnown(args) || bound(args[1]) }

func keysKnown(args []ast.Term) bool {
	pairs, tail := ast.Items(args[0])
	return bound(tail) && !slices.ContainsFunc(pairs, func(pair ast.Term) bool {
		sides, isPair := ast.Match(pair, pairFunctor, 2)
		return !isPair || !ast.Ground(sides[0])
	})
}

func lastTwoInOrder(args []ast.Term) bool { return orderFixed(args[1:]) }

func sameRoot(a, b ast.Term) bool {
	if c, ok := a.(*ast.Compound); ok {
		_, same := ast.Match(b, c.Functor, len(c.Args))
		return same
	}
	return ast.Equal(a, b)
}

func pushArgs(pending [][2]ast.Term, a, b ast.Term) [][2]ast.Term {
	left, right := ast.Args(a), ast.Args(b)
	for i := len(left) - 1; i >= 0; i-- {
		pending = append(pending, [2]ast.Term{left[i], right[i]})
	}
	return pending
}

// orderFixed reports whether the first difference between two terms, if any,
// involves no variable.
func orderFixed(args []ast.Term) bool {
	for pending := [][2]ast.Term{{args[0], args[1]}}; len(pending) > 0; {
		a, b := pending[len(pending)-1][0], pending[len(pending)-1][1]
		if !sameRoot(a, b) {
			return bound(a) && bound(b)
		}
		pending = pushArgs(pending[:len(pending)-1], a, b)
	}
	return true
}

// apart reports whether two terms have no common instance, not even a cyclic one.
func apart(a, b ast.Term) bool {
	values := map[int]ast.Term{}
	deref := func(t ast.Term) ast.Term {
		for {
			v, ok := t.(ast.Var)
			if !ok || values[v.ID] == nil {
				return t
			}
			t = values[v.ID]
		}
	}
	var met visited[[2]ast.Term]
	for pending := [][2]ast.Term{{a, b}}; len(pending) > 0; {
		a := deref(pending[len(pending)-1][0])
		b := deref(pending[len(pending)-1][1])
		pending = pending[:len(pending)-1]
		switch {
		case sameRoot(a, b):
			if len(ast.Args(a)) > 0 && met.first([2]ast.Term{a, b}) {
				pending = pushArgs(pending, a, b)
			}
		case !bound(a):
			values[a.(ast.Var).ID] = b
		case !bound(b):
			values[b.(ast.Var).ID] = a
		default:
			return true
		}
	}
	return false
}
