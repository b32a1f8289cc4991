package subst

import (
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// cutName is that of a variable which [Cut] made.
const cutName = "_cycle_"

// Cut returns what stands in a value for a cycle that no variable of the goal holds.
func Cut(id int) ast.Var { return ast.Var{ID: id, Name: cutName} }

// Present turns the values of a goal's variables into the bindings of an answer.
//
// Goal variables that start with "_" are left out. So is an unbound one, which
// keeps its name inside terms; of two aliased ones the later is bound to the
// earlier. Other variables become _1, _2 and so on, also in the terms of extra,
// which are returned renamed.
//
// A variable in a value that has the ID of a bound goal variable stands for it:
// that is how a cyclic term is written. An engine with variables of its own
// therefore numbers them from len(goal). A [Cut] is shown as any other variable,
// but with a negative ID.
func Present(goal []ast.Var, values []ast.Term, extra ...ast.Term) ([]ast.Binding, []ast.Term) {
	names := map[int]ast.Term{}
	var bindings []ast.Binding
	for i, v := range goal {
		if strings.HasPrefix(v.Name, "_") {
			continue
		}
		free, isVar := values[i].(ast.Var)
		if isVar && names[free.ID] == nil {
			names[free.ID] = v
			continue
		}
		if !isVar {
			names[v.ID] = v
		}
		bindings = append(bindings, ast.Binding{Name: v.Name, Value: values[i]})
	}
	unnamed := 0
	name := func(v ast.Var) ast.Term {
		if names[v.ID] == nil {
			unnamed++
			shown := ast.Var{ID: len(goal) + unnamed, Name: "_" + strconv.Itoa(unnamed)}
			if v.Name == cutName {
				shown.ID = -unnamed
			}
			names[v.ID] = shown
		}
		return names[v.ID]
	}
	var renamed []ast.Term
	for _, t := range extra {
		renamed = append(renamed, ast.Substitute(t, name))
	}
	for i := range bindings {
		bindings[i].Value = ast.Substitute(bindings[i].Value, name)
	}
	return bindings, renamed
}
