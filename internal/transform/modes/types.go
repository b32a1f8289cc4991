package modes

// A Kind is a representation of values.
type Kind uint8

const (
	// None has no values. It is the type of the items of the empty list.
	None Kind = iota
	Int
	Float
	// Number is an Int or a Float.
	Number
	Atom
	// Term is any ground term.
	Term

	// The remaining kinds are not terms.

	Degree
	Bool
	// Cutoff describes the degrees that are too low to give the whole goal an answer.
	Cutoff
	// Exception is what a call under catch/3 raised, if anything.
	Exception
	// Row is a row of a [Table].
	Row
)

// A Type is a kind, or proper lists of it.
type Type struct {
	Kind Kind
	// Nesting is 1 for a list, 2 for a list of lists, and so on.
	Nesting int
	// Degrees marks atoms or terms that all are degrees of the lattice, and so no goals.
	Degrees bool
	// Numbered marks atoms that are represented by numbers, as those of large tables are.
	Numbered bool
}

// maxNesting makes the types of a program finitely many. Deeper lists are terms.
const maxNesting = 4

// Is reports whether t is the kind itself, and no list.
func (t Type) Is(kind Kind) bool { return t.Kind == kind && t.Nesting == 0 }

// IsList reports whether the values of t are proper lists.
func (t Type) IsList() bool { return t.Nesting > 0 }

// Item returns the type of the items of a list type.
func (t Type) Item() Type { return Type{Kind: t.Kind, Nesting: t.Nesting - 1} }

// ListOf returns the type of the lists of item.
func ListOf(item Type) Type {
	if item.Nesting >= maxNesting {
		return Type{Kind: Term, Nesting: maxNesting}
	}
	return Type{Kind: item.Kind, Nesting: item.Nesting + 1}
}

// SameRepresentation reports whether values pass between t and other as they are.
func (t Type) SameRepresentation(other Type) bool {
	return t.Kind == other.Kind && t.Nesting == other.Nesting && t.Numbered == other.Numbered
}

func (t Type) isNumeric() bool { return t.Is(Int) || t.Is(Float) || t.Is(Number) }

// join returns the least type that has the values of both.
func join(a, b Type) Type {
	switch {
	case a.Is(None):
		return b
	case b.Is(None):
		return a
	case a.IsList() && b.IsList():
		return ListOf(join(a.Item(), b.Item()))
	case a.Is(b.Kind) && b.Is(a.Kind):
		return Type{Kind: a.Kind, Degrees: a.Degrees && b.Degrees, Numbered: a.Numbered && b.Numbered}
	case a.isNumeric() && b.isNumeric():
		return Type{Kind: Number}
	}
	return Type{Kind: Term, Degrees: a.Degrees && b.Degrees}
}

// compatible reports whether one procedure can take both types without boxing either.
func compatible(a, b Type) bool {
	if a.IsList() && b.IsList() {
		return compatible(a.Item(), b.Item())
	}
	return a.Is(None) || b.Is(None) || a.SameRepresentation(b)
}

// disjoint reports whether no term has both types. The empty list is an atom too.
func disjoint(a, b Type) bool {
	switch {
	case a.Is(Term) || b.Is(Term):
		return false
	case a.isNumeric() && b.isNumeric():
		return a.Kind != b.Kind && !a.Is(Number) && !b.Is(Number)
	}
	return a.isNumeric() != b.isNumeric()
}
