package intern

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/similarity"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Space holds stored terms, and the cells and bindings of live ones.
// It is not safe for concurrent use.
type Space struct {
	dictionary
	// An unbound cell holds itself.
	cells []Term
	trail []Term
	// frozen lists the variables that Freeze has numbered.
	frozen []Term

	pairs    [][2]Term
	pending  []Term
	copier   builder[Term, Term]
	exporter builder[Term, ast.Term]
	exported map[Term]ast.Term
	classes  map[ast.Symbol]Term
}

// NewSpace returns an empty space, whose symbols may be similar by that relation.
func NewSpace(similar *similarity.Relation) *Space {
	return &Space{
		dictionary: dictionary{similar: similar, atoms: newAtomTable(), integers: map[ast.Int]Term{}, numbers: map[ast.Term]Term{}},
		exported:   map[Term]ast.Term{}, classes: map[ast.Symbol]Term{},
	}
}

// A Mark is a state of the bindings to come back to.
type Mark struct{ cells, trail int }

// Mark returns the present state.
func (s *Space) Mark() Mark { return Mark{len(s.cells), len(s.trail)} }

// Undo forgets the bindings and the live terms made since m.
func (s *Space) Undo(m Mark) {
	for _, v := range s.trail[m.trail:] {
		s.cells[v>>tagBits] = v
	}
	s.cells = s.cells[:m.cells]
	s.trail = s.trail[:m.trail]
}

// BoundSince reports whether a variable older than m has been bound after it.
func (s *Space) BoundSince(m Mark) bool {
	return slices.ContainsFunc(s.trail[m.trail:], func(v Term) bool { return v.Index() < m.cells })
}

// Reset forgets all live terms, and starts again with n unbound cells.
func (s *Space) Reset(n int) {
	s.cells = s.cells[:0]
	s.trail = s.trail[:0]
	s.Fresh(n)
}

// Restore is [Space.Reset] with the first cells set to stored terms, whose
// slots become the next cells.
func (s *Space) Restore(stored []Term, slots int) {
	s.cells = append(s.cells[:0], stored...)
	s.trail = s.trail[:0]
	s.Fresh(slots)
	for i, t := range stored {
		if !t.Ground() {
			live := s.Thaw(t, len(stored))
			s.cells[i] = live
		}
	}
}

// Fresh adds n unbound cells, and returns the number of the first.
func (s *Space) Fresh(n int) (base int) {
	base = len(s.cells)
	for i := range n {
		s.cells = append(s.cells, Cell(base+i))
	}
	return base
}

// Deref follows bindings.
func (s *Space) Deref(t Term) Term {
	for t&tagMask == variable {
		value := s.cells[t>>tagBits]
		if value == t {
			break
		}
		t = value
	}
	return t
}

// Bind binds an unbound variable to a term that it does not occur in.
func (s *Space) Bind(v, t Term) {
	s.cells[v>>tagBits] = t
	s.trail = append(s.trail, v)
}

// Parts returns the functor and the arguments of a compound, which the caller
// must not change. Any other term is its own functor.
func (s *Space) Parts(t Term) (functor Term, args []Term) {
	switch i := t.Index(); t.tag() {
	case compound, pattern:
		row := s.compounds.Row(int32(i))
		return row[0], row[1:]
	case structure:
		return s.cells[i], s.cells[i+2 : i+2+int(s.cells[i+1])]
	}
	return t, nil
}

func (s *Space) structure(functor Term, args []Term) Term {
	t := tagged(structure, len(s.cells))
	s.cells = append(append(s.cells, functor, Term(len(args))), args...)
	return t
}

// Thaw returns a stored term as a live one, with cell base+i for slot i.
func (s *Space) Thaw(t Term, base int) Term {
	switch t.tag() {
	case slot:
		return Cell(base + t.Index())
	case pattern:
		return s.thawPattern(t, base)
	}
	return t
}

func (s *Space) thawPattern(t Term, base int) Term {
	return s.copier.build(t, func(t Term) (Term, []Term) {
		if t.tag() == pattern {
			return s.Parts(t)
		}
		return s.Thaw(t, base), nil
	}, func(t Term, args []Term) Term {
		functor, _ := s.Parts(t)
		return s.structure(functor, args)
	})
}

// StartFreezing makes [Space.Freeze] number variables from 0 again. The caller
// undoes the returned mark when it has frozen what it wants.
func (s *Space) StartFreezing() Mark {
	s.frozen = s.frozen[:0]
	return s.Mark()
}

// Frozen returns the variables that have become slots, in the order of their
// numbers. The slice is reused.
func (s *Space) Frozen() []Term { return s.frozen }

// Freeze stores a live term. It binds each variable to the next slot, so terms
// that differ only in their variables are stored alike.
func (s *Space) Freeze(t Term) Term {
	t = s.Deref(t)
	if t.tag() < variable {
		return t
	}
	return s.freezeOpen(t)
}

func (s *Space) freezeOpen(t Term) Term {
	if t.Unbound() {
		s.Bind(t, Slot(len(s.frozen)))
		s.frozen = append(s.frozen, t)
		return s.Deref(t)
	}
	var done memo[Term]
	return s.copier.build(t, func(t Term) (Term, []Term) {
		t = s.Deref(t)
		if t.tag() != structure {
			return s.Freeze(t), nil
		}
		if stored, seen := done.results[t]; seen {
			return stored, nil
		}
		return s.Parts(t)
	}, func(t Term, args []Term) Term {
		functor, _ := s.Parts(s.Deref(t))
		stored := s.compound(functor, args)
		done.note(s.Deref(t), stored)
		return stored
	})
}

// Settle dereferences a live term, and stores it if it has become ground.
func (s *Space) Settle(t Term) Term {
	t = s.Deref(t)
	if t.tag() == structure {
		if _, open := s.FirstUnbound(t); !open {
			return s.freezeOpen(t)
		}
	}
	return t
}

// FirstUnbound returns the leftmost unbound variable of a live term.
func (s *Space) FirstUnbound(t Term) (v Term, found bool) { return s.search(t, Blank) }

// search returns the leftmost unbound variable of t that is wanted. Any is, if
// wanted is Blank.
func (s *Space) search(t, wanted Term) (v Term, found bool) {
	var entered memo[Term]
	for s.pending = append(s.pending[:0], t); len(s.pending) > 0; {
		last := len(s.pending) - 1
		t = s.Deref(s.pending[last])
		s.pending = s.pending[:last]
		if t.Unbound() && (wanted == Blank || wanted == t) {
			return t, true
		}
		if t.tag() == structure && entered.first(t) {
			_, args := s.Parts(t)
			s.pending = append(s.pending, args...)
			slices.Reverse(s.pending[last:])
		}
	}
	return Blank, false
}

func (s *Space) occurs(v, t Term) bool {
	if t.tag() != structure {
		return false
	}
	_, found := s.search(t, v)
	return found
}

// Symbol returns the symbol of a dereferenced atom or compound.
func (s *Space) Symbol(t Term) ast.Symbol {
	functor, args := s.Parts(t)
	return s.symbol(functor, len(args))
}
