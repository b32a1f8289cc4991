package safety

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// IsCut reports whether g is a cut.
func IsCut(g *program.Goal) bool { return g.Term == ast.Atom("!") && !g.Late }

// Cuts reports whether f may cut the rule that it is in. Such a formula must stay
// in its rule, and neither a binding nor a failure may move ahead of it.
func Cuts(p *program.Program, f program.Formula) bool {
	return !p.Flags.FailureSteps && reachesRule(p, f, false, func(g *program.Goal, inBranch bool) bool {
		return IsCut(g) || inBranch && IsVar(g.Term)
	})
}

// MayCut reports whether a variable stands in f where, if it were bound to a
// cut, the cut would be that of the rule.
func MayCut(p *program.Program, f program.Formula) bool {
	return reachesRule(p, f, false, func(g *program.Goal, inBranch bool) bool { return inBranch && IsVar(g.Term) })
}

// reachesRule reports whether some goal is of a kind, among those whose cuts would be the rule's.
func reachesRule(p *program.Program, f program.Formula, inBranch bool, kind func(g *program.Goal, inBranch bool) bool) bool {
	for g := range program.Goals(f) {
		if kind(g, inBranch) {
			return true
		}
		if slices.ContainsFunc(Branches(p, g), func(branch program.Formula) bool { return reachesRule(p, branch, true, kind) }) {
			return true
		}
	}
	return false
}

// Branches returns the formulas with which a disjunction or an if-then goes on.
// In an if-then-else the first is the if-then.
func Branches(p *program.Program, g *program.Goal) []program.Formula {
	control := p.Control(g)
	if control != builtin.Or && control != builtin.IfThen {
		return nil
	}
	inner, _ := p.Inner(g)
	if control == builtin.IfThen && len(inner) == 2 {
		return inner[1:]
	}
	return inner
}

// IsConditional reports whether t would make a disjunction an if-then-else.
func IsConditional(t ast.Term) bool {
	_, ok := ast.Match(t, "->", 2)
	return ok
}

// Semideterminate reports whether f has at most one answer and leaves no choice
// point, so that a cut after it finds nothing of f to cut.
func (a *Analysis) Semideterminate(f program.Formula) bool {
	p := a.Program
	for g := range program.Goals(f) {
		symbol, _ := ast.SymbolOf(g.Term)
		info, isBuiltin := p.Builtin(symbol)
		chooses := func(branch program.Formula) bool { return !a.Semideterminate(branch) }
		switch {
		case g.Late || info.Enumerates:
			return false
		case !isBuiltin:
			if a.Foreign(symbol) && !alwaysSucceeds(symbol) || len(p.Matching(symbol)) > 1 || a.nondeterminate[p.Predicate(symbol)] {
				return false
			}
		case info.Control == builtin.Or && !IsConditional(ast.Args(g.Term)[0]):
			return false
		case info.Control == builtin.Or || info.Control == builtin.IfThen:
			if slices.ContainsFunc(Branches(p, g), chooses) {
				return false
			}
		case slices.Contains([]builtin.Control{builtin.Call, builtin.Plus, builtin.Catch, builtin.TruthDegree}, info.Control):
			return false
		}
	}
	return true
}

// findChoices takes the predicates of a component to be semideterminate, until a rule shows otherwise.
func (a *Analysis) findChoices(component []*program.Predicate) {
	for changed := true; changed; {
		changed = false
		for _, pred := range component {
			if !a.nondeterminate[pred] && a.leavesChoice(pred) {
				a.nondeterminate[pred] = true
				changed = true
			}
		}
	}
}

func (a *Analysis) leavesChoice(pred *program.Predicate) bool {
	if !a.TwoValued || a.WhyFixed(pred) != "" {
		return !a.printers[pred]
	}
	for i, rule := range pred.Rules {
		commits := false
		chooses := false
		for g := range program.Goals(rule.Body) {
			commits = commits || IsCut(g)
			chooses = !IsCut(g) && (chooses || !a.Semideterminate(g))
		}
		if chooses || !commits && i < len(pred.Rules)-1 {
			return true
		}
	}
	return false
}

// NeverFails reports whether an atom has exactly one answer, at top, or raises an
// error, and binds nothing: it prints, or changes the database.
func (a *Analysis) NeverFails(g *program.Goal) bool {
	symbol, _ := ast.SymbolOf(g.Term)
	return !g.Late && (a.printers[a.Program.Predicate(symbol)] || a.Foreign(symbol) && alwaysSucceeds(symbol))
}

func alwaysSucceeds(symbol ast.Symbol) bool {
	switch symbol.String() {
	case "assert/1", "asserta/1", "assertz/1", "retractall/1", "nb_setval/2", "b_setval/2",
		"nl/1", "write/2", "writeln/2", "writeq/2", "write_canonical/1", "put_char/1", "put_char/2", "tab/2", "flush_output/0":
		return true
	}
	return false
}

// NeverReturns reports whether no goal after that of site runs in a derivation that reaches it.
func (a *Analysis) NeverReturns(site Site) bool {
	symbol, _ := ast.SymbolOf(site.Term)
	_, isBuiltin := a.Program.Builtin(symbol)
	switch {
	case site.Late:
		return false
	case !isBuiltin:
		return symbol.Name == "halt" && symbol.Arity < 2 && a.Foreign(symbol)
	case symbol.Name == "+":
		return ast.Args(site.Term)[0] == ast.Atom("fail") && !isDegreeName(a.Program, "fail")
	}
	return symbol.Name == "throw" || (symbol.Name == "fail" || symbol.Name == "false") && a.Fatal(site.Exposure)
}

func isDegreeName(p *program.Program, name ast.Atom) bool {
	_, isDegree := p.Lattice.Member(name)
	return isDegree
}
