package latticefile

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Checking a law takes time cubic in the number of degrees, at the start of each run.
const (
	// maxListed is the most degrees of a lattice that counts as finite.
	maxListed = degree.MaxChainsSize
	// maxExhaustive is the most degrees that are all used to check laws.
	maxExhaustive = 64
	// The samples of a larger lattice: more where calls are compiled.
	compiledSamples, interpretedSamples = 24, 16
	// maxProbes is the most terms that are tried as members.
	maxProbes = 300
)

// survey finds out what the degrees are: it lists them if it can, and else
// picks samples, varied and including the constants of the file.
func (f *File) survey() {
	o, l := f.order, f.Lattice
	solutions, err := o.solve(ast.New("member", output()), maxListed+1, MaxCallSteps)
	ended := err == nil && len(solutions) <= maxListed && !slices.ContainsFunc(solutions, func(t ast.Term) bool { return !ast.Ground(t) })
	if !ended {
		solutions = solutions[:min(len(solutions), compiledSamples)]
	}
	for _, solution := range solutions {
		if d, err := o.catalogue.encode(solution); err == nil && ended {
			o.member.remember(memoKey(nil, d), result{})
		}
	}
	listed := distinct([]degree.Degree{o.bottom, o.top}, o.membersAmong(solutions))
	// A clause such as "member(X) :- number(X)" lists nothing, so look for more.
	f.known = distinct(listed, o.membersAmong(o.probes(listed)))
	f.finite = ended && len(f.known) == len(listed)
	o.listed, o.finite = f.known, f.finite
	o.numeric = !slices.ContainsFunc(f.known, func(d degree.Degree) bool { _, ok := arith.FromTerm(o.Term(d)); return !ok })
	l.Numeric = o.numeric
	l.Finite = f.finite && len(f.known) <= maxExhaustive
	l.Samples = f.known
	if !l.Finite {
		l.Samples = f.narrowed()
	}
	if f.finite {
		l.All = f.known
	}
	l.Members = f.describeMembers()
}

// membersAmong returns the terms that member/1 accepts just as they are.
func (o *order) membersAmong(terms []ast.Term) []degree.Degree {
	var members []degree.Degree
	for _, t := range terms {
		if d, err := o.catalogue.encode(t); err == nil && ast.Ground(t) && o.accepts(d) {
			members = append(members, d)
		}
	}
	return members
}

// narrowed returns the samples that every run can afford.
func (f *File) narrowed() []degree.Degree {
	switch size := len(f.known); {
	case f.finite:
		spread := make([]degree.Degree, compiledSamples)
		for i := range spread {
			spread[i] = f.known[i*size/len(spread)]
		}
		return distinct(f.known[:2], spread)
	case f.order.numeric:
		return f.known[:min(size, compiledSamples)]
	default:
		return f.known[:min(size, interpretedSamples)]
	}
}

func (f *File) describeMembers() string {
	const few = 12
	if !f.finite || len(f.known) > few {
		return "a term that member/1 accepts, such as " + f.show(f.order.Term(f.known[min(2, len(f.known)-1)]))
	}
	names := make([]string, len(f.known))
	for i, d := range f.known {
		names[i] = f.show(f.order.Term(d))
	}
	return "one of " + strings.Join(names, ", ")
}

// probes returns terms that may be members, the likeliest to show a fault first.
func (o *order) probes(listed []degree.Degree) []ast.Term {
	numbers := o.numbers()
	shapes := o.shapes()
	atomic := slices.Concat(numbers, o.atoms())
	leaves := slices.Concat(atomic, numbers, []ast.Term{ast.Nil, ast.List(numbers[:1], ast.Nil)})
	for _, d := range listed[:min(len(listed), interpretedSamples)] {
		leaves = append(leaves, o.Term(d))
	}
	random := rand.New(rand.NewPCG(1, 1))
	v := variation{random, numbers, atomic, leaves}
	var probes []ast.Term
	if members, _ := o.first("members"); members != nil { // an error there only costs samples
		items, _ := ast.Items(members)
		shapes = append(shapes, items[:min(len(items), interpretedSamples)]...)
		probes = items[:min(len(items), maxListed)]
	}
	shapes = slices.DeleteFunc(shapes, func(t ast.Term) bool { return len(ast.Args(t)) == 0 })
	var varied []ast.Term
	for i := 0; len(shapes) > 0 && i < maxProbes; i++ {
		varied = append(varied, v.vary(shapes[i%len(shapes)]))
	}
	corners := blends(o.Term(o.bottom), o.Term(o.top))
	return slices.Concat(corners[:min(len(corners), interpretedSamples/2)], numbers[:min(len(numbers), interpretedSamples)], varied, numbers, probes)
}

// numbers returns the constants of the file, their neighbours, and common ones.
func (o *order) numbers() []ast.Term {
	numbers := []ast.Term{ast.Float(0.5), ast.Float(0), ast.Int(0), ast.Float(1), ast.Int(1), ast.Float(0.2), ast.Float(0.9), ast.Int(2), ast.Int(-3)}
	var constants, neighbours []ast.Term
	for _, symbol := range o.symbols {
		for _, rule := range o.rules[symbol] {
			for sub := range ast.Subterms(ast.List([]ast.Term{rule.Head}, cmp.Or[ast.Term](rule.Body, ast.Nil))) {
				if n, ok := arith.FromTerm(sub); ok && symbol.Name != "members" && len(constants) < maxExhaustive && !slices.Contains(constants, sub) {
					constants = append(constants, sub)
					neighbours = append(neighbours, around(n)...)
				}
			}
		}
	}
	numbers = append(numbers, constants...)
	for _, x := range []float64{0.7, 0.3, 0.01, 0.6, 0.25, 0.75, 0.1, 0.4, 0.8, 2.5, -0.5} {
		numbers = append(numbers, ast.Float(x))
	}
	var all []ast.Term
	for _, n := range slices.Concat(numbers, neighbours, []ast.Term{ast.Int(3), ast.Int(5), ast.Int(6), ast.Int(10), ast.Int(100)}) {
		if !slices.Contains(all, n) {
			all = append(all, n)
		}
	}
	return all
}

// atoms returns the first atoms in the heads of the file, and two more.
func (o *order) atoms() []ast.Term {
	atoms := []ast.Term{ast.Atom("a"), ast.Atom("b")}
	for _, symbol := range o.symbols {
		for _, rule := range o.rules[symbol] {
			for sub := range ast.Subterms(rule.Head) {
				if _, ok := sub.(ast.Atom); ok && sub != ast.Nil && len(atoms) < maxExhaustive && !slices.Contains(atoms, sub) {
					atoms = append(atoms, sub)
				}
			}
		}
	}
	return atoms
}

func around(n arith.Number) []ast.Term {
	x := n.Float64()
	near := []ast.Term{degree.Round(ast.Float(x-0.001), degree.AnswerDigits), degree.Round(ast.Float(x+0.001), degree.AnswerDigits)}
	if i, ok := n.Int64(); ok {
		near = append(near, ast.Int(i-1), ast.Int(i+1), ast.Int(i/2))
	}
	return near
}

// shapes returns the terms that the file shows degrees to look like.
func (o *order) shapes() []ast.Term {
	shapes := []ast.Term{o.Term(o.top), o.Term(o.bottom)}
	for _, symbol := range []ast.Symbol{{Name: "member", Arity: 1}, {Name: "leq", Arity: 2}} {
		for _, rule := range o.rules[symbol] {
			arg := ast.Args(rule.Head)[0]
			// Top shows what the parts are, which a pattern of its shape does not.
			root, _ := ast.SymbolOf(arg)
			if _, likeTop := ast.Match(shapes[0], root.Name, root.Arity); !likeTop && !ast.Ground(arg) {
				shapes = append(shapes, arg)
			}
		}
	}
	return shapes
}

// A variation makes terms that resemble a shape.
type variation struct {
	random *rand.Rand
	// Each of these pools includes the one before it.
	numbers, atomic, leaves []ast.Term
}

func (v variation) pick(terms []ast.Term) ast.Term { return terms[v.random.IntN(len(terms))] }

// vary changes about half the parts of a shape, so that many variations differ
// from bottom or top in one part alone.
func (v variation) vary(shape ast.Term) ast.Term {
	_, isVar := shape.(ast.Var)
	_, isNumber := arith.FromTerm(shape)
	items, end := ast.Items(shape)
	heads := v.random.IntN(2) == 0
	switch symbol, _ := ast.SymbolOf(shape); {
	case isVar:
		return v.pick(v.leaves)
	case end == ast.Nil && len(items) > 0 && heads && ast.Ground(shape):
		return ast.List(slices.DeleteFunc(items, func(ast.Term) bool { return v.random.IntN(2) == 0 }), ast.Nil)
	case symbol.Arity > 0:
		args := slices.Clone(ast.Args(shape))
		for i, arg := range args {
			args[i] = v.vary(arg)
		}
		return ast.New(symbol.Name, args...)
	case !heads:
		return shape
	case isNumber:
		return v.pick(v.numbers)
	case shape == ast.Nil:
		return ast.List([]ast.Term{v.pick(v.leaves)}, ast.Nil)
	}
	return v.pick(v.atomic)
}
