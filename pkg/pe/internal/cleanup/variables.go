package cleanup

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// withVariableNames names the variables of a clause for what they hold, where the
// names that unfolding has left them say little or are all alike.
func (c *Code) withVariableNames(pred *Predicate, clause local.Clause) local.Clause {
	names := map[int]string{}
	for i, name := range parameterNames(pred) {
		if v, isVar := ast.Args(clause.Head)[i].(ast.Var); isVar && name != "" && pred.Entry == nil {
			names[v.ID] = name
		}
	}
	c.eachCall(clause.Body, func(callee *Predicate, atom ast.Term) {
		for i, name := range parameterNames(callee) {
			v, isVar := ast.Args(atom)[i].(ast.Var)
			if isVar && name != "" && names[v.ID] == "" && occurrences(v, clause.Head) == 0 {
				names[v.ID] = name
			}
		}
	})
	chooseNames(clause, names)
	c.nameByOperands(clause, names)
	if len(names) == 0 {
		return clause
	}
	rename := func(t ast.Term) ast.Term {
		return ast.Substitute(t, func(v ast.Var) ast.Term { return ast.Var{ID: v.ID, Name: cmp.Or(names[v.ID], v.Name)} })
	}
	clause.Head = rename(clause.Head)
	clause.Body = program.MapTerms(clause.Body, rename)
	return clause
}

// parameterNames returns, for each parameter of pred, the key under which an
// environment such as [count - X, total - Y] has it, or "".
func parameterNames(pred *Predicate) []string {
	parameters := ast.Args(pred.Definition.Head)
	names := make([]string, len(parameters))
	for _, goal := range termsOf(pred.Definition.Body) {
		for t := range ast.Subterms(goal) {
			symbol, _ := ast.SymbolOf(t)
			if t == goal || symbol.Arity != 2 || !slices.Contains([]string{"-", "=", "/", ":"}, symbol.Name) {
				continue
			}
			key, isAtom := ast.Args(t)[0].(ast.Atom)
			at := slices.IndexFunc(parameters, func(parameter ast.Term) bool { return ast.Equal(parameter, ast.Args(t)[1]) })
			if isAtom && local.IsWord(string(key)) && at >= 0 && names[at] == "" {
				names[at] = local.VariableName(string(key))
			}
		}
	}
	return names
}

// chooseNames gives each variable that has a choice of names the first that is not taken.
func chooseNames(clause local.Clause, names map[int]string) {
	taken := map[string]bool{}
	for _, v := range ast.Vars(append([]ast.Term{clause.Head}, termsOf(clause.Body)...)...) {
		choices := local.Names(v)
		free := max(slices.IndexFunc(choices, func(name string) bool { return !taken[name] }), 0)
		taken[choices[free]] = true
		if len(choices) > 1 && names[v.ID] == "" {
			names[v.ID] = choices[free]
		}
	}
}

// nameByOperands tells apart the results of arithmetic that have one name, each by
// the first variable of its expression: IncomeDegree and YearsDegree.
func (c *Code) nameByOperands(clause local.Clause, names map[int]string) {
	results := map[string][]ast.Var{}
	operand := map[int]string{}
	for g := range c.Original.Calls(clause.Body) {
		v, expression, assigns := c.assignment(g)
		if !assigns || names[v.ID] != "" || operand[v.ID] != "" || occurrences(v, clause.Head) > 0 || len(stemOf(v)) < 2 {
			continue
		}
		if vars := ast.Vars(expression); len(vars) > 0 && len(stemOf(vars[0])) > 1 && !strings.Contains(stemOf(vars[0]), stemOf(v)) {
			results[stemOf(v)] = append(results[stemOf(v)], v)
			operand[v.ID] = stemOf(vars[0])
		}
	}
	for stem, alike := range results {
		if slices.ContainsFunc(alike, func(v ast.Var) bool { return operand[v.ID] != operand[alike[0].ID] }) {
			for _, v := range alike {
				names[v.ID] = operand[v.ID] + stem
			}
		}
	}
}

func stemOf(v ast.Var) string { return strings.Trim(local.Names(v)[0], "_0123456789") }
