package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// decideByInvariants settles the calls that walk over data which only the code
// itself builds, such as an accumulator. Generalizing forgets its shape, but
// induction on the calls may show that the walk always passes, or always fails.
func (p *cleaning) decideByInvariants() (changed bool) {
	if p.Original.Similarity != nil || p.Fuel.Spent() {
		return false
	}
	calls := map[*Predicate][]invocation{}
	for _, pred := range p.Predicates {
		for _, clause := range pred.Clauses {
			p.eachCall(clause.Body, func(callee *Predicate, atom ast.Term) {
				calls[callee] = append(calls[callee], invocation{scope{pred, clause.Head}, ast.Args(atom)})
			})
		}
	}
	for _, pred := range p.Predicates {
		for i, clause := range pred.Clauses {
			decided := false
			body := local.MapCalls(p.Original, clause.Body, func(g *program.Goal) program.Formula {
				outcome, ok := p.outcome(g, scope{pred, clause.Head}, calls)
				decided = decided || ok
				return outcome
			})
			if decided {
				pred.Clauses[i].Body = safety.Fold(p.Original, body, clause.Exposure)
				changed = true
			}
		}
	}
	return changed
}

// A scope is the clause that a term belongs to.
type scope struct {
	pred *Predicate
	head ast.Term
}

// An invocation is a call of a new predicate.
type invocation struct {
	scope
	args []ast.Term
}

// A claim says what a predicate does with a term, and with all its instances, as
// one of its arguments.
type claim struct {
	argument
	// passes: it has just one answer, at top, which binds nothing. Otherwise it has none.
	passes bool
}

// An invariant says that a claim holds of a parameter at every call.
type invariant struct {
	parameter argument
	claim     claim
}

// maxInductionSteps bounds the proof of one claim.
const maxInductionSteps = 200

// An induction is a proof of a claim.
type induction struct {
	*cleaning
	calls map[*Predicate][]invocation
	// assumed are the invariants that are being proved, and so hold of all earlier calls.
	assumed []invariant
	steps   int
}

// outcome returns what may take the place of g, or else g.
func (p *cleaning) outcome(g *program.Goal, in scope, calls map[*Predicate][]invocation) (program.Formula, bool) {
	callee := p.callee(g.Term)
	d := p.unfolder()
	if callee == nil || !d.Recursive(p.own(callee)) || d.Traits(g)&safety.Effects != 0 || p.Fuel.Spent() {
		return g, false
	}
	proves := func(at int, passes bool) bool {
		proof := induction{cleaning: p, calls: calls, steps: maxInductionSteps}
		return proof.holds(claim{argument{callee, at}, passes}, ast.Args(g.Term)[at], in)
	}
	for at := range ast.Args(g.Term) {
		if proves(at, false) {
			return local.Failing(p.Original), true
		}
	}
	if len(ast.Args(g.Term)) == 1 && proves(0, true) {
		return program.Const(p.Original.Lattice.Top), true
	}
	return g, false
}

func (n *induction) holds(c claim, t ast.Term, in scope) bool {
	n.Fuel.Spend(len(c.of.Clauses))
	n.steps--
	if n.steps < 0 || c.of.exposure() != 0 {
		return false
	}
	if _, isVar := t.(ast.Var); isVar {
		at := slices.IndexFunc(ast.Args(in.head), func(param ast.Term) bool { return ast.Equal(param, t) })
		return at >= 0 && n.keeps(invariant{argument{in.pred, at}, c})
	}
	matches := 0
	for _, clause := range c.of.Clauses {
		pattern := ast.Args(clause.Head)[c.at]
		parts := subst.Matching{}
		if safety.Clash(n.Original, t, pattern) {
			continue
		}
		matches++
		if !parts.Match(pattern, t) || !n.follows(c.passes, clause.Body, parts, in) {
			return false
		}
	}
	return !c.passes || matches == 1
}

// keeps reports whether every call keeps an invariant. An entry may get anything.
func (n *induction) keeps(i invariant) bool {
	if slices.Contains(n.assumed, i) {
		return true
	}
	n.assumed = append(n.assumed, i)
	defer func() { n.assumed = n.assumed[:len(n.assumed)-1] }()
	return i.parameter.of.Entry == nil && !slices.ContainsFunc(n.calls[i.parameter.of], func(call invocation) bool {
		return !n.holds(i.claim, call.args[i.parameter.at], call.scope)
	})
}

// follows reports whether a body passes, or else fails, given the values of some of its variables.
func (n *induction) follows(passes bool, body program.Formula, values subst.Matching, in scope) bool {
	switch body := body.(type) {
	case program.Const:
		return passes && body == program.Const(n.Original.Lattice.Top)
	case *program.Apply:
		agrees := func(part program.Formula) bool { return n.follows(passes, part, values, in) }
		if passes {
			return safety.IsTNorm(body) && !slices.ContainsFunc(body.Args(), func(part program.Formula) bool { return !agrees(part) })
		}
		return safety.IsTNorm(body) && slices.ContainsFunc(body.Args(), agrees)
	case *program.Goal:
		callee := n.callee(body.Term)
		args := ast.Args(body.Term)
		if symbol, _ := ast.SymbolOf(body.Term); symbol.Arity == 2 && (symbol.Name == "=" || symbol.Name == "==") {
			return !passes && safety.Clash(n.Original, values.Apply(args[0]), values.Apply(args[1]))
		}
		if callee == nil || passes && len(args) != 1 {
			return false
		}
		for at, arg := range args {
			if v, isVar := arg.(ast.Var); isVar && values[v.ID] != nil && n.holds(claim{argument{callee, at}, passes}, values[v.ID], in) {
				return true
			}
		}
	}
	return false
}
