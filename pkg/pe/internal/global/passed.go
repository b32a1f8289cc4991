package global

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/cleanup"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// The goal of setof/3 cannot be unfolded in place, since its variables decide how the
// solutions are grouped. It becomes the call of a further entry that has just those
// variables, in their order.

// passedGoals returns g with the goals that it passes to the library, or to another
// Prolog's predicate, specialized.
func (f folding) passedGoals(g *program.Goal, at local.Point) *program.Goal {
	symbol, _ := ast.SymbolOf(g.Term)
	if g.Late || f.Dialect != program.Prolog || !f.unfolder.TwoValued || f.Depth > 0 || !onlyRuns(symbol) {
		return g
	}
	args := slices.Clone(ast.Args(g.Term))
	for i, role := range safety.Roles(f.Program, symbol) {
		switch role {
		case safety.Quantified:
			args[i] = f.quantified(args[i], at)
		case '0':
			// It may run after the others have.
			args[i] = f.asEntry(args[i], local.Point{Exposure: at.Exposure, Earlier: []ast.Term{g.Term}})
		}
	}
	return &program.Goal{Term: ast.New(symbol.Name, args...), Place: g.Place}
}

// onlyRuns reports whether a predicate does nothing with its goals but run them, and
// counts none of their steps.
func onlyRuns(symbol ast.Symbol) bool {
	return slices.Contains([]string{
		"setof", "bagof", "aggregate_all", "aggregate", "findnsols", "limit", "call_nth", "order_by",
		"time", "with_output_to", "call_cleanup", "setup_call_cleanup",
	}, symbol.Name)
}

func (f folding) quantified(goal ast.Term, at local.Point) ast.Term {
	if sides, quantifies := ast.Match(goal, "^", 2); quantifies {
		return ast.New("^", sides[0], f.quantified(sides[1], at))
	}
	return f.asEntry(goal, at)
}

// asEntry returns the call of a new entry that runs goal, or goal if that gains nothing.
func (f folding) asEntry(goal ast.Term, at local.Point) ast.Term {
	body, err := f.Formula(goal, ast.Place{})
	if err != nil {
		return goal
	}
	var first *program.Goal
	for g := range f.Calls(body) {
		if symbol, _ := ast.SymbolOf(g.Term); g.Late || symbol.Name == "^" {
			return goal
		}
		if first == nil && f.unfolder.Unfoldable(g) {
			first = g
		}
	}
	if first == nil {
		return goal
	}
	vars := ast.Vars(goal)
	at.Exposure &= safety.Caught
	f.counts = local.Count(goal, goal)
	folded := f.formula(body, at)
	if f.retracting != nil || ast.Equal(f.Term(folded), goal) {
		return goal
	}
	symbol, _ := ast.SymbolOf(first.Term)
	taken := func(name string) bool {
		return slices.ContainsFunc(f.nodes, func(n *node) bool { return hasName(n.Entry, name) })
	}
	entry := local.Tuple(unusedName(f.Program, "each_"+symbol.Name, taken), vars)
	head := local.Tuple(cleanup.WorkingName(len(f.nodes)), vars)
	f.add(&node{conjunctionShape: conjunctionShape{goals: []goalShape{{matches: "passed"}}}, Predicate: &cleanup.Predicate{
		Definition: local.Clause{Head: head, Body: body, Exposure: at.Exposure}, Entry: entry,
		Clauses: []local.Clause{{Head: head, Body: folded, Exposure: at.Exposure}},
	}})
	return entry
}

func hasName(atom ast.Term, name string) bool {
	symbol, _ := ast.SymbolOf(atom)
	return symbol.Name == name
}

// unusedName returns a name like stem that is not taken, and that p neither defines nor calls.
func unusedName(p *program.Program, stem string, taken func(name string) bool) string {
	written := map[string]bool{}
	for _, rule := range p.Rules {
		for t := range ast.Subterms(ast.New("", append(safety.Terms(rule.Body), rule.Head)...)) {
			if symbol, _ := ast.SymbolOf(t); strings.HasPrefix(symbol.Name, stem) {
				written[symbol.Name] = true
			}
		}
	}
	name := stem
	for n := 2; written[name] || taken(name); n++ {
		name = stem + "_" + strconv.Itoa(n)
	}
	return name
}

// dropUncalledEntries drops the further entries whose callers the clean-up has dropped.
func (plan entryPlan) dropUncalledEntries(code *cleanup.Code) {
	for dropped := true; dropped; {
		dropped = false
		for _, pred := range code.Predicates {
			if pred.Entry != nil && plan.entryOf(pred) == nil && !mentions(code, pred.Entry) {
				pred.Entry = nil
				dropped = true
			}
		}
		if dropped {
			code.Sweep()
		}
	}
}

// entryOf returns the entry whose rules pred has, or nil.
func (plan entryPlan) entryOf(pred *cleanup.Predicate) *entry {
	for i, e := range plan {
		if pred.Entry != nil && ast.Equal(e.call(), pred.Entry) {
			return &plan[i]
		}
	}
	return nil
}

func mentions(code *cleanup.Code, atom ast.Term) bool {
	symbol, _ := ast.SymbolOf(atom)
	for _, pred := range code.Predicates {
		for _, clause := range pred.Clauses {
			for t := range ast.Subterms(ast.New("", safety.Terms(clause.Body)...)) {
				if hasName(t, symbol.Name) {
					return true
				}
			}
		}
	}
	return false
}
