package degree

import "sync/atomic"

// AnyArity is the arity of a connective that takes one or more arguments.
const AnyArity = 0

// A Connective is a truth function. It is safe for concurrent use.
type Connective struct {
	// Name is the full spelling: "&prod", "|godel", "@aver".
	Name  string
	Arity int
	// Apply computes the function, and does not keep args. Only a connective
	// that a user defined can fail.
	Apply func(args []Degree) (Degree, error)
	// Binary, if not nil, is the function on two arguments, and Apply folds it
	// from the right.
	Binary func(a, b Degree) (Degree, error)
	// Kernel, on a [Lattice.Reals] lattice, may name the function, so that an
	// engine can inline it.
	Kernel Kernel
	// Arithmetic, on a [Lattice.AllFloats] lattice, may name the function of two
	// arguments on most numbers, to the same end.
	Arithmetic Arithmetic
	// AsWritten, if not nil, is Apply before [Connective.CompleteAtBottom].
	AsWritten func(args []Degree) (Degree, error)
	// Stated are the laws, if they are known. Otherwise they are checked on the
	// lattice's samples when first asked for.
	Stated *Laws
	// Obeys, if not nil, tells the laws in place of either.
	Obeys func(Laws) bool
	// Lattice is set by [Lattice.Define].
	Lattice *Lattice

	// obeyed and broken are the laws that have been checked.
	obeyed, broken atomic.Uint32
}

// NewConnective returns a connective that a user defined. An & or a | of two
// arguments takes any number, like the built-in ones.
func NewConnective(name string, arity int, apply func(args []Degree) (Degree, error)) *Connective {
	if arity == 2 && name[0] != '@' {
		return Folding(name, func(a, b Degree) (Degree, error) { return apply([]Degree{a, b}) })
	}
	return &Connective{Name: name, Arity: arity, Apply: apply}
}

// Folding returns the connective of any arity that folds binary from the right.
func Folding(name string, binary func(a, b Degree) (Degree, error)) *Connective {
	apply := func(args []Degree) (result Degree, err error) {
		result = args[len(args)-1]
		for i := len(args) - 2; i >= 0 && err == nil; i-- {
			result, err = binary(args[i], result)
		}
		return result, err
	}
	return &Connective{Name: name, Apply: apply, Binary: binary}
}

// CompleteAtBottom makes a conjunction that folds give bottom where it is undefined
// and an argument is bottom. A goal that fails under it then raises no error.
func (c *Connective) CompleteAtBottom() {
	written := c.Binary
	completed := Folding(c.Name, func(a, b Degree) (Degree, error) {
		d, err := written(a, b)
		if err != nil && (c.Lattice.IsBottom(a) || c.Lattice.IsBottom(b)) {
			return c.Lattice.Bottom, nil
		}
		return d, err
	})
	c.AsWritten = c.Apply
	c.Apply = completed.Apply
	c.Binary = completed.Binary
}

// Apply2 applies c to two arguments.
func (c *Connective) Apply2(a, b Degree) (Degree, error) {
	if c.Binary != nil {
		return c.Binary(a, b)
	}
	return c.Apply([]Degree{a, b})
}

// Has reports whether c obeys all the given laws. Each is checked at most once,
// and only if it is asked for, so that starting a program stays quick.
func (c *Connective) Has(laws Laws) bool {
	if c.Obeys != nil {
		return c.Obeys(laws)
	}
	if c.Stated != nil {
		return *c.Stated&laws == laws
	}
	if Laws(c.obeyed.Load())&laws == laws {
		return true
	}
	return (Laws(c.broken.Load())|c.Lattice.Void)&laws == 0 && c.check(laws)
}

func (c *Connective) check(laws Laws) bool {
	for law := range EachLaw() {
		if law&laws&^Laws(c.obeyed.Load()) == 0 {
			continue
		}
		if _, broken := c.Witness(law); broken {
			c.broken.Or(uint32(law))
			return false
		}
		c.obeyed.Or(uint32(law))
	}
	return true
}

// Laws returns all the laws that c obeys. [Connective.Has] is cheaper.
func (c *Connective) Laws() (laws Laws) {
	for law := range EachLaw() {
		if c.Has(law) {
			laws |= law
		}
	}
	return laws
}

func (c *Connective) stating(laws Laws) *Connective {
	c.Stated = &laws
	return c
}

// DefineBounds gives l the connectives @sup and @inf, which every lattice has.
// If lawful, the order is trusted to be a lattice; otherwise laws are checked.
func (l *Lattice) DefineBounds(lawful bool) {
	sup, inf := Folding("@sup", l.Sup), Folding("@inf", l.Inf)
	if lawful {
		sup.stating(tconorm | Idempotent)
		inf.stating(l.infimumLaws())
	}
	if l.Reals {
		sup.Kernel, inf.Kernel = Max, Min
	}
	l.Define(sup)
	l.Define(inf)
}

// DefineGodel gives l its infimum and supremum as the default & and |.
// It follows [Lattice.DefineBounds].
func (l *Lattice) DefineGodel() {
	l.And, l.Or = "&godel", "|godel"
	l.alias(l.And, "@inf")
	l.alias(l.Or, "@sup")
}

func (l *Lattice) alias(name, original string) {
	c := l.connectives[original][0]
	l.Define(&Connective{Name: name, Apply: c.Apply, Binary: c.Binary, Kernel: c.Kernel, Stated: c.Stated})
}

func (l *Lattice) infimumLaws() Laws {
	if l.Total {
		return tnorm | Idempotent | Positive | Distributes
	}
	return tnorm | Idempotent
}
