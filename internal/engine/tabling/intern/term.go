// Package intern keeps terms as small integers, for tables.
//
// A [Term] is stored or live. A stored term is hash-consed, so that equal terms
// are ==, and its variables are numbered slots; it outlasts every binding and
// can be a key. A live term has variables that a [Space] can bind and unbind.
// A ground term is both. [Space.Thaw] turns a stored term into a live one, and
// [Space.Freeze] turns it back.
//
// Unification always makes the occurs check, since a Herbrand model holds only
// finite terms. Every walk over a term keeps its stack on the heap.
package intern

// A Term is a tag and an index into the array that the tag selects.
type Term uint32

const (
	constant  Term = iota // an atom or a number
	compound              // stored, without variables
	pattern               // stored, with slots
	slot                  // a stored variable
	variable              // a cell of the space
	structure             // live: cells that hold a functor, an arity and the arguments
	marker                // no term

	tagBits = 3
	tagMask = 1<<tagBits - 1
)

// Blank is a placeholder that differs from every term.
const Blank = marker

func tagged(tag Term, index int) Term { return Term(index)<<tagBits | tag }

// Slot returns the stored variable with that number.
func Slot(i int) Term { return tagged(slot, i) }

// Cell returns the live variable in that cell of a space.
func Cell(i int) Term { return tagged(variable, i) }

func (t Term) tag() Term { return t & tagMask }

// Index returns the number of a slot or of a cell.
func (t Term) Index() int { return int(t >> tagBits) }

// Ground reports whether t is stored and has no slots. A live term may have
// become ground without that: see [Space.Settle].
func (t Term) Ground() bool { return t.tag() <= compound }

// Unbound reports whether a dereferenced term is a live variable.
func (t Term) Unbound() bool { return t.tag() == variable }

// A builder rebuilds trees bottom up, and keeps its stacks for the next one.
type builder[From, To any] struct {
	open []unfinished[From]
	done []To
}

type unfinished[From any] struct {
	node  From
	rest  []From
	first int
}

// build asks split for the children of each node or, if it has none to visit,
// for its result; join makes a node's result from those of its children.
func (b *builder[From, To]) build(node From, split func(From) (To, []From), join func(From, []To) To) To {
	for {
		result, children := split(node)
		if len(children) > 0 {
			b.open = append(b.open, unfinished[From]{node, children[1:], len(b.done)})
			node = children[0]
			continue
		}
		for {
			if len(b.open) == 0 {
				return result
			}
			b.done = append(b.done, result)
			parent := &b.open[len(b.open)-1]
			if len(parent.rest) > 0 {
				node = parent.rest[0]
				parent.rest = parent.rest[1:]
				break
			}
			result = join(parent.node, b.done[parent.first:])
			b.done = b.done[:parent.first]
			b.open = b.open[:len(b.open)-1]
		}
	}
}

// smallTerm is how many compounds a walk enters before it looks out for shared
// ones, which few walks need to.
const smallTerm = 1024

// A memo spares one walk the parts that it has been through. The zero value is empty.
type memo[Key comparable] struct {
	entered int
	results map[Key]Term
}

func (m *memo[Key]) note(key Key, result Term) {
	m.entered++
	if m.entered == smallTerm {
		m.results = map[Key]Term{}
	}
	if m.results != nil {
		m.results[key] = result
	}
}

// first notes a key, and reports whether it is not known to have come before.
func (m *memo[Key]) first(key Key) bool {
	_, seen := m.results[key]
	m.note(key, Blank)
	return !seen
}
