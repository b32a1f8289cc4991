package needed

import (
	"cmp"
	"slices"
)

// bindings are the substitution of one derivation. Binding copies one path of a
// trie, so derivations that fork share the rest.
type bindings struct {
	root *trie
	// next is the first variable not yet used.
	next uint32
}

// A trie holds a variable's value where the digits of its number lead.
type trie struct {
	value *term
	below [trieWidth]*trie
}

const trieWidth = 4

// resolve returns t, or the constructor term that it is bound to.
func (b bindings) resolve(t *term) *term {
	if t.symbol != nil {
		return t
	}
	node := b.root
	for key := t.variable; key > 0 && node != nil; key /= trieWidth {
		node = node.below[key%trieWidth]
	}
	if node == nil || node.value == nil {
		return t
	}
	return node.value
}

// instantiate binds a variable to a constructor of new variables.
func (b bindings) instantiate(variable *term, constructor *symbol) (bindings, *term) {
	value := allocate(constructor)
	for i := range value.args {
		value.args[i] = &term{variable: b.next}
		b.next++
	}
	b.root = b.root.clone()
	node := b.root
	for key := variable.variable; key > 0; key /= trieWidth {
		below := &node.below[key%trieWidth]
		*below = (*below).clone()
		node = *below
	}
	node.value = value
	return b, value
}

func (t *trie) clone() *trie {
	if t == nil {
		return &trie{}
	}
	copied := *t
	return &copied
}

// A trail lists the variables that one step has bound, the latest first.
type trail struct {
	variable *term
	earlier  *trail
}

// below returns the variables whose numbers are less than limit, in order.
func (t *trail) below(limit uint32) (variables []*term) {
	for ; t != nil; t = t.earlier {
		if t.variable.variable < limit {
			variables = append(variables, t.variable)
		}
	}
	slices.SortFunc(variables, func(a, b *term) int { return cmp.Compare(a.variable, b.variable) })
	return variables
}
