package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// verdict decides a test by the tests that came before it, or by the variables
// that are known to be unbound.
func verdict(c call) (holds, known bool) {
	symbol := symbolOf(c.Term)
	args := ast.Args(c.Term)
	for _, earlier := range c.known {
		holds, known = implied(earlier, c.Term)
		if known {
			return holds, true
		}
	}
	if accepted, isTypeTest := builtin.TypeTest(symbol); isTypeTest {
		possible := kindsOf(args[0], c.known)
		return possible&accepted != 0, possible&accepted == 0 || possible&^accepted == 0
	}
	switch {
	case symbol.Arity != 2:
	case symbol.Name == "==" || symbol.Name == `\==`:
		return symbol.Name != "==", c.distinct(args[0], args[1])
	case symbol.Name == `\=`:
		after := c.store
		if after.Unify(args[0], args[1]) && !after.OccursCheck {
			pattern, finite := safety.PatternOf(c.open, &after)
			return false, finite && pattern.General()
		}
	}
	return false, false
}

// distinct reports whether, at some position, an unbound variable meets another term.
func (c call) distinct(a, b ast.Term) bool {
	unbound := func(t ast.Term) bool { return safety.IsVar(t) && !safety.Among(c.open, t.(ast.Var)) }
	if unbound(a) || unbound(b) {
		return !ast.Equal(a, b)
	}
	left, right := ast.Args(a), ast.Args(b)
	for i := range min(len(left), len(right)) {
		if c.distinct(left[i], right[i]) {
			return true
		}
	}
	return false
}

// implied says what a test that held tells of another on the same operands.
func implied(earlier, test ast.Term) (holds, known bool) {
	before := symbolOf(earlier)
	now := symbolOf(test)
	if before.Arity != 2 || now.Arity != 2 {
		return true, ast.Equal(earlier, test)
	}
	x, y := ast.Args(earlier), ast.Args(test)
	same := ast.Equal(x[0], y[0]) && ast.Equal(x[1], y[1])
	if !same && !(ast.Equal(x[0], y[1]) && ast.Equal(x[1], y[0])) {
		return false, false
	}
	possible, compared := arith.LookupComparison(before.Name)
	if wanted, compares := arith.LookupComparison(now.Name); compared && compares {
		if !same {
			possible = possible.Mirrored()
		}
		return possible&wanted != 0, possible&wanted == 0 || possible&^wanted == 0
	}
	switch [2]string{before.Name, now.Name} {
	case [2]string{`\=`, `\=`}, [2]string{`\=`, `\==`}, [2]string{`\==`, `\==`}, [2]string{"==", "=="}:
		return true, true
	case [2]string{`\=`, "="}, [2]string{`\=`, "=="}, [2]string{`\==`, "=="}, [2]string{"==", `\==`}, [2]string{"==", `\=`}:
		return false, true
	}
	return false, false
}

// anyKind is the sorts of a term of which nothing is known.
const anyKind = ^builtin.Kinds(0)

// kindsOf returns the sorts that the known tests leave for a variable.
func kindsOf(v ast.Term, known []ast.Term) builtin.Kinds {
	possible := anyKind
	for _, test := range known {
		symbol := symbolOf(test)
		if accepted, isTypeTest := builtin.TypeTest(symbol); isTypeTest && safety.IsVar(v) && ast.Equal(ast.Args(test)[0], v) {
			possible &= accepted
		}
	}
	return possible
}

// KnownAfter returns the tests that hold once the goals of sites have run, given
// those that held before. A later binding can undo "\==", but none of the others.
func (u *Unfolder) KnownAfter(known []ast.Term, sites ...safety.Site) []ast.Term {
	known = slices.Clip(known)
	for _, site := range sites {
		symbol := symbolOf(site.Term)
		info, isBuiltin := u.Program.Builtin(symbol)
		if site.Late || !isBuiltin || info.Binds {
			known = lasting(known)
		}
		switch {
		case site.Late || !isBuiltin || !u.Fatal(site.Exposure) || !u.Rearranges(site.Exposure):
		case symbol.Name == "is":
			known = append(known, ast.New("number", ast.Args(site.Term)[0]))
		case informative(symbol):
			known = append(known, site.Term)
		}
	}
	return known
}

// knownOtherwise returns the tests that hold where a condition has failed.
func knownOtherwise(known []ast.Term, condition program.Formula) []ast.Term {
	if g, isGoal := condition.(*program.Goal); isGoal && !g.Late {
		for _, opposite := range [][2]string{{"=", `\=`}, {"==", `\==`}} {
			if sides, ok := ast.Match(g.Term, opposite[0], 2); ok {
				return append(slices.Clip(known), ast.New(opposite[1], sides...))
			}
		}
	}
	return known
}

func informative(test ast.Symbol) bool {
	switch test.Name {
	case `\=`, `\==`, "==", "nonvar", "atom", "atomic", "number", "integer", "float", "compound", "ground":
		return true
	}
	return safety.IsArithmetic(test)
}

func lasting(known []ast.Term) []ast.Term {
	if len(known) == 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(known), func(test ast.Term) bool {
		_, fleeting := ast.Match(test, `\==`, 2)
		return fleeting
	})
}

// contradicts reports whether a move makes one of the known tests fail.
func contradicts(known []ast.Term, store *subst.Store) bool {
	return slices.ContainsFunc(known, func(test ast.Term) bool {
		symbol := symbolOf(test)
		args := ast.Args(test)
		if accepted, isTypeTest := builtin.TypeTest(symbol); isTypeTest {
			value := store.Deref(args[0])
			// The Prologs differ on whether [] is an atom.
			return !safety.IsVar(value) && value != ast.Nil && !accepted.Has(store.ForBuiltins().Kind(value))
		}
		if symbol.Name != `\=` {
			return false
		}
		r := resolver{store: store}
		left, right := r.resolve(args[0]), r.resolve(args[1])
		return !r.cyclic && ast.Equal(left, right)
	})
}

// simplerTest returns a test that does the work of t with less: one built-in in
// place of a negation, or a comparison of just the parts that may differ.
func simplerTest(t ast.Term, info builtin.Info) (ast.Term, bool) {
	symbol := symbolOf(t)
	args := ast.Args(t)
	switch {
	case info.Control == builtin.Not:
		for _, opposite := range [][2]string{{"=", `\=`}, {"==", `\==`}, {`\==`, "=="}} {
			if sides, ok := ast.Match(args[0], opposite[0], 2); ok {
				return ast.New(opposite[1], sides...), true
			}
		}
	case symbol.Name == "==" || symbol.Name == `\==` || symbol.Name == `\=`:
		if left, right, ok := soleDifference(args[0], args[1]); ok {
			return ast.New(symbol.Name, left, right), true
		}
	}
	return nil, false
}

// soleDifference returns the one argument in which two compounds differ.
func soleDifference(a, b ast.Term) (left, right ast.Term, ok bool) {
	root := symbolOf(a)
	others, sameRoot := ast.Match(b, root.Name, root.Arity)
	for i := 0; sameRoot && i < len(others); i++ {
		if arg := ast.Args(a)[i]; !ast.Equal(arg, others[i]) {
			if left != nil {
				return nil, nil, false
			}
			left, right = arg, others[i]
		}
	}
	return left, right, left != nil
}
