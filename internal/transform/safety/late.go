package safety

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// MayBeGoal reports whether a late goal of a rule can turn out to be more than
// a degree. A local variable that only arithmetic or truth_degree binds cannot.
func MayBeGoal(p *program.Program, rule *program.Rule, late ast.Term) bool {
	v, isVar := late.(ast.Var)
	if !isVar {
		return false
	}
	holds := func(t ast.Term) bool { return Mentions(t, []ast.Var{v}) }
	for g := range p.Calls(rule.Body) {
		symbol, _ := ast.SymbolOf(g.Term)
		_, compares := arith.LookupComparison(symbol.Name)
		computes := symbol.Arity == 2 && (compares || symbol.Name == "is") || p.Control(g) == builtin.TruthDegree
		if !computes && slices.ContainsFunc(dataOf(p, g), holds) {
			return true
		}
	}
	return holds(rule.Head)
}

// constructsAsData returns the exposure that a goal can get from the names in
// the program's data, once they are called.
func constructsAsData(p *program.Program) Exposure {
	var e Exposure
	scan := func(data ast.Term) {
		for t := range ast.Subterms(data) {
			switch symbol, _ := ast.SymbolOf(t); symbol.Name {
			case "truth_degree", "on":
				e |= Counted
			case "catch":
				e |= Counted | Caught
			}
		}
	}
	for _, rule := range p.Rules {
		for _, arg := range ast.Args(rule.Head) {
			scan(arg)
		}
		for g := range p.Calls(rule.Body) {
			for _, arg := range dataOf(p, g) {
				scan(arg)
			}
		}
	}
	return e
}

// dataOf returns the arguments of g that it does not run.
func dataOf(p *program.Program, g *program.Goal) []ast.Term {
	args := ast.Args(g.Term)
	if p.Control(g) == builtin.None {
		return args
	}
	symbol, _ := ast.SymbolOf(g.Term)
	info, _ := p.Builtin(symbol)
	var data []ast.Term
	for i, arg := range args {
		if !slices.Contains(info.GoalArgs, i) {
			data = append(data, arg)
		}
	}
	return data
}
