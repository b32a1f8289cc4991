package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// hoistArithmetic moves "V is E" out of the value whose degree "on" takes, to where
// later goals can use it too, or uses one that is there already. Only what is
// certain to run moves, so no error is new.
func (p *cleaning) hoistArithmetic() bool { return p.editAll((*editor).hoistArithmetic) }

func (e *editor) hoistArithmetic(rest conjunction, at position) []program.Formula {
	f, ok := e.argument(rest.conjuncts[0], builtin.TruthDegree)
	if !ok || at.exposure.Has(safety.Caught) || !e.conjoins() {
		return nil
	}
	on := e.term(rest.conjuncts[0])
	symbol, _ := ast.SymbolOf(on)
	result := ast.Args(on)[1]
	if !e.isClosedValue(f, at.beside(result).before(rest.conjuncts[1:]...)) {
		return nil
	}
	without := func(goals []program.Formula, values subst.Matching) program.Formula {
		left := program.MapGoals(f, func(g *program.Goal) program.Formula {
			if slices.Contains(goals, program.Formula(g)) {
				return e.top()
			}
			return program.MapTerms(g, values.Apply)
		})
		left = safety.Fold(e.Original, left, safety.Inside(e.Original, builtin.TruthDegree, 0, 0))
		return newGoal(symbol.Name, e.term(left), result)
	}
	if known, holders := e.computedBefore(f, at); known != nil {
		return rest.replacing(without(known, holders))
	}
	if hoisted := e.hoistable(f, rest.conjuncts, at); hoisted != nil {
		return rest.replacing(append(hoisted, without(hoisted, nil))...)
	}
	return nil
}

// computedBefore returns the assignments of a value whose results are at hand, and
// the variable that holds each.
func (e *editor) computedBefore(f program.Formula, at position) (assignments []program.Formula, holders subst.Matching) {
	k := e.knowledge(at)
	holders = subst.Matching{}
	for g := range program.Goals(f) {
		if v, expression, assigns := e.assignment(g); assigns {
			if holder := k.holder(expression); holder != nil && (k.knows(holder, wasRead) || !e.runs(v, f)) {
				assignments = append(assignments, g)
				holders[v.ID] = holder
			}
		}
	}
	return assignments, holders
}

// hoistable returns the assignments of a value that may run before it, and spends a
// step on each. The value is that of the first of the conjuncts.
func (e *editor) hoistable(f program.Formula, conjuncts []program.Formula, at position) (assignments []program.Formula) {
	k := e.knowledge(at)
	for g := range program.Goals(f) {
		v, expression, assigns := e.assignment(g)
		if !assigns || k.holder(expression) != nil || slices.ContainsFunc(ast.Vars(expression), func(v ast.Var) bool { return k.isFresh(v) }) {
			continue
		}
		if e.isAnticipated(expression, e.runs(v, f), conjuncts, at) && e.spend(1, at) {
			assignments = append(assignments, g)
			k.learn(g, 0)
		}
	}
	return assignments
}

// isAnticipated reports whether conjuncts are certain to evaluate an expression, and
// perhaps to read its value as a degree, inside an "on" before anything can fail.
func (e *editor) isAnticipated(expression ast.Term, read bool, conjuncts []program.Formula, at position) bool {
	k := e.knowledge(at)
	for _, conjunct := range conjuncts {
		f, isOn := e.argument(conjunct, builtin.TruthDegree)
		if isOn && e.isValue(f, k.clone()) && e.evaluates(f, expression, read, at) {
			return true
		}
		if !isOn && !e.calls(conjunct, "is", 2) || !e.isValue(conjunct, k) {
			return false
		}
		at = at.after(conjunct)
	}
	return false
}

// evaluates is [editor.isAnticipated] for the value under one "on".
func (e *editor) evaluates(f program.Formula, expression ast.Term, read bool, at position) bool {
	goals := slices.Collect(program.Goals(f))
	for i, g := range goals {
		v, computed, assigns := e.assignment(g)
		if !assigns || !ast.Equal(computed, expression) {
			continue
		}
		last := i
		if read {
			last = slices.IndexFunc(goals, func(g *program.Goal) bool { return g.Late && ast.Equal(g.Term, v) })
		}
		return last >= i && e.isReached(f, last, at)
	}
	return false
}

// isReached reports whether goal number n of a value runs whatever degrees the
// others have, where the value is a search of its own that starts at a position.
func (e *editor) isReached(f program.Formula, n int, at position) bool {
	var target *program.Goal
	i := -1
	worst := program.MapGoals(f, func(g *program.Goal) program.Formula {
		i++
		switch {
		case i == n:
			target = g
		case i < n && e.calls(g, "is", 2):
			return e.top()
		case i < n || readsBound(g, at.earlier):
			return program.Const(e.Original.Lattice.Bottom)
		}
		return g
	})
	return !e.Original.Lattice.IsBottom(e.Original.Bound(worst).Degree) && isMonotone(worst) && e.leadsTo(worst, target)
}

func isMonotone(f program.Formula) bool {
	a, isApply := f.(*program.Apply)
	return !isApply || a.Connective().Has(degree.Monotone) && !slices.ContainsFunc(a.Args(), func(arg program.Formula) bool { return !isMonotone(arg) })
}

// leadsTo reports whether target is in f, and no connective around it may be cut short.
func (c *Code) leadsTo(f program.Formula, target *program.Goal) bool {
	a, isApply := f.(*program.Apply)
	if !isApply {
		return f == program.Formula(target)
	}
	if a.ShortCircuits() && c.Original.Lattice.IsBottom(c.Original.Bound(a).Degree) {
		return false
	}
	return slices.ContainsFunc(a.Args(), func(arg program.Formula) bool { return c.leadsTo(arg, target) })
}
