package program

import (
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// defineFuzzySets obeys the directives domain and fuzzy_set. Each set becomes
// one hidden rule, which every engine and transformation can take as it is.
func (c *checker) defineFuzzySets() {
	domains := map[ast.Term][]ast.Term{}
	for _, domain := range c.domains {
		args := ast.Args(domain.Goal)
		if _, named := args[0].(ast.Atom); !named || len(args) < 3 || !ascending(args[1:3]) {
			c.fail(domain.Place, "want a name, then the least and the greatest number, as in domain(age, 0, 100, years)")
			continue
		}
		domains[args[0]] = args[1:3]
		if c.hasUnitNumbers() {
			c.declareLinguisticDomain(string(args[0].(ast.Atom)), args[1:3])
		}
	}
	c.namesPredicates = c.Dialect.Has(dialect.LinguisticTerms) && c.definesSomeSet()
	earlier := map[string]ast.Place{}
	for _, directive := range c.fuzzySets {
		args := ast.Args(directive.Goal)
		sets, end := ast.Items(args[1])
		switch {
		case domains[args[0]] == nil:
			c.fail(directive.Arg(0), fmt.Sprintf("the domain %[1]s is not declared: add a directive such as domain(%[1]s, 0, 100, units)", c.Show(args[0])))
		case end != ast.Nil:
			c.fail(directive.Arg(1), "want a list of sets, as in [young(0, 0, 30, 50), old(50, 80, 100, 100)]")
		case !c.hasUnitNumbers():
			c.fail(directive.Place, fmt.Sprintf("fuzzy sets need the numbers from 0 to 1 as degrees, which the lattice %s lacks", c.Lattice.Name))
		default:
			rest := directive.Arg(1)
			for _, set := range sets {
				c.defineFuzzySet(set, rest.Arg(0), string(args[0].(ast.Atom)), domains[args[0]], earlier)
				rest = rest.Arg(1)
			}
		}
	}
}

// definesSomeSet reports whether a rule has the name of a set for its head, as young(ana) has.
func (c *checker) definesSomeSet() bool {
	names := map[string]bool{}
	for _, directive := range c.fuzzySets {
		sets, _ := ast.Items(ast.Args(directive.Goal)[1])
		for _, set := range sets {
			symbol, _ := ast.SymbolOf(set)
			names[symbol.Name] = true
		}
	}
	return len(names) > 0 && slices.ContainsFunc(c.rules, func(rule Rule) bool {
		symbol, _ := ast.SymbolOf(rule.Head)
		return symbol.Arity == 1 && names[symbol.Name]
	})
}

func (c *checker) hasUnitNumbers() bool {
	return !slices.ContainsFunc([]ast.Float{0, 0.123, 1}, func(x ast.Float) bool { _, ok := c.Lattice.Member(x); return !ok })
}

func (c *checker) defineFuzzySet(set ast.Term, place ast.Place, domainName string, domain []ast.Term, earlier map[string]ast.Place) {
	symbol, _ := ast.SymbolOf(set)
	points := ast.Args(set)
	if points == nil && c.vocabulary != nil && c.vocabulary.add(symbol.Name) {
		return // a term such as very#young, which needs no declaration
	}
	if len(points) == 3 {
		points = []ast.Term{points[0], points[1], points[1], points[2]}
	}
	if len(points) != 4 || !ascending(points) {
		c.fail(place, fmt.Sprintf("got %s, want a name with three or four ascending numbers, as in young(0, 0, 30, 50)", c.Show(set)))
		return
	}
	if !ascending([]ast.Term{domain[0], points[0], points[3], domain[1]}) {
		c.warn(place, fmt.Sprintf("%s reaches outside its domain, %s to %s", c.Show(set), c.Show(domain[0]), c.Show(domain[1])))
	}
	if first, seen := earlier[symbol.Name]; seen {
		c.warn(place, fmt.Sprintf("%s is also a set at %v, so a call has an answer from each", symbol.Name, first.Pos))
	}
	earlier[symbol.Name] = place
	c.declareLinguisticSet(domainName, symbol.Name, points)
	if info, _ := builtin.Describe(ast.Symbol{Name: symbol.Name, Arity: 1}); info.ISO && c.Dialect.Has(dialect.LinguisticTerms) {
		return // a set such as ground is a constant only, since the built-in stays
	}
	if c.sets == nil {
		c.sets = map[string]FuzzySet{}
	}
	c.sets[symbol.Name] = FuzzySet{domain[0], [4]ast.Term(points)}
	x := ast.Var{ID: 0, Name: "X"}
	c.addHidden(place.Pos, ast.New(symbol.Name, x), trapezoid(x, points, c.namesPredicates))
}

// A FuzzySet is a trapezoid over a domain.
type FuzzySet struct {
	least  ast.Term
	points [4]ast.Term
}

// FuzzySet returns the set whose rule is the only one that atom can ever match, if there is one.
func (p *Program) FuzzySet(atom ast.Term) (FuzzySet, bool) {
	symbol, _ := ast.SymbolOf(atom)
	set, isSet := p.sets[symbol.Name]
	pred := p.predicates[symbol]
	return set, isSet && symbol.Arity == 1 && pred != nil && len(pred.Rules) == 1 && !pred.Dynamic && p.Similarity.Rigid(symbol)
}

// Membership returns an expression for the degree of the number x, which is that of
// [trapezoid] to the last digit wherever the comparisons hold. They hold on the
// whole domain, unless a vertical edge lies inside it, and never of NaN.
func (s FuzzySet) Membership(x ast.Term) (comparisons []ast.Term, expression ast.Term) {
	a, b, c, d := s.points[0], s.points[1], s.points[2], s.points[3]
	between := func(low, high ast.Term) ast.Term { return ast.New("max", low, ast.New("min", high, x)) }
	var slopes []ast.Term
	if ascending([]ast.Term{b, a}) {
		comparisons = append(comparisons, ast.New(">=", x, a))
	} else {
		slopes = append(slopes, ast.New("/", ast.New("-", between(a, b), a), ast.New("-", b, a)))
	}
	if ascending([]ast.Term{d, c}) {
		comparisons = append(comparisons, ast.New("=<", x, d))
	} else {
		slopes = append(slopes, ast.New("/", ast.New("-", d, between(c, d)), ast.New("-", d, c)))
	}
	switch len(slopes) {
	case 0:
		return comparisons, ast.Float(1)
	case 1:
		return comparisons, slopes[0]
	}
	return []ast.Term{ast.New(">=", x, s.least)}, ast.New("min", slopes...)
}

// trapezoid returns the formula whose degree rises from 0 at the first point to
// 1 at the second, and falls from the third to 0 at the fourth. What is not a
// number fails, and an unbound x is an error, except that tabling then tries
// each constant for it. If there are rules for it too, an unbound x just fails.
func trapezoid(x ast.Var, points []ast.Term, hasRules bool) ast.Term {
	isOther := ast.New(`\+`, ast.New("number", x))
	if !hasRules {
		isOther = ast.New(",", ast.New("nonvar", x), isOther)
	}
	degree := ast.Var{ID: 1, Name: "Degree"}
	slope := func(foot, shoulder ast.Term) ast.Term {
		ratio := ast.New("/", ast.New("-", x, foot), ast.New("-", shoulder, foot))
		return ast.New(",", ast.New("is", degree, ratio), degree)
	}
	pieces := [][2]ast.Term{
		{isOther, ast.Atom("fail")},
		{ast.New("<", x, points[0]), ast.Float(0)},
		{ast.New("<", x, points[1]), slope(points[0], points[1])},
		{ast.New("=<", x, points[2]), ast.Float(1)},
		{ast.New("<", x, points[3]), slope(points[3], points[2])},
	}
	var formula ast.Term = ast.Float(0)
	for _, piece := range slices.Backward(pieces) {
		formula = ast.New(";", ast.New("->", piece[0], piece[1]), formula)
	}
	return formula
}

// ascending reports whether terms are numbers, each at least the one before.
func ascending(terms []ast.Term) bool {
	numbers := make([]arith.Number, len(terms))
	for i, t := range terms {
		var ok bool
		numbers[i], ok = arith.FromTerm(t)
		if !ok {
			return false
		}
	}
	return slices.IsSortedFunc(numbers, arith.Compare)
}
