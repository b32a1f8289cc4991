package degree

import (
	"iter"
	"math/rand/v2"
	"slices"
)

// Laws is a set of algebraic laws. A connective that fails on some degrees
// has none, but see [Lattice.Tolerated]. A law that speaks of two arguments needs a connective of two.
type Laws uint16

const (
	// Monotone: raising an argument never lowers the result.
	Monotone Laws = 1 << iota
	// BottomAbsorbs: any bottom argument makes the result bottom.
	BottomAbsorbs
	// BelowInfimum: the result is at most each argument.
	BelowInfimum
	// Positive: the result is above bottom if every argument is.
	Positive
	// Distributes: in each argument, the connective preserves binary suprema.
	Distributes
	// Idempotent: equal arguments give themselves.
	Idempotent
	// TopIdentity: c(top, x) = c(x, top) = x.
	TopIdentity
	// BottomIdentity: c(bottom, x) = c(x, bottom) = x.
	BottomIdentity
	// Associative: c(x, c(y, z)) = c(c(x, y), z).
	Associative
	// Commutative: c(x, y) = c(y, x).
	Commutative
	endOfLaws
)

const (
	tnorm   = Monotone | BottomAbsorbs | BelowInfimum | TopIdentity | Associative | Commutative
	tconorm = Monotone | Positive | Distributes | BottomIdentity | Associative | Commutative
)

// EachLaw yields the single laws.
func EachLaw() iter.Seq[Laws] {
	return func(yield func(Laws) bool) {
		for law := Monotone; law < endOfLaws && yield(law); law <<= 1 {
		}
	}
}

// maxTrials bounds the check of one law. It covers every triple of 40 degrees;
// a larger space is sampled.
const maxTrials = 1 << 16

// Witness looks among the lattice's samples for arguments that break a single
// law. For Monotone and Distributes one more degree follows the arguments: the
// one that some argument was raised to, or joined with.
func (c *Connective) Witness(law Laws) (witness []Degree, broken bool) {
	trials := maxTrials
	if c.Arity > 3 && !c.Lattice.Numeric {
		trials /= 32 // each tuple is new, and may have to be interpreted
	}
	return c.WitnessAmong(c.Lattice.Samples, trials, law)
}

// WitnessAmong is [Connective.Witness] on other degrees, with another bound on
// the number of tuples that it tries.
func (c *Connective) WitnessAmong(degrees []Degree, trials int, law Laws) (witness []Degree, broken bool) {
	arity := c.Arity
	if arity == AnyArity {
		arity = 2
	}
	size := arity
	switch law {
	case TopIdentity, BottomIdentity, Commutative, Associative:
		if arity != 2 {
			return nil, true
		}
		if law == Associative {
			size = 3
		}
	case Monotone, Distributes:
		size++
	case Idempotent:
		size = 1
	}
	check := lawCheck{Connective: c, arity: arity}
	tolerant := c.Lattice.Tolerated&law != 0 && c.definedAtTop(arity)
	for tuple := range Tuples(degrees, size, trials) {
		check.failed = false
		holds := check.holds(law, tuple)
		if check.failed {
			holds = tolerant && !check.promisesBottom(law, tuple)
		}
		if !holds {
			return slices.Clone(tuple), true
		}
	}
	return nil, false
}

// Partial reports whether c is undefined on some of the lattice's samples.
func (c *Connective) Partial() bool {
	if c.Stated != nil {
		return false
	}
	arity := c.Arity
	if arity == AnyArity {
		arity = 2
	}
	for tuple := range Tuples(c.Lattice.Samples, arity, maxTrials/16) {
		if _, err := c.Apply(tuple); err != nil {
			return true
		}
	}
	return false
}

func (c *Connective) definedAtTop(arity int) bool {
	_, err := c.Apply(slices.Repeat([]Degree{c.Lattice.Top}, arity))
	return err == nil
}

// Tuples yields every tuple of the given size, or a fixed sample of them if
// there are more than trials. The slice is reused.
func Tuples(degrees []Degree, size, trials int) iter.Seq[[]Degree] {
	count := 1
	for range size {
		count = min(count*len(degrees), trials+1)
	}
	return func(yield func([]Degree) bool) {
		tuple := make([]Degree, size)
		random := rand.New(rand.NewPCG(1, 1))
		for trial := range count {
			digits := trial
			for i := size - 1; i >= 0; i-- {
				if count > trials {
					digits = random.Int()
				}
				tuple[i], digits = degrees[digits%len(degrees)], digits/len(degrees)
			}
			if !yield(tuple) {
				return
			}
		}
	}
}

// A lawCheck tests laws on tuples, and remembers whether a function failed.
type lawCheck struct {
	*Connective
	arity  int
	failed bool
}

func (c *lawCheck) holds(law Laws, x []Degree) bool {
	l := c.Lattice
	switch law {
	case Monotone, Distributes:
		return c.holdsInEachArgument(law, x[:c.arity], x[c.arity])
	case BottomAbsorbs:
		return l.IsBottom(c.of(x...)) || !slices.ContainsFunc(x, l.IsBottom)
	case Positive:
		return !l.IsBottom(c.of(x...)) || slices.ContainsFunc(x, l.IsBottom)
	case BelowInfimum:
		result := c.of(x...)
		return !slices.ContainsFunc(x, func(d Degree) bool { return !l.Leq(result, d) })
	case Idempotent:
		return l.Equal(c.of(slices.Repeat(x, c.arity)...), x[0])
	case TopIdentity:
		return c.isIdentity(l.Top, x[0], x[1])
	case BottomIdentity:
		return c.isIdentity(l.Bottom, x[0], x[1])
	case Associative:
		return l.Equal(c.of(x[0], c.of(x[1], x[2])), c.of(c.of(x[0], x[1]), x[2]))
	default:
		return l.Equal(c.of(x[0], x[1]), c.of(x[1], x[0]))
	}
}

// promisesBottom reports whether the law makes an engine take the value of c for
// bottom without applying it, on arguments where it is undefined. Whether the error
// shows would then depend on the order of the steps, so the law must not be used.
func (c *lawCheck) promisesBottom(law Laws, x []Degree) bool {
	l, args := c.Lattice, x[:c.arity]
	if law != Monotone {
		return slices.ContainsFunc(args, l.IsBottom)
	}
	if _, err := c.Apply(args); err == nil {
		return false
	}
	for i, arg := range args {
		if !l.Leq(arg, x[c.arity]) {
			continue
		}
		args[i] = x[c.arity]
		raised, err := c.Apply(args)
		args[i] = arg
		if err == nil && l.IsBottom(raised) {
			return true
		}
	}
	return false
}

func (c *lawCheck) isIdentity(unit, x, y Degree) bool {
	return (x != unit || c.Lattice.Equal(c.of(x, y), y)) && (y != unit || c.Lattice.Equal(c.of(x, y), x))
}

func (c *lawCheck) holdsInEachArgument(law Laws, args []Degree, other Degree) bool {
	l := c.Lattice
	before := c.of(args...)
	with := func(i int, d Degree) Degree {
		old := args[i]
		defer func() { args[i] = old }()
		args[i] = d
		return c.of(args...)
	}
	if c.failed {
		return true
	}
	// Where it is undefined in one argument, it may still break the law in another.
	failed := false
	for i, arg := range args {
		c.failed = false
		var holds bool
		if law == Monotone {
			holds = !l.Leq(arg, other) || l.Leq(before, with(i, other))
		} else {
			holds = l.Equal(with(i, c.note(l.Sup(arg, other))), c.note(l.Sup(before, with(i, other))))
		}
		if !holds && !c.failed {
			return false
		}
		failed = failed || c.failed
	}
	c.failed = failed
	return true
}

func (c *lawCheck) of(args ...Degree) Degree { return c.note(c.Apply(args)) }

func (c *lawCheck) note(d Degree, err error) Degree {
	if err != nil {
		c.failed = true
		return c.Lattice.Bottom
	}
	return d
}
