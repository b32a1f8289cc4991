package intern

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/similarity"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A dictionary holds the stored terms.
type dictionary struct {
	similar *similarity.Relation

	constants []ast.Term
	atoms     atomTable
	integers  map[ast.Int]Term
	// numbers has the other ones. It files a big integer under its bytes and sign, as an atom.
	numbers map[ast.Term]Term
	// compounds are rows of a functor and the arguments.
	compounds                      Rows
	constantTraits, compoundTraits []traits
	// given has the greatest measures of the terms that were imported.
	given Measure
	// computedBytes is what [dictionary.TakeComputedBytes] has still to tell of.
	computedBytes int64

	row      []Term
	importer builder[ast.Term, Term]
}

// A Measure says how large a stored term is. Its parts may be shared, so the sizes
// can be vast; they stop at [maxMeasure].
type Measure struct {
	// Depth is how deeply compounds nest. Size counts the arguments at all depths,
	// and Open those of the compounds that have slots, which a thaw has to copy.
	Depth, Size, Open int32
}

const maxMeasure = 1<<30 - 1

// Max returns the greater of each measure.
func (m Measure) Max(other Measure) Measure {
	return Measure{max(m.Depth, other.Depth), max(m.Size, other.Size), max(m.Open, other.Open)}
}

type traits struct {
	Measure
	// loose says that some symbol of the term is similar to another.
	loose bool
	// computed marks a constant that a built-in made.
	computed bool
}

func (d *dictionary) traits(t Term) traits {
	switch t.tag() {
	case constant:
		return d.constantTraits[t.Index()]
	case compound, pattern:
		return d.compoundTraits[t.Index()]
	}
	return traits{}
}

// Import stores t. A variable becomes the slot with its ID.
func (d *dictionary) Import(t ast.Term) Term {
	stored := d.importer.build(t, func(t ast.Term) (Term, []ast.Term) {
		switch t := t.(type) {
		case ast.Var:
			return Slot(t.ID), nil
		case *ast.Compound:
			return 0, t.Args
		}
		return d.constant(t), nil
	}, func(t ast.Term, args []Term) Term {
		return d.compound(d.functor(t.(*ast.Compound).Functor), args)
	})
	d.given = d.given.Max(d.traits(stored).Measure)
	return stored
}

// Measure returns the greatest measures of stored terms.
func (d *dictionary) Measure(terms ...Term) (m Measure) {
	for _, t := range terms {
		if t.tag() != constant {
			m = m.Max(d.traits(t).Measure)
		}
	}
	return m
}

// Given returns the greatest measures of the terms imported so far.
func (d *dictionary) Given() Measure { return d.given }

// Computed reports whether t is a constant that a built-in made. Of two such
// constants, the later is the greater.
func (d *dictionary) Computed(t Term) bool { return d.traits(t).computed }

// Constant returns the atom or number that t is, or nil.
func (d *dictionary) Constant(t Term) ast.Term {
	if t.tag() != constant {
		return nil
	}
	return d.constants[t.Index()]
}

func (d *dictionary) constant(t ast.Term) Term {
	key := t
	switch x := t.(type) {
	case ast.Atom:
		return d.atom(string(x), d.atoms.hash(string(x)), t)
	case ast.Int:
		return lookUp(d, d.integers, x, t)
	case ast.BigInt:
		key = ast.Atom(append(x.Value().Bytes(), byte(x.Value().Sign())))
	}
	return lookUp(d, d.numbers, key, t)
}

func lookUp[Key comparable](d *dictionary, numbers map[Key]Term, key Key, number ast.Term) Term {
	stored, known := numbers[key]
	if !known {
		stored = d.add(number, traits{})
		numbers[key] = stored
	}
	return stored
}

func (d *dictionary) add(t ast.Term, is traits) Term {
	d.constants = append(d.constants, t)
	d.constantTraits = append(d.constantTraits, is)
	return tagged(constant, len(d.constants)-1)
}

// compute stores a constant that a built-in made.
func (d *dictionary) compute(t ast.Term) Term {
	before := len(d.constants)
	stored := d.constant(t)
	if stored.Index() >= before {
		d.constantTraits[stored.Index()].computed = true
		switch t := t.(type) {
		case ast.Atom:
			d.computedBytes += int64(len(t))
		case ast.BigInt:
			d.computedBytes += int64(t.Value().BitLen() / 4) // itself and its key
		}
	}
	return stored
}

// TakeComputedBytes returns the size of the atoms and big integers that built-ins
// have made since the last call.
func (d *dictionary) TakeComputedBytes() int64 {
	bytes := d.computedBytes
	d.computedBytes = 0
	return bytes
}

func (d *dictionary) compound(functor Term, args []Term) Term {
	d.row = append(append(d.row[:0], functor), args...)
	tag := compound
	if slices.ContainsFunc(args, func(arg Term) bool { return !arg.Ground() }) {
		tag = pattern
	}
	id, added := d.compounds.Add(d.row)
	if added {
		is := traits{loose: d.similar != nil && !d.similar.Rigid(d.symbol(functor, len(args)))}
		for _, arg := range args {
			inner := d.traits(arg)
			is.Depth = max(is.Depth, inner.Depth+1)
			is.Size = min(is.Size+inner.Size+1, maxMeasure)
			is.loose = is.loose || inner.loose
			if tag == pattern {
				is.Open = min(is.Open+inner.Open+1, maxMeasure)
			}
		}
		d.compoundTraits = append(d.compoundTraits, is)
	}
	return tagged(tag, int(id))
}

// symbol returns the zero symbol if functor is a number.
func (d *dictionary) symbol(functor Term, arity int) ast.Symbol {
	name, _ := d.constants[functor.Index()].(ast.Atom)
	return ast.Symbol{Name: string(name), Arity: arity}
}
