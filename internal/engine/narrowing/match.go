package narrowing

import (
	"encoding/binary"
	"slices"
)

// A partialTuple is a tuple of the strategy that is being computed: it has reached
// a call in a context, under some bindings and with some degrees. If it has a
// rule too, it is complete, and stands for one tuple for each of its degrees.
type partialTuple struct {
	call     *term
	context  *frame
	bindings bindings
	bound    *trail
	degrees  degrees

	rule *Rule
	// result is the rule's right side under the matcher.
	result *term
}

// A cursor is a place in a definitional tree: subject has matched node's symbol.
type cursor struct {
	node     *Tree
	subject  *term
	bindings bindings
	bound    *trail
	degrees  degrees
}

// inspected is what matching has come across since the step began.
type inspected struct {
	// examined are the unbound variables found at inductive positions.
	examined []examination
	// similarity says that some symbol was matched by a similar one.
	similarity bool
}

type examination struct {
	variable *term
	branch   *Tree
}

// match is the paper's λ_fuzzy: it follows the trees of the functions similar to
// a call, until each partial tuple has a rule or needs an inner call. The result
// is valid until the next match.
func (n *Narrower) match(from *partialTuple) ([]partialTuple, error) {
	n.partials, n.cursors = n.partials[:0], n.cursors[:0]
	for _, callee := range slices.Backward(from.call.symbol.callees) {
		if callee.Symbol != from.call.symbol.Symbol {
			if n.options.Crisp {
				continue
			}
			n.seen.similarity = true
		}
		if degrees, ok := n.weaken(from.degrees, callee.degree); ok {
			n.cursors = append(n.cursors, cursor{callee.Tree, from.call, from.bindings, from.bound, degrees})
		}
	}
	for len(n.cursors) > 0 {
		if err := n.work(); err != nil {
			return nil, err
		}
		n.descend(from, pop(&n.cursors))
	}
	return n.merge(n.partials, from.context), nil
}

// descend is one level of the paper's λ_f, by its four cases. Cursors are taken
// depth first, so the slots before the node's are still its own.
func (n *Narrower) descend(from *partialTuple, p cursor) {
	n.slots = append(n.slots[:p.node.firstSlot], p.subject.args...)
	if rule := p.node.Rule; rule != nil {
		// LR, leaf-rule.
		result := build(rule.right, n.slots, &n.stack)
		n.partials = append(n.partials, partialTuple{from.call, from.context, p.bindings, p.bound, p.degrees, rule, result})
		return
	}
	switch subject := p.bindings.resolve(n.slots[p.node.inductive.number]); {
	case subject.symbol == nil:
		n.branchOnVariable(p, subject)
	case subject.isCall():
		// BF, branch-function.
		context := n.demand(from, p.node.inductive)
		n.partials = append(n.partials, partialTuple{call: subject, context: context, bindings: p.bindings, bound: p.bound, degrees: p.degrees})
	default:
		n.branchOnConstructor(p, subject)
	}
}

// branchOnVariable is the case BV: the variable takes the constructor of each child.
func (n *Narrower) branchOnVariable(p cursor, variable *term) {
	n.seen.examined = append(n.seen.examined, examination{variable, p.node})
	bound := &trail{variable, p.bound}
	for _, child := range slices.Backward(p.node.Children) {
		bindings, value := p.bindings.instantiate(variable, child.symbol)
		n.cursors = append(n.cursors, cursor{child, value, bindings, bound, p.degrees})
	}
}

// branchOnConstructor is the case BC: it follows each child with an equal or a similar constructor.
func (n *Narrower) branchOnConstructor(p cursor, subject *term) {
	for _, like := range slices.Backward(subject.symbol.similar) {
		if child := p.node.child(like.symbol); child != nil && !n.options.Crisp {
			n.seen.similarity = true
			if degrees, ok := n.weaken(p.degrees, like.degree); ok {
				n.cursors = append(n.cursors, cursor{child, subject, p.bindings, p.bound, degrees})
			}
		}
	}
	if child := p.node.child(subject.symbol); child != nil {
		n.cursors = append(n.cursors, cursor{child, subject, p.bindings, p.bound, p.degrees})
	}
}

// demand returns the context of the subterm that the call has in a slot.
func (n *Narrower) demand(from *partialTuple, at *slot) *frame {
	innermost := &frame{}
	for f := innermost; ; f, at = f.outer, at.parent {
		f.index, f.demanded = int32(at.index), true
		if at.parent == nil {
			f.parent, f.outer = from.call, from.context
			return innermost
		}
		f.parent = n.slots[at.parent.number]
		f.outer = &frame{}
	}
}

// merge joins the partial tuples that differ only in their degrees, since the strategy
// gives a set. All of them lie within the hole of outer.
func (n *Narrower) merge(partials []partialTuple, outer *frame) []partialTuple {
	if len(partials) < 2 || !n.seen.similarity {
		return partials
	}
	type identity struct {
		rule  *Rule
		route string
	}
	merged := partials[:0]
	index := make(map[identity]int, len(partials))
	for _, w := range partials {
		key := identity{w.rule, n.route(&w, outer)}
		if i, seen := index[key]; seen {
			merged[i].degrees = n.union(merged[i].degrees, w.degrees)
		} else {
			index[key] = len(merged)
			merged = append(merged, w)
		}
	}
	return merged
}

// route encodes a partial tuple's position and substitution, up to the names of new variables.
func (n *Narrower) route(w *partialTuple, outer *frame) string {
	var code []byte
	write := func(number int) { code = binary.AppendUvarint(code, uint64(number)) }
	for f := w.context; f != outer; f = f.outer {
		write(int(f.index) + 1)
	}
	write(0)
	for _, variable := range w.bound.below(n.firstNew) {
		write(int(variable.variable))
		for open := []*term{variable}; len(open) > 0; {
			if t := w.bindings.resolve(pop(&open)); t.symbol == nil {
				write(0)
			} else {
				write(t.symbol.serial)
				open = append(open, t.args...)
			}
		}
	}
	return string(code)
}
