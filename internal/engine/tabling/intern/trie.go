package intern

// A Trie files rows of stored terms by their symbols from left to right, so as to
// find those that may be more general than a given row. It does not tell slots
// apart. The first term of each row is a key, which must simply be equal.
// The zero value is empty.
type Trie struct {
	// A node is the row of its parent and of what leads to it: a ground term, a
	// Blank for a slot, or a functor and its arity. A root is the row of a key.
	nodes Rows
	// latest is, by node, the last item filed there plus 1.
	latest []int32
	items  []trieItem

	rest []restOfRow
	open []trieVisit
}

type trieItem struct{ value, earlier int32 }

// A restOfRow is a linked list of the terms that are still to be read.
type restOfRow struct {
	term Term
	next int32
}

type trieVisit struct{ node, rest int32 }

const endOfRow = -1

func (t *Trie) prepend(terms []Term, rest int32) int32 {
	for i := len(terms) - 1; i >= 0; i-- {
		t.rest = append(t.rest, restOfRow{terms[i], rest})
		rest = int32(len(t.rest) - 1)
	}
	return rest
}

func (t *Trie) node(path ...Term) int32 {
	node, added := t.nodes.Add(path)
	if added {
		t.latest = append(t.latest, 0)
	}
	return node
}

// File files a value under a row.
func (s *Space) File(t *Trie, row []Term, value int32) {
	t.rest = t.rest[:0]
	node := t.node(row[0])
	for rest := t.prepend(row[1:], endOfRow); rest != endOfRow; {
		term := t.rest[rest].term
		rest = t.rest[rest].next
		switch term.tag() {
		case slot:
			node = t.node(Term(node), Blank)
		case pattern:
			functor, args := s.Parts(term)
			node = t.node(Term(node), functor, Term(len(args)))
			rest = t.prepend(args, rest)
		default:
			node = t.node(Term(node), term)
		}
	}
	t.items = append(t.items, trieItem{value, t.latest[node]})
	t.latest[node] = int32(len(t.items))
}

// Generalizations visits the values of all the rows that row is an instance of,
// and of some that it would be if no slot were repeated. visit must not use t.
func (s *Space) Generalizations(t *Trie, row []Term, visit func(value int32)) {
	t.rest = t.rest[:0]
	t.open = t.open[:0]
	for t.follow(t.prepend(row[1:], endOfRow), row[0]); len(t.open) > 0; {
		at := t.open[len(t.open)-1]
		t.open = t.open[:len(t.open)-1]
		if at.rest == endOfRow {
			for item := t.latest[at.node]; item != 0; item = t.items[item-1].earlier {
				visit(t.items[item-1].value)
			}
			continue
		}
		term, rest := t.rest[at.rest].term, t.rest[at.rest].next
		t.follow(rest, Term(at.node), Blank)
		if term.Ground() {
			t.follow(rest, Term(at.node), term)
		}
		if functor, args := s.Parts(term); len(args) > 0 {
			t.follow(t.prepend(args, rest), Term(at.node), functor, Term(len(args)))
		}
	}
}

func (t *Trie) follow(rest int32, path ...Term) {
	if node, found := t.nodes.Find(path); found {
		t.open = append(t.open, trieVisit{node, rest})
	}
}
