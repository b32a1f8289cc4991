package machine

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

type connectiveKey struct {
	*degree.Connective
	unary, shortCircuits bool
}

// A connective is one use of a truth function, with what its laws let the machine do.
type connective struct {
	connectiveKey
	kernel     degree.Kernel
	arithmetic degree.Arithmetic
	// divisor is that of a mean. See [connective.asRunningSum] for any but 2.
	divisor float64
	// keeps are the flags that hold for an argument if they do for the whole, and
	// no other argument is bottom.
	keeps flags
	// ignoresTop: a top argument can be left out. Then bottom absorbs, too.
	ignoresTop        bool
	monotone, absorbs bool
	// passesTop: it has arithmetic, and top is its identity.
	passesTop bool
	// pos is where an error is reported. Copies that differ only in that have the same unplaced.
	pos      ast.Pos
	unplaced *connective
}

// newConnective asks for few laws, since those of a lattice file are slow to check.
func newConnective(key connectiveKey, reals bool) *connective {
	has := key.Has
	c := &connective{connectiveKey: key, divisor: 2, keeps: exact, monotone: has(degree.Monotone), absorbs: has(degree.BottomAbsorbs)}
	if reals && key.unary == (key.Kernel == degree.Square) {
		c.kernel = key.Kernel
	}
	if !key.unary && !key.shortCircuits {
		c.arithmetic = key.Arithmetic
		c.passesTop = c.arithmetic != degree.NoArithmetic && has(degree.TopIdentity)
	}
	if c.absorbs {
		c.keeps |= absorbing | quiet
	}
	if has(degree.Positive) {
		c.keeps |= lenient
	}
	c.ignoresTop = !key.unary && c.monotone && c.absorbs && has(degree.TopIdentity)
	return c
}

// at returns c with a place for its errors, if it may raise any.
func (c *connective) at(pos ast.Pos) *connective {
	if c.kernel != degree.NoKernel {
		return c
	}
	placed := *c
	placed.pos = pos
	placed.unplaced = c
	return &placed
}

// isUseOf reports whether c and other are the same but for their places.
func (c *connective) isUseOf(other *connective) bool {
	return c == other || c.unplaced == other || other.unplaced == c || c.unplaced != nil && c.unplaced == other.unplaced
}

// regroups reports whether two weights in a row can be made one.
func (c *connective) regroups() bool {
	return !c.unary && c.monotone && (c.absorbs || !c.shortCircuits) && c.Has(degree.Associative)
}

// nests reports whether c on so many arguments is a chain of binary applications.
func (c *connective) nests(arity int) bool { return arity == 2 || c.Binary != nil && c.regroups() }

// asRunningSum splits a mean of many arguments in two binary connectives. The
// context has mean, whose weight is the sum so far, and adder adds to that.
func (c *connective) asRunningSum(arity int) (mean, adder *connective, ok bool) {
	if c.kernel != degree.Mean || c.Arity != degree.AnyArity || c.Binary != nil || c.shortCircuits {
		return nil, nil, false
	}
	mean, adder = new(*c), new(*c)
	mean.divisor, adder.divisor = float64(arity), 1
	return mean, adder, true
}

func product(a, b degree.Degree) degree.Degree { return degree.FromFloat(a.Float() * b.Float()) }

// inlined computes a connective that has a kernel. A unary one ignores left.
func (c *connective) inlined(left, right degree.Degree) degree.Degree {
	a, b := left.Float(), right.Float()
	switch c.kernel {
	case degree.Product:
		return product(left, right)
	case degree.Min:
		// Floats that are not negative are in the order of their bits.
		return degree.Degree{A: min(left.A, right.A)}
	case degree.Max:
		return degree.Degree{A: max(left.A, right.A)}
	case degree.LukaAnd:
		return degree.FromFloat(degree.Lukasiewicz(a, b))
	case degree.ProbSum:
		return degree.FromFloat(degree.ProbabilisticSum(a, b))
	case degree.LukaOr:
		return degree.FromFloat(min(1, a+b))
	case degree.Mean:
		return degree.FromFloat((a + b) / c.divisor)
	}
	return degree.FromFloat(b * b)
}

// apply computes c on degrees that are final.
func (c *connective) apply(args []degree.Degree) (degree.Degree, error) {
	switch {
	case c.shortCircuits && slices.ContainsFunc(args, c.Lattice.IsBottom):
		return c.Lattice.Bottom, nil
	case len(args) == 2 && c.Binary != nil:
		return c.Binary(args[0], args[1])
	}
	return c.Apply(args)
}

// bound returns the most that c can come to on degrees of at most args.
func (c *connective) bound(args []degree.Degree) degree.Degree {
	if c.kernel != degree.NoKernel && len(args) == 2 {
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
func (m *Machine) operandsOf(c *connective, left, right degree.Degree) []degree.Degree {
	m.twoDegrees = [2]degree.Degree{left, right}
	if c.unary {
		return m.twoDegrees[1:]
	}
	return m.twoDegrees[:]
}

func (m *Machine) boundOf(c *connective, left, right degree.Degree) degree.Degree {
	if c.kernel != degree.NoKernel {
		return c.inlined(left, right)
	}
	return c.bound(m.operandsOf(c, left, right))
}
