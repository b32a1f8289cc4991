package program

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// findNamings adds to u each goal "G on D" of a rule whose D is only ever used as
// a degree, as the nodes of a neural network are. D may then stand for a formula,
// since nothing looks into it. Head is nil for a query.
func (a *SymbolAnalysis) findNamings(u *usage, head ast.Term, body Formula) {
	p := a.program
	if p.input.Purpose != symbolic.Tuning || len(a.similarity) > 0 {
		return
	}
	eachGoal(body, func(g *Goal) bool {
		if p.Control(g) != builtin.TruthDegree {
			return true
		}
		args := ast.Args(g.Term)
		if name, isVar := args[1].(ast.Var); isVar && !hasVariable(name, head, args[0]) {
			uses := degreeUses{p, g, map[argumentPlace]bool{}}
			u.namings[g] = uses.inFormula(name, body)
		}
		return true
	})
}

// degreeUses checks that a variable is only run as a goal, outside any control
// construct, or passed to rules that do no more with it.
type degreeUses struct {
	program *Program
	// binder is the goal that gives it its value.
	binder  *Goal
	visited map[argumentPlace]bool
}

type argumentPlace struct {
	predicate *Predicate
	index     int
}

func (d *degreeUses) inFormula(v ast.Var, f Formula) bool {
	return eachGoal(f, func(g *Goal) bool {
		if g == d.binder || isVariable(v, g.Term) || !hasVariable(v, g.Term) {
			return true
		}
		symbol, _ := ast.SymbolOf(g.Term)
		callees := d.program.Matching(symbol)
		if _, isBuiltin := d.program.Builtin(symbol); isBuiltin || g.Late || len(callees) == 0 {
			return false
		}
		for i, arg := range ast.Args(g.Term) {
			looksAtIt := func(callee *Predicate) bool { return !isVariable(v, arg) || !d.inRules(argumentPlace{callee, i}) }
			if hasVariable(v, arg) && slices.ContainsFunc(callees, looksAtIt) {
				return false
			}
		}
		return true
	})
}

func (d *degreeUses) inRules(place argumentPlace) bool {
	if d.visited[place] {
		return true
	}
	d.visited[place] = true
	inCallee := degreeUses{program: d.program, visited: d.visited}
	for _, rule := range place.predicate.Rules {
		args := ast.Args(rule.Head)
		v, isVar := args[place.index].(ast.Var)
		if !isVar || hasVariable(v, slices.Concat(args[:place.index], args[place.index+1:])...) || !inCallee.inFormula(v, rule.Body) {
			return false
		}
	}
	return true
}

func isVariable(v ast.Var, t ast.Term) bool {
	other, isVar := t.(ast.Var)
	return isVar && other.ID == v.ID
}

func hasVariable(v ast.Var, terms ...ast.Term) bool {
	return slices.ContainsFunc(terms, func(t ast.Term) bool {
		return t != nil && slices.ContainsFunc(ast.Vars(t), func(other ast.Var) bool { return other.ID == v.ID })
	})
}
