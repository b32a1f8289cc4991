package cleanup

import (
	"maps"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// reuseResults takes the value of an expression, or the results of a call, from an
// earlier goal that worked them out: a compiler's common subexpression elimination.
func (p *cleaning) reuseResults() bool {
	functions := map[calling]bool{}
	return p.editAll(func(e *editor, rest conjunction, at position) []program.Formula {
		g, isGoal := rest.conjuncts[0].(*program.Goal)
		switch {
		case !isGoal:
			return nil
		case operands(g) != nil:
			return e.reuseArithmetic(g, rest, at)
		case e.callee(g.Term) != nil:
			return e.reuseCall(g, rest, at, functions)
		}
		return nil
	})
}

func (e *editor) reuseArithmetic(g *program.Goal, rest conjunction, at position) []program.Formula {
	k := e.knowledge(at)
	if slices.ContainsFunc(k.passed, func(earlier *program.Goal) bool { return ast.Equal(earlier.Term, g.Term) }) {
		e.save(1, at)
		return rest.replacing(e.top())
	}
	symbol, _ := ast.SymbolOf(g.Term)
	sides := slices.Clone(ast.Args(g.Term))
	if holder := k.holder(sides[1]); holder != nil && symbol.Name == "is" {
		v, isVar := sides[0].(ast.Var)
		if !isVar || !e.runs(v, e.clause.Body) {
			return rest.replacing(newGoal("=", sides[0], holder))
		}
		// An equation would hide that the goal is a number.
		later, ok := e.eliminate(holder, v, rest.conjuncts[1:], at)
		if !ok {
			return nil
		}
		e.save(1, at)
		return append([]program.Formula{e.top()}, later...)
	}
	for i := len(sides) - len(operands(g)); i < len(sides); i++ {
		sides[i] = k.reusing(sides[i])
	}
	if changed := newGoal(symbol.Name, sides...); !ast.Equal(changed.Term, g.Term) {
		return rest.replacing(changed)
	}
	return nil
}

// holder returns the variable or number that is known to be the value of an expression, or nil.
func (k *knowledge) holder(expression ast.Term) ast.Term {
	if len(ast.Args(expression)) == 0 {
		return nil
	}
	for _, g := range k.passed {
		if v, computed, ok := k.code.assignment(g); ok && ast.Equal(computed, expression) && isFunctional(expression) {
			return v
		}
	}
	return nil
}

// reusing returns an expression with variables for the parts whose values they hold.
func (k *knowledge) reusing(expression ast.Term) ast.Term {
	if holder := k.holder(expression); holder != nil {
		return holder
	}
	symbol, _ := ast.SymbolOf(expression)
	if _, evaluable := arith.Lookup(symbol); !evaluable || symbol.Arity == 0 {
		return expression
	}
	args := slices.Clone(ast.Args(expression))
	for i := range args {
		args[i] = k.reusing(args[i])
	}
	return ast.New(symbol.Name, args...)
}

// isFunctional reports whether an expression has only the functions that fuzzpe
// knows. Those of another Prolog may read a clock or draw a random number.
func isFunctional(expression ast.Term) bool {
	for t := range ast.Subterms(expression) {
		if symbol, named := ast.SymbolOf(t); named {
			if _, known := arith.Lookup(symbol); !known {
				return false
			}
		}
	}
	return true
}

// reuseCall unifies the results of a call with those of an earlier one on the same inputs.
func (e *editor) reuseCall(g *program.Goal, rest conjunction, at position, functions map[calling]bool) []program.Formula {
	callee := e.callee(g.Term)
	if !e.isFatal(at.exposure) || at.exposure.Has(safety.Counted) || e.Original.Similarity != nil || !e.conjoins() || callee.symbol().Arity > maxInputs {
		return nil
	}
	for _, earlier := range e.knowledge(at).passed {
		if e.callee(earlier.Term) != callee {
			continue
		}
		call := calling{pred: callee}
		equations := []program.Formula{e.top()}
		for i, arg := range ast.Args(g.Term) {
			if result := ast.Args(earlier.Term)[i]; ast.Equal(arg, result) {
				call.inputs |= 1 << i
			} else {
				equations = append(equations, newGoal("=", arg, result))
			}
		}
		if e.isFunction(call, functions) && e.spend(max(len(equations)-2, 0), at) {
			return rest.replacing(equations...)
		}
	}
	return nil
}

// A calling is a predicate, and the set of its arguments that are inputs.
type calling struct {
	pred   *Predicate
	inputs uint64
}

const maxInputs = 64

// isFunction reports whether a call that has succeeded would, if made again with the
// inputs as it has left them, have just one answer: top, with the same results.
// That holds if the inputs choose the clause, and fix all else that it binds.
func (c *Code) isFunction(call calling, known map[calling]bool) bool {
	is, tried := known[call]
	if !tried {
		is = (&functionProof{c, map[calling]bool{}}).holds(call)
		known[call] = is
	}
	return is
}

// A functionProof assumes what it is proving, by induction on the length of the first call.
type functionProof struct {
	*Code
	assumed map[calling]bool
}

// maxFunctionClauses bounds the clauses that are compared pair by pair.
const maxFunctionClauses = 200

func (p *functionProof) holds(call calling) bool {
	if p.assumed[call] {
		return true
	}
	p.assumed[call] = true
	clauses := call.pred.Clauses
	if len(clauses) > maxFunctionClauses {
		return false
	}
	inputs := func(clause local.Clause) ast.Term {
		var args []ast.Term
		for i, arg := range ast.Args(clause.Head) {
			if call.inputs&(1<<i) != 0 {
				args = append(args, arg)
			}
		}
		return ast.New("inputs", args...)
	}
	for i, clause := range clauses {
		overlaps := func(other local.Clause) bool { return !safety.Clash(p.Original, inputs(clause), inputs(other)) }
		fixed := local.Count(inputs(clause))
		if slices.ContainsFunc(clauses[:i], overlaps) || !p.fixes(clause.Body, fixed) || !allFixed(fixed, clause.Head) {
			return false
		}
	}
	return true
}

func allFixed(fixed local.Occurrences, terms ...ast.Term) bool {
	return !slices.ContainsFunc(ast.Vars(terms...), func(v ast.Var) bool { return fixed[v.ID] == 0 })
}

// fixes reports whether f goes the same way each time, given the variables that
// are the same each time, and adds those that it makes so.
func (p *functionProof) fixes(f program.Formula, fixed local.Occurrences) bool {
	for _, conjunct := range conjunctionOf(f).conjuncts {
		if p.isTrue(conjunct) {
			continue
		}
		g, isGoal := conjunct.(*program.Goal)
		if !isGoal || !p.fixesGoal(g, fixed) {
			return false
		}
	}
	return true
}

func (p *functionProof) fixesGoal(g *program.Goal, fixed local.Occurrences) bool {
	if b, ok := p.branching(g); ok {
		return p.fixesConditional(b, fixed)
	}
	args := ast.Args(g.Term)
	callee := p.callee(g.Term)
	ok := false
	switch {
	case operands(g) != nil:
		ok = allFixed(fixed, operands(g)...) && !slices.ContainsFunc(operands(g), func(t ast.Term) bool { return !isFunctional(t) })
	case p.calls(g, "=", 2):
		ok = allFixed(fixed, args[0]) || allFixed(fixed, args[1])
	case callee != nil && len(args) <= maxInputs:
		call := calling{pred: callee}
		for i, arg := range args {
			if allFixed(fixed, arg) {
				call.inputs |= 1 << i
			}
		}
		ok = p.holds(call)
	}
	fixed.Add(args...)
	return ok
}

// fixesConditional takes only a comparison of numbers for a test, which no later binding changes.
func (p *functionProof) fixesConditional(b branching, fixed local.Occurrences) bool {
	if b.second == nil || len(operands(b.test)) != 2 || !p.fixes(b.test, fixed) {
		return false
	}
	first, second := maps.Clone(fixed), maps.Clone(fixed)
	if !p.fixes(b.first, first) || !p.fixes(b.second, second) {
		return false
	}
	for id := range first {
		fixed[id] = second[id]
	}
	return true
}
