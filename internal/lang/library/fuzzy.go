package library

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Fuzzy says how the rules of the library, which are Prolog, are adapted to a fuzzy program.
//
// There a call must act as a built-in does: give its solutions, or else take one
// failure step. So a public predicate runs its private twin inside +/1, where a goal
// that fails ends the derivation, and has a second rule for when that has no solution:
//
//	member(A, B) <- +('$member'(A, B)).
//	member(A, B) <- +(\+ '$member'(A, B)), Bottom.
//
// Where bottom absorbs, the second rule is abandoned before its guard runs.
type Fuzzy struct {
	// Bottom is a formula of that degree, or nil if failure steps are off.
	Bottom ast.Term
	// Weak says that heads match by similarity.
	Weak bool
}

// Twin returns the private symbol that holds the rules of a public one.
func Twin(public ast.Symbol) ast.Symbol {
	return ast.Symbol{Name: builtin.Private + public.Name, Arity: public.Arity}
}

func (f *Fuzzy) entryRules(head, twin ast.Term) []*ast.Rule {
	if f.Bottom == nil {
		return []*ast.Rule{{Head: head, Body: twin}}
	}
	return []*ast.Rule{
		{Head: head, Body: ast.New("+", twin)},
		{Head: head, Body: ast.New(",", ast.New("+", ast.New(`\+`, twin)), f.Bottom)},
	}
}

// adapt returns the rules of one private predicate for a fuzzy program.
func (f *Fuzzy) adapt(rules []*ast.Rule) []*ast.Rule {
	for _, rule := range rules {
		if rule.Body != nil {
			rule.Body = collectingNone(rule.Body)
		}
	}
	if f.Bottom != nil && slices.ContainsFunc(rules, func(rule *ast.Rule) bool { return slices.Contains(conjuncts(rule.Body), ast.Term(cut)) }) {
		return []*ast.Rule{f.withoutCuts(rules)}
	}
	return rules
}

// collectingNone lets a findall in a conjunction find nothing, which in a fuzzy program is bottom.
func collectingNone(body ast.Term) ast.Term {
	goals := conjuncts(body)
	for i, goal := range goals {
		if args, ok := ast.Match(goal, "findall", 3); ok {
			goals[i] = ast.New(";", ast.New("->", ast.New(`\+`, args[1]), ast.New("=", args[2], ast.Nil)), goal)
		}
	}
	return conjunction(goals)
}

const cut = ast.Atom("!")

// withoutCuts joins rules into one that has a condition for each cut, since a program
// with failure steps has no cuts, and neither may its residual. Each rule has at most
// one, among its outermost goals.
func (f *Fuzzy) withoutCuts(rules []*ast.Rule) *ast.Rule {
	symbol, _ := ast.SymbolOf(rules[0].Head)
	params := parameters(symbol.Arity)
	next := len(params)
	var rest ast.Term
	for _, rule := range slices.Backward(rules) {
		head, body := subst.Shift(rule.Head, next), ast.Term(nil)
		if rule.Body != nil {
			body = subst.Shift(rule.Body, next)
		}
		next += subst.Width(rule.Head, rule.Body)
		goals := f.matched(params, ast.Args(head), conjuncts(body))
		choice := conjunction(goals)
		if at := slices.Index(goals, ast.Term(cut)); at >= 0 {
			choice = ast.New("->", conjunction(goals[:at]), conjunction(goals[at+1:]))
		} else if _, isCondition := ast.Match(choice, "->", 2); isCondition {
			choice = ast.New("call", choice)
		}
		if rest != nil {
			choice = ast.New(";", choice, rest)
		}
		rest = choice
	}
	return &ast.Rule{Place: rules[0].Place, Head: ast.New(symbol.Name, params...), Body: rest}
}

// matched returns the goals that match params to the arguments of a head, then those of its body.
func (f *Fuzzy) matched(params, args, body []ast.Term) (goals []ast.Term) {
	unify := "="
	if f.Weak {
		unify = "~"
	}
	named := subst.Matching{}
	for i, arg := range args {
		if v, isVar := arg.(ast.Var); isVar && named[v.ID] == nil {
			named[v.ID] = params[i]
		} else {
			goals = append(goals, ast.New(unify, params[i], arg))
		}
	}
	goals = append(goals, body...)
	for i, goal := range goals {
		goals[i] = named.Apply(goal)
	}
	return goals
}

func parameters(arity int) []ast.Term {
	params := make([]ast.Term, arity)
	for i := range params {
		params[i] = ast.Var{ID: i, Name: string(rune('A' + i))}
	}
	return params
}

// conjuncts returns the outermost goals of a body, which may be nil.
func conjuncts(body ast.Term) (goals []ast.Term) {
	for sides, ok := ast.Match(body, ",", 2); ok; sides, ok = ast.Match(body, ",", 2) {
		goals = append(goals, sides[0])
		body = sides[1]
	}
	if body == nil {
		return nil
	}
	return append(goals, body)
}

func conjunction(goals []ast.Term) ast.Term {
	if len(goals) == 0 {
		return ast.Atom("true")
	}
	joined := goals[len(goals)-1]
	for _, goal := range slices.Backward(goals[:len(goals)-1]) {
		joined = ast.New(",", goal, joined)
	}
	return joined
}
