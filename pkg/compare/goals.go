package compare

import (
	"slices"
	"strconv"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/core"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// The sample of goals stays small enough to read.
const (
	maxGoalsEach = 12
	maxGoals     = 240
)

// Goals makes up goals for the predicates that both programs define: the most
// general call, calls with a constant that neither program knows, the heads of
// rules, and calls with the programs' constants. They are a sample, and may have
// endless searches. It also returns the predicates that only one program defines.
func Goals(before, after *program.Program) (goals []string, unshared []ast.Symbol) {
	a, b := bridge.Open(before), bridge.Open(after)
	constants := constantsOf(a, b)
	var each [][]string
	for _, pred := range a.Predicates {
		if other := b.Predicate(pred.Symbol); other != nil {
			each = append(each, sampleGoals(a, slices.Concat(pred.Rules, other.Rules), pred.Symbol, constants))
		} else {
			unshared = append(unshared, pred.Symbol)
		}
	}
	for _, pred := range b.Predicates {
		if a.Predicate(pred.Symbol) == nil {
			unshared = append(unshared, pred.Symbol)
		}
	}
	for _, sample := range each {
		goals = append(goals, sample[:min(len(sample), max(1, maxGoals/len(each)))]...)
	}
	return goals, unshared
}

// constantsOf returns a new atom, then the constants of equations and of heads.
func constantsOf(programs ...*core.Program) []ast.Term {
	seen := map[ast.Term]bool{}
	var constants []ast.Term
	add := func(t ast.Term) {
		if _, isVar := t.(ast.Var); !isVar && ast.Args(t) == nil && !seen[t] {
			seen[t], constants = true, append(constants, t)
		}
	}
	for _, p := range programs {
		for _, symbol := range p.Equations.Symbols() {
			if symbol.Arity <= 0 {
				add(ast.Atom(symbol.Name))
			}
		}
		for _, rule := range p.Rules {
			for _, arg := range ast.Args(rule.Head) {
				for sub := range ast.Subterms(arg) {
					add(sub)
				}
			}
		}
	}
	stranger := ast.Atom("other")
	for seen[stranger] {
		stranger += "_"
	}
	return append([]ast.Term{stranger}, constants...)
}

func sampleGoals(p *core.Program, rules []*core.Rule, symbol ast.Symbol, constants []ast.Term) (goals []string) {
	add := func(t ast.Term) {
		if text := p.Printer().Term(lettered(t)); len(goals) < maxGoalsEach && !slices.Contains(goals, text) {
			goals = append(goals, text)
		}
	}
	open := make([]ast.Term, symbol.Arity)
	for i := range open {
		open[i] = ast.Var{ID: i}
	}
	addWith := func(constant ast.Term) {
		for i := range open {
			add(ast.New(symbol.Name, slices.Replace(slices.Clone(open), i, i+1, constant)...))
		}
	}
	add(ast.New(symbol.Name, open...))
	addWith(constants[0])
	for _, rule := range rules[:min(len(rules), maxGoalsEach/2)] {
		add(rule.Head)
	}
	for _, constant := range constants[1:min(len(constants), maxGoalsEach)] {
		addWith(constant)
	}
	return goals
}

// lettered names the variables of t A, B, C and so on.
func lettered(t ast.Term) ast.Term {
	vars := ast.Vars(t)
	return ast.Substitute(t, func(v ast.Var) ast.Term {
		i := slices.Index(vars, v)
		name := string(rune('A' + i%26))
		if i >= 26 {
			name += strconv.Itoa(i / 26)
		}
		return ast.Var{ID: i, Name: name}
	})
}
