package lint

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/internal/load/latticefile"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A check can afford more than a run: every triple of 128 degrees where they
// are finitely many, and otherwise a sample that suits the cost of a call.
const (
	maxDegrees     = 128
	numericSamples = 48
	otherSamples   = 20
)

func (c *checker) checkLattice() {
	l := symbolic.Base(c.Lattice)
	file := latticefile.Of(l)
	all, finite := l.Samples, l.Finite
	if file != nil {
		all, finite = file.Degrees()
	}
	size := otherSamples
	switch {
	case finite && len(all) <= maxDegrees:
		size = len(all)
	case finite:
		size = maxDegrees
	case l.Numeric:
		size = numericSamples
	}
	// The lattice's own samples come first, so that a law that a run finds
	// broken is reported.
	c.degrees = slices.Clone(l.Samples[:min(len(l.Samples), maxDegrees)])
	for _, d := range all {
		if len(c.degrees) < size && !slices.Contains(c.degrees, d) {
			c.degrees = append(c.degrees, d)
		}
	}
	c.Degrees = len(c.degrees)
	c.Exhaustive = finite && len(c.degrees) == len(all)
	if file != nil && c.checkOrder(file, all) {
		c.checkBounds(file, finite)
	}
	for _, connective := range l.Connectives() {
		if pos, ok := c.definition(file, connective); ok && c.ctx.Err() == nil {
			c.checkConnective(connective, pos)
		}
	}
}

// definition returns the place of a connective, and whether it is to be checked.
// Those that only stand for the bounds of a file's order are not.
func (c *checker) definition(file *latticefile.File, connective *degree.Connective) (ast.Pos, bool) {
	symbol := ast.Symbol{Name: connective.Name, Arity: arityOf(connective)}
	for _, clause := range c.Preamble {
		if directive, ok := clause.(*ast.Directive); ok {
			if args, ok := ast.Match(directive.Goal, "connective", 1); ok {
				if declared, _ := ast.SymbolOf(ast.Args(args[0])[0]); declared == symbol {
					return directive.Pos, true
				}
			}
		}
	}
	if file != nil {
		pos, defined := file.Where(symbol)
		return pos, defined || connective == c.And && !c.hasError()
	}
	return ast.Pos{}, symbol.Name != "@sup" && symbol.Name != "@inf"
}

func (c *checker) hasError() bool {
	return slices.ContainsFunc(c.Findings, func(f Finding) bool { return f.IsError })
}

func (c *checker) broken(kind Kind, pos ast.Pos, law, message string, witness []degree.Degree) *Finding {
	finding := c.advise(kind, pos, "%s", message)
	finding.Law = law
	for _, d := range witness {
		finding.Witness = append(finding.Witness, c.term(d))
	}
	return finding
}

// checkOrder reports whether leq/2 is an order with the stated top and bottom.
func (c *checker) checkOrder(file *latticefile.File, all []degree.Degree) bool {
	degrees := c.degrees
	if _, finite := file.Degrees(); finite {
		degrees = all
	}
	pos, _ := file.Where(ast.Symbol{Name: "leq", Arity: 2})
	for _, fault := range file.OrderFaults(degrees) {
		if fault.Law == latticefile.Defined {
			c.broken(Order, pos, fault.Law, fault.Message, fault.Witness)
		} else {
			c.broken(Order, pos, fault.Law, "the order is not "+fault.Law+": "+fault.Message, fault.Witness).IsError = true
		}
	}
	return !c.hasError()
}

// checkBounds checks that each two degrees have a supremum and an infimum.
// Among infinitely many degrees, one may exist and not be found.
func (c *checker) checkBounds(file *latticefile.File, finite bool) {
	l := c.Lattice
	for _, side := range []struct {
		law, words string
		bound      func(a, b degree.Degree) (degree.Degree, error)
		leq        func(a, b degree.Degree) bool
	}{
		{"supremum", "least upper", l.Sup, l.Leq},
		{"infimum", "greatest lower", l.Inf, func(a, b degree.Degree) bool { return l.Leq(b, a) }},
	} {
		pos, stated := file.Where(ast.Symbol{Name: side.law, Arity: 3})
		if !stated {
			pos, _ = file.Where(ast.Symbol{Name: "leq", Arity: 2})
		}
		for pair := range degree.Tuples(c.degrees, 2, maxDegrees*maxDegrees) {
			bounds := func(d degree.Degree) bool { return side.leq(pair[0], d) && side.leq(pair[1], d) }
			bound, err := side.bound(pair[0], pair[1])
			if err != nil {
				c.broken(Order, pos, side.law, "the order has no "+side.law+": "+err.Error(), pair).IsError = finite
				break
			}
			if stated && (!bounds(bound) || slices.ContainsFunc(c.degrees, func(d degree.Degree) bool { return bounds(d) && !side.leq(bound, d) })) {
				message := side.law + "/3 disagrees with the order: " + c.show(bound) + " is not the " + side.words + " bound of " + c.show(pair[0]) + " and " + c.show(pair[1])
				c.broken(Order, pos, side.law, message, pair).IsError = true
				break
			}
		}
	}
}
