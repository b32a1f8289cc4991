package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// mergeFlags moves a goal into the branches before it, where each of them decides
// it by the value that it gives a variable: a compiler's jump threading.
//
//	(X = 0 -> R = yes ; R = no), (R = yes -> A ; B)
//
// becomes "X = 0 -> R = yes, A ; R = no, B". Other passes then drop R.
func (p *cleaning) mergeFlags() bool { return p.editAll((*editor).mergeFlag) }

// maxThreadedGoals is the most goals by which copying a goal into branches may grow a clause.
const maxThreadedGoals = 4

func (e *editor) mergeFlag(rest conjunction, at position) []program.Formula {
	if len(rest.conjuncts) < 2 || !at.exposure.Fatal(e.Original) || !e.mayRegroup(rest.and, at) || !e.conjoins() {
		return nil
	}
	producer := rest.conjuncts[0]
	consumer, isGoal := rest.conjuncts[1].(*program.Goal)
	if _, branches := e.branching(producer); !branches || !isGoal {
		return nil
	}
	for _, flag := range ast.Vars(consumer.Term) {
		if !mentions(flag, producer) || !at.isFresh(flag) {
			continue
		}
		t := threading{editor: e, and: rest.and, flag: flag, consumer: consumer}
		t.at = at.after(producer).before(rest.conjuncts[2:]...)
		merged, ok := t.into(producer)
		if growth := t.copied - e.size(consumer); ok && growth <= maxThreadedGoals {
			e.goals += max(growth, 0)
			return append([]program.Formula{merged}, rest.conjuncts[2:]...)
		}
	}
	return nil
}

// A threading moves one consumer of a flag into branches.
type threading struct {
	*editor
	and      *program.Apply
	flag     ast.Var
	consumer *program.Goal
	// at is the position of the consumer.
	at position
	// copied counts the goals that are left of its copies.
	copied int
}

// into returns f followed by the consumer, if each of its branches decides that.
func (t *threading) into(f program.Formula) (program.Formula, bool) {
	if t.neverSucceeds(f, nil) {
		return f, true
	}
	c := conjunctionOf(f)
	if c.and != nil && c.and.Connective() != t.and.Connective() {
		return nil, false
	}
	last := len(c.conjuncts) - 1
	if decided, ok := t.decided(c.conjuncts); ok {
		t.copied += t.size(decided)
		return t.conjoin(t.and, append(c.conjuncts, decided)...), true
	}
	if ending, ok := t.intoResult(c.conjuncts); ok {
		return t.conjoin(t.and, append(c.conjuncts[:last], ending)...), true
	}
	b, branches := t.branching(c.conjuncts[last])
	if !branches || mentions(t.flag, c.conjuncts[:last]...) {
		return nil, false
	}
	if b.test != nil && (mentions(t.flag, b.test) || t.and.Connective() != t.Original.And && t.analysis().Traits(b.test)&safety.Graded != 0) {
		return nil, false
	}
	threaded := []*program.Formula{&b.first, &b.second}[:len(b.branches())]
	for _, branch := range threaded {
		changed, ok := t.into(*branch)
		if !ok {
			return nil, false
		}
		*branch = changed
	}
	merged, ok := t.branch(b)
	if !ok {
		return nil, false
	}
	return t.conjoin(t.and, append(c.conjuncts[:last], merged)...), true
}

// intoResult turns a last conjunct "Flag = X" or "Flag is X" into one that binds
// Result, where the consumer is "Result = Flag" and the flag has no other use.
func (t *threading) intoResult(conjuncts []program.Formula) (program.Formula, bool) {
	last := conjuncts[len(conjuncts)-1]
	result, copies := t.otherSide(t.consumer, t.flag)
	if !copies || t.at.isLive(t.flag) || occurrences(t.flag, termsOf(conjuncts...)...) != 1 {
		return nil, false
	}
	if v, expression, ok := t.assignment(last); ok && v.ID == t.flag.ID && safety.IsVar(result) {
		return newGoal("is", result, expression), true
	}
	value, binds := t.otherSide(last, t.flag)
	if !binds {
		return nil, false
	}
	return newGoal("=", result, value), true
}

// otherSide returns T, if f is "V = T" or "T = V" and T lacks V.
func (c *Code) otherSide(f program.Formula, v ast.Var) (ast.Term, bool) {
	sides, ok := c.builtinCall(f, "=", 2)
	if !ok || occurrences(v, sides...) != 1 {
		return nil, false
	}
	at := slices.IndexFunc(sides, func(side ast.Term) bool { return ast.Equal(side, v) })
	if at < 0 {
		return nil, false
	}
	return sides[1-at], true
}

// decided returns what is left of the consumer after conjuncts, if they give the
// flag a value that decides it.
func (t *threading) decided(conjuncts []program.Formula) (program.Formula, bool) {
	for _, conjunct := range conjuncts {
		value, binds := t.otherSide(conjunct, t.flag)
		if !binds || safety.IsVar(value) {
			continue
		}
		known, ok := t.withValue(t.flag, value, []program.Formula{t.consumer}, t.at)
		if !ok {
			return nil, false
		}
		return t.decidedGoal(known[0])
	}
	return nil, false
}

func (t *threading) decidedGoal(f program.Formula) (program.Formula, bool) {
	g, isGoal := f.(*program.Goal)
	if !isGoal {
		return f, true
	}
	if callee := t.callee(g.Term); callee != nil {
		return f, len(callee.Clauses) > 1 && len(t.applicable(callee, g.Term)) <= 1
	}
	// The copy stands in a branch, where the steps that it saves are not those of every derivation.
	at := t.at
	at.construct = at.earlier
	trial := *t.editor
	trial.clause = &local.Clause{}
	trial.rewrite = func(e *editor, rest conjunction, at position) []program.Formula {
		if changed := e.solveEquation(rest, at); changed != nil {
			return changed
		}
		return e.simplifyControl(rest, at)
	}
	simpler := trial.formula(f, at)
	if t.isFailure(simpler) {
		return simpler, true
	}
	return simpler, t.size(simpler) < t.size(f) && !readsBound(simpler, at.earlier)
}
