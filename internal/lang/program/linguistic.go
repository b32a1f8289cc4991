package program

import (
	"fmt"
	"maps"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/linguistic"
	"github.com/fuzzpe/fuzzpe/internal/lang/similarity"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A vocabulary holds the linguistic terms of a Bousi~Prolog program. There is no end
// to those that could be written, so the relation has the declared sets and the terms
// that the program and its goal mention. It is immutable once the program is checked.
type vocabulary struct {
	domains []*linguistic.Domain
	terms   []string
	known   map[string]bool
	// heads holds the terms that are also the names of predicates with written rules.
	heads map[ast.Symbol]bool
}

// add takes in name if it is a linguistic term, and reports whether it is one.
func (v *vocabulary) add(name string) bool {
	if !v.known[name] && v.isTerm(name) {
		v.known[name] = true
		v.terms = append(v.terms, name)
	}
	return v.known[name]
}

func (v *vocabulary) isTerm(name string) bool {
	return slices.ContainsFunc(v.domains, func(domain *linguistic.Domain) bool {
		_, is := domain.Term(name)
		return is
	})
}

// families returns one for the terms as constants, and one for each arity at which they
// name predicates. Between those, Bousi~Prolog compares the other way.
func (v *vocabulary) families(lattice *degree.Lattice) (families []similarity.Family) {
	names := slices.Clip(v.terms)
	overlap := linguistic.Similarities(v.domains, names)
	arities := map[int]bool{0: true}
	for head := range v.heads {
		arities[head.Arity] = true
	}
	for _, arity := range slices.Sorted(maps.Keys(arities)) {
		compare := func(goal, head int) degree.Degree {
			if arity > 0 {
				if !v.heads[ast.Symbol{Name: names[head], Arity: arity}] {
					return lattice.Bottom
				}
				goal, head = head, goal
			}
			if value := overlap(goal, head); value > 0 {
				if d, isDegree := lattice.Member(degree.Round(ast.Float(value), degree.ProgramDigits)); isDegree {
					return d
				}
			}
			return lattice.Bottom
		}
		families = append(families, similarity.Family{Arity: arity, Names: names, Degree: compare})
	}
	return families
}

// declareLinguisticDomain gives a domain linguistic terms, if its bounds are integers.
func (c *checker) declareLinguisticDomain(name string, bounds []ast.Term) {
	low, isInteger := bounds[0].(ast.Int)
	high, alsoInteger := bounds[1].(ast.Int)
	if !c.Dialect.Has(dialect.LinguisticTerms) || !isInteger || !alsoInteger {
		return
	}
	if c.vocabulary == nil {
		c.vocabulary = &vocabulary{known: map[string]bool{}, heads: map[ast.Symbol]bool{}}
	}
	domain := &linguistic.Domain{Name: name, Low: float64(low), High: float64(high), Sets: map[string]linguistic.Set{}}
	c.vocabulary.domains = slices.DeleteFunc(c.vocabulary.domains, func(d *linguistic.Domain) bool { return d.Name == name })
	c.vocabulary.domains = append(c.vocabulary.domains, domain)
}

// declareLinguisticSet makes a set a linguistic term, if its domain has such terms and
// its points are integers.
func (c *checker) declareLinguisticSet(domain, name string, points []ast.Term) {
	v := c.vocabulary
	if v == nil {
		return
	}
	set := linguistic.Set{Power: 1}
	for i, point := range points {
		whole, isInteger := point.(ast.Int)
		if !isInteger {
			return
		}
		set.Points[i] = float64(whole)
	}
	if at := slices.IndexFunc(v.domains, func(d *linguistic.Domain) bool { return d.Name == domain }); at >= 0 {
		if _, isDeclared := v.domains[at].Sets[name]; !isDeclared {
			v.domains[at].Sets[name] = set
		}
		v.add(name)
	}
}

// collectLinguistic adds the terms that the written rules mention, and reports whether
// the rules use any as a constant or define any as a predicate.
func (c *checker) collectLinguistic() (used bool) {
	v := c.vocabulary
	for _, rule := range c.rules {
		if c.generated[rule.Source] {
			continue
		}
		if head, _ := ast.SymbolOf(rule.Head); v.add(head.Name) {
			v.heads[head] = true
		}
		terms := []ast.Term{rule.Head, rule.Source.Body}
		if grammar := c.grammarRules[rule.Source]; grammar != nil {
			terms = []ast.Term{grammar.Head, grammar.Body}
		}
		for _, t := range terms {
			for sub := range ast.Subterms(t) {
				if symbol, ok := ast.SymbolOf(sub); ok && v.add(symbol.Name) {
					used = used || symbol.Arity == 0
				}
			}
		}
	}
	return used || len(v.heads) > 0
}

// HasLinguisticTerms reports whether a goal may bring new symbols into the similarity relation.
func (p *Program) HasLinguisticTerms() bool { return p.vocabulary != nil }

// WithLinguisticTerms returns p with the linguistic terms that some terms mention in its
// similarity relation. That is p itself if it has them all.
func (p *Program) WithLinguisticTerms(terms ...ast.Term) *Program {
	if p.vocabulary == nil {
		return p
	}
	v := p.vocabulary
	for sub := range ast.Subterms(ast.List(terms, ast.Nil)) {
		symbol, _ := ast.SymbolOf(sub)
		if v.known[symbol.Name] || !v.isTerm(symbol.Name) {
			continue
		}
		if v == p.vocabulary {
			v = &vocabulary{v.domains, slices.Clip(v.terms), maps.Clone(v.known), v.heads}
		}
		v.add(symbol.Name)
	}
	if v == p.vocabulary {
		return p
	}
	changed := *p
	changed.vocabulary = v
	changed.Equations = p.Equations.WithFamilies(v.families(p.Lattice))
	if p.Similarity != nil {
		changed.Similarity = changed.Equations
	}
	return &changed
}

// warnOfBlocks says where Bousi~Prolog's default algorithm may answer otherwise than its
// a1, which is the weak unification of the papers and so ours.
func (c *checker) warnOfBlocks(relation *similarity.Relation) {
	if !c.Dialect.Has(dialect.Proximity) || c.wantsA1 || c.crisp {
		return
	}
	names := relation.InTwoBlocks()
	if names == nil {
		return
	}
	var place ast.Place
	if i := slices.IndexFunc(c.Stated, func(e *ast.Equation) bool { return e.Left.Name == names[1] || e.Right.Name == names[1] }); i >= 0 {
		place = c.Stated[i].Place
	} else if len(c.fuzzySets) > 0 {
		place = c.fuzzySets[0].Place
	}
	c.warn(place, fmt.Sprintf("%[2]s is close to %[1]s and to %[3]s, which are not close to each other: a derivation may match it with both here, "+
		"as under Bousi~Prolog's algorithm a1, but not under its default a3; \":- weak_unification(a1).\" says that this is meant", names[0], names[1], names[2]))
}
