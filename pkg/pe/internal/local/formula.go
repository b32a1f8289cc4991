package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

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

// regroup makes conjunctions as long as the laws allow, with their degrees
// first. All t-norms agree where at most one operand is graded, so such a
// conjunction may take the connective of its neighbour.
func (u *Unfolder) regroup(f program.Formula, e safety.Exposure) program.Formula {
	a, ok := f.(*program.Apply)
	if !ok || !u.Rearranges(e) {
		return f
	}
	parts := a.Args()
	if regroups(a, e) {
		parts = safety.Conjuncts(a)
	}
	regrouped := make([]program.Formula, len(parts))
	for i, part := range parts {
		regrouped[i] = u.regroup(part, e.Under(a))
	}
	if !regroups(a, e) {
		return a.With(regrouped...)
	}
	neutral := u.Neutral(regrouped)
	var degrees, rest []program.Formula
	for _, part := range regrouped {
		conjuncts := []program.Formula{part}
		if inner, ok := part.(*program.Apply); ok && regroups(inner, e) {
			if own := safety.Conjuncts(inner); u.Neutral(own) || inner.Connective() == a.Connective() {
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
	return safety.Conjoin(a, append(degrees, rest...))
}

// regroups reports whether the brackets among the nested uses of a may move. They
// decide the last digit of a degree, unless the connective picks one of its operands.
func regroups(a *program.Apply, e safety.Exposure) bool {
	return safety.IsTNorm(a) && (!e.Has(safety.Measured) || a.Connective().Has(degree.Idempotent))
}

// conjoin joins formulas by the default &, leaving out those that are top.
func (u *Unfolder) conjoin(parts ...program.Formula) program.Formula {
	top := program.Const(u.Program.Lattice.Top)
	var joined program.Formula = top
	for _, part := range slices.Backward(parts) {
		if joined == program.Formula(top) {
			joined = part
		} else if part != program.Formula(top) {
			joined = u.Program.Conjoin(part, joined)
		}
	}
	return joined
}

// operands returns those of f if it is a use of the default &, and else f.
func (u *Unfolder) operands(f program.Formula) []program.Formula {
	if a, isApply := f.(*program.Apply); isApply && a.Connective() == u.Program.And && u.TwoValued {
		return safety.Conjuncts(a)
	}
	return []program.Formula{f}
}

// conjuncts returns the operands of f if it is a t-norm, and else f.
func conjuncts(f program.Formula) []program.Formula {
	if a, isApply := f.(*program.Apply); isApply {
		return safety.Conjuncts(a)
	}
	return []program.Formula{f}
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
func (c Clause) Occurrences() Occurrences { return Count(append(safety.Terms(c.Body), c.Head)...) }

// Tuple returns name(vars...).
func Tuple(name string, vars []ast.Var) ast.Term {
	args := make([]ast.Term, len(vars))
	for i, v := range vars {
		args[i] = v
	}
	return ast.New(name, args...)
}

// without returns the variables that are not among the others.
func without(vars, others []ast.Var) []ast.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(v ast.Var) bool { return safety.Among(others, v) })
}

// symbolOf returns that of an atom or a compound, and else the zero symbol.
func symbolOf(t ast.Term) ast.Symbol {
	symbol, _ := ast.SymbolOf(t)
	return symbol
}
