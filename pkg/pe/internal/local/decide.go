package local

import (
	"slices"
	"strconv"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// decided reports whether running a built-in now shows what every instance does.
func (u *Unfolder) decided(c call, info builtin.Info) bool {
	args := ast.Args(c.Term)
	switch info.Control {
	case builtin.None:
		return safety.Decided(u.Program, c.Goal, c.open)
	case builtin.Call:
		return !safety.IsVar(args[0])
	case builtin.Or:
		if parts, conditional := ast.Match(args[0], "->", 2); conditional {
			return u.conditionDecided(c, parts[0], false)
		}
		return !safety.IsVar(args[0])
	case builtin.IfThen, builtin.Once:
		return u.conditionDecided(c, args[0], false)
	case builtin.Not:
		return u.conditionDecided(c, args[0], true)
	case builtin.Findall:
		return u.closed(c, args[:2]...)
	case builtin.TruthDegree:
		return u.closed(c, args[0])
	}
	return info.Control != builtin.Cut && u.closed(c, args...)
}

// closed reports whether nothing that c will meet at run time bears on the given arguments.
func (u *Unfolder) closed(c call, args ...ast.Term) bool {
	mentioned := func(t ast.Term) bool { return safety.Mentions(t, c.open) }
	return !slices.ContainsFunc(args, mentioned) && u.Traits(c.Goal)&safety.Varies == 0
}

const (
	// maxDeciding bounds conditions inside conditions, as in "p :- \+ p".
	maxDeciding = 4
	// maxCases is the most clauses into which a condition is unfolded.
	maxCases = 6
)

// conditionDecided reports whether a condition fails for every instance, or
// succeeds for every one without binding an open variable: by its first answer
// or, if anyAnswer, by some.
func (u *Unfolder) conditionDecided(c call, condition ast.Term, anyAnswer bool) bool {
	f, err := u.Program.Formula(condition, c.Place)
	if err != nil {
		return false
	}
	if !safety.Mentions(condition, c.open) && u.Traits(f)&safety.Varies == 0 {
		return true
	}
	if !u.Rearranges(c.Exposure) || u.deciding >= maxDeciding {
		return false
	}
	clause := Clause{Head: Tuple("condition", c.open), Body: safety.Fold(u.Program, f, 0)}
	key := Key(ast.Atom(strconv.FormatBool(anyAnswer)), condition, clause.Head)
	decided, tried := u.conditions[key]
	if !tried {
		decided = u.certain(clause, anyAnswer)
		u.conditions[key] = decided
	}
	return decided
}

func (u *Unfolder) certain(condition Clause, anyAnswer bool) bool {
	u.deciding++
	cases, complete := u.exhaust([]branch{newBranch(condition)}, maxCases)
	u.deciding--
	first := slices.IndexFunc(cases, func(c Clause) bool {
		return u.Program.Bound(c.Body).Exact && safety.Pattern(ast.Args(c.Head)).General()
	})
	return complete && len(cases) == 0 || first == 0 || anyAnswer && first > 0
}

// verdict decides a test by the tests that came before it, or by the variables
// that are known to be unbound.
func verdict(c call) (holds, known bool) {
	symbol, _ := ast.SymbolOf(c.Term)
	args := ast.Args(c.Term)
	for _, earlier := range c.known {
		holds, known = implied(earlier, c.Term)
		if known {
			return holds, true
		}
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
	before, _ := ast.SymbolOf(earlier)
	now, _ := ast.SymbolOf(test)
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

// KnownAfter returns the tests that hold once the goals of sites have run, given
// those that held before. A later binding can undo "\==", but none of the others.
func (u *Unfolder) KnownAfter(known []ast.Term, sites ...safety.Site) []ast.Term {
	known = slices.Clip(known)
	for _, site := range sites {
		symbol, _ := ast.SymbolOf(site.Term)
		info, isBuiltin := u.Program.Builtin(symbol)
		switch {
		case site.Late || !isBuiltin || info.Binds:
			known = lasting(known)
		case u.Fatal(site.Exposure) && u.Rearranges(site.Exposure) && informative(symbol):
			known = append(known, site.Term)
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

// contradicts reports whether a move unifies terms that are known not to unify.
func contradicts(known []ast.Term, store *subst.Store) bool {
	return slices.ContainsFunc(known, func(test ast.Term) bool {
		sides, apart := ast.Match(test, `\=`, 2)
		if !apart {
			return false
		}
		r := resolver{store: store}
		left, right := r.resolve(sides[0]), r.resolve(sides[1])
		return !r.cyclic && ast.Equal(left, right)
	})
}
