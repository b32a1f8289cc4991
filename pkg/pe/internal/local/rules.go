package local

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A step takes time in proportion to its clause, so larger rules are not unfolded.
const maxRuleGoals, maxRuleSymbols = 500, 50_000

func (u *Unfolder) findWhyNotCopied(rule *program.Rule) string {
	goals := safety.Terms(rule.Body)
	if _, fits := safety.Size(maxRuleSymbols, append(goals, rule.Head)...); !fits || len(goals) > maxRuleGoals {
		return "is too large to unfold"
	}
	if u.Program.LikeProlog() && len(goals) > 0 && hasSoftCut(rule.Source.Body) {
		return "has a soft cut, whose condition would run twice once it is spelt out"
	}
	return ""
}

func hasSoftCut(body ast.Term) bool {
	for t := range ast.Subterms(body) {
		if sides, isChoice := ast.Match(t, ";", 2); isChoice {
			if _, isSoft := ast.Match(sides[0], "*->", 2); isSoft {
				return true
			}
		}
	}
	return false
}

// WhyNotCopied says why a call that matches rule is not unfolded, or returns "".
// The reason reads on from "the rule".
func (u *Unfolder) WhyNotCopied(rule *program.Rule) string { return u.whyNotCopied[rule] }

// Unfoldable reports whether g is an atom whose rules are all known, and which is
// better replaced by them than called as it is.
func (u *Unfolder) Unfoldable(g *program.Goal) bool {
	symbol := symbolOf(g.Term)
	if _, isBuiltin := u.Program.Builtin(symbol); isBuiltin || g.Late || u.Foreign(symbol) {
		return false
	}
	return !slices.ContainsFunc(u.Program.Matching(symbol), func(pred *program.Predicate) bool {
		switch {
		case u.WhyFixed(pred) != "":
			return true
		case pred.InLibrary():
			return !u.unfoldsLibraryCall(g, symbol)
		}
		// The name of a fuzzy set says more than its arithmetic.
		return u.IsFuzzySet(pred) && !ast.Ground(g.Term)
	})
}

// maxSearchedList is the longest known list that becomes a test for each item.
const maxSearchedList = 24

// unfoldsLibraryCall reports whether the library's rules do for g just what
// SWI-Prolog's do, and there is something to gain from them.
func (u *Unfolder) unfoldsLibraryCall(g *program.Goal, symbol ast.Symbol) bool {
	args := ast.Args(g.Term)
	isList := func(t ast.Term) bool {
		_, end := ast.Items(t)
		return end == ast.Nil
	}
	switch symbol.String() {
	case "append/3", "member/2", "select/3", "select/4", "last/2", "same_length/2", "nextto/3", "pairs_keys_values/3":
		return true
	case "memberchk/2", "selectchk/3":
		items, _ := ast.Items(args[1])
		return args[1] == ast.Nil || len(items) > 0 && (len(items) <= maxSearchedList || !safety.IsVar(args[0]))
	case "nth0/3", "nth1/3":
		_, isIndex := args[0].(ast.Int)
		return isIndex && !safety.IsVar(args[1])
	case "reverse/2", "append/2", "delete/3", "subtract/3", "intersection/3", "union/3", "subset/2",
		"sum_list/2", "sumlist/2", "max_list/2", "min_list/2", "pairs_keys/2", "pairs_values/2":
		return isList(args[0])
	case "phrase/2", "phrase/3":
		return isNonterminal(u.Program, args[0])
	}
	switch symbol.Name {
	case "maplist", "foldl", "include", "exclude", "partition", "convlist", "forall", "ignore":
		return !slices.ContainsFunc(safety.Closures(u.Program, g), u.isUnknown)
	}
	// A private name must not be left in the residual.
	return strings.HasPrefix(symbol.Name, builtin.Private)
}

func isNonterminal(p *program.Program, body ast.Term) bool {
	symbol, callable := ast.SymbolOf(body)
	pred := p.Predicate(ast.Symbol{Name: symbol.Name, Arity: symbol.Arity + 2})
	return callable && pred != nil && !pred.InLibrary()
}

// isUnknown reports whether a closure is one call of which nothing is known.
func (u *Unfolder) isUnknown(closure program.Formula) bool {
	g, isGoal := closure.(*program.Goal)
	if !isGoal {
		return false
	}
	symbol := symbolOf(g.Term)
	return g.Late || u.Foreign(symbol) && symbol.Name == ">>"
}

// unifiesResultLast reports whether a library predicate computes its last argument
// from the others, and only then unifies it.
func unifiesResultLast(symbol ast.Symbol) bool {
	switch symbol.String() {
	case "setof/3", "bagof/3", "aggregate_all/3", "predsort/3", "flatten/2", "list_to_set/2", "list_to_ord_set/2", "numlist/3",
		"ord_union/3", "ord_intersection/3", "ord_subtract/3", "concat_atom/2":
		return true
	}
	return false
}

// maxCopiedRule is the most symbols of a body that is copied to several callers
// which know none of its arguments.
const maxCopiedRule = 100

// worthCopying reports whether the step that a move saves is worth the code that it adds.
func (u *Unfolder) worthCopying(atom ast.Term, rules ...*program.Rule) bool {
	symbol := symbolOf(atom)
	if u.calls[u.Program.Predicate(symbol)] < 2 || u.Defers && hasData(atom) {
		return true
	}
	var goals []ast.Term
	for _, rule := range rules {
		goals = append(goals, safety.Terms(rule.Body)...)
	}
	_, small := safety.Size(maxCopiedRule, goals...)
	return small
}

// hasData reports whether some argument of atom is not a variable.
func hasData(atom ast.Term) bool {
	return slices.ContainsFunc(ast.Args(atom), func(arg ast.Term) bool { return !safety.IsVar(arg) })
}

// HasStructure reports whether some argument of atom is a compound.
func HasStructure(atom ast.Term) bool {
	return slices.ContainsFunc(ast.Args(atom), func(arg ast.Term) bool { return len(ast.Args(arg)) > 0 })
}
