// Package degree holds degrees of truth, the lattices that order them, and the
// connectives that combine them.
//
// A [Degree] is two words that only its lattice can read, so engines move
// degrees without allocating. A [Connective] carries its [Laws]: pruning,
// regrouping and tabling ask for a law, and never look at a spelling.
package degree

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Degree is an element of a lattice, in that lattice's own encoding.
// Degrees that are == are equal; [Lattice.Equal] also forgives rounding.
type Degree struct{ A, B uint64 }

// FromFloat encodes a degree of a [Lattice.Numeric] lattice.
func FromFloat(x float64) Degree { return Degree{A: math.Float64bits(x)} }

// Float decodes a degree of a [Lattice.Numeric] lattice.
func (d Degree) Float() float64 { return math.Float64frombits(d.A) }

// An Order is a set of degrees with its order. It is safe for concurrent use.
type Order interface {
	// Member reads a term as a degree, and reports whether it is one.
	Member(ast.Term) (Degree, bool)
	// Term is the inverse of Member.
	Term(Degree) ast.Term
	// Leq reports whether a is at most b, within [Tolerance].
	Leq(a, b Degree) bool
	Sup(a, b Degree) (Degree, error)
	Inf(a, b Degree) (Degree, error)
}

// A resolver is an [Order] that finds the connectives of its lattice itself.
type resolver interface {
	Resolve(spelling string, arity int) (*Connective, error)
}

// A Lattice is a bounded order with its connectives. It does not change once a
// program uses it.
type Lattice struct {
	Order
	// Name is for messages: "unit", or the name of a file.
	Name string
	// File is the lattice file that defines it, if one does.
	File *ast.File
	// Members describes the degrees for messages: "a number from 0 to 1".
	Members     string
	Top, Bottom Degree
	// Total says that any two degrees are comparable.
	Total bool
	// Numeric says that every degree is a number, which [Degree.Float] returns.
	Numeric bool
	// Reals says that the order is that of the unit lattice: degrees are exactly
	// [FromFloat] of [0,1], compared by [LeqFloat].
	Reals bool
	// AllFloats says that each finite float is a degree, which [FromFloat] encodes.
	AllFloats bool
	// LoneBottom says that no other degree is [Lattice.Equal] to Bottom.
	LoneBottom bool
	// Samples are the degrees on which laws are checked; all of them if Finite.
	Samples []Degree
	Finite  bool
	// All holds every degree of a lattice that knows them, but has too many to be Finite.
	All []Degree
	// Void are the laws that no connective counts as having, because their use
	// rests on a law that the order breaks.
	Void Laws
	// Tolerated are the laws that a connective has if it obeys them wherever it is
	// defined, and is defined wherever they would make it bottom. Using them can
	// hide an error, but can change no answer.
	Tolerated Laws
	// And and Or spell the default connectives, "&godel" and "|godel".
	And, Or string
	Tuning  Tuning

	connectives map[string][]*Connective
}

// Listed returns every degree, or nil if there are too many to list.
func (l *Lattice) Listed() []Degree {
	if l.Finite {
		return l.Samples
	}
	return l.All
}

// IsBottom reports whether d is the least degree.
func (l *Lattice) IsBottom(d Degree) bool {
	return d == l.Bottom || !l.LoneBottom && l.Equal(d, l.Bottom)
}

// IsTop reports whether d is the greatest degree.
func (l *Lattice) IsTop(d Degree) bool { return d == l.Top || l.Equal(d, l.Top) }

// Equal reports whether a and b are the same degree but for rounding.
func (l *Lattice) Equal(a, b Degree) bool { return a == b || l.Leq(a, b) && l.Leq(b, a) }

// Read reads a term as a degree: a member, or one of the names top and bot.
func (l *Lattice) Read(t ast.Term) (Degree, bool) {
	if d, ok := l.Member(t); ok {
		return d, true
	}
	switch t {
	case ast.Atom("top"):
		return l.Top, true
	case ast.Atom("bot"):
		return l.Bottom, true
	}
	return Degree{}, false
}

// Source returns d as it is written in a program, without rounding noise.
func (l *Lattice) Source(d Degree) ast.Term { return Round(l.Term(d), ProgramDigits) }

// Define adds c, in place of any connective of the same name and arity.
func (l *Lattice) Define(c *Connective) {
	if l.connectives == nil {
		l.connectives = map[string][]*Connective{}
	}
	c.Lattice = l
	others := slices.DeleteFunc(slices.Clone(l.connectives[c.Name]), func(old *Connective) bool { return old.Arity == c.Arity })
	l.connectives[c.Name] = append(others, c)
}

// Extend returns a copy of l that can be given more connectives and other
// defaults without affecting l.
func (l *Lattice) Extend() *Lattice {
	extended := *l
	extended.connectives = maps.Clone(l.connectives)
	return &extended
}

// Connectives returns all connectives, sorted by name.
func (l *Lattice) Connectives() []*Connective {
	var all []*Connective
	for _, name := range slices.Sorted(maps.Keys(l.connectives)) {
		all = append(all, l.connectives[name]...)
	}
	return all
}

// Spelling returns the name of the connective that a spelling means. The
// spellings "&", "," and "|" are the defaults.
func (l *Lattice) Spelling(spelling string) string {
	switch spelling {
	case "&", ",":
		return l.And
	case "|":
		return l.Or
	}
	return spelling
}

// Connective finds the connective that a spelling means when it has the given
// number of arguments.
func (l *Lattice) Connective(spelling string, arity int) (*Connective, error) {
	if r, ok := l.Order.(resolver); ok {
		return r.Resolve(spelling, arity)
	}
	spelling = l.Spelling(spelling)
	named := l.connectives[spelling]
	if len(named) == 0 {
		return nil, l.unknown(spelling)
	}
	var flexible *Connective
	for _, c := range named {
		if c.Arity == arity {
			return c, nil
		}
		if c.Arity == AnyArity {
			flexible = c
		}
	}
	if flexible == nil {
		wanted := make([]string, len(named))
		for i, c := range named {
			wanted[i] = strconv.Itoa(c.Arity)
		}
		return nil, fmt.Errorf("wrong number of arguments for %s: got %d, want %s", spelling, arity, strings.Join(wanted, " or "))
	}
	return flexible, nil
}

func (l *Lattice) unknown(spelling string) error {
	names := slices.Sorted(maps.Keys(l.connectives))
	hint := spell.Hint(spelling, names)
	if hint == "" {
		hint = fmt.Sprintf("; it has %v", names)
	}
	return errors.New("the lattice " + l.Name + " has no connective " + spelling + hint)
}

// IsConnective reports whether a compound with this functor applies a connective.
func IsConnective(functor string) bool {
	if len(functor) < 2 {
		return functor == "&" || functor == "|" || functor == ","
	}
	sigil, first := functor[0], functor[1]
	labelled := first == '_' || first >= 0x80 || 'a' <= first|0x20 && first|0x20 <= 'z' || '0' <= first && first <= '9'
	return labelled && (sigil == '&' || sigil == '|' || sigil == '@') || chars.IsSymbolicConnective(functor)
}

// A Handle hides a lattice behind the exported type of package lattice.
type Handle struct{ lattice *Lattice }

// NewHandle returns a handle on l.
func NewHandle(l *Lattice) *Handle { return &Handle{l} }

// Lattice returns what h hides.
func (h *Handle) Lattice() *Lattice { return h.lattice }
