package degree

import "github.com/fuzzpe/fuzzpe/pkg/ast"

// Unit returns the lattice of the numbers from 0 to 1.
func Unit() *Lattice {
	l := &Lattice{
		Order: reals{}, Name: "unit", Members: "a number from 0 to 1",
		Top: FromFloat(1), Bottom: FromFloat(0),
		Total: true, Numeric: true, Reals: true, LoneBottom: true,
	}
	for _, x := range []float64{0, 1, 0.5, 0.25, 0.75, 0.1, 0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.9, 0.001, 0.05, 0.15, 0.35, 0.45, 0.55, 0.65, 0.85, 0.95, 0.999} {
		l.Samples = append(l.Samples, FromFloat(x))
	}
	l.DefineBounds(true)
	l.DefineGodel()
	for _, c := range arithmeticConnectives() {
		l.Define(c)
	}
	l.Tuning = l.BuiltinTuning(tenths, absoluteDistance)
	l.Tuning.Absolute = true
	return l
}

// arithmeticConnectives returns the connectives of [0,1] besides its bounds.
func arithmeticConnectives() []*Connective {
	binary := func(name string, kernel Kernel, laws Laws, f func(a, b float64) float64) *Connective {
		c := Folding(name, func(a, b Degree) (Degree, error) { return FromFloat(f(a.Float(), b.Float())), nil })
		c.Kernel = kernel
		return c.stating(laws)
	}
	aver := &Connective{Name: "@aver", Arity: AnyArity, Kernel: Mean, Apply: func(args []Degree) (Degree, error) {
		sum := 0.0
		for _, d := range args {
			sum += d.Float()
		}
		return FromFloat(sum / float64(len(args))), nil
	}}
	very := &Connective{Name: "@very", Arity: 1, Kernel: Square, Apply: func(args []Degree) (Degree, error) {
		return FromFloat(args[0].Float() * args[0].Float()), nil
	}}
	return []*Connective{
		binary("&prod", Product, tnorm|Positive|Distributes, func(a, b float64) float64 { return a * b }),
		binary("&luka", LukaAnd, tnorm|Distributes, Lukasiewicz),
		binary("|prod", ProbSum, tconorm, ProbabilisticSum),
		binary("|luka", LukaOr, tconorm, func(a, b float64) float64 { return min(1, a+b) }),
		aver.stating(Monotone | Positive | Distributes | Idempotent | Commutative),
		very.stating(Monotone | BottomAbsorbs | BelowInfimum | Positive | Distributes),
	}
}

type reals struct{}

func (reals) Member(t ast.Term) (Degree, bool) {
	x, ok := unitTerm(t)
	return FromFloat(x), ok
}

func (reals) Term(d Degree) ast.Term          { return ast.Float(d.Float()) }
func (reals) Leq(a, b Degree) bool            { return LeqFloat(a.Float(), b.Float()) }
func (reals) Sup(a, b Degree) (Degree, error) { return FromFloat(max(a.Float(), b.Float())), nil }
func (reals) Inf(a, b Degree) (Degree, error) { return FromFloat(min(a.Float(), b.Float())), nil }

// Bool returns the lattice of 0 and 1.
func Bool() *Lattice {
	l := &Lattice{
		Order: booleans{}, Name: "bool", Members: "0 or 1",
		Top: FromFloat(1), Bottom: FromFloat(0),
		Total: true, Numeric: true,
		Samples: []Degree{FromFloat(0), FromFloat(1)}, Finite: true,
	}
	l.DefineBounds(true)
	l.DefineGodel()
	l.alias("&bool", l.And)
	l.alias("|bool", l.Or)
	l.Tuning = l.BuiltinTuning(l.Listed, absoluteDistance)
	return l
}

type booleans struct{ reals }

func (booleans) Member(t ast.Term) (Degree, bool) {
	x, ok := unitTerm(t)
	return FromFloat(x), ok && (x == 0 || x == 1)
}

func (booleans) Term(d Degree) ast.Term { return ast.Int(d.Float()) }
