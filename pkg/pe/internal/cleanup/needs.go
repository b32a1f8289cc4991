package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// Needs is what must stay of the original program.
type Needs struct {
	// Callers holds the predicates that stay, each with one that stays and calls
	// it, or nil if new code or the user does.
	Callers map[*program.Predicate]*program.Predicate
	// Unknown is a goal that is only known at run time, and so may call anything.
	Unknown *program.Goal

	program *program.Program
	called  map[ast.Symbol]bool
	pending []*program.Predicate
	// replaced are the predicates whose place an entry takes for all callers.
	replaced []ast.Symbol
}

// Needs returns what must stay of the original for the new predicates to run,
// and for the user to call verbatim. The replaced predicates never do.
func (c *Code) Needs(verbatim, replaced []ast.Symbol) *Needs {
	n := &Needs{
		Callers: map[*program.Predicate]*program.Predicate{}, program: c.Original,
		called: map[ast.Symbol]bool{}, replaced: replaced,
	}
	for _, symbol := range verbatim {
		n.call(symbol, nil)
	}
	for _, pred := range c.Predicates {
		for _, clause := range pred.Clauses {
			n.scan(clause, nil)
		}
	}
	for ; len(n.pending) > 0; n.pending = n.pending[1:] {
		for _, rule := range n.pending[0].Rules {
			n.scan(local.Clause{Head: rule.Head, Body: rule.Body, Exposure: local.Exact}, n.pending[0])
		}
	}
	return n
}

func (n *Needs) scan(clause local.Clause, caller *program.Predicate) {
	for g := range n.program.Calls(clause.Body) {
		if symbol, _ := ast.SymbolOf(g.Term); !g.Late {
			n.call(symbol, caller)
		} else if v, isVar := g.Term.(ast.Var); isVar && n.Unknown == nil && !holdsDegree(n.program, clause, v) {
			n.Unknown = g
			for _, pred := range n.program.Predicates {
				n.keep(pred, nil)
			}
		}
	}
}

func (n *Needs) call(symbol ast.Symbol, caller *program.Predicate) {
	if !n.called[symbol] {
		n.called[symbol] = true
		for _, pred := range n.program.Matching(symbol) {
			n.keep(pred, caller)
		}
	}
}

func (n *Needs) keep(pred *program.Predicate, caller *program.Predicate) {
	if _, kept := n.Callers[pred]; !kept && !slices.Contains(n.replaced, pred.Symbol) {
		n.Callers[pred] = caller
		n.pending = append(n.pending, pred)
	}
}

// holdsDegree reports whether v, if it is bound at all when it is run as a goal,
// has been computed as a number or a degree.
func holdsDegree(p *program.Program, clause local.Clause, v ast.Var) bool {
	computes := func(g *program.Goal) bool {
		args := ast.Args(g.Term)
		_, evaluates := ast.Match(g.Term, "is", 2)
		return evaluates && ast.Equal(args[0], v) || p.Control(g) == builtin.TruthDegree && ast.Equal(args[1], v)
	}
	mentions := func(t ast.Term) bool { return safety.Mentions(t, []ast.Var{v}) }
	for _, site := range safety.Sites(clause.Body, clause.Exposure) {
		if computes(site.Goal) && (site.Exposure == 0 || !p.Flags.FailureSteps) {
			return true
		}
		if mentions(site.Term) {
			break
		}
	}
	// Failing that, nothing else may have a chance to bind it.
	for g := range p.Calls(clause.Body) {
		control := p.Control(g)
		onlyChooses := control != builtin.None && control != builtin.Findall && control != builtin.Catch && control != builtin.Similar
		if mentions(g.Term) && !g.Late && !computes(g) && !onlyChooses && operands(g) == nil {
			return false
		}
	}
	return !mentions(clause.Head)
}

// Meets reports whether the code that stays, or the calls of it, could tell if
// the rules of symbol were others.
func (n *Needs) Meets(symbol ast.Symbol) bool {
	used := func(name string) bool {
		other := ast.Symbol{Name: name, Arity: symbol.Arity}
		_, kept := n.Callers[n.program.Predicate(other)]
		return kept || n.called[other]
	}
	for _, neighbour := range n.program.Similarity.Neighbours(symbol) {
		if used(neighbour.Name) {
			return true
		}
	}
	return n.Unknown != nil || used(symbol.Name)
}

// rules returns the rules that stay, in their order. Hidden ones always do.
func (n *Needs) rules() []*program.Rule {
	return slices.DeleteFunc(slices.Clone(n.program.Rules), func(rule *program.Rule) bool {
		symbol, _ := ast.SymbolOf(rule.Head)
		_, kept := n.Callers[n.program.Predicate(symbol)]
		return !kept && !rule.Hidden
	})
}
