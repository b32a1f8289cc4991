package tabling

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A goal that is made at run time, f(a, b), is a call of an auxiliary predicate
// whose body is f(X, Y). If f is a connective or a control construct, X and Y are
// such goals in turn. So each symbol is compiled once, and is an edge of the call
// graph like any other.
type lateKey struct {
	symbol ast.Symbol
	// conditional marks "C -> T ; E", whose predicate takes all three parts.
	conditional bool
}

// neededByLate returns a variable that hides what a late goal stands for.
func (e *engine) neededByLate(o *op) (v intern.Term, open bool) {
	goal := e.live(o.args[:1])[0]
	if goal.Unbound() {
		return goal, true
	}
	if len(o.args) == 1 && !goal.Ground() {
		f, _ := e.asDegree(goal, o.node.place)
		if g, isGoal := f.(*program.Goal); isGoal && g.Late {
			return e.FirstUnbound(goal)
		}
	}
	return intern.Blank, false
}

// asDegree reads a term that may be a degree. It returns nil for one that cannot.
func (e *engine) asDegree(t intern.Term, place ast.Place) (program.Formula, error) {
	if symbol := e.Symbol(t); symbol.Arity > 0 && e.isFormula(symbol) {
		return nil, nil
	}
	return e.program.Formula(e.Export(t), place)
}

// isFormula reports whether a goal with that symbol has anything to run.
func (e *engine) isFormula(symbol ast.Symbol) bool {
	_, isBuiltin := e.program.Builtin(symbol)
	return isBuiltin || degree.IsConnective(symbol.Name) || symbol == ast.Symbol{Name: "{}", Arity: 1} || len(e.program.Matching(symbol)) > 0
}

// runLate runs args[0], with the rest as further arguments.
func (e *engine) runLate(o *op, args []intern.Term) {
	goal := args[0]
	context := ast.Symbol{Name: "call", Arity: len(args)}
	if _, open := e.neededByLate(o); open {
		e.raise(o, builtin.Instantiation(context))
		return
	}
	var err error
	if len(args) == 1 {
		var f program.Formula
		f, err = e.asDegree(goal, o.node.place)
		if d, isDegree := f.(program.Const); isDegree && err == nil {
			if !e.isBottom(degree.Degree(d)) {
				e.proceed(o, degree.Degree(d), computed)
			}
			return
		}
	}
	if kind := e.store.Kind(goal); err != nil || kind != builtin.Atom && kind != builtin.Compound {
		e.raise(o, builtin.TypeError("callable", e.Export(goal), context))
		return
	}
	key, params := e.takeApart(goal, args[1:])
	if callee := o.clause.site.late[key]; callee != nil && slices.Contains(o.clause.calls, edge{to: callee}) {
		e.call(o, callee, params)
	} else if e.isFormula(key.symbol) || e.program.UndefinedError(key.symbol) != nil {
		e.stop(e.discover(o, key))
	}
}

func (e *engine) takeApart(goal intern.Term, extra []intern.Term) (lateKey, []intern.Term) {
	_, args := e.Parts(goal)
	args = slices.Concat(args, extra)
	key := lateKey{symbol: ast.Symbol{Name: e.Symbol(goal).Name, Arity: len(args)}}
	if key.symbol == (ast.Symbol{Name: ";", Arity: 2}) {
		if left := e.Deref(args[0]); e.store.Kind(left) == builtin.Compound && e.Symbol(left) == (ast.Symbol{Name: "->", Arity: 2}) {
			_, parts := e.Parts(left)
			key.conditional = true
			args = slices.Concat(parts, args[1:])
		}
	}
	return key, args
}

// discover adds a late goal to the call graph, and returns errRestart.
func (e *engine) discover(o *op, key lateKey) error {
	site := o.clause.site
	if site.late[key] == nil {
		params, goal := key.skeleton()
		f, err := e.program.Formula(goal, o.node.place)
		if err != nil {
			return err
		}
		if site.late == nil {
			site.late = map[lateKey]*predicate{}
		}
		site.late[key] = e.auxiliary(e.newReader(terms(params)...).read(f), params, o.clause.rule)
		site.late[key].sources[0].clauses[0].site = site
	}
	o.clause.calls = append(o.clause.calls, edge{to: site.late[key]})
	return errRestart
}

func (key lateKey) skeleton() (params []ast.Var, goal ast.Term) {
	for i := range key.symbol.Arity {
		params = append(params, ast.Var{ID: i, Name: "_"})
	}
	if !key.conditional {
		return params, ast.New(key.symbol.Name, terms(params)...)
	}
	params = append(params, ast.Var{ID: 2, Name: "_"})
	return params, ast.New(";", ast.New("->", params[0], params[1]), params[2])
}
