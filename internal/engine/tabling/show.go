package tabling

import (
	"strconv"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// local is added to the IDs of the variables that are local to a part of a rule.
const local = 1 << 30

// callTerm returns the call of a table. That of an auxiliary one is its formula.
// The call's variables have the first IDs.
func (e *engine) callTerm(t int32) ast.Term {
	p := e.calleeOf(t)
	args := make([]ast.Term, len(e.callOf(t)))
	for i, arg := range e.callOf(t) {
		args[i] = e.Abridge(arg)
	}
	if p.formula == nil {
		return ast.New(p.symbol.Name, args...)
	}
	values := subst.Matching{}
	for i, param := range p.params {
		values[local+param.ID] = args[i]
	}
	return values.Apply(subst.Shift(builtin.Abridge(p.formula.term, shownSymbols), local))
}

// atomOf returns the instance of its call that an answer is.
func (e *engine) atomOf(a int32) ast.Term {
	t := e.tableOf(a)
	values := subst.Matching{}
	for i, value := range e.valuesOf(a) {
		values[i] = e.Abridge(value)
	}
	return lettered(values.Apply(e.callTerm(t)))
}

// lettered calls the variables of t X, Y, Z, X1 and so on.
func lettered(t ast.Term) ast.Term {
	names := subst.Matching{}
	for i, v := range ast.Vars(t) {
		name := "XYZ"[i%3 : i%3+1]
		if i >= 3 {
			name += strconv.Itoa(i / 3)
		}
		names[v.ID] = ast.Var{ID: i, Name: name}
	}
	return names.Apply(t)
}

// shown returns part of a rule under the bindings of the running clause.
func (e *engine) shown(c *clause, t ast.Term) ast.Term {
	return ast.Substitute(builtin.Abridge(t, shownSymbols), func(v ast.Var) ast.Term {
		cell, known := c.cellOf[v.ID]
		if !known {
			return ast.Var{ID: local + v.ID, Name: v.Name}
		}
		value := e.Abridge(intern.Cell(cell))
		if free, isVar := value.(ast.Var); isVar {
			return ast.Var{ID: free.ID, Name: v.Name}
		}
		return value
	})
}

func (e *engine) degreeTerm(d degree.Degree) ast.Term {
	return degree.Round(e.lattice.Term(d), degree.AnswerDigits)
}

// shownSymbols is how many compounds of a part of a rule are shown.
const shownSymbols = 60
