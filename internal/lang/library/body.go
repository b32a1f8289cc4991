package library

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// MapGoals returns a Prolog body, which may be nil, with each goal changed.
// It goes inside control constructs, and does not pass those to change.
func MapGoals(body ast.Term, change func(ast.Term) ast.Term) ast.Term {
	if body == nil {
		return nil
	}
	symbol, _ := ast.SymbolOf(body)
	info, _ := builtin.Describe(symbol)
	switch {
	case symbol.Arity == 2 && (symbol.Name == "," || symbol.Name == "*->" || symbol.Name == "&godel"):
		info.GoalArgs = []int{0, 1}
	case info.GoalArgs == nil || !info.ISO && info.Control != builtin.Plus || info.Control == builtin.Call:
		return change(body)
	}
	args := slices.Clone(ast.Args(body))
	for _, i := range info.GoalArgs {
		args[i] = MapGoals(args[i], change)
	}
	return ast.New(symbol.Name, args...)
}

// Called returns the symbols of the goals of a body, which may be nil.
func Called(body ast.Term) (symbols []ast.Symbol) {
	MapGoals(body, func(goal ast.Term) ast.Term {
		if symbol, ok := ast.SymbolOf(goal); ok {
			symbols = append(symbols, symbol)
		}
		return goal
	})
	return symbols
}

// SoftCut spells out a goal "C *-> T ; E" or "C *-> T" in other constructs, and
// reports whether it is one. C runs twice, which only side effects would show.
func SoftCut(goal ast.Term) (ast.Term, bool) {
	if parts, ok := ast.Match(goal, "*->", 2); ok {
		return ast.New(",", ast.New("call", parts[0]), parts[1]), true
	}
	if sides, ok := ast.Match(goal, ";", 2); ok {
		if parts, ok := ast.Match(sides[0], "*->", 2); ok {
			return ast.New(";", ast.New("->", ast.New(`\+`, parts[0]), sides[1]), sides[0]), true
		}
	}
	return goal, false
}
