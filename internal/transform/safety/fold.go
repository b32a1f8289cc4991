package safety

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Fold is interpretive unfolding. It applies each connective whose arguments
// are known and, as far as the laws allow, drops identities and gathers the
// degrees of nested uses of one connective. The goals keep their order, and the
// formula its value and its bound at each step of any derivation.
//
// Where e is [Measured] degrees become data, so it folds nothing that printing
// would round.
func Fold(p *program.Program, f program.Formula, e Exposure) program.Formula {
	a, ok := f.(*program.Apply)
	if !ok {
		return f
	}
	if bound := p.Bound(a); bound.Exact && (!e.Has(Counted|Measured) || printsExactly(p.Lattice, bound.Degree)) {
		return program.Const(bound.Degree)
	}
	parts := a.Args()
	regroup := regroups(a, e)
	if regroup {
		parts = operands(nil, a, a.Connective())
	}
	var args []program.Formula
	for _, part := range parts {
		if folded := Fold(p, part, e.Under(a)); regroup {
			args = operands(args, folded, a.Connective())
		} else {
			args = append(args, folded)
		}
	}
	if regroup {
		return nest(a, withoutIdentities(a, gather(a.Connective(), args)))
	}
	if kept := withoutIdentities(a, args); len(args) == 2 && len(kept) == 1 {
		return kept[0]
	}
	return a.With(args...)
}

func printsExactly(l *degree.Lattice, d degree.Degree) bool {
	return ast.Equal(l.Source(d), degree.Round(l.Term(d), degree.AnswerDigits))
}

// regroups reports whether the brackets between nested uses of a may move.
// They decide which goals a short circuit skips, and the last digit of a float.
func regroups(a *program.Apply, e Exposure) bool {
	c := a.Connective()
	return isChain(a) && c.Has(degree.Associative|degree.Monotone) &&
		!(a.ShortCircuits() && e.Under(a).Has(Visible)) && (!e.Has(Counted|Measured) || c.Has(degree.Idempotent))
}

// isChain reports whether a is a function of two arguments, or a fold of one.
func isChain(a *program.Apply) bool { return len(a.Args()) == 2 || a.Connective().Binary != nil }

// operands appends the arguments of the nested uses of c at the root of f.
func operands(list []program.Formula, f program.Formula, c *degree.Connective) []program.Formula {
	a, ok := f.(*program.Apply)
	if !ok || a.Connective() != c || !isChain(a) {
		return append(list, f)
	}
	for _, arg := range a.Args() {
		list = operands(list, arg, c)
	}
	return list
}

// gather joins neighbouring degrees or, if c commutes, all of them in the place of the first.
func gather(c *degree.Connective, args []program.Formula) []program.Formula {
	var gathered []program.Formula
	last := -1
	for _, arg := range args {
		d, isDegree := arg.(program.Const)
		if isDegree && last >= 0 && (last == len(gathered)-1 || c.Has(degree.Commutative)) {
			if joined, err := c.Apply2(degree.Degree(gathered[last].(program.Const)), degree.Degree(d)); err == nil {
				gathered[last] = program.Const(joined)
				continue
			}
		}
		if isDegree {
			last = len(gathered)
		}
		gathered = append(gathered, arg)
	}
	return gathered
}

// withoutIdentities returns the arguments that matter to a, and at least one.
func withoutIdentities(a *program.Apply, args []program.Formula) []program.Formula {
	c := a.Connective()
	kept := slices.DeleteFunc(slices.Clone(args), func(arg program.Formula) bool {
		return arg == program.Const(c.Lattice.Top) && c.Has(degree.TopIdentity|degree.Monotone) ||
			arg == program.Const(c.Lattice.Bottom) && c.Has(degree.BottomIdentity|degree.Monotone) && !a.ShortCircuits()
	})
	if len(kept) == 0 {
		return args[:1]
	}
	return kept
}

// nest joins args by the connective of a: from the right if it is an operator.
func nest(a *program.Apply, args []program.Formula) program.Formula {
	if len(args) > 2 && a.Spelling()[0] == '@' && a.Connective().Binary != nil {
		return a.With(args...)
	}
	nested := args[len(args)-1]
	for _, arg := range slices.Backward(args[:len(args)-1]) {
		nested = a.With(arg, nested)
	}
	return nested
}

// SameBounds reports whether after, which is before with some goals replaced by
// formulas, has the bound of before at each of its parts. If not, a derivation
// may be abandoned, or an & cut short, before the goals to the left have run.
func SameBounds(p *program.Program, before, after program.Formula) bool {
	was, is := p.Bound(before), p.Bound(after)
	if was.Degree != is.Degree || p.Flags.SimplificationSteps && was.Exact != is.Exact && p.Lattice.IsBottom(is.Degree) {
		return false
	}
	a, isApply := before.(*program.Apply)
	return !isApply || slices.EqualFunc(a.Args(), after.(*program.Apply).Args(), func(x, y program.Formula) bool { return SameBounds(p, x, y) })
}

// AllowsEarlierBounds reports whether it cannot show if [SameBounds] is false.
func (e Exposure) AllowsEarlierBounds(p *program.Program) bool {
	return !e.Has(Counted|Caught) && !(p.Flags.SimplificationSteps && e.Has(Visible))
}
