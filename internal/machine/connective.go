package machine

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/truth"
)

type connectiveKey struct {
	*truth.Connective
	unary, shortCircuits bool
}

// A connective is one use of a truth function, with what its laws let the machine do.
type connective struct {
	connectiveKey
	kernel truth.Kernel
	// divisor is that of a mean. See [connective.asRunningSum] for any but 2.
	divisor float64
	// keeps are the flags that hold for an argument if they do for the whole, and
	// no other argument is bottom.
	keeps flags
	// ignoresTop: a top argument can be left out. Then bottom absorbs, too.
	ignoresTop        bool
	monotone, absorbs bool
}

// newConnective asks for few laws, since those of a lattice file are slow to check.
func newConnective(key connectiveKey, reals bool) *connective {
	has := key.Has
	c := &connective{connectiveKey: key, divisor: 2, keeps: exact, monotone: has(truth.Monotone), absorbs: has(truth.BottomAbsorbs)}
	if reals && key.unary == (key.Kernel == truth.Square) {
		c.kernel = key.Kernel
	}
	if c.absorbs {
		c.keeps |= absorbing | quiet
	}
	if has(truth.Positive) {
		c.keeps |= lenient
	}
	c.ignoresTop = !key.unary && c.monotone && c.absorbs && has(truth.TopIdentity)
	return c
}

// regroups reports whether two weights in a row can be made one.
func (c *connective) regroups() bool {
	return !c.unary && c.monotone && (c.absorbs || !c.shortCircuits) && c.Has(truth.Associative)
}

// nests reports whether c on so many arguments is a chain of binary applications.
func (c *connective) nests(arity int) bool { return arity == 2 || c.Binary != nil && c.regroups() }

// asRunningSum splits a mean of many arguments in two binary connectives. The
// context has mean, whose weight is the sum so far, and adder adds to that.
func (c *connective) asRunningSum(arity int) (mean, adder *connective, ok bool) {
	if c.kernel != truth.Mean || c.Arity != truth.AnyArity || c.Binary != nil || c.shortCircuits {
		return nil, nil, false
	}
	mean, adder = new(*c), new(*c)
	mean.divisor, adder.divisor = float64(arity), 1
	return mean, adder, true
}

func product(a, b truth.Degree) truth.Degree { return truth.FromFloat(a.Float() * b.Float()) }

// inlined computes a connective that has a kernel. A unary one ignores left.
func (c *connective) inlined(left, right truth.Degree) truth.Degree {
	a, b := left.Float(), right.Float()
	switch c.kernel {
	case truth.Product:
		return product(left, right)
	case truth.Min:
		// Floats that are not negative are in the order of their bits.
		return truth.Degree{A: min(left.A, right.A)}
	case truth.Max:
		return truth.Degree{A: max(left.A, right.A)}
	case truth.LukaAnd:
		return truth.FromFloat(truth.Lukasiewicz(a, b))
	case truth.ProbSum:
		return truth.FromFloat(truth.ProbabilisticSum(a, b))
	case truth.LukaOr:
		return truth.FromFloat(min(1, a+b))
	case truth.Mean:
		return truth.FromFloat((a + b) / c.divisor)
	}
	return truth.FromFloat(b * b)
}

// apply computes c on degrees that are final.
func (c *connective) apply(args []truth.Degree) (truth.Degree, error) {
	switch {
	case c.shortCircuits && slices.ContainsFunc(args, c.Lattice.IsBottom):
		return c.Lattice.Bottom, nil
	case len(args) == 2 && c.Binary != nil:
		return c.Binary(args[0], args[1])
	}
	return c.Apply(args)
}

// bound returns the most that c can come to on degrees of at most args.
func (c *connective) bound(args []truth.Degree) truth.Degree {
	if c.kernel != truth.NoKernel && len(args) == 2 {
		return c.inlined(args[0], args[1])
	}
	if c.absorbs && slices.ContainsFunc(args, c.Lattice.IsBottom) {
		return c.Lattice.Bottom
	}
	if c.monotone {
		if d, err := c.Apply(args); err == nil {
			return d
		}
	}
	return c.Lattice.Top
}

// operandsOf returns the arguments of a unary or binary connective as a slice.
func (m *Machine) operandsOf(c *connective, left, right truth.Degree) []truth.Degree {
	m.twoDegrees = [2]truth.Degree{left, right}
	if c.unary {
		return m.twoDegrees[1:]
	}
	return m.twoDegrees[:]
}

func (m *Machine) boundOf(c *connective, left, right truth.Degree) truth.Degree {
	if c.kernel != truth.NoKernel {
		return c.inlined(left, right)
	}
	return c.bound(m.operandsOf(c, left, right))
}
