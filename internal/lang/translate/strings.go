package translate

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// In a Prolog file, "ab" runs as the list [a, b], while SWI-Prolog reads it as a string.
// A residual must be right for both, so no transformation may see either value. Each
// string therefore becomes a variable, which the built-in '$string'("ab", S) binds
// just before it is used. That call never runs ahead of time, and it is printed as
// S = "ab", or as the string in the variable's place. A string that is given to a
// predicate which does not look at it, such as format/2, stays where it is.

func listOf(text string, item func(rune) ast.Term) ast.Term {
	var items []ast.Term
	for _, r := range text {
		items = append(items, item(r))
	}
	return ast.List(items, ast.Nil)
}

func codes(text string) ast.Term { return listOf(text, func(r rune) ast.Term { return ast.Int(r) }) }

func characters(str ast.Term) ast.Term {
	text, _ := stringText(str)
	return listOf(text, func(r rune) ast.Term { return ast.Atom(string(r)) })
}

func isString(t ast.Term) bool {
	_, is := stringText(t)
	return is
}

// HasString reports whether a string stands anywhere in t.
func HasString(t ast.Term) bool {
	for {
		args := ast.Args(t)
		if len(args) == 0 {
			return isString(t)
		}
		if slices.ContainsFunc(args[:len(args)-1], HasString) {
			return true
		}
		t = args[len(args)-1]
	}
}

func replaceStrings(t ast.Term, replace func(str ast.Term) ast.Term) ast.Term {
	if !HasString(t) {
		return t
	}
	return rebuild(t, func(leaf ast.Term) ast.Term {
		if isString(leaf) {
			return replace(leaf)
		}
		return leaf
	})
}

// rebuild copies t with each term that has no arguments changed, left to right.
func rebuild(t ast.Term, change func(ast.Term) ast.Term) ast.Term {
	c, isCompound := t.(*ast.Compound)
	if !isCompound {
		return change(t)
	}
	args := make([]ast.Term, len(c.Args))
	for i, arg := range c.Args {
		args[i] = rebuild(arg, change)
	}
	return ast.New(c.Functor, args...)
}

// WithoutStrings returns t with a new variable in place of each string.
func (t *Translator) WithoutStrings(term ast.Term) ast.Term {
	s := t.scope(term)
	return replaceStrings(term, func(ast.Term) ast.Term { return s.fresh("_").term })
}

// lift returns n with a variable for each string, except in the arguments that are
// goals, and the calls that bind those variables.
func (s *scope) lift(n node, goals []int) (lifted node, bindings []node) {
	args := n.args()
	for i, arg := range args {
		if !slices.Contains(goals, i) {
			args[i].term = replaceStrings(arg.term, func(str ast.Term) ast.Term {
				v := s.fresh("Text")
				bindings = append(bindings, arg.like(builtin.String, node{term: str}, v))
				return v.term
			})
		}
	}
	return n.with(args), bindings
}

func (s *scope) liftHeadStrings(head, body node) (node, node) {
	if !s.Dialect.Has(dialect.PrologSyntax) || !HasString(head.term) {
		return head, body
	}
	head, bindings := s.lift(head, nil)
	return head, conjunction(append(bindings, body)...)
}

func (s *scope) liftStrings(goal node) node {
	symbol := goal.symbol()
	goals := s.goalArguments(symbol, true)
	if len(goals) == symbol.Arity || !HasString(goal.term) || !s.ReadsArguments(symbol) {
		return goal
	}
	if sides, ok := goal.match("=", 2); ok {
		for i, side := range sides {
			if other := sides[1-i]; isString(side.term) && !HasString(other.term) {
				return goal.like(builtin.String, side, other)
			}
		}
	}
	goal, bindings := s.lift(goal, goals)
	return conjunction(append(bindings, goal)...)
}

// restoreStrings undoes the lifting, in a way that reads back to no more steps.
func (t *Translator) restoreStrings(rule *ast.Rule) *ast.Rule {
	if !BindsString(rule.Body) {
		return rule
	}
	r := restorer{scope: t.scope(), uses: countUses(rule.Head, rule.Body), values: map[int]ast.Term{}}
	body := r.restore(bodyOf(rule), rule.Head)
	inline := func(t ast.Term) ast.Term {
		return ast.Substitute(t, func(v ast.Var) ast.Term {
			if str, isInlined := r.values[v.ID]; isInlined {
				return str
			}
			return v
		})
	}
	return &ast.Rule{Place: rule.Place, Head: inline(rule.Head), Body: inline(body.term)}
}

type restorer struct {
	*scope
	uses map[int]int
	// values holds the strings that go in the place of their variables.
	values map[int]ast.Term
}

// restore restores the strings of a conjunction. A string takes the place of a variable
// whose only other use comes later, or is in the head that the conjunction directly follows.
func (r *restorer) restore(formula node, head ast.Term) node {
	goals := formula.operands(",")
	for i, goal := range goals {
		sides, binds := goal.match(builtin.String, 2)
		if !binds {
			goals[i] = r.mapParts(goal, func(part node) node { return r.restore(part, nil).orTrue() })
			head = nil
			continue
		}
		v, isVar := sides[1].term.(ast.Var)
		usedLater := slices.ContainsFunc(goals[i+1:], func(later node) bool { return countUses(later.term)[v.ID] > 0 })
		if isVar && isString(sides[0].term) && r.uses[v.ID] == 2 && (usedLater || countUses(head)[v.ID] > 0) {
			r.values[v.ID] = sides[0].term
			goals[i] = node{}
		} else {
			goals[i] = goal.like("=", sides[1], sides[0])
		}
	}
	return join(",", goals...)
}

// countUses counts the occurrences of each variable, by ID.
func countUses(terms ...ast.Term) map[int]int {
	uses := map[int]int{}
	for _, t := range terms {
		for sub := range ast.Subterms(t) {
			if v, isVar := sub.(ast.Var); isVar {
				uses[v.ID]++
			}
		}
	}
	return uses
}

// mentions reports whether t, which may be nil, holds a compound with one of the functors.
func mentions(t ast.Term, functors ...string) bool {
	for c, isCompound := t.(*ast.Compound); isCompound; c, isCompound = c.Args[len(c.Args)-1].(*ast.Compound) {
		if slices.Contains(functors, c.Functor) {
			return true
		}
		for _, arg := range c.Args[:len(c.Args)-1] {
			if mentions(arg, functors...) {
				return true
			}
		}
	}
	return false
}

// BindsString reports whether a core goal, or one inside it, gives a string its value.
func BindsString(goal ast.Term) bool { return mentions(goal, builtin.String) }

// AsCharacters returns t with each string as the list that it runs as.
func AsCharacters(t ast.Term) ast.Term { return replaceStrings(t, characters) }
