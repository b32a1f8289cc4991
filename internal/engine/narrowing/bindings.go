package narrowing

import (
	"cmp"
	"slices"
)

// bindings are the substitution of one derivation: the latest in a short list,
// and the rest in a trie. Derivations that fork share both.
type bindings struct {
	recent *binding
	root   *trie
	// next is the first variable not yet used.
	next uint32
	// recents is the length of the list.
	recents uint32
}

// maxRecents is how many bindings go into the trie together, and so share the
// cost of copying its paths.
const maxRecents = 16

type binding struct {
	variable uint32
	value    *term
	earlier  *binding
}

// A trie holds variables level by level, as a heap does, so those that are made
// one after the other share most of their path.
type trie struct {
	value *term
	below [trieWidth]*trie
}

const trieWidth = 4

// pathTo returns the turns from the root to a variable as digits, the first one
// least, under a leading 1.
func pathTo(variable uint32) uint64 {
	path := uint64(1)
	for ; variable > 0; variable = (variable - 1) / trieWidth {
		path = path*trieWidth + uint64(variable-1)%trieWidth
	}
	return path
}

// resolve returns t, or the constructor term that it is bound to.
func (b bindings) resolve(t *term) *term {
	if t.symbol != nil {
		return t
	}
	for recent := b.recent; recent != nil; recent = recent.earlier {
		if recent.variable == t.variable {
			return recent.value
		}
	}
	node := b.root
	for path := pathTo(t.variable); path > 1 && node != nil; path /= trieWidth {
		node = node.below[path%trieWidth]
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
	b.recent = &binding{variable.variable, value, b.recent}
	b.recents++
	if b.recents == maxRecents {
		b = bindings{root: b.root.with(b.recent), next: b.next}
	}
	return b, value
}

// with returns t with more bindings. It copies each node on their paths once.
func (t *trie) with(list *binding) *trie {
	root := t.clone()
	for ; list != nil; list = list.earlier {
		node, old := root, t
		for path := pathTo(list.variable); path > 1; path /= trieWidth {
			turn := path % trieWidth
			if old != nil {
				old = old.below[turn]
			}
			if node.below[turn] == old {
				node.below[turn] = old.clone()
			}
			node = node.below[turn]
		}
		node.value = list.value
	}
	return root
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
