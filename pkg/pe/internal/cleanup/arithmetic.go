package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// joinArithmetic turns "T is X + 1, R is T * 2" into "R is (X + 1) * 2" where
// nothing else uses T, and computes what it can of each expression.
func (p *polishing) joinArithmetic() (changed bool) {
	for _, pred := range p.Predicates {
		for i := range pred.Clauses {
			for joined := true; joined; changed = changed || joined {
				pred.Clauses[i].Body, joined = p.joinOnce(pred.Clauses[i])
			}
			pred.Clauses[i].Body = local.MapCalls(p.Original, pred.Clauses[i].Body, foldConstants)
		}
	}
	return changed
}

func foldConstants(g *program.Goal) program.Formula {
	symbol, _ := ast.SymbolOf(g.Term)
	if !safety.IsArithmetic(symbol) {
		return g
	}
	left, right := ast.Args(g.Term)[0], ast.Args(g.Term)[1]
	if symbol.Name != "is" {
		left = simplified(left)
	}
	return &program.Goal{Term: ast.New(symbol.Name, left, simplified(right)), Place: g.Place}
}

// simplified returns an expression that has the same value as t, or the same error.
func simplified(t ast.Term) ast.Term {
	symbol, _ := ast.SymbolOf(t)
	if _, evaluable := arith.Lookup(symbol); !evaluable || symbol.Arity == 0 {
		return t
	}
	args := slices.Clone(ast.Args(t))
	for i := range args {
		args[i] = simplified(args[i])
	}
	if len(args) == 2 && (symbol.Name == "-" && args[1] == ast.Int(0) || symbol.Name == "*" && args[1] == ast.Int(1)) {
		return args[0]
	}
	t = ast.New(symbol.Name, args...)
	if slices.ContainsFunc(args, func(arg ast.Term) bool { _, isNumber := arith.FromTerm(arg); return !isNumber }) {
		return t
	}
	if value, err := arith.Eval(t, nil); err == nil && local.Readable(value.Term()) {
		return value.Term()
	}
	return t
}

// maxExpression is the most symbols of a joined expression, to keep it readable.
const maxExpression = 60

func (p *polishing) joinOnce(clause local.Clause) (program.Formula, bool) {
	sites := safety.Sites(clause.Body, clause.Exposure)
	var counts local.Occurrences
	for i, site := range sites {
		sides, evaluates := ast.Match(site.Term, "is", 2)
		if !evaluates || !site.Exposure.AllowsEarlierBounds(p.Original) {
			continue
		}
		if counts == nil {
			counts = clause.Occurrences()
		}
		v, isVar := sides[0].(ast.Var)
		if !isVar || counts[v.ID] != 2 {
			continue
		}
		user := evaluator(sites[i+1:], v)
		if _, fits := safety.Size(maxExpression, sides[1], user); user == nil || !fits {
			continue
		}
		at := -1
		body := program.MapGoals(clause.Body, func(g *program.Goal) program.Formula {
			at++
			if at == i {
				return program.Const(p.Original.Lattice.Top)
			}
			return g
		})
		return safety.Fold(p.Original, program.MapTerms(body, subst.Matching{v.ID: sides[1]}.Apply), clause.Exposure), true
	}
	return clause.Body, false
}

// evaluator returns the goal that evaluates v, if only arithmetic comes before it.
func evaluator(sites []safety.Site, v ast.Var) ast.Term {
	for _, site := range sites {
		symbol, _ := ast.SymbolOf(site.Term)
		if !safety.IsArithmetic(symbol) {
			break
		}
		operands := ast.Args(site.Term)
		if symbol.Name == "is" {
			operands = operands[1:]
		}
		if slices.ContainsFunc(operands, func(t ast.Term) bool { return safety.Mentions(t, []ast.Var{v}) }) {
			return site.Term
		}
	}
	return nil
}
