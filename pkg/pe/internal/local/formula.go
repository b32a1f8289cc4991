package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Site is a goal in its place.
type Site struct {
	*program.Goal
	Exposure safety.Exposure
}

// Sites returns the goals of f, from left to right.
func Sites(f program.Formula, e safety.Exposure) []Site { return appendSites(nil, f, e) }

func appendSites(sites []Site, f program.Formula, e safety.Exposure) []Site {
	switch f := f.(type) {
	case *program.Goal:
		return append(sites, Site{f, e})
	case *program.Apply:
		under := e.Under(f)
		for _, arg := range f.Args() {
			sites = appendSites(sites, arg, under)
		}
	}
	return sites
}

// Fatal reports whether a goal that fails at this exposure ends its derivation
// without a trace.
func (d *Driver) Fatal(e safety.Exposure) bool {
	return !e.Has(safety.Visible) || !d.Program.Flags.FailureSteps
}

// Rearranges reports whether goals at this exposure may be unfolded out of
// order, and regrouped.
func (d *Driver) Rearranges(e safety.Exposure) bool { return e.AllowsEarlierBounds(d.Program) }

// replace returns f with goal number i, from 0, replaced.
func replace(f program.Formula, i int, by program.Formula) program.Formula {
	return program.MapGoals(f, func(g *program.Goal) program.Formula {
		i--
		if i == -1 {
			return by
		}
		return g
	})
}

// Terms returns the terms of the goals of f.
func Terms(f program.Formula) []ast.Term {
	var terms []ast.Term
	for g := range program.Goals(f) {
		terms = append(terms, g.Term)
	}
	return terms
}

const tnormLaws = degree.Monotone | degree.BottomAbsorbs | degree.TopIdentity | degree.Associative | degree.Commutative

// IsTNorm reports whether a is a conjunction that may be regrouped at will.
func IsTNorm(a *program.Apply) bool {
	return a.Connective().Has(tnormLaws) && (len(a.Args()) == 2 || a.Connective().Binary != nil)
}

// Conjuncts returns the operands of the nested uses of a t-norm.
func Conjuncts(a *program.Apply) []program.Formula { return appendConjuncts(nil, a, a.Connective()) }

func appendConjuncts(list []program.Formula, f program.Formula, c *degree.Connective) []program.Formula {
	a, ok := f.(*program.Apply)
	if !ok || a.Connective() != c || !IsTNorm(a) {
		return append(list, f)
	}
	for _, arg := range a.Args() {
		list = appendConjuncts(list, arg, c)
	}
	return list
}

// Conjoin undoes [Conjuncts], with the connective of like.
func Conjoin(like *program.Apply, conjuncts []program.Formula) program.Formula {
	joined := conjuncts[len(conjuncts)-1]
	for _, f := range slices.Backward(conjuncts[:len(conjuncts)-1]) {
		joined = like.With(f, joined)
	}
	return joined
}

// regroup makes conjunctions as long as the laws allow, with their degrees
// first. All t-norms agree where at most one operand is graded, so such a
// conjunction may take the connective of its neighbour.
func (d *Driver) regroup(f program.Formula, e safety.Exposure) program.Formula {
	a, ok := f.(*program.Apply)
	if !ok || !d.Rearranges(e) {
		return f
	}
	parts := a.Args()
	if IsTNorm(a) {
		parts = Conjuncts(a)
	}
	regrouped := make([]program.Formula, len(parts))
	for i, part := range parts {
		regrouped[i] = d.regroup(part, e.Under(a))
	}
	if !IsTNorm(a) {
		return a.With(regrouped...)
	}
	neutral := d.Neutral(regrouped)
	var degrees, rest []program.Formula
	for _, part := range regrouped {
		conjuncts := []program.Formula{part}
		if inner, ok := part.(*program.Apply); ok && IsTNorm(inner) {
			if own := Conjuncts(inner); d.Neutral(own) || inner.Connective() == a.Connective() {
				conjuncts = own
			} else if neutral {
				conjuncts, a = own, inner
			}
		}
		for _, conjunct := range conjuncts {
			if _, isDegree := conjunct.(program.Const); isDegree {
				degrees = append(degrees, conjunct)
			} else {
				rest = append(rest, conjunct)
			}
		}
	}
	return Conjoin(a, append(degrees, rest...))
}

// Neutral reports whether at most one of the conjuncts is graded.
func (d *Driver) Neutral(conjuncts []program.Formula) bool {
	graded := func(f program.Formula) bool { return d.Traits(f)&Graded != 0 }
	first := slices.IndexFunc(conjuncts, graded)
	return first < 0 || !slices.ContainsFunc(conjuncts[first+1:], graded)
}

// Failing returns a goal that always fails. A lattice may have taken "fail" as
// the name of a degree.
func Failing(p *program.Program) *program.Goal {
	if _, isDegree := p.Lattice.Member(ast.Atom("fail")); isDegree {
		return &program.Goal{Term: ast.New("=", ast.Int(0), ast.Int(1))}
	}
	return &program.Goal{Term: ast.Atom("fail")}
}

// Occurrences counts the occurrences of variables, by ID.
type Occurrences map[int]int

// Count returns the occurrences of the variables of terms.
func Count(terms ...ast.Term) Occurrences {
	counts := Occurrences{}
	counts.Add(terms...)
	return counts
}

// Add counts the variables of more terms.
func (o Occurrences) Add(terms ...ast.Term) {
	for _, t := range terms {
		switch t := t.(type) {
		case ast.Var:
			o[t.ID]++
		case *ast.Compound:
			o.Add(t.Args...)
		}
	}
}

// Shared returns the variables that part, some of the counted terms, shares with the rest.
func (o Occurrences) Shared(part ...ast.Term) []ast.Var {
	inside := Count(part...)
	return slices.DeleteFunc(ast.Vars(part...), func(v ast.Var) bool { return inside[v.ID] == o[v.ID] })
}

// Occurrences counts the variables of c.
func (c Clause) Occurrences() Occurrences { return Count(append(Terms(c.Body), c.Head)...) }

// Tuple returns name(vars...).
func Tuple(name string, vars []ast.Var) ast.Term {
	args := make([]ast.Term, len(vars))
	for i, v := range vars {
		args[i] = v
	}
	return ast.New(name, args...)
}

func among(vars []ast.Var, v ast.Var) bool {
	return slices.ContainsFunc(vars, func(other ast.Var) bool { return other.ID == v.ID })
}
