package compare

import (
	"slices"
	"strconv"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// The sample of goals stays small enough to read.
const (
	maxGoalsEach = 12
	maxGoals     = 240
)

// Goals makes up goals for the predicates or functions that both programs define:
// the most general call, calls with a constant that neither program knows, the heads of
// rules, and calls with the programs' constants. They are a sample, and may have
// endless searches. Of very many predicates whose rules are the same in both, only
// some get a goal. It also returns the predicates that only one program defines.
func Goals(before, after *program.Program) (goals []string, unshared []ast.Symbol) {
	a, b := bridge.Open(before), bridge.Open(after)
	inA, inB := definitionsOf(a), definitionsOf(b)
	constants := constantsOf(inA, inB)
	var sampled []ast.Symbol
	stride := 1 + len(inA.symbols)/(maxGoals+1)
	for i, symbol := range inA.symbols {
		if _, shared := inB.heads[symbol]; !shared {
			unshared = append(unshared, symbol)
		} else if (len(inA.symbols)-1-i)%stride == 0 || !sameRules(a, b, symbol) {
			sampled = append(sampled, symbol)
		}
	}
	for _, symbol := range inB.symbols {
		if _, shared := inA.heads[symbol]; !shared {
			unshared = append(unshared, symbol)
		}
	}
	for _, symbol := range sampled {
		most := max(1, min(maxGoals/len(sampled), maxGoalsEach))
		goals = append(goals, sampleGoals(a, slices.Concat(inA.heads[symbol], inB.heads[symbol]), symbol, constants, most)...)
	}
	return goals, unshared
}

// sameRules reports whether two programs have the same rules for a predicate.
func sameRules(a, b *checked.Program, symbol ast.Symbol) bool {
	x, y := a.Predicate(symbol), b.Predicate(symbol)
	return x != nil && y != nil && slices.EqualFunc(x.Rules, y.Rules, func(r, s *checked.Rule) bool {
		return ast.Equal(r.Head, s.Head) && ast.Equal(a.Term(r.Body), b.Term(s.Body))
	})
}

// definitions are the predicates or the functions of a program.
type definitions struct {
	*checked.Program
	symbols []ast.Symbol
	// heads holds the heads, or the left sides, of each symbol's rules.
	heads map[ast.Symbol][]ast.Term
}

func definitionsOf(p *checked.Program) definitions {
	d := definitions{Program: p, heads: map[ast.Symbol][]ast.Term{}}
	add := func(symbol ast.Symbol, heads ...ast.Term) {
		if _, known := d.heads[symbol]; !known {
			d.symbols = append(d.symbols, symbol)
		}
		d.heads[symbol] = append(d.heads[symbol], heads...)
	}
	for _, pred := range p.Predicates {
		if pred.InLibrary() {
			continue
		}
		add(pred.Symbol)
		for _, rule := range pred.Rules {
			add(pred.Symbol, rule.Head)
		}
	}
	for _, rewrite := range p.Rewrites {
		symbol, _ := ast.SymbolOf(rewrite.Left)
		add(symbol, rewrite.Left)
	}
	return d
}

// constantsOf returns a new atom, then the constants of equations and of heads.
func constantsOf(programs ...definitions) []ast.Term {
	seen := map[ast.Term]bool{}
	var constants []ast.Term
	add := func(t ast.Term) {
		if _, isVar := t.(ast.Var); !isVar && ast.Args(t) == nil && !seen[t] {
			seen[t] = true
			constants = append(constants, t)
		}
	}
	for _, p := range programs {
		for _, symbol := range p.Equations.Symbols() {
			if symbol.Arity <= 0 {
				add(ast.Atom(symbol.Name))
			}
		}
		for _, symbol := range p.symbols {
			for _, head := range p.heads[symbol] {
				for sub := range ast.Subterms(ast.List(ast.Args(head), ast.Var{})) {
					add(sub)
				}
			}
		}
	}
	unknown := ast.Atom("other")
	for seen[unknown] {
		unknown += "_"
	}
	return append([]ast.Term{unknown}, constants...)
}

func sampleGoals(p *checked.Program, heads []ast.Term, symbol ast.Symbol, constants []ast.Term, most int) (goals []string) {
	add := func(t ast.Term) {
		if len(goals) == most {
			return
		}
		if text := p.Printer().Term(lettered(t)); !slices.Contains(goals, text) {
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
	for _, head := range heads[:min(len(heads), maxGoalsEach/2)] {
		add(head)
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
