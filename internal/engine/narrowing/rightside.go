package narrowing

import (
	"cmp"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A rightSide is a rule's right side as a goal.
type rightSide struct {
	*Narrower
	rule *Rule
	// written are the goal's variables as the rule has them.
	written []ast.Var
}

// examinedTwin finds a variable that a step looked at and that occurs again.
func (r rightSide) examinedTwin() (ast.Var, bool) {
	occurrences := map[int]int{}
	for t := range postorder(r.rule.Right) {
		if v, isVar := t.(ast.Var); isVar {
			occurrences[v.ID]++
		}
	}
	for _, e := range r.seen.examined {
		if i := int(e.variable.variable); i < len(r.written) && occurrences[r.written[i].ID] > 1 {
			return r.written[i], true
		}
	}
	return ast.Var{}, false
}

// demands returns the slots that are examined on the way to a node, in order.
func (t *Tree) demands() (slots []int) {
	for t = t.parent; t != nil; t = t.parent {
		slots = append(slots, t.inductive.number)
	}
	slices.Reverse(slots)
	return slots
}

// demands returns the slots that the rule and then a step examine. New variables
// are numbered in the order in which a tree would give them slots.
func (r rightSide) demands(step Step) []int {
	var slots []int
	for t := step.bound; t != nil; t = t.earlier {
		if i := int(t.variable.variable); i < len(r.written) {
			slots = append(slots, r.rule.slotOf[r.written[i].ID])
		} else {
			slots = append(slots, r.rule.leaf.slotsInUse()+i-len(r.written))
		}
	}
	slices.Reverse(slots)
	return append(r.rule.leaf.demands(), slots...)
}

// resultant returns the rule that a step makes of the right side's own. New
// variables take their names from the rule that the step used.
func (r rightSide) resultant(step Step) (*ast.Rewrite, error) {
	read := reader{Narrower: r.Narrower, bindings: step.Next.bindings}
	right := read.read(step.Next.term())
	values := read.goalValues()
	if read.err != nil {
		return nil, read.err
	}
	valueOf, names := map[int]ast.Term{}, map[int]string{}
	for i, v := range r.written {
		valueOf[v.ID] = values[i]
	}
	for v, value := range step.matcher {
		if id := int(value.variable); value.symbol == nil && id >= len(r.written) {
			names[id] = v.Name
		}
	}
	left := ast.Substitute(r.rule.Left, func(v ast.Var) ast.Term {
		if value := valueOf[v.ID]; value != nil {
			return value
		}
		return ast.Var{ID: int(step.Next.bindings.next) + v.ID, Name: v.Name}
	})
	var numbering subst.Store
	renumber := numbering.Renaming()
	finish := func(t ast.Term) ast.Term {
		return renumber(ast.Substitute(t, func(v ast.Var) ast.Term { return ast.Var{ID: v.ID, Name: cmp.Or(names[v.ID], v.Name)} }))
	}
	return ast.Tidy(&ast.Rewrite{Place: ast.Place{Pos: r.rule.Pos}, Left: finish(left), Right: finish(right)}).(*ast.Rewrite), nil
}

// sameAs reports whether a rule with the same left side has the same right side.
func (r rightSide) sameAs(other *ast.Rewrite) bool { return ast.Equal(r.rule.Right, other.Right) }
